"""What MicroPython has built in, for CPython too."""

import sys

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import TypeVar

    Function = TypeVar("Function")

if not TYPE_CHECKING and sys.implementation.name == "micropython":
    from time import ticks_add, ticks_diff

    from micropython import const
else:

    def const(value: int) -> int:
        return value

    def ticks_add(ticks: int, delta: int) -> int:
        return (ticks + delta) % 2**30

    def ticks_diff(later: int, earlier: int) -> int:
        return (later - earlier + 2**29) % 2**30 - 2**29


__all__ = [
    "TYPE_CHECKING",
    "boot_only",
    "const",
    "drop_boot_code",
    "ticks_add",
    "ticks_diff",
    "unload",
]


def boot_only(function: "Function") -> "Function":
    """Marks what a device never calls once it is running. It is there for everyone else."""
    return function


def drop_boot_code() -> None:
    """In place of the call, the linker sets each `boot_only` function to None, for 4 KB of heap."""


def unload(name: str) -> None:
    """Give back the heap of a module that is seldom needed. The next import reads it again."""
    if sys.implementation.name == "micropython" and name in sys.modules:
        del sys.modules[name]
        package, _, module = name.rpartition(".")
        delattr(sys.modules[package], module)

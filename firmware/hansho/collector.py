"""Keeps MicroPython's garbage collections short, and at moments of our choice.

The collector has room for 64 objects that it has found and not yet looked into. At one more, it goes over
the whole heap again, which doubles its time. One module's globals are enough for that.
"""

import gc
import sys

from .compat import TYPE_CHECKING, boot_only, const

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_AT_A_TIME = const(13)


def tidy() -> None:
    """Collect now, so that what is kept next lies low in the heap and leaves room for a band of picture."""
    if sys.implementation.name == "micropython":
        gc.collect()


@boot_only
def marking_order(root: object) -> "tuple[Any, ...]":
    """A chain that leads the collector through the firmware, then through `root`, a few objects at a time.

    It takes the last item of a tuple first. So each module waits until all that it holds has been marked.
    """
    small = (int, str, type(tidy))  # few enough, and leading nowhere new
    chain: tuple[Any, ...] = ()
    modules = [module for name, module in sys.modules.items() if name.startswith("hansho")]
    for owners in ([root], modules):
        held = [each for owner in owners for each in owner.__dict__.values() if not isinstance(each, small)]
        inner: tuple[Any, ...] = ()
        for at in range(0, len(held), _AT_A_TIME):
            inner = (inner,) + tuple(held[at : at + _AT_A_TIME])
        chain = (chain,) + tuple(owners) + (inner,)
    return chain


def run_in_order(run: "Callable[[], None]", order: "tuple[Any, ...]") -> None:
    """Every collection begins with the locals of the innermost `eval`."""
    eval("run()", {"run": run}, {"order": order})

"""Halves the time for which importing a screen's module keeps the loop from the UART.

An import asks for a folder, a .py file and a .mpy file, and then opens that. littlefs reads every folder on
the way each time: 2 to 4 ms on a Pico, and more as saving lengthens the root's log.
"""

import sys

from .compat import TYPE_CHECKING, boot_only

if TYPE_CHECKING:
    from typing import Any

_MOUNT_POINT = "/mpy"


class Shortcut:
    """A filesystem in which every .mpy file seems to exist, and opens as the real one of that path."""

    def mount(self, *_: bool) -> None:
        pass

    umount = mount

    def stat(self, path: str) -> tuple[int, ...]:
        if not path.endswith(".mpy"):
            raise OSError
        return (0,) * 10

    def open(self, path: str, mode: str) -> "Any":
        try:
            return open(path[1:], mode)
        except OSError:
            raise ImportError(path)  # as if `stat` had said so


@boot_only
def take_shortcut() -> None:
    """Only compiled firmware does. Without it everything still works."""
    modules: Any = sys.modules
    if modules["hansho"].__file__.endswith(".mpy"):
        try:
            import vfs

            vfs.mount(Shortcut(), _MOUNT_POINT)
            for package in ("hansho.ui", "hansho.reports"):
                __import__(package)
                modules[package].__path__ = _MOUNT_POINT + "/" + modules[package].__path__
        except (ImportError, OSError):
            pass


def leave_shortcut() -> None:
    """So that a laptop does not take it for a folder. The modules must be forgotten too."""
    try:
        import vfs

        vfs.umount(_MOUNT_POINT)
    except (ImportError, OSError):
        pass

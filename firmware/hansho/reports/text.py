"""A whole report in plain words: a heading, then a fact on each line."""

from ..compat import TYPE_CHECKING, unload
from ..tables.memory import load
from . import phrases  # noqa: F401 (every text needs it, so the linker makes one file of the two)
from .layouts import DCR

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .nankai import Bulletin
    from .report import Report

_PACKAGE = __name__[:-4]
_DCR_TEXT, _DCX_TEXT = _PACKAGE + "text_dcr", _PACKAGE + "text_dcx"

# Each after those that it imports
_DCR_MODULES = ("values", "text_dcr")
_DCX_MODULES = ("values", "text_area", "text_dcx")


def render(report: "Report", lang: str, bulletin: "Bulletin | None" = None) -> str:
    """A Nankai report shows its own page, or all that `bulletin` holds."""
    return "\n".join(_parts(report, lang, bulletin))


def lines(report: "Report", lang: str, bulletin: "Bulletin | None" = None) -> "Iterator[str]":
    """The same text in slices, so that a board can sound an alarm between them.

    A slice is an import, which gives "", or a few look-ups, which give a line or more.
    """
    for module in _DCR_MODULES if report.type == DCR else _DCX_MODULES:
        __import__(_PACKAGE + module)
        yield ""
    yield from _parts(report, lang, bulletin)


def release() -> None:
    """On a board, give back the heap of every module that texts and dictionaries need, but for phrases."""
    others = ("shapes", "details", "broadcast_text", "fields", "fields_dcx", "text")
    for module in _DCR_MODULES + _DCX_MODULES + others:
        unload(_PACKAGE + module)


def _parts(report: "Report", lang: str, bulletin: "Bulletin | None") -> "Iterator[str]":
    if lang != "ja" and lang != "en":
        raise ValueError('lang must be "ja" or "en", not %r' % (lang,))
    write = load(_DCR_TEXT if report.message[1] >> 2 == DCR else _DCX_TEXT, "lines")
    return write(report, lang, bulletin)  # type: ignore[no-any-return]

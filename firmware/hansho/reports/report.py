"""One message, and its fields as codes. Nothing is decoded until it is asked for."""

from binascii import hexlify

from .. import times
from ..compat import TYPE_CHECKING, const
from ..fast import loops
from ..tables.memory import load, remembered
from .layouts import DCR, DCR_HEADER, DCX, DCX_HEADER, JAPAN, KINDS

if TYPE_CHECKING:
    from typing import Any

_DCX_BEGAN = const(126_198_000)  # 2024-01-01 in JST
_TEXT = __name__[:-6] + "text"

_bits = loops.bits
_BY_CATEGORY = {spec[1]: kind for kind, spec in KINDS.items() if spec[0] == DCR}
_BY_PROVIDER = {1: "l_alert", 2: "j_alert", 3: "j_alert", 4: "local_government"}


def read(message: bytes, start: int, width: int) -> int:
    """A field of any width."""
    value = 0
    while width > 24:
        value = value << 24 | _bits(message, start, 24)
        start += 24
        width -= 24
    return value << width | _bits(message, start, width)


def is_null(message: bytes | bytearray) -> bool:
    """Whether this is DCX with nothing to say: a test from Japan with no provider and no hazard."""
    return message[5] < 2 and message[1] >> 2 == DCX and message[3] << 8 | message[4] == JAPAN << 5


@remembered
def _issue_day(month_and_day: int, near_days: int) -> int | None:
    return times.nearest(month_and_day >> 5, month_and_day & 31, 0, 0, near_days * times.DAY)


class Report:
    """A checked message.

    `received` is when it was heard (hansho.times), if known; `satellite` is the PRN, if known.
    """

    drill = False  # on the class, since a board keeps four attributes in less heap than five

    def __init__(self, message: bytes, received: int | None = None, satellite: int | None = None) -> None:
        self.message = message
        self.received = received
        self.satellite = satellite
        # This runs for every message, and before every alarm: it cuts the header's fields out of their
        # bytes, which is several times faster than looking them up in the layout.
        kind, drill, message_type = "unknown", False, message[1] >> 2
        if message_type == DCR:
            drill = message[1] & 3 == 3 and message[2] >= 0x80  # priority 7
            if message[26] & 3 == 0 and message[27] >> 4 == 1:  # version 1
                kind = _BY_CATEGORY.get(message[2] >> 3 & 15, kind)
        elif is_null(message):
            kind = "null"
        elif message_type == DCX:
            drill = message[3] >> 6 == 0 or message[5] >> 1 == 113  # a test, by alert type or hazard
            if (message[3] & 63) << 3 | message[4] >> 5 == JAPAN:
                kind = _BY_PROVIDER.get(message[4] & 31, kind)
                drill = drill or (message[8] & 3 == 0 and message[9] in (126, 136))  # or by instruction
            else:
                kind = "overseas"
        self.kind = kind
        if drill:
            self.drill = True

    @property
    def type(self) -> int:
        """43 for DCR, 44 for DCX."""
        return self.message[1] >> 2

    @property
    def hex(self) -> str:
        return hexlify(self.message).decode().upper()[:63]

    def __getitem__(self, name: str) -> int:
        """A field's code, by its name in layouts.py."""
        message = self.message
        field = KINDS[self.kind][2].get(name) or (DCR_HEADER if message[1] >> 2 == DCR else DCX_HEADER)[name]
        return (_bits if field & 0xFF <= 24 else read)(message, field >> 8, field & 0xFF)

    def rows(self, name: str) -> list[list[int]]:
        """The rows of a list, without the empty ones."""
        start, count, columns = KINDS[self.kind][2][name]
        message = self.message
        rows = []
        for _ in range(count):
            row = []
            for _, width in columns:
                row.append(_bits(message, start, width) if width <= 24 else read(message, start, width))
                start += width
            if any(row):
                rows.append(row)
        return rows

    def flag(self, name: str, number: int) -> bool:
        """One bit of a field, counted from 1 at its first."""
        return _bits(self.message, (KINDS[self.kind][2][name] >> 8) + number - 1, 1) == 1

    def flags(self, name: str) -> list[int]:
        """The numbers of a field's set bits."""
        start, width = divmod(KINDS[self.kind][2][name], 256)
        found = []
        for offset in range(0, width, 8):
            count = min(8, width - offset)
            byte = _bits(self.message, start + offset, count)
            if byte:
                found += [offset + bit + 1 for bit in range(count) if byte >> (count - 1 - bit) & 1]
        return found

    @property
    def issued(self) -> int | None:
        """When a DCR report was issued. With no time of reception the year is a placeholder."""
        if self.message[1] >> 2 != DCR:
            return None
        stamp = self["issue_time"]
        hour, minute = stamp >> 6 & 31, stamp & 63
        day = _issue_day(stamp >> 11, 547 if self.received is None else self.received // times.DAY)
        return None if day is None or hour > 23 or minute > 59 else day + hour * times.HOUR + minute * 60

    @property
    def onset(self) -> int | None:
        """When a DCX hazard begins. The message gives only the weekday, so this needs `received`."""
        if self.received is None or self.message[1] >> 2 != DCX or self.kind == "other_organization":
            return None
        minute = self["onset_minute"] - 1
        if not 0 <= minute < 10080:
            return None
        into_week = (self.received + 2 * times.DAY) % times.WEEK  # 2020-01-01 was a Wednesday
        ahead = minute * 60 + self["onset_week"] * times.WEEK - into_week
        # Written late on Sunday and heard after midnight: its "this week" is our last.
        if into_week < times.HOUR and ahead > 6 * times.DAY:
            ahead -= times.WEEK
        return self.received + ahead

    def text(self, lang: str = "ja") -> str:
        """The whole report in plain words, in "ja" or "en"."""
        text: str = load(_TEXT, "render")(self, lang)
        return text

    def as_dict(self, lang: str = "ja") -> "dict[str, Any]":
        """Every field with its code and name, as `hansho decode --json` prints it."""
        from .fields import describe

        return describe(self, lang)


def report_at(message: bytes, received: int | None, satellite: int | None = None) -> Report:
    """A report in the layout of its day: before 2024, type 44 was "other organization" and not DCX.

    The alarm never asks for this, since a receiver with a wrong date would then silence J-Alerts.
    """
    report = Report(message, received, satellite)
    if received is not None and received < _DCX_BEGAN and message[1] >> 2 == DCX and report.kind != "null":
        report.kind = "other_organization"
        report.drill = report["priority"] == 7
    return report

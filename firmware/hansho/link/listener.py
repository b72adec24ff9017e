"""The device's reader: every message is a sign of life, and every fix sets the clock."""

from ..compat import TYPE_CHECKING, boot_only, const
from ..reports.layouts import DCR, DCX
from ..reports.report import Report, is_null
from .reader import Reader
from .repeats import Repeats

if TYPE_CHECKING:
    from collections.abc import Callable

    from .clock import Clock
    from .health import Health

_RESERVE = const(320)  # words


class Listener(Reader):
    """Calls `on_report` as soon as a new report is whole. A repeat or a null allocates nothing."""

    repeats: Repeats

    @boot_only
    def __init__(self, clock: "Clock", health: "Health", on_report: "Callable[[Report], None]") -> None:
        super().__init__(unique=True)
        self.messages = 0  # intact L1S messages of any type, modulo 2**29
        self._reserve = [None] * _RESERVE
        self._seen = self.repeats.seen  # a bound method is found sooner
        self._clock = clock
        self._hear = health.hear
        self._on_report = on_report

    def on_message(self, message: bytearray, satellite: int | None) -> None:
        clock = self._clock
        self.messages = (self.messages + 1) & 0x1FFFFFFF
        self._hear(message, satellite, clock.uptime)
        is_report = message[1] >> 2 == DCR or (message[1] >> 2 == DCX and not is_null(message))
        if is_report and not self._seen(message, clock.uptime):
            self._hand_on(message, satellite)

    def _hand_on(self, message: bytearray, satellite: int | None) -> None:
        self._reserve.clear()  # which frees its memory at once: even a full heap has room to sound
        try:
            report = Report(bytes(message), self._clock.time, satellite)
        except MemoryError:
            self.repeats.forget(message, self._clock.uptime)  # its next repeat gets another try
            raise
        self._on_report(report)
        self._reserve = [None] * _RESERVE

    def on_fix(self) -> None:
        if self.fix.time is not None:
            self._clock.observe(self.fix.time)

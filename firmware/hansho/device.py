"""The device: one loop in which nothing waits.

bytes -> Ear -> reports -> Alerts -> Voice (buzzer), then Eye (panel), then Memory (flash)
"""

from .alerts.elsewhere import Elsewhere
from .alerts.levels import IN_FORCE
from .alerts.store import Alerts
from .collector import tidy
from .compat import TYPE_CHECKING, boot_only, const, ticks_add, ticks_diff
from .link.clock import Clock
from .link.health import Health
from .parts import IDLE
from .parts.ear import Ear
from .parts.eye import Eye
from .parts.inspection import Inspection
from .parts.memory import Memory
from .parts.place import Place
from .parts.voice import Voice
from .situation import Situation

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .board import Hardware
    from .reports.report import Report
    from .sea.watch import Watch
    from .settings import Settings

_BAD_START_LASTS = const(3600)  # seconds without the panel after a crash loop, or of showing a lost state


class Device:
    """`on_event(event, time, keys)` takes the events. `buzzer_only` starts without all but the alarm."""

    @boot_only
    def __init__(
        self,
        hardware: "Hardware",
        settings: "Settings",
        on_event: "Callable[[str, int | None, dict[str, object]], None]",
        buzzer_only: bool = False,
    ) -> None:
        self.hardware = hardware
        self.settings = settings
        self.buzzer_only = buzzer_only
        self._on_event = on_event
        self._faults: list[str] = []
        self._last_logged: dict[str, int] = {}
        self._due = hardware.ticks_ms()
        self._is_reading = False
        self.clock = Clock(self._due)
        self.health = Health()
        self.memory = Memory(self)
        self.place = Place(self)
        self._attempt("state", self._recall)
        self.situation = Situation(self.place.home())
        self.situation.faults = self._faults
        self.voice = Voice(self)
        self.alerts = Alerts(self.situation.home, settings.sounds, self.voice.alarm)
        self.elsewhere = Elsewhere()
        self.ear = Ear(self)
        self.eye = Eye(self, _BAD_START_LASTS if buzzer_only else 0)
        self.sea: Watch | None = None
        if settings.marine:
            self._attempt("marine", self._keep_watch)
        self._attempt("state", self.memory.restore)
        if "state" in self._faults:
            self.memory.touch()
        self.set_fault("crashes", buzzer_only)
        # In order of importance. One that fails is logged, and the rest go on.
        self.duties: list[tuple[str, Callable[[int], int]]] = [
            ("sound", self.voice.poll),
            ("alerts", self._survey),
            ("screen", self.eye.poll),
            ("receiver", self.ear.poll),
            ("storage", self.memory.poll),
            ("home", self.place.poll),
            ("tables", Inspection(self).poll),
        ]
        if self.sea:
            self.duties.insert(1, ("marine", self.sea.poll))
        self._chores = (
            self._feed_watchdog,
            self._check_health,
            self.voice.each_second,
            self.memory.each_second,
            self.place.each_second,
        )

    def run(self) -> None:
        next(self.steps(False))

    def steps(self, yields: bool = True) -> "Iterator[None]":
        """Each step reads, does what is due, and idles until there can be more to do.

        As generators, this and `_tend` are allocated once and not at each call: see link/framer.py.
        """
        hardware, listen, rounds = self.hardware, self.ear.listen, self._tend()
        button, ticks_ms = hardware.button, hardware.ticks_ms
        while True:
            now = ticks_ms()
            try:
                pause = listen(now)
                if pause < 0:
                    self._is_reading = True
            except Exception as error:
                self._log("uart", error)
                pause = 10
            wait = ticks_diff(self._due, now)
            if wait <= 0 or (button and button.moved):
                wait = next(rounds)
                pause = -1  # it was reckoned before the time that this took
            if pause >= 0:
                hardware.sleep_ms(pause if pause < wait else wait)
            elif wait:
                hardware.wait_for_bytes(wait)
            if yields:
                yield

    def on_report(self, report: "Report") -> None:
        """A report that was not heard before. The buzzer comes first."""
        clock = self.clock
        self._due = self.hardware.ticks_ms()
        try:
            for_home = self.alerts.add(report, clock.uptime, clock.trusted_time, self._sound)
            if for_home:
                self.eye.wake()
            else:
                self.elsewhere.add(report, clock.uptime)
            if report.kind == "tsunami" and not report.drill:
                self.elsewhere.note_coasts(report, clock.uptime)
            self.situation.revision += 1
            self.emit("report", kind=report.kind, message=report.hex, drill=report.drill, home=for_home)
            if not for_home:
                tidy()  # the next message is most of a second away
        except Exception as error:
            self._log("report", error)
            for repeats in (self.ear.listener.repeats, self.alerts.repeats):
                repeats.forget(report.message, clock.uptime)  # its next repeat gets another try

    def emit(self, event: str, **keys: object) -> None:
        self._on_event(event, self.clock.time, keys)

    def set_fault(self, part: str, present: bool, detail: str = "") -> None:
        if present != (part in self._faults):
            if present:
                self._faults.append(part)
            else:
                self._faults.remove(part)
            if hasattr(self, "situation"):
                self.situation.revision += 1
            self.emit("fault" if present else "mended", part=part, detail=detail)

    def _tend(self) -> "Iterator[int]":
        """Each round does the duties, and gives the milliseconds until one is due again."""
        second = -1
        while True:
            now = self.hardware.ticks_ms()
            wait = self.clock.advance(now)
            if self.clock.uptime != second:
                second = self.clock.uptime
                for chore in self._chores:
                    try:
                        chore()
                    except Exception as error:
                        self._log("chores", error)
            for name, duty in self.duties:
                try:
                    wait = min(wait, duty(now))
                except Exception as error:
                    self._log(name, error)
            self._due = ticks_add(now, max(wait, 0))
            yield max(ticks_diff(self._due, self.hardware.ticks_ms()), 0)

    def _sound(self) -> None:
        self.voice.sound(self._due)

    def _feed_watchdog(self) -> None:
        if self._is_reading:
            self._is_reading = False
            self.hardware.feed_watchdog(self.clock.uptime, self.buzzer_only)

    def _survey(self, now: int) -> int:
        """Bring the situation up to date with the alerts."""
        alerts, situation, uptime = self.alerts, self.situation, self.clock.uptime
        if uptime < alerts.next_change:
            return IDLE
        alerts.expire(uptime)
        situation.alerts = alerts.current(uptime)
        situation.history = alerts.history()
        situation.revision += 1
        self.voice.unacknowledged = any(
            alert.state == IN_FORCE and alert.sound and not (alert.acknowledged or alert.drill)
            for alert in situation.alerts
        )
        return 0  # the sound and the LED may have to follow

    def _check_health(self) -> None:
        situation, uptime = self.situation, self.clock.uptime
        if situation.time is None and self.clock.time is not None:
            situation.revision += 1
        situation.time = self.clock.time
        situation.elsewhere, situation.coasts = self.elsewhere.reports, self.elsewhere.coasts
        if self.elsewhere.expire(uptime):
            situation.revision += 1
        if (
            self.health.state(uptime) != situation.health
            or self.health.satellites(uptime) != situation.satellites
        ):
            situation.health, situation.satellites = self.health.state(uptime), self.health.satellites(uptime)
            situation.revision += 1
            self.emit("health", state=situation.health, satellites=situation.satellites)
        if uptime >= _BAD_START_LASTS and self._faults:
            self.buzzer_only = False
            self.set_fault("crashes", False)
            self.set_fault("state", False)

    @boot_only
    def _recall(self) -> None:
        state = self.memory.load()
        self.place.remember(state.get("codes", ()), state.get("spot"))
        if 4800 <= state.get("baud", 0) <= 460800:
            self.hardware.set_baud(int(state["baud"]))

    @boot_only
    def _keep_watch(self) -> None:
        from .sea.watch import Watch

        self.sea = Watch(self)

    @boot_only
    def _attempt(self, part: str, action: "Callable[[], None]") -> None:
        try:
            action()
        except Exception as error:
            self.set_fault(part, True, repr(error))

    def _log(self, part: str, error: Exception) -> None:
        """At most once a minute for each part."""
        if self.clock.uptime - self._last_logged.get(part, -60) >= 60:
            try:
                self._last_logged[part] = self.clock.uptime
                self.emit("error", part=part, detail=repr(error))
            except Exception:
                pass  # no memory or no USB: listening matters more than telling

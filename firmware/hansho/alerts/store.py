"""What is in force for the home: each alert's life, in bounded memory."""

from ..compat import TYPE_CHECKING, boot_only, const
from ..link.repeats import Repeats
from ..reports.layouts import DCR
from ..reports.nankai import Bulletin
from ..times import DAY, HOUR, MINUTE
from .alert import Alert
from .concerns import Concerns
from .levels import CANCELLED, EASED, IN_FORCE, LIFTED, NOTICE, RUN_OUT, WARNING
from .lifetimes import is_outdated, is_same, is_too_late, time_left
from .rules import sound_for

if TYPE_CHECKING:
    from collections.abc import Callable, Mapping
    from typing import Any

    from ..reports.report import Report
    from .alarm import Alarm
    from .home import Home

CAPACITY = const(32)
_HISTORY = const(12)
_RUN_OUT_SHOWN = const(21600)
_NEVER = const(0x3FFFFFFF)
# Among alerts with the same sound, the more pressing comes later here.
_PRESSING = ("eew", "flood", "l_alert", "local_government", "volcano", "j_alert", "tsunami")


class Alerts:
    """`uptime` is seconds since boot. `time` is the time of day if it can be trusted, else None."""

    @boot_only
    def __init__(self, home: "Home", sounds: "Mapping[str, int]", alarm: "Alarm") -> None:
        self.held: list[Alert] = []  # oldest first; the ended ones are the history
        self.changes = 0  # counts what must be saved
        self.next_change = 0  # the uptime at which `expire` has work; 0 when `held` has changed
        self._alarm = alarm
        self._sounds = sounds
        self._resumed = False
        self._spotlight: Alert | None = None  # the last to sound aloud
        # The home's own messages, which no flood for elsewhere can push out.
        self.repeats = Repeats(96)
        self._concerns = Concerns(home, sounds)

    @property
    def is_waking(self) -> bool:
        """Whether alerts from before this boot have yet to be shown."""
        return not self._resumed and bool(self.held)

    def move_to(self, home: "Home", is_elsewhere: bool, uptime: int, time: int | None) -> None:
        """Take a new home. If it is in another municipality, judge what is held again."""
        self._concerns = Concerns(home, self._sounds)
        if is_elsewhere:
            held, self.held = self.held, []
            self.repeats.clear()
            for alert in held:
                self._alarm.stop(alert.key)
                if alert.report.kind == "dsc":  # heard by the home's own radio, wherever that is
                    self.hold(alert)
                elif alert.shown:
                    self.restore(
                        alert.report, alert.key[2:], alert.state, alert.acknowledged, alert.heard, alert.until
                    )
            self.touch()
            self.resume(uptime, time, uptime + 1)

    def add(
        self, report: "Report", uptime: int, time: int | None, on_rung: "Callable[[], object]" = bool
    ) -> bool:
        """Take a report and ring the alarm as it calls for. False if it does not concern the home.

        `on_rung` is called as soon as the alarm knows, before the work that can wait.
        """
        found = self._spread(self._concerns.of(report))
        if found and not self.repeats.seen(report.message, uptime):
            try:
                for alert in found:
                    alert.heard = uptime
                    self._apply(alert, time)
                on_rung()
            finally:
                for alert in found:
                    alert.until = uptime + time_left(alert, time)
        return bool(found)

    def restore(
        self, report: "Report", key: "tuple[Any, ...]", state: int, acknowledged: bool, heard: int, until: int
    ) -> None:
        """Hold one alert of a report again, without a sound; all, if none has this key in a new home."""
        found = self._concerns.of(report)
        for alert in [alert for alert in found if alert.key[2:] == key] or found:
            alert.heard = heard
            old = self.find(alert.key)
            if not alert.sweeps and not (old and is_outdated(alert, old)):
                alert.state = state
                alert.acknowledged = acknowledged
                alert.until = until
                self.hold(alert)

    def pass_time(self, seconds: int) -> None:
        """The power was off for this long: what was heard before this boot is that much older."""
        for alert in self.held:
            if alert.heard < 0:
                alert.heard -= seconds
                alert.until -= seconds
        self.next_change = 0

    def resume(self, uptime: int, time: int | None, heard_before: int) -> None:
        """After a restart or a move: sound what is in force and was never acknowledged."""
        self._resumed = True
        self.expire(uptime)
        self.next_change = 0
        for alert in self.held:
            waiting = alert.state == IN_FORCE and not alert.acknowledged and alert.heard < heard_before
            if waiting and not is_too_late(alert, uptime, time):
                self.ring(alert, alert.sound)

    def acknowledge(self) -> None:
        for alert in self.held:
            if alert.state == IN_FORCE and not (alert.acknowledged or self._is_dormant(alert)):
                alert.acknowledged = True
                self.touch()

    def expire(self, uptime: int) -> None:
        """Let time pass, and work out `next_change`."""
        soonest = _NEVER
        for alert in self.held[:]:
            if alert.state <= EASED and alert.until <= uptime:
                alert.state = RUN_OUT
                alert.previous = None
                # A warning that merely stops must be seen to have done so; lesser news just goes.
                if alert.sound >= WARNING and not alert.drill and alert.report.kind not in ("eew", "j_alert"):
                    alert.until += _RUN_OUT_SHOWN
                self._alarm.stop(alert.key)
                self.touch()
            if alert.state > EASED and uptime - alert.heard > 30 * DAY:
                self.held.remove(alert)
            for moment in (alert.until, _screen_until(alert)):
                if uptime < moment < soonest:
                    soonest = moment
        if self._spotlight and uptime < self._spotlight.heard + MINUTE:
            soonest = min(soonest, self._spotlight.heard + MINUTE)
        else:
            self._spotlight = None
        self.next_change = min(soonest, uptime + DAY)

    def current(self, uptime: int) -> list[Alert]:
        """The alerts for the main screen, the most important first."""
        ranks = []  # weight, then place in `held`. A sort by key would weigh again at each comparison
        warned_early = []
        for index in range(len(self.held) - 1, -1, -1):
            alert = self.held[index]
            if not alert.shown or uptime >= _screen_until(alert) or self._is_dormant(alert):
                continue
            if alert.report.kind == "eew" and alert.state == IN_FORCE:  # only the latest matters
                if (alert.drill, alert.sound) in warned_early:
                    continue
                warned_early.append((alert.drill, alert.sound))
            ranks.append(self._weight(alert) << 8 | index)
        return [self.held[rank & 0xFF] for rank in sorted(ranks, reverse=True)]

    def history(self) -> list[Alert]:
        return [alert for alert in reversed(self.held) if alert.shown][:_HISTORY]

    def find(self, key: "tuple[Any, ...]") -> Alert | None:
        for alert in self.held:
            if alert.key == key:
                return alert
        return None

    def hold(self, alert: Alert) -> None:
        """Keep an alert in place of the one with its key. If there is no room, the least important goes."""
        old = self.find(alert.key)
        if old:
            self.held.remove(old)
        if alert.report.kind == "nankai" and alert.pages is None:
            alert.pages = Bulletin(alert.report)
        self.held.append(alert)
        if len(self.held) > CAPACITY:
            least = min(self.held, key=_worth)  # of equals, the oldest
            self.held.remove(least)
            self._alarm.stop(least.key)
        self.touch()

    def ring(self, alert: Alert, sound: int) -> None:
        self._alarm.ring(alert.key, sound, alert.report.kind, alert.drill)
        spotlight = self._spotlight
        if sound >= WARNING and not alert.drill and (spotlight is None or sound >= spotlight.sound):
            self._spotlight = alert

    def silence(self, alert: Alert) -> None:
        self._alarm.stop(alert.key)

    def touch(self) -> None:
        """Something in `held` has changed."""
        self.changes += 1
        self.next_change = 0

    def _is_dormant(self, alert: Alert) -> bool:
        """It is from before this boot, and waits to learn how long the power was off."""
        return alert.heard < 0 and not self._resumed

    def _spread(self, found: list[Alert]) -> list[Alert]:
        """In place of an alert that sweeps, one for each held alert that it ends or lowers."""
        alerts = [alert for alert in found if not alert.sweeps]
        for sweep in found:
            for old in self.held if sweep.sweeps else ():
                if sweep.state == IN_FORCE and sweep.grade >= old.grade:
                    continue  # a report that does not name the home can only lower its alert
                if old.key[: len(sweep.key)] == sweep.key and all(old.key != other.key for other in alerts):
                    row = sweep.row if old.key == sweep.key else old.row
                    alert = Alert(sweep.report, old.area, row, sweep.sound)
                    alert.key, alert.state, alert.stamp = old.key, sweep.state, sweep.stamp
                    alert.grade, alert.episode, alert.announces = sweep.grade, sweep.episode, sweep.announces
                    alerts.append(alert)
        return alerts

    def _apply(self, new: Alert, time: int | None) -> None:
        old = self.find(new.key)
        if old and old.state > EASED and new.heard - max(old.heard, old.until) > 2 * DAY:
            old = None  # another occasion
        if old and old.pages is not None and new.state == old.state and old.pages.add(new.report):
            self.next_change = 0
            return
        if old and (is_outdated(new, old) or (is_same(new.report, old.report) and old.state != RUN_OUT)):
            return
        if new.state == IN_FORCE:
            self._begin(new, old, time)
        elif new.state == CANCELLED and new.report.type == DCR:
            self._withdraw(new, old)
        else:
            self._end(new, old)

    def _begin(self, new: Alert, old: Alert | None, time: int | None) -> None:
        news = True
        if old and old.state == IN_FORCE:
            news = new.grade > old.grade or new.episode != old.episode
            new.previous = old if new.grade != old.grade else old.previous
            old.previous = None
            if not news:
                new.acknowledged = old.acknowledged
                news = self._is_dormant(old) and not old.acknowledged
        elif old and old.acknowledged and is_same(new.report, old.report):
            news = False  # we took it for run out, but it is still on the air
            new.acknowledged = True
        if news and not is_too_late(new, new.heard, time):
            self.ring(new, new.sound)
        self.hold(new)

    def _end(self, new: Alert, old: Alert | None) -> None:
        ends = False
        if old and old.shown:
            ends = old.state in (IN_FORCE, RUN_OUT) or (old.state == EASED and new.state == LIFTED)
            if old.state == new.state != EASED and old.episode == new.episode:
                old.stamp = new.stamp  # the same lift again
                return
        if old and ends:
            self._alarm.stop(new.key)
            if old.sound:
                self.ring(new, sound_for("lift", 0, self._sounds))
            new.sound = old.sound
        elif new.announces:
            self.ring(new, new.sound)
        if old and old.state <= EASED and new.state != CANCELLED:
            new.previous = old.previous if old.state == new.state else old
            old.previous = None
        if old and old.state == new.state == EASED:
            new.sound = old.sound
        new.shown = ends or new.announces or new.state == EASED
        self.hold(new)

    def _withdraw(self, cancellation: Alert, old: Alert | None) -> None:
        """A cancellation repeats the report that it withdraws. What held before that holds again."""
        cancellation.announces = False
        if old and old.grade != cancellation.grade and old.state != CANCELLED:
            return  # that report was replaced already
        before = old.previous if old else None
        if old and before and before.until > cancellation.heard:
            before.stamp = cancellation.stamp
            before.acknowledged = before.acknowledged or old.acknowledged
            if old.state == IN_FORCE and old.grade > before.grade:
                self._alarm.stop(old.key)
            self.ring(before, sound_for("lift", 0, self._sounds))
            self.hold(before)
        elif not old or old.state != EASED:
            self._end(cancellation, old)

    def _weight(self, alert: Alert) -> int:
        """Real before drills; then the louder; then what has just sounded; then the more pressing."""
        kind = alert.report.kind
        if alert.state == IN_FORCE and alert.sound >= WARNING:
            fresh = self._spotlight is not None and self._spotlight.report.kind == kind
            pressing = _PRESSING.index(kind) + 1 if kind in _PRESSING else 0
            # A distress call that has been seen must not keep a warning for the home off the screen.
            sound = WARNING if kind == "dsc" and alert.acknowledged else alert.sound
            weight = sound << 13 | fresh << 12 | pressing << 8 | alert.grade & 0xFF
        else:
            weight = (NOTICE if alert.sound else 0) << 13 | (alert.state == EASED)
        return weight if alert.drill else weight | 1 << 20


def _screen_until(alert: Alert) -> int:
    return min(alert.until, alert.heard + HOUR) if alert.report.kind == "j_alert" else alert.until


def _worth(alert: Alert) -> int:
    holds = alert.state <= EASED
    return (holds and not alert.drill) << 6 | (not alert.drill) << 5 | (16 + alert.sound if holds else 0)

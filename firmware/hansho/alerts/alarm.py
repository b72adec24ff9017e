"""Which sound plays now, of all that are called for."""

from ..compat import TYPE_CHECKING, boot_only, const, ticks_add, ticks_diff
from .levels import DRILL, EMERGENCY, FAULT, NONE, NOTICE, SOUND_NAMES, WARNING

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# How long each sound lasts unless the button or the alert's end stops it; 0 is for ever.
_SECONDS = {
    "fault": 2,
    "test": 3,
    "drill": 10,
    "notice": 1,
    "warning": 60,
    "urgency": 0,
    "distress": 0,
    "emergency": 1800,
    "eew": 60,
    "tsunami": 1800,
}
_LONG_WAIT = const(60_000)


class _Call:
    deadline: int | None = None

    def __init__(self, key: "Any", level: int, voice: str) -> None:
        self.key = key
        self.level = level
        self.voice = voice  # the name of its pattern
        self.started = False


class Alarm:
    """`on_change(level, voice, fresh)` is told of each change by `poll`. `fresh` means a sound starts.

    The highest sound plays, and of equals the newest. A warning waits its turn; a chime does not.
    """

    @boot_only
    def __init__(self, on_change: "Callable[[int, str, bool], None]", drills: bool = False) -> None:
        self.quiet = False  # within quiet hours
        self.level = NONE
        self._on_change = on_change
        self._drills = drills
        self._calls: list[_Call] = []
        self._playing: _Call | None = None

    def ring(self, key: "Any", level: int, kind: str = "", drill: bool = False) -> None:
        if drill:
            level = DRILL if self._drills and level else NONE
        if level == NONE or (self.quiet and level in (NOTICE, FAULT)):
            return
        # A chime is dropped rather than played late, when its news is stale.
        if level < WARNING and any(call.level > level for call in self._calls):
            return
        if self._calls:
            self._calls = [call for call in self._calls if call.key != key or call.level > level]
        voice = kind if level == EMERGENCY and kind in _SECONDS else SOUND_NAMES[level]
        self._calls.append(_Call(key, level, voice))

    def stop(self, key: "Any") -> None:
        self._calls = [call for call in self._calls if call.key != key]

    def hush(self) -> None:
        self._calls = []

    def poll(self, now: int) -> int:
        """Start and stop sounds. Gives the milliseconds until one is due to end."""
        if not self._calls and self._playing is None:
            return _LONG_WAIT
        best = None
        for call in self._calls:
            if not _is_over(call, now) and (best is None or call.level >= best.level):
                best = call
        if best is not self._playing:
            self._switch(best, now)
        if best is None or best.deadline is None:
            return _LONG_WAIT
        return ticks_diff(best.deadline, now)

    def _switch(self, best: _Call | None, now: int) -> None:
        level = best.level if best else NONE
        # Going back to an emergency that a newer one spoke over is a change of voice, not a new sound.
        fresh = best is not None and (not best.started or level != self.level)
        self._playing = best
        self.level = level
        self._on_change(level, best.voice if best else "", fresh)
        self._calls = [
            call
            for call in self._calls
            if call is best or (call.level >= WARNING and not _is_over(call, now))
        ]
        for call in self._calls:
            if call.level == level and not call.started:
                call.started = True
                if _SECONDS[call.voice]:
                    call.deadline = ticks_add(now, 1000 * _SECONDS[call.voice])


def _is_over(call: _Call, now: int) -> bool:
    return call.deadline is not None and ticks_diff(call.deadline, now) <= 0

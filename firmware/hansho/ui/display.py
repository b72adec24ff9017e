"""Decides what is drawn and when, and does it in slices.

The makers ask for 3 minutes between refreshes. Only an alert for the home and the button come sooner.
"""

from ..alerts.levels import DISTRESS, IN_FORCE, WARNING
from ..compat import TYPE_CHECKING, const, ticks_add, ticks_diff
from ..drivers.panel import NEW, PREVIOUS, PanelError
from ..tables.packed import TableError
from .loading import COMPOSING, PAINTING, load, release
from .words import close_tables

if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any

    from ..drivers.panel import Panel
    from ..situation import Situation
    from .canvas import Canvas
    from .painter import Screen

_SLICE = const(10)  # ms of Pico time after which a job gives way
_REST = const(181_000)
_RENEWAL = const(3_480_000)  # so that the time on the screen is never an hour old
_FIRST_WAIT = const(10_000)  # a calm screen that is seconds away is worth more than 3 minutes of "starting"
_PAGE_SHOWN = const(60_000)
_TEST_SHOWN = const(15_000)
_MOST_PARTIALS = const(5)
_RESCUE = const(2)  # failures in a row before the last resort
# A change of these is a new screen: it gets a full refresh, and in an alert it cannot wait.
_GIST = ("name", "form", "dark", "headline", "instruction", "facts", "banner")
# A change of these is shown once the panel has rested. The time and the satellites wait for the renewal.
_REMAINDER = ("notes", "problem", "others", "issued", "map", "home", "where", "news")


class Display:
    """`failed` is True while the panel does not answer."""

    def __init__(self, panel: "Panel", language: str, emit: "Callable[..., None]") -> None:
        self.failed = False
        self._panel = panel
        self._lang = language
        self._emit = emit
        self._job: Generator[int, None, None] | None = None
        self._committed = False  # a picture is on its way to the panel, and nothing may drop the job
        self._now = self._due = self._back_at = 0
        self._revision: int | None = None
        self._timeless = True
        self._loud = 0  # alerts in force that are warnings or worse
        # A job may be dropped at any step. So it notes what it has dealt with only at its end.
        self._asked = self._answered = 0  # calls to draw at once
        self._top: Any = None  # the first alert, its state and its episode
        self._top_dealt_with: Any = None
        self._stale = True  # something may differ: look once the panel has rested
        self._cursor: list[int] | None = None  # topic and sheet, while the button is paging
        self._testing = False
        self._shown: Screen = {}  # on the glass; empty if that is not known
        self._drawn_at: int | None = None
        self._partials = _MOST_PARTIALS  # since the last full refresh
        self._failures = 0
        self._tables_sound: bool | None = None

    @property
    def is_drawing(self) -> bool:
        """A picture is being made or sent, though this may be a pause in it."""
        return self._job is not None and not self._panel.refreshing

    def press(self, now_ms: int) -> None:
        """Turn to the next page."""
        cursor = self._cursor
        if not self._testing:
            self._cursor = [cursor[0], cursor[1] + 1] if cursor else [0, 1]
        self._testing = False
        self._back_at = ticks_add(now_ms, _PAGE_SHOWN)
        self._interrupt(1)

    def poll(self, situation: "Situation", now_ms: int) -> int:
        """Do one slice of work. Gives the milliseconds until the next."""
        if situation.revision != self._revision or (situation.time is None) != self._timeless:
            self._notice(situation, now_ms)
        if not self._job:
            wait = self._wait(situation, now_ms)
            if wait > 0:
                return wait
            self._job = self._update(situation)
            self._due = now_ms
        wait = ticks_diff(self._due, now_ms)
        if wait > 0:
            return wait
        self._now = now_ms
        wait = 0
        try:
            while -_SLICE < wait <= 0:
                step = next(self._job)
                wait = wait + step if step < 0 else step or -_SLICE
        except StopIteration:
            self._job = None
        except Exception as error:
            if self._recover(error):
                raise
        wait = max(wait, 0)
        self._due = ticks_add(now_ms, wait)
        return wait

    def _recover(self, error: Exception) -> bool:
        """Try again, then try the last resort, then rest. True if the error is worth logging."""
        self._job = None
        self._committed = False
        self._stale = True
        release(COMPOSING)
        release(PAINTING)
        self._failures += _RESCUE if isinstance(error, TableError) else 1
        if isinstance(error, PanelError):
            self._shown = {}
            if not self.failed:
                self.failed = True
                return False
        elif self._failures <= _RESCUE + isinstance(error, TableError):
            return not isinstance(error, TableError)
        self._failures = 0
        self._answered, self._top_dealt_with, self._drawn_at = self._asked, self._top, self._now
        self._cursor = None
        return not isinstance(error, PanelError)

    def _notice(self, situation: "Situation", now_ms: int) -> None:
        if self._revision is None and not self._cursor:
            self._back_at = ticks_add(now_ms, _FIRST_WAIT)
        self._revision = situation.revision
        self._timeless = situation.time is None
        self._stale = True
        alerts = situation.alerts
        top = (alerts[0], alerts[0].state, alerts[0].episode) if alerts else None
        loud = 0
        for alert in alerts:
            loud += alert.state == IN_FORCE and alert.sound >= WARNING and not alert.drill
        if top and (top != self._top or loud > self._loud):
            self._cursor = None
            self._testing = False
            self._interrupt(loud > self._loud)  # one that sounds behind the first shows in the count
        elif situation.testing and not self._testing:
            self._cursor = None
            self._testing = True
            self._back_at = ticks_add(now_ms, _TEST_SHOWN)
            self._interrupt(1)
        self._top, self._loud = top, loud

    def _interrupt(self, asks: int) -> None:
        self._asked += asks
        if self._job and not self._committed:
            self._job.close()  # so that it gives back what it has loaded
            self._job = None

    def _wait(self, situation: "Situation", now_ms: int) -> int:
        """Milliseconds until there may be something to draw."""
        if self._asked != self._answered or (self._top and self._top != self._top_dealt_with):
            return 0
        if self._cursor or self._testing:
            wait = ticks_diff(self._back_at, now_ms)
            if wait <= 0:
                self._cursor = None
                self._testing = False
                self._asked += 1
            return wait
        if self._drawn_at is None:
            ready = situation.health == "well" and situation.home.codes and not self._timeless
            return 0 if ready else ticks_diff(self._back_at, now_ms)
        return (_REST if self._stale else _RENEWAL) - ticks_diff(now_ms, self._drawn_at)

    def _update(self, situation: "Situation") -> "Generator[int, None, None]":
        age = _RENEWAL if self._drawn_at is None else ticks_diff(self._now, self._drawn_at)
        asked, revision, top = self._asked, self._revision, self._top
        screen = yield from self._compose(situation)
        release(COMPOSING)
        shown = self._shown
        # Another early warning is news, though it may read the same.
        screen["episode"] = top and (top[0].key, top[0].episode)
        screen["timeless"] = self._timeless
        new = self._differs(screen, _GIST) or screen["episode"] != shown.get("episode")
        stale = new or self._differs(screen, _REMAINDER) or self._timeless != shown.get("timeless")
        pressing = new and top is not None and top != self._top_dealt_with
        if asked != self._answered or pressing or age >= (_REST if stale else _RENEWAL):
            yield from self._show(screen, new, pressing and top[1] == IN_FORCE and top[0].sound >= DISTRESS)
            stale = self._failures > 0
        self._answered, self._top_dealt_with = asked, top
        self._stale = stale or revision != self._revision
        self._failures = 0
        close_tables()
        release(PAINTING)
        if self._wait(situation, self._now) > 0:  # else the next picture is drawn while the panel is busy
            yield from self._panel.finish()

    def _differs(self, screen: "Screen", fields: tuple[str, ...]) -> bool:
        return any(screen.get(field) != self._shown.get(field) for field in fields)

    def _compose(self, situation: "Situation") -> "Generator[int, None, Screen]":
        lang = self._lang
        if self._tables_sound is None and "tables" in situation.faults:
            from .rescue import are_tables_sound

            self._tables_sound = yield from are_tables_sound()
        if self._failures >= _RESCUE or self._tables_sound is False:
            from .rescue import compose

            self._cursor = None
            return compose(situation)
        if self._cursor:
            yield from load("facts canvas pages")
            from .canvas import Canvas
            from .pages import page

            screen = yield from page(self._cursor, situation, Canvas(self._panel.width, 1), lang)
            if screen:
                return screen
            self._cursor = None
        is_alert = situation.alerts and not self._testing
        yield from load("facts signs" if is_alert else "facts status")  # facts brings naming
        if is_alert and situation.alerts:  # the last may have run out meanwhile
            from .signs import sign

            return (yield from sign(situation.alerts[0], situation, lang))
        from .status import status

        return (yield from status(situation, lang, "test" if self._testing else ""))

    def _show(self, screen: "Screen", new: bool, emergency: bool) -> "Generator[int, None, None]":
        panel = self._panel
        # A partial refresh leaves ghosts: it is for small changes, and for turning pages of text.
        partial = panel.can_partial and self._partials < _MOST_PARTIALS and not self.failed
        partial = partial and (not new or screen["form"] == self._shown["form"] == "page")
        partials = self._partials + 1 if partial else 0
        self._partials = _MOST_PARTIALS  # if this drawing fails, the next does without the last screen
        yield from load("canvas" if screen["form"] == "rescue" else "canvas maps")  # maps brings painter
        from .canvas import widest_band

        canvas = yield from widest_band(panel.width, panel.height)
        if partial:  # the panel's own memory of it is not trusted through a sleep
            yield from self._send(PREVIOUS, self._shown, canvas, True, False)
        drawn = yield from self._send(NEW, screen, canvas, not partial, emergency)
        self._committed = True
        yield from panel.refresh(partial)
        self._committed = self.failed = False
        self._shown, self._partials, self._drawn_at = screen, partials, self._now
        self._emit("screen", name=screen["name"], text="\n".join(drawn))

    def _send(
        self, plane: int, screen: "Screen", canvas: "Canvas", wakes: bool, emergency: bool
    ) -> "Generator[int, None, list[str]]":
        """Paint a screen into the panel's memory, a band at a time. Returns the strings drawn."""
        if screen["form"] == "rescue":
            from .rescue import paint
        else:
            from .painter import paint
        panel = self._panel
        drawn = []
        tops = panel.bands(canvas.rows)
        if wakes and not panel.refreshing:
            yield from panel.rouse()
        roused_at = self._now
        for top in tops:
            canvas.top = top
            drawn += yield from paint(canvas, screen)
            if panel.refreshing:  # it was busy: the first band has been painted meanwhile
                yield from panel.rouse()
                roused_at = self._now
            self._committed = emergency and top == tops[-1]
            if top == tops[0]:
                if wakes:
                    yield from panel.wake(ticks_diff(self._now, roused_at))
                panel.begin(plane)
            yield from panel.send(canvas.picture, top)
        return drawn

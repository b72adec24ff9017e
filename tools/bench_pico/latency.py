"""From the last byte of an emergency to the buzzer, and to the panel.

Messages are sent at several phases of the loop. Others are aimed: a first run finds the longest
stretches in which the firmware does not look at the UART, and a message is timed to end just after
each begins. All come at the receiver's pace, which the firmware counts on when it sleeps.

At a Python call on the way, every free block of the heap is turned into garbage and the collector is run:
the longest collection that there can be. None is forced if one has just come by itself.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

from tools.pico.chip import PicoError

from .figures import Figure
from .forks import aside
from .messages import EMERGENCIES, LOWERED, NULL, OPENERS
from .scene import Scene

# Seconds after the receiver's own sentence is due: right behind it, in the pause that follows, and alone
_IDLE_PHASES = (0.002, 0.05, 0.085, 0.11, 0.5)
_DRAWING_PHASES = (0.1, 0.3, 0.5, 0.7, 0.9)  # for the last byte, of the time that the drawing takes
# What is drawn: the emergency that was shown and silenced before, if any, and the message that brings the
# drawing, or else the button does. An alert that is lowered is drawn without a sound to hide the next one's.
_DRAWINGS = {
    "an alert": (OPENERS["volcano"], LOWERED),
    "a page": (None, None),
    "DCR details": (OPENERS["volcano"], None),
    "DCX details": (OPENERS["L-Alert"], None),
}
_LEAD = 0.1  # seconds before a drawing is called for, so that a message can end in its first slice
_CHECK_BEGINS, _CHECK_WATCHED = 59.7, 5  # seconds; it lists the tables, and opens the first two
_AIMS = 2
_AIM_DRIFT = 0.008  # how far a stretch can be put off by the reading of a message before it
_AIM_MARGIN = 0.001
_INTO_IMPORT = 0.003  # the next Python call is then the module's body, where a collection is slowest
_COLLECTION_LASTS = 0.01
_HUSH = 0.08


class Stretch(NamedTuple):
    """Work between two looks at the UART. Its length leaves out a collection, since the trial brings one."""

    length: float
    start: float


def idle(scene: Scene, budget: str = "idle") -> Iterator[Figure]:
    now = scene.chip.now
    _, stalls = aside(_find_stalls, scene, lambda: scene.chip.run(1))
    yield from _trials(scene, budget, "", [now + phase for phase in _IDLE_PHASES], stalls[:1])


def unhindered(scene: Scene) -> Iterator[Figure]:
    """The same without a collection, as is usual: an idle loop allocates nothing."""
    scene.options = replace(scene.options, collect=False)
    yield from idle(scene, "unhindered")


def drawing(scene: Scene) -> Iterator[Figure]:
    for what in _DRAWINGS:
        yield from aside(lambda what: list(_while_drawing(scene, what)), what)


def checking(scene: Scene) -> Iterator[Figure]:
    """The tables are read through once a day, beginning a minute after power-on."""
    chip = scene.chip
    chip.run(_CHECK_BEGINS - chip.now)
    scene.rig.talking = False
    _, stalls = aside(_find_stalls, scene, lambda: chip.run(_CHECK_WATCHED))
    yield from _trials(scene, "checking", "", [], stalls[:1])


def refresh(scene: Scene) -> Iterator[Figure]:
    scene.chip.run(_IDLE_PHASES[0])
    for kind in scene.options.kinds:
        yield aside(_to_refresh, scene, kind)


def collection(scene: Scene) -> Iterator[Figure]:
    """The part of each latency that the forced collection takes."""
    yield Figure("collection", scene.heap.time_collection() * 1e3, scene.case())


def saving(scene: Scene) -> Iterator[Figure]:
    scene.rig.send(OPENERS["volcano"])
    _finish_drawing(scene)
    _, stalls = _find_stalls(scene, lambda: scene.chip.run(5))
    yield Figure("saving", stalls[0].length * 1e3, scene.case())


def _while_drawing(scene: Scene, what: str) -> Iterator[Figure]:
    _begin_drawing(scene, what)
    now = scene.chip.now
    end, stalls = aside(_find_stalls, scene, lambda: _finish_drawing(scene))
    # No message can end sooner than its own length after the one that brings the drawing.
    length = aside(_time_on_the_wire, scene)
    first = now + _LEAD + (2 * length if _DRAWINGS[what][1] else 0)
    stalls = [stretch for stretch in stalls if stretch.start > first]
    phases = [first + phase * (end - first) - length for phase in _DRAWING_PHASES]
    yield from _trials(scene, "drawing", f"drawing {what} ", phases, stalls[:_AIMS])


def _begin_drawing(scene: Scene, what: str) -> None:
    chip, rig = scene.chip, scene.rig
    opener, cue = _DRAWINGS[what]
    if opener:
        since = chip.now
        rig.send(opener)
        scene.wait_for("sound", since)
        rig.press(_HUSH)
        chip.run(5)  # the acknowledgement is saved
        scene.settle()
    rig.talking = False  # at 9600 baud its sentences would put an aimed message off by half a second
    if cue:
        chip.after(_LEAD, lambda: rig.send(cue))
    else:
        rig.tap(_LEAD, _HUSH)


def _finish_drawing(scene: Scene) -> None:
    refreshes = scene.rig.refreshes
    before = len(refreshes)
    scene.chip.wait_for("refresh", lambda: len(refreshes) > before, 10)


def _find_stalls(scene: Scene, run: Callable[[], object]) -> tuple[float, list[Stretch]]:
    """When the run ended; and each stretch of work, the longest first."""
    chip = scene.chip
    collection = aside(scene.heap.time_collection)
    stalls = []
    last = (chip.awake, chip.now, scene.heap.used())

    def looked() -> None:
        nonlocal last
        length, used = chip.awake - last[0], scene.heap.used()
        stalls.append(Stretch(length - collection * (used < last[2] // 3 * 2), last[1]))
        last = (chip.awake, chip.now, used)

    scene.rig.uart.on_read = looked
    run()
    looked()
    return chip.now, sorted(stalls, reverse=True)


def _aim(scene: Scene, stretch: Stretch, length: float) -> float:
    """When to send a message. A rehearsal with a null shows where its bytes move the stretch to."""
    chip = scene.chip
    chip.run(stretch.start + _AIM_DRIFT - length - chip.now)
    scene.rig.send(NULL)
    _, stalls = _find_stalls(scene, lambda: chip.run(length + stretch.length + _AIM_DRIFT))
    moved = next((each for each in stalls if abs(each.start - stretch.start) < _AIM_DRIFT), stretch)
    return moved.start + _AIM_MARGIN - length


def _time_on_the_wire(scene: Scene) -> float:
    behind = scene.rig.wire.send(b"", scene.rig.receiver.baud)
    return scene.rig.send(NULL) - behind


def _trials(
    scene: Scene, budget: str, doing: str, phases: list[float], stretches: list[Stretch]
) -> Iterator[Figure]:
    """Each aimed message is sent as every kind of emergency. The phases take the kinds in turn."""
    chip, kinds = scene.chip, scene.options.kinds
    began, length = chip.now, aside(_time_on_the_wire, scene)
    trials: list[tuple[float, Stretch | None, tuple[str, ...]]] = [
        (stretch.start - length - _AIM_DRIFT, stretch, kinds) for stretch in stretches
    ]
    if not scene.options.quick:
        trials += [(at, None, (kind,)) for at, kind in zip(phases, cycle(kinds), strict=False)]
    for at, stretch, chosen in sorted(trials, key=lambda trial: trial[0]):
        chip.run(at - chip.now)
        send_at = aside(_aim, scene, stretch, length) if stretch else at
        phase = f"{doing}{'aimed' if stretch else 'sent'} at {(send_at - began) * 1e3:.0f} ms"
        for kind in chosen:
            seconds, profile = aside(_to_buzzer, scene, kind, send_at, _INTO_IMPORT if doing else 0)
            if stretch and seconds < stretch.length:
                raise PicoError(
                    f"{scene.case(kind, phase)} missed its stretch of {stretch.length * 1e3:.0f} ms"
                )
            yield Figure(budget, seconds * 1e3, scene.case(kind, phase), profile)


def _send(scene: Scene, kind: str, collect_after: float = 0) -> float:
    """Run to the emergency's last byte, and give its time."""
    last_byte = scene.rig.send(EMERGENCIES[kind])
    if collect_after:  # a drawing allocates, so a collection may come by itself
        scene.chip.run(last_byte - _COLLECTION_LASTS - scene.chip.now)
        scene.heap.watch()
    scene.chip.run(last_byte + collect_after - scene.chip.now)
    if scene.options.collect:
        scene.heap.collect_at_next_call(full=True, unless_within=3 * _COLLECTION_LASTS)
    return last_byte


def _to_buzzer(scene: Scene, kind: str, send_at: float, collect_after: float) -> tuple[float, str]:
    scene.chip.run(send_at - scene.chip.now)
    edges, began = scene.rig.edges, scene.chip.now
    edges.clear()
    end_profile = scene.profile()
    last_byte = _send(scene, kind, collect_after)
    scene.chip.wait_for(f"sound for {scene.case(kind)}", lambda: edges, 2)
    profile = end_profile()
    scene.wait_for("sound", began)
    if edges[0] < last_byte or scene.rig.seen("sound", began)[0]["sound"] != "emergency":
        raise PicoError(f"{scene.case(kind)}: the buzzer was moved by something else")
    if scene.options.collect and not last_byte - _COLLECTION_LASTS <= scene.heap.collection_began < edges[0]:
        raise PicoError(f"{scene.case(kind)}: no collection fell on the way to the buzzer")
    return edges[0] - last_byte, profile


def _to_refresh(scene: Scene, kind: str) -> Figure:
    end_profile = scene.profile()
    last_byte = _send(scene, kind)
    _finish_drawing(scene)
    profile = end_profile()
    scene.wait_for("screen", last_byte)
    return Figure("refresh", (scene.rig.refreshes[-1].at - last_byte) * 1e3, scene.case(kind), profile)

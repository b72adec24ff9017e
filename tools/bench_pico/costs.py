"""Processor time, heap, boot time and size."""

from collections.abc import Callable, Iterator, Mapping
from statistics import median
from typing import TypeVar

from hansho import Reader
from hansho_host.boards import BLOCK_SIZE
from hansho_host.build import filesystem_image
from tools.pico.chip import PicoError
from tools.pico.rig import Rig
from tools.tables.sources import reference

from .figures import Figure
from .forks import aside
from .messages import EMERGENCIES, NULL, OPENERS, heavy_day
from .scene import BOARD, CARRIERS, Scene

RECORDING = "recordings/f9p-2023-09-19.ubx"

_RECORDED_SECONDS = 36
_QUICK_SECONDS = 4
_COPIES = 16
_WEIGH_EVERY = 0.005  # seconds
_COPY_PERIOD = 0.1013  # so that each meets the loop at another phase

Seen = TypeVar("Seen")


def repeat(scene: Scene) -> Iterator[Figure]:
    """What each of several copies adds to a run without any, from its first byte's interrupt on."""
    # The heavy day's earliest, which take longest to find among those heard
    copies = {"DCR repeat": heavy_day()[0], "DCX repeat": heavy_day()[2], "null": NULL}
    for copy in copies.values():
        scene.rig.send(copy)
        scene.chip.run(0.3)
    scene.settle()
    scene.rig.talking = False  # other traffic would be read in other pieces, and blur the difference
    base_time, base_heap, _ = aside(_cost_of_copies, scene, None)
    for name, copy in copies.items():
        seconds, allocated, profile = aside(_cost_of_copies, scene, copy)
        yield Figure("repeat", (seconds - base_time) / _COPIES * 1e3, scene.case(name), profile)
        yield Figure("repeat heap", max(allocated - base_heap, 0) / _COPIES, scene.case(name))
        after = aside(_after_last_byte, scene, copy)
        yield Figure("repeat after", after * 1e3, scene.case(name))


def _after_last_byte(scene: Scene, message: bytes) -> float:
    """Time awake from the last byte on. The median leaves out duties that happen to fall due."""
    chip, times = scene.chip, []
    for _ in range(_COPIES):
        chip.run(scene.rig.send(message) - chip.now)
        awake = chip.awake
        chip.run(_COPY_PERIOD / 4)
        times.append(chip.awake - awake)
    return median(times)


def _cost_of_copies(scene: Scene, message: bytes | None) -> tuple[float, int, str]:
    chip, heap = scene.chip, scene.heap
    began, awake, allocated = chip.now, chip.awake, 0
    end_profile = scene.profile()
    for _ in range(_COPIES):
        used = heap.used()
        if message:
            scene.rig.send(message)
        chip.run(_COPY_PERIOD)
        allocated += max(heap.used() - used, 0)
    if scene.rig.seen("report", began):
        raise PicoError("a repeat or a null was reported as new")
    return chip.awake - awake, allocated, end_profile()


def load(scene: Scene) -> Iterator[Figure]:
    """Each second's share of the recording comes as one burst, at the receiver's 115200 baud."""
    chip, rig = scene.chip, scene.rig
    recording = reference(RECORDING).read_bytes()
    seconds = _QUICK_SECONDS if scene.options.quick else _RECORDED_SECONDS
    share = -(-len(recording) // _RECORDED_SECONDS)
    rig.talking = False
    began, awake, overruns = chip.now, chip.awake, rig.uart.overruns
    end_profile = scene.profile()
    for second in range(seconds):
        rig.wire.send(recording[second * share :][:share], rig.receiver.baud)
        chip.run(1)
    yield Figure("load", (chip.awake - awake) / seconds * 100, f"{seconds} s of it", end_profile())
    chip.run(0.5)
    sent = {report.hex for report in Reader(unique=True).feed(recording[: seconds * share])}
    lost = sent - {event["message"] for event in rig.seen("report", began)}
    yield Figure("load lost", len(lost) + rig.uart.overruns - overruns, f"{len(sent)} distinct reports")


def awake(scene: Scene) -> Iterator[Figure]:
    before = scene.chip.awake
    end_profile = scene.profile()
    scene.chip.run(4)
    yield Figure("awake", (scene.chip.awake - before) / 4 * 100, scene.case(), end_profile())


def heap(scene: Scene) -> Iterator[Figure]:
    """At rest, after the details of a DCR and of a DCX alert have been read: names stay interned for ever."""
    for opener in OPENERS.values():
        _show_details(scene, opener, scene.settle)
    live = scene.heap.live()
    owners = scene.heap.by_owner().most_common() if scene.options.profile else []
    profile = "\n".join(f"{size:9} B  {name}" for name, size in owners)
    yield Figure("heap", live / 1024, scene.case(), profile)


def peak(scene: Scene) -> Iterator[Figure]:
    """While an alert is drawn, and then its details."""
    for kind in ("tsunami", "L-Alert"):
        most = aside(_show_details, scene, EMERGENCIES[kind], lambda: _most_until_refresh(scene))
        for what, live in zip(("the alert", "its details"), most, strict=True):
            yield Figure("peak", live / 1024, scene.case(kind, what))


def _show_details(scene: Scene, message: bytes, draw: Callable[[], Seen]) -> tuple[Seen, Seen]:
    """`draw` runs the chip through each of the two drawings."""
    chip, rig = scene.chip, scene.rig
    rig.send(message)
    of_alert = draw()
    rig.press()  # silences it
    chip.run(5)
    since = chip.now
    rig.press()
    of_details = draw()
    scene.wait_for("screen", since, name="details")
    return of_alert, of_details


def _most_until_refresh(scene: Scene) -> int:
    before, end, most = len(scene.rig.refreshes), scene.chip.now + 30, 0
    while len(scene.rig.refreshes) == before:
        if scene.chip.now > end:
            raise PicoError("no refresh came")
        scene.chip.run(_WEIGH_EVERY)
        if scene.heap.used() > most:  # else a collection cannot leave more
            most = max(most, scene.heap.live())
    return most


def boot(scene: Scene) -> Iterator[Figure]:
    """A second board is powered with this one's flash, and so with the state that it has saved."""
    rig = Rig(scene.image, BOARD, CARRIERS[scene.carrier])
    rig.chip.write_flash(0, bytes(scene.chip.rp2040.flash[: BOARD.flash_size]))
    reads: list[float] = []

    def looked() -> None:
        if rig.seen("boot"):  # setting the UART up looks at it too
            reads.append(rig.chip.now)
            rig.chip.notice()

    rig.uart.on_read = looked
    rig.chip.run(0.1)
    end_profile = scene.profile(rig.chip)
    rig.chip.wait_for("read of the UART", lambda: reads, 10)
    yield Figure("boot", reads[0], scene.case(), end_profile())


def size(files: Mapping[str, bytes], budget: str = "size") -> Iterator[Figure]:
    image = filesystem_image(BOARD, files)
    blocks = sum(len(set(image[at : at + BLOCK_SIZE])) > 1 for at in range(0, len(image), BLOCK_SIZE))
    listing = "\n".join(
        f"{len(files[path]):9} B  {path}" for path in sorted(files, key=lambda path: -len(files[path]))
    )
    content = sum(map(len, files.values())) / 1024
    yield Figure(
        budget, blocks * BLOCK_SIZE / 1024, f"blocks in use; {len(files)} files of {content:.0f} KB", listing
    )
    names = [path for path in files if path.startswith("hansho/tables/data/names")]
    yield Figure("size names", sum(len(files[path]) for path in names) / 1024, "both languages")

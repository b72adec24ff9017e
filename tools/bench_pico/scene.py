"""One board with one receiver, taken from power-on through a calm day to a heavy one."""

from collections.abc import Callable
from dataclasses import dataclass

from hansho_host.boards import load_board
from tools.pico.chip import Chip, PicoError
from tools.pico.heap import Heap
from tools.pico.interpreter import Interpreter
from tools.pico.profiler import Profiler
from tools.pico.rig import Rig

from .messages import IN_FORCE, heavy_day

BOARD = load_board("pico-4in2")
CARRIERS = {"ubx": "m10", "nmea": "qzqsm"}  # at 9600 and 115200 baud

_HEAVY_DAY_PACE = 0.15  # seconds; the satellites take 4


@dataclass(frozen=True)
class Options:
    quick: bool
    collect: bool
    profile: bool
    kinds: tuple[str, ...]


class Scene:
    def __init__(self, micropython: bytes, image: bytes, carrier: str, options: Options) -> None:
        self.image = image
        self.carrier = carrier
        self.options = options
        self.day = "calm"
        self.rig = Rig(image, BOARD, CARRIERS[carrier])
        self.chip = self.rig.chip
        self.chip.run(0.1)
        self.heap = Heap(Interpreter(self.chip, micropython))
        self._micropython = micropython

    def case(self, *details: str) -> str:
        return ", ".join((*details, f"{self.day} day", self.carrier))

    def profile(self, chip: Chip | None = None) -> Callable[[], str]:
        """Start a profile, if they are wanted. Gives what ends it."""
        if not self.options.profile:
            return str
        return Profiler(Interpreter(chip or self.chip, self._micropython)).report

    def come_to_rest(self) -> None:
        """Run until the receiver is set up and the calm screen is shown."""
        self.wait_for("receiver")
        self.wait_for("health", state="well")
        self.wait_for("screen")
        self.settle()

    def have_heavy_day(self) -> None:
        since, awake = self.chip.now, self.chip.awake
        self.chip.run(1)
        calm_share = self.chip.awake - awake
        for count, message in enumerate(heavy_day(), 1):
            self.rig.send(message)
            self.chip.run(_HEAVY_DAY_PACE)
            heard = len(self.rig.seen("report", since))
            if heard < count:  # as on the air, one that was missed comes again
                self.chip.run(0.5)
                self.rig.send(message)
                self.chip.run(_HEAVY_DAY_PACE)
        self.settle()
        if (heard := len(self.rig.seen("report", since))) != IN_FORCE:
            raise PicoError(f"the firmware reported {heard} of {IN_FORCE} messages")
        self.rig.press()
        self.chip.run(5)  # the acknowledgement is saved
        self.rig.settle(share=calm_share + 0.02)  # the daily check of the tables has begun meanwhile
        self.settle()
        self.day = "heavy"

    def wait_for(self, event: str, since: float = 0, **keys: object) -> None:
        rig = self.rig
        self.chip.wait_for(f"{event} event", lambda: rig.seen(event, since, **keys) or self._troubles(), 40)
        self.check()

    def check(self) -> None:
        """A figure means nothing if the firmware failed on the way to it."""
        if troubles := self._troubles():
            raise PicoError(f"{self.case()}: the firmware printed {troubles[0]}")

    def _troubles(self) -> list[dict[str, object]]:
        return [event for event in self.rig.events if event["event"] in ("error", "fault")]

    def settle(self) -> None:
        """It ends at a whole second, so that the trials' phases are those of the receiver."""
        self.rig.settle()
        self.chip.run(0.999 - self.chip.now % 1)
        self.check()

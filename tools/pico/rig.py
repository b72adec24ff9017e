"""A Pico on the bench: the receiver and panel models on its pins, and a record of all it does."""

import json
from functools import partial
from typing import Any, NamedTuple

from rp2040py.gpio_pin import GPIOPinState

from hansho.times import from_civil
from hansho_host.boards import Board
from hansho_host.encoder import encode
from hansho_host.models.panel import PanelModel
from hansho_host.models.receiver import ReceiverModel

from .chip import Chip, PicoError
from .uart import Wire

START = from_civil(2024, 1, 1, 7, 12) or 0  # 16:12 JST on the day of the Noto earthquake

_NULL_PERIOD = 4
_RECEIVER_BUFFER = 2048  # a u-blox drops what does not fit in its transmit buffer
_BUSY_POLL = 0.001


class Refresh(NamedTuple):
    at: float
    picture: bytes
    partial: bool


class Rig:
    """Powers a board at time 0. `start` is the receiver's clock then; `position` is in 1e-5 degrees.

    While `talking`, the receiver gives the time each second and a null message every fourth. `events`
    (each with its time under "at"), `edges` (the buzzer's rising ones), `refreshes` and `spi_at` (the
    latest byte) are all in seconds of the chip's clock.
    """

    def __init__(
        self,
        uf2: bytes,
        board: Board,
        family: str = "qzqsm",
        start: int = START,
        position: tuple[int, int] | None = None,
    ) -> None:
        self.chip = chip = Chip(uf2)
        self.start = start
        self.position = position
        self.talking = True
        self.events: list[dict[str, Any]] = []
        self.edges: list[float] = []
        self.refreshes: list[Refresh] = []
        self.spi_at = 0.0
        self.receiver = ReceiverModel(family)
        self.panel = PanelModel(board.panel) if board.panel else None
        self.uart = chip.uarts[board.uart]
        self.wire = Wire(chip.clock, self.uart)
        self._pins = {use: chip.rp2040.gpio[number] for use, number in board.wired.items()}
        self._pins["buzzer"].add_listener(self._buzzer_moved)
        chip.on_line = self._printed
        if "gnss_tx" in self._pins:
            self.uart.on_byte = self._to_receiver
        if self.panel:
            self._connect_panel(self.panel, chip.rp2040.spi[board.device["spi"]])
        chip.after(0, self._second)

    @property
    def time(self) -> int:
        """The receiver's clock."""
        return self.start + int(self.chip.now)

    def send(self, message: bytes, satellite: int = 185) -> float:
        """Put a message on the air. Gives the time at which the last byte of its checksum reaches the pin."""
        data = self.receiver.message(message, satellite, self._micros())
        if not data:
            raise PicoError("the receiver is not set up to pass on L1S")
        line_end = 2 if data.startswith(b"$") else 0
        return self.wire.send(data, self.receiver.baud) - line_end * 10 / self.receiver.baud

    def press(self, seconds: float = 0.1) -> None:
        self.tap(0, seconds)
        self.chip.run(seconds + 1e-6)

    def tap(self, delay: float, seconds: float) -> None:
        """Have the button pressed later, as the chip runs."""
        button = self._pins["button"]
        self.chip.after(delay, lambda: button.set_input_value(False))
        self.chip.after(delay + seconds, button.release_input)

    def seen(self, event: str, since: float = 0, **keys: object) -> list[dict[str, Any]]:
        wanted = {"event": event, **keys}.items()
        return [found for found in self.events if found["at"] >= since and wanted <= found.items()]

    def wait_for(self, event: str, since: float = 0, limit: float = 10, **keys: object) -> dict[str, Any]:
        """The first such event from `since` on, running until there is one."""
        self.chip.wait_for(f"{event} event {keys or ''}", lambda: self.seen(event, since, **keys), limit)
        return self.seen(event, since, **keys)[0]

    def settle(self, limit: float = 60, share: float = 0.2) -> None:
        """Run until, for a second, the panel has rested and the processor was awake for less than `share`."""
        chip = self.chip
        end = chip.now + limit
        while chip.now < end:
            began, awake = chip.now, chip.awake
            chip.run(1)
            refreshing = self.panel and self.panel.busy(self._micros()) and not self.panel.asleep
            if self.spi_at < began and chip.awake - awake < share and not refreshing:
                return
        raise PicoError(f"the firmware was still at work after {limit:g} s")

    def _micros(self) -> int:
        return int(self.chip.clock.micros)

    def _second(self) -> None:
        second = round(self.chip.now)
        if self.talking and len(self.wire) < _RECEIVER_BUFFER:
            data = self.receiver.second(self.start + second, self.position, self._micros())
            if second % _NULL_PERIOD == 0:
                data += self.receiver.message(encode("null"), 185, self._micros())
            self.wire.send(data, self.receiver.baud)
        self.chip.after(second + 1 - self.chip.now, self._second)

    def _to_receiver(self, byte: int) -> None:
        answer = self.receiver.receive(bytes([byte]), self.uart.baud, self._micros())
        self.wire.send(answer, self.receiver.baud)

    def _printed(self, line: str) -> None:
        if line.startswith("{"):
            self.events.append({**json.loads(line), "at": self.chip.now})

    def _buzzer_moved(self, state: GPIOPinState, _: GPIOPinState) -> None:
        if state == GPIOPinState.HIGH:
            self.edges.append(self.chip.now)
            self.chip.notice()

    def _connect_panel(self, panel: PanelModel, spi: Any) -> None:
        chip = self.chip
        self._busy: bool | None = None
        sending = bytearray(1)

        def show_busy() -> None:
            busy = panel.busy(self._micros())
            if busy != self._busy:
                self._busy = busy
                self._pins["busy"].set_input_value(busy)
            if busy and not panel.asleep:
                busy_timer.schedule(_BUSY_POLL * 1e9)

        def moved(name: str, state: GPIOPinState, _: GPIOPinState) -> None:
            if state in (GPIOPinState.LOW, GPIOPinState.HIGH):
                panel.set_pin(name, state == GPIOPinState.HIGH, self._micros())
                show_busy()

        def begin_byte(byte: int) -> None:
            sending[0] = byte
            byte_timer.schedule(8e9 / spi.clock_frequency)

        def end_byte() -> None:
            self.spi_at = chip.now
            panel.write(sending, self._micros())
            show_busy()
            chip.notice()
            spi.complete_transmit(0)

        busy_timer = chip.clock.create_alarm(show_busy)
        byte_timer = chip.clock.create_alarm(end_byte)
        spi.on_transmit = begin_byte
        panel.on_refresh = lambda *shown: self.refreshes.append(Refresh(chip.now, *shown))
        for name in ("cs", "dc", "rst"):
            self._pins[name].add_listener(partial(moved, name))

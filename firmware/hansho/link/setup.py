"""Finds the receiver's baud rate and asks who it is, while the device goes on listening.

The work is one generator, which yields the milliseconds that it wants to pass.
"""

from ..compat import TYPE_CHECKING, const, ticks_add, ticks_diff, unload
from ..fast import loops
from ..fast.frames import ACK, MON_VER

if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterator

# 9600 is first: a UART that runs far too fast sees only breaks, and reports no bytes at all.
_BAUD_RATES = (9600, 38400, 115200, 57600, 19200, 4800, 230400, 460800)
_ANSWER_MS = const(1200)  # u-blox promises an answer within a second, and it queues behind other output
_SLOW_TALKER_TRIES = const(4)  # a module that says nothing but $QZQSM speaks every 4 s
_RESTING_TRIES = const(40)
_THOROUGH_EVERY = const(16)


class Setup:
    """`baud` is the rate that the UART is at. `attempt` counts the set-ups made since L1S was last heard:
    0 at boot, then from 1. Most later ones spare a receiver that is only waiting for the sky a restart.
    """

    def __init__(
        self,
        write: "Callable[[bytes], object]",
        set_baud: "Callable[[int], object]",
        emit: "Callable[..., object]",
        baud: int = 9600,
        attempt: int = 0,
    ) -> None:
        self.baud = baud
        self.done = self.unsupported = False
        self.name = ""
        self.thorough = attempt % _THOROUGH_EVERY == 0
        self.frames = self.messages = self._received = 0
        self.version = b""  # MON-VER's payload
        self._write = write
        self._set_baud = set_baud
        self._emit = emit
        self._awaited = 0
        self._accepted: bool | None = None
        self._due: int | None = None
        self._steps = self._run()

    def poll(self, now_ms: int, frames: int, messages: int, received: int) -> int:
        """Takes the counts of good frames, L1S messages and bytes. Gives the ms until it is next due."""
        wait = 0 if self._due is None else ticks_diff(self._due, now_ms)
        if wait <= 0:
            self.frames, self.messages, self._received = frames, messages, received
            try:
                wait = next(self._steps)
            except StopIteration:
                self.done = True
                wait = 1000
            self._due = ticks_add(now_ms, wait)
        return wait

    def on_reply(self, kind: int, payload: bytes) -> None:
        if kind == MON_VER:
            self.version = payload
        elif payload[0] << 8 | payload[1] == self._awaited:
            self._accepted = kind == ACK

    def command(self, kind: int, payload: bytes) -> "Generator[int, None, bool | None]":
        """True for ACK, False for NAK, None for no answer. One at a time: an answer names only the kind."""
        self._awaited, self._accepted = kind, None
        self._send(kind, payload)
        for _ in range(_ANSWER_MS // 25):
            yield 25
            if self._accepted is not None:
                break
        return self._accepted

    def _send(self, kind: int, payload: bytes = b"") -> None:
        body = bytes((kind >> 8, kind & 0xFF, len(payload), 0)) + payload
        self._write(b"\xb5\x62" + body + loops.ubx_checksum(body, 0, len(body)).to_bytes(2, "big"))

    def _run(self) -> "Iterator[int]":
        messages = self.messages
        yield from self._find_baud()
        for step in range(3 * _ANSWER_MS // 100):
            if self.version:
                break
            if step % (_ANSWER_MS // 100) == 2:
                self._send(MON_VER)
            yield 100
        outcome = "no_answer"  # not a u-blox, or its RX pin is not wired: it is taken as it is
        if self.version:
            from .setup_ublox import configure

            unload("hansho.link.setup_ublox")  # it lasts as long as its generator
            outcome = yield from configure(self, messages)
        self._emit("receiver", name=self.name, baud=self.baud, setup=outcome)

    def _find_baud(self) -> "Iterator[int]":
        """Until a good frame comes. A silent line rests at its old rate, ready for the cable to return."""
        usual, tries, search = self.baud, _SLOW_TALKER_TRIES, self.thorough
        while True:
            received = self._received
            if (yield from self._listen(usual, tries)):
                return
            for baud in _BAUD_RATES:
                tries = _SLOW_TALKER_TRIES if self._received != received else 1
                if baud != usual and (yield from self._listen(baud, tries)):
                    return
                if not search and self._received == received:
                    break
            tries, search = _RESTING_TRIES, False

    def _listen(self, baud: int, tries: int) -> "Generator[int, None, bool]":
        """Whether good frames come at this rate. Bytes that make none end the wait early."""
        if baud != self.baud:
            self.baud = baud
            self._set_baud(baud)
            yield 30  # a frame that was already in the buffer says nothing about this rate
        frames, received = self.frames, self._received
        for _ in range(tries):
            self._send(MON_VER)  # a u-blox with all its output off still answers
            for _ in range(_ANSWER_MS // 200):
                noise = self._received != received  # a step behind, so that a frame has time to end
                yield 200
                if self.frames != frames:
                    return True
            if noise:
                break
        return False

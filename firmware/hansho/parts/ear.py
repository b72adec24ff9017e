"""Reads the receiver's UART, and has the receiver set up at boot and whenever L1S stops."""

from ..compat import TYPE_CHECKING, boot_only, const, unload
from ..link.framer import CHUNK
from ..link.listener import Listener
from . import IDLE

if TYPE_CHECKING:
    from ..device import Device
    from ..link.setup import Setup

_SILENCE_BEFORE_SETUP = const(20)  # seconds
_SETUP_EVERY = const(60)


class Ear:
    @boot_only
    def __init__(self, device: "Device") -> None:
        self.listener = Listener(device.clock, device.health, device.on_report)
        self.last_byte_at = self.last_message_at = 0  # ticks
        self.good_baud = device.hardware.baud  # the last at which L1S was heard
        self._device = device
        self._hardware = device.hardware
        self._chunk = bytearray(CHUNK)
        self._received = self._unnoted = self._messages = 0  # bytes; more since the last poll; messages
        self._waited_with = 0  # bytes that were there before the last nap
        self._setup: Setup | None = None
        self._setup_due = 0
        self._attempts = 0  # 0 at boot, then counts the set-ups of one silence

    def listen(self, now: int) -> int:
        """Take what has arrived. Gives the milliseconds before a message can end; else -1."""
        waiting: int = self._hardware.uart.any()
        if not waiting:
            return -1
        # Reading costs more than waiting, so let the line bring as much as could end a message.
        if waiting != self._waited_with:
            missing = self.listener.message_length
            if 0 < self.listener.needed < missing:
                missing = self.listener.needed
            if missing > waiting:
                self._waited_with = waiting
                # In half milliseconds, and rounded well up: to wake too soon costs a second nap.
                return (3 + (missing - waiting) * 20_000 // self._hardware.baud) >> 1
        self._waited_with = 0
        self.last_byte_at = now
        self._read(waiting if waiting < CHUNK else CHUNK)  # asked for more, the UART would wait for it
        return -1

    def _read(self, count: int) -> None:
        listener = self.listener
        chunk = listener.buffer if listener.is_clear else self._chunk  # saves a copy
        count = self._hardware.uart.readinto(chunk, count) or 0
        self._unnoted += count
        messages = listener.messages
        listener.push(chunk, count)
        if listener.messages != messages:
            self.last_message_at = self.last_byte_at

    def poll(self, now: int) -> int:
        uptime, health = self._device.clock.uptime, self._device.health
        if self._unnoted:
            health.last_byte = uptime
            self._received = (self._received + self._unnoted) & 0x1FFFFFFF
            self._unnoted = 0
        if self._messages != self.listener.messages:
            self._messages = self.listener.messages
            self._attempts = 1
            if self._hardware.baud != self.good_baud:
                self.good_baud = self._hardware.baud
                self._device.memory.touch()
        is_heard = uptime - health.last_message < _SILENCE_BEFORE_SETUP
        if self._setup is None and self._setup_due and (is_heard or uptime < self._setup_due):
            return IDLE
        return self._set_up(now, uptime)

    def _set_up(self, now: int, uptime: int) -> int:
        device, listener, setup = self._device, self.listener, self._setup
        if setup is None:
            self._setup_due = uptime + _SETUP_EVERY
            from ..link.setup import Setup

            hardware = self._hardware
            setup = self._setup = Setup(
                hardware.write, hardware.set_baud, device.emit, hardware.baud, self._attempts
            )
            self._attempts += 1
            listener.on_reply = setup.on_reply
        wait = setup.poll(now, listener.frames, listener.messages, self._received)
        if setup.done:
            if setup.name:
                device.health.unsupported = setup.unsupported
                device.situation.receiver = setup.name
                device.situation.revision += 1
            self._setup = listener.on_reply = None
            unload("hansho.link.setup")
        return wait

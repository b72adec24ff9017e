"""Finds checked NMEA sentences and UBX frames in a stream of bytes.

It trusts no length. A frame that has not ended does not hold up the search, and is dropped as
torn when a good one ends after its start. So the next good frame always gets through, at once.

The functions that run for every frame are small on purpose. MicroPython puts a call on the heap if it needs
more than 11 words for locals and working, and on a Pico that costs more than the rest of the work together.
"""

from ..compat import boot_only, const
from ..fast import loops
from ..fast.frames import LENGTH, TORN, UBX, UBX_LIMIT, UNFINISHED

CHUNK = const(256)
_CAUSES = ("torn", "endless", "checksum")  # in the order of their verdicts

_copy, _next_frame = loops.copy, loops.next_frame


class Framer:
    """A subclass takes the frames. `buffer` holds each one only for the length of the call."""

    @boot_only
    def __init__(self) -> None:
        self.buffer = bytearray(UBX_LIMIT + CHUNK)
        self.frames = 0  # good ones
        self.dropped = {"checksum": 0, "torn": 0, "endless": 0}
        self.needed = 0  # the fewest bytes that can end the frame now arriving; 0 between frames
        self.is_clear = True  # nothing in the buffer is wanted again
        self._end = 0
        self._kept = 0  # bytes before this index are done with
        self._offset = 0  # of the buffer's first byte in the stream; wraps, to stay a small integer
        self._counted = 0  # damage before this index has been counted

    def on_sentence(self, start: int, star: int) -> None:
        """A sentence with a right checksum lies from `$` at `start` to `*` at `star`."""

    def on_ubx(self, kind: int, start: int, length: int) -> None:
        """A wanted UBX frame's payload is at `start`. `kind` is its class and id."""

    def on_damage(self, cause: str, offset: int) -> None:
        """A frame that began at this offset of the stream (modulo 2**29) was dropped."""

    def push(self, data: bytes | bytearray, count: int) -> None:
        """Take the first `count` bytes of `data`, at most CHUNK. While `is_clear`, that may be `buffer`."""
        self.is_clear = False
        if data is self.buffer:
            self._offset = (self._offset + self._end) & 0x1FFFFFFF
            self._kept = self._counted = 0
            self._end = count
        else:
            self._discard()
            self._end = _copy(data, 0, count, self.buffer, self._end)
        self.needed = 0
        found = _next_frame(self.buffer, 0, self._end)
        while found:
            found = _next_frame(self.buffer, self._take(found), self._end)
        if not self.needed:
            self._kept = self._end
            self.is_clear = True

    @boot_only
    def finish(self) -> None:
        """The stream has ended or been cut: count and forget a frame that has not."""
        if self._end - self._kept > 6:
            self._count("torn", self._kept)
        self._kept = self._end
        self.needed = 0

    def drop(self, cause: str, at: int) -> None:
        # Bytes after a frame that is still waiting are looked at again with each chunk.
        if at >= self._counted:
            self._counted = at + 1
            self._count(cause, at)

    def _count(self, cause: str, at: int) -> None:
        self.dropped[cause] = self.dropped.get(cause, 0) + 1
        self.on_damage(cause, (self._offset + at) & 0x1FFFFFFF)

    def _discard(self) -> None:
        start = self._kept
        if start < self._end - UBX_LIMIT:
            start = self._end - UBX_LIMIT
        self._end = _copy(self.buffer, start, self._end, self.buffer, 0) if start < self._end else 0
        self._offset = (self._offset + start) & 0x1FFFFFFF
        self._counted = self._counted - start if self._counted > start else 0
        self._kept = 0

    def _take(self, found: int) -> int:
        """Deal with what `next_frame` found, and give the index from which to search on."""
        at = found & 0x3FF
        after = at + (found >> LENGTH & 0x3FF)
        if found >= TORN:
            self.drop(_CAUSES[found - TORN >> 20], at)
        elif found >= UNFINISHED:
            self._wait(at, after - at)
        else:
            if self.needed:
                self.needed = 0
                self._count("torn", self._kept)
            self.frames = (self.frames + 1) & 0x1FFFFFFF
            self._kept = after  # so that a frame whose handler fails is not tried for ever
            if found < UBX:
                self.on_sentence(at, after - 3)
                return after
            self.on_ubx(self.buffer[at + 2] << 8 | self.buffer[at + 3], at + 6, after - at - 8)
            # One torn UBX frame in 65,536 passes its checksum with the next frame as its tail.
            # So look inside, unless it is an SFRBX that was not dropped.
            if self.buffer[at + 2] == 2 and self._counted <= at:
                return after
            self._counted = after
        return at + 1

    def _wait(self, at: int, needed: int) -> None:
        if not self.needed:
            self._kept = at
        if not self.needed or needed < self.needed:
            self.needed = needed

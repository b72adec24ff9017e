"""MicroPython's own structures, read out of the emulated RAM while it runs.

The official image has no symbols, so the few addresses needed are found by experiment on a second chip.
The layouts are those of py/objfun.h, py/bc.h, py/qstr.h and py/mpstate.h, from 1.25 on.
"""

from collections.abc import Iterator
from functools import cache
from statistics import mode
from typing import Any, NamedTuple

from .chip import FLASH_START, Chip, PicoError

RAM_START = 0x2000_0000
SP, LR, PC = 13, 14, 15


class Addresses(NamedTuple):
    execute: int  # mp_execute_bytecode, whose first argument leads to the function
    collect: int  # gc_collect
    function_types: tuple[int, ...]
    module_type: int
    type_type: int


@cache
def find_addresses(uf2: bytes) -> Addresses:
    chip = Chip(uf2)
    printed = chip.execute(
        "import gc\ndef f(): gc.collect()\ndef g(): yield\n"
        "print(*map(id, (f, gc.collect, type(f), type(g), type(gc), type)))"
    )
    function, builtin, function_type, generator_type, module_type, type_type = map(int, printed.split())
    read = chip.rp2040.read_uint32
    calls: list[tuple[int, int]] = []  # target, and its argument if that leads to the function

    def note_call(core: Any, _: bool) -> None:
        argument = core.registers[0]
        in_ram = 0 <= argument - RAM_START < len(chip.rp2040.sram) and argument % 4 == 0
        if not core.ipsr:
            calls.append((core.registers[PC], argument if in_ram and read(argument) == function else 0))

    chip.core.bl_taken = note_call
    chip.execute("f()")
    wrapper = [target for target, _ in calls].index(read(builtin + 4) & ~1)
    # The function's frame is passed to those that set it up, and last to the one that runs it.
    frame = mode(argument for _, argument in calls[:wrapper] if argument)
    execute = [target for target, argument in calls[:wrapper] if argument == frame][-1]
    return Addresses(execute, calls[wrapper + 1][0], (function_type, generator_type), module_type, type_type)


class Interpreter:
    """Look only once MicroPython has started. `micropython` is its UF2 without a filesystem."""

    def __init__(self, chip: Chip, micropython: bytes) -> None:
        self.chip = chip
        self.addresses = find_addresses(micropython)
        self.word = chip.rp2040.read_uint32
        self._byte = chip.rp2040.read_uint8
        words = chip.rp2040.sram.cast("I")
        # mp_state_mem_area_t: the allocation table and its size, then the pool that it describes
        for at in range(len(words) - 8):
            table, size = words[at], words[at + 1]
            if size > 1000 and 0 <= words[at + 2] - table - size <= 1:
                for pool in (at + 3, at + 4):
                    if words[pool + 1] - words[pool] == 64 * size:
                        self.table, self.table_size, self.pool = table, size, words[pool]
                        self.last_used_block = RAM_START + 4 * (pool + 3)
                        self._last_names = self._find_last_names()
                        return
        raise PicoError("MicroPython's heap was not found in RAM")

    def name(self, number: int) -> str:
        """The text of an interned string."""
        for pool in self.name_pools():
            index = number - self.names_before(pool)
            if index >= 0:
                text, length = self.word(pool + 24 + 4 * index), self._byte(self.word(pool + 20) + index)
                return bytes(self._byte(text + at) for at in range(length)).decode(errors="replace")
        raise PicoError(f"there is no interned string {number}")

    def name_pools(self) -> Iterator[int]:
        pool = self.word(self._last_names)
        while pool:
            yield pool
            pool = self.word(pool)

    def file_of(self, module: int) -> str:
        """The source file of a module's context."""
        return self._constant_name(module, 0)

    def function_name(self, function: int) -> str:
        at = self.word(function + 12)
        for _ in range(2):  # past the signature and the sizes
            while self._byte(at) & 0x80:
                at += 1
            at += 1
        index = self._byte(at) & 0x7F
        while self._byte(at) & 0x80:
            at += 1
            index = index << 7 | self._byte(at) & 0x7F
        module = self.word(function + 4)
        return f"{self.file_of(module)}:{self._constant_name(module, index)}"

    def _constant_name(self, module: int, index: int) -> str:
        return self.name(self.chip.rp2040.read_uint16(self.word(module + 8) + 2 * index))

    def names_before(self, pool: int) -> int:
        return int(self.word(pool + 4)) & 0x7FFF_FFFF

    def _find_last_names(self) -> int:
        """The variable that points to the newest pool: the nearest such before the heap's own state."""
        for at in range(self.last_used_block, RAM_START, -4):
            pool = self.word(at)
            if self._is_address(pool) and self._is_address(before := self.word(pool)):
                total = self.names_before(pool)
                if 100 < total < 65536 and total == self.names_before(before) + self.word(before + 12):
                    return at
        raise PicoError("MicroPython's interned strings were not found in RAM")

    def _is_address(self, value: int) -> bool:
        return value % 4 == 0 and (0 <= value - FLASH_START < 2**21 or 0 <= value - RAM_START < 2**18)

"""The bench's instruments, against what MicroPython says of itself."""

import pytest

from hansho_host.build.free_names import FREE_NAMES, NUMBERED_NAMES
from tools.pico.chip import Chip
from tools.pico.heap import Heap
from tools.pico.interpreter import RAM_START, Interpreter
from tools.pico.profiler import Profiler

PROGRAM = """
import gc, time
class Holder:
    def __init__(self):
        self.buffer = bytearray(20000)
    def work(self):
        for number in range(300):
            self.last = [4000000000 // 7, -number // 7, number % 7]
holder = Holder()
"""


@pytest.fixture
def chip(pico_uf2):
    chip = Chip(pico_uf2)
    chip.execute(PROGRAM)
    return chip


def test_time_awake_is_the_clock_less_the_sleep(chip):
    chip.type(b"while True: holder.work()\x04")
    chip.run(0.02)
    before = chip.awake
    chip.run(0.03)
    assert chip.awake - before == pytest.approx(0.03, rel=0.001)
    before = chip.awake
    chip.execute("time.sleep(2)")
    assert chip.awake - before < 0.02


def test_the_profile_agrees_with_the_chips_own_timer(chip, pico_uf2):
    profiler = Profiler(Interpreter(chip, pico_uf2))
    micros = int(chip.execute("began = time.ticks_us(); holder.work(); print(time.ticks_us() - began)"))
    _, total, calls, _ = next(
        line.split() for line in profiler.report().splitlines() if line.endswith(":work")
    )
    assert (float(total), calls) == (pytest.approx(micros / 1000, rel=0.02), "1")


def test_a_forced_collection_leaves_what_gc_collect_leaves(chip, pico_uf2):
    heap = Heap(Interpreter(chip, pico_uf2))
    said = int(chip.execute("holder.work(); gc.collect(); print(gc.mem_alloc())"))
    chip.type(b"while True: holder.work()\x04")
    chip.run(0.05)
    assert heap.used() > said + 5000
    assert heap.time_collection() > 0
    assert heap.live() == pytest.approx(said, abs=500)
    assert heap.by_owner()["Holder objects"] == pytest.approx(20000, abs=500)


def test_the_linkers_free_names_are_in_rom(chip, pico_uf2):
    interpreter = Interpreter(chip, pico_uf2)
    in_ram = [pool for pool in interpreter.name_pools() if pool >= RAM_START]
    in_rom = {interpreter.name(number) for number in range(1, interpreter.names_before(in_ram[-1]))}
    assert {*FREE_NAMES, *NUMBERED_NAMES} - in_rom == set()

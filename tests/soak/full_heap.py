"""Prints what a Device sounds for a warning that comes when the heap is full. For MicroPython."""

import gc
import sys

from hansho_host.encoder import sentence
from household import NOTO, early_warning, tsunami
from tabletop import Tabletop


def hear_with_a_full_heap(table, message):
    table.uart.load(sentence(message).encode() + b"\r\n")
    ballast = None
    try:
        while True:
            ballast = (ballast,)
    except MemoryError:
        pass
    while table.uart.any():
        next(table.steps)
    return bool(table.buzzer.pattern)


table = Tabletop()
table.run(20)
message = {"eew": early_warning(22), "tsunami": tsunami(3, NOTO)}[sys.argv[1]]
if "spent" in sys.argv:
    table.device.ear.listener._reserve.clear()
at_once = hear_with_a_full_heap(table, message)
gc.collect()
table.hear(message)
print(at_once, bool(table.buzzer.pattern))

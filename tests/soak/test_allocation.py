import json
from pathlib import Path

import pytest

BUDGET = 64  # bytes for a frame that holds nothing new


@pytest.mark.usefixtures("flash")
def test_repeats_nulls_and_fixes_allocate_next_to_nothing(micropython):
    figures = json.loads(micropython("-X", "heapsize=8M", Path(__file__).with_name("allocation.py")))
    print(figures)
    assert figures.pop("new") > BUDGET  # the measure does see allocation
    assert {name: used for name, used in figures.items() if used > BUDGET} == {}


@pytest.mark.usefixtures("flash")
@pytest.mark.parametrize(
    ("arguments", "at_once"), [(["eew"], True), (["tsunami"], True), (["eew", "spent"], False)]
)
def test_a_full_heap_sounds_at_once_by_the_reserve_or_else_at_the_next_repeat(
    micropython, arguments, at_once
):
    printed = micropython("-X", "heapsize=1M", Path(__file__).with_name("full_heap.py"), *arguments)
    assert printed == f"{at_once} True\n"

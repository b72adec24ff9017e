"""The budgets, and the table that sets the figures beside them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Budget(NamedTuple):
    title: str
    limit: float | None
    unit: str


BUDGETS = {
    "idle": Budget("Last byte to the buzzer, idle", 20, "ms"),
    "marine idle": Budget("The same with the marine watch", None, "ms"),
    "drawing": Budget("Last byte to the buzzer, while drawing", 50, "ms"),
    "checking": Budget("Last byte to the buzzer, while the tables are checked", 50, "ms"),
    "refresh": Budget("Last byte to the refresh command", 500, "ms"),
    "repeat": Budget("A repeat or a null, first byte to discarded", 1.5, "ms"),
    "repeat after": Budget("The part of that after the last byte", None, "ms"),
    "repeat heap": Budget("A repeat or a null: heap", 64, "B"),
    "load": Budget("Load on the ZED-F9P recording", 15, "%"),
    "load lost": Budget("Reports and bytes lost from it", 0, ""),
    "heap": Budget("Live heap, 330 messages in force", 100, "KB"),
    "marine heap": Budget("The same with the marine watch", None, "KB"),
    "boot": Budget("Power on to reading the UART", 1.5, "s"),
    "size": Budget("Everything on the filesystem", 1024, "KB"),
    "marine size": Budget("The same with the marine watch", 1024, "KB"),
    "size names": Budget("The name tables", 180, "KB"),
    "peak": Budget("Live heap at its most, while an alert and its details are drawn", None, "KB"),
    "collection": Budget("A collection of the full heap", None, "ms"),
    "unhindered": Budget("Last byte to the buzzer, idle, with no collection", None, "ms"),
    "awake": Budget("Time awake when nothing is new", None, "%"),
    "saving": Budget("Longest stall after a refresh (saving)", None, "ms"),
}


class Figure(NamedTuple):
    budget: str
    value: float
    case: str
    profile: str = ""

    @property
    def is_missed(self) -> bool:
        limit = BUDGETS[self.budget].limit
        return limit is not None and self.value > limit

    def __str__(self) -> str:
        digits = 2 if self.value < 10 else 1 if self.value < 100 else 0
        return f"{round(self.value, digits):g} {BUDGETS[self.budget].unit}".strip()


def worst(figures: Iterable[Figure]) -> dict[str, Figure]:
    return {figure.budget: figure for figure in sorted(figures, key=lambda figure: figure.value)}


def table(by_form: dict[str, dict[str, Figure]]) -> str:
    """A column for each form. The first is the one that the verdict and the worst case are of."""
    judged = next(iter(by_form.values()))
    rows: list[Sequence[str]] = [("Measure", "Budget", *by_form, "", "Worst case")]
    for name, (title, limit, unit) in BUDGETS.items():
        if figure := judged.get(name):
            verdict = "" if limit is None else "MISSED" if figure.is_missed else "ok"
            values = (str(figures.get(name, "")) for figures in by_form.values())
            rows.append((title, "" if limit is None else f"{limit:g} {unit}", *values, verdict, figure.case))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

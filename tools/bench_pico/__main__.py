"""The command line: which measures, on which forms, carriers and days."""

import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

import click

from hansho_host.build import board_files
from hansho_host.errors import InputError
from hansho_host.models.panel import PanelMisuse
from hansho_host.settings import read_settings
from tools.pico.chip import PicoError
from tools.pico.images import find_micropython, with_files
from tools.tables.sources import MissingSourceError, reference

from . import costs, latency
from .figures import BUDGETS, Figure, table, worst
from .forks import aside
from .messages import EMERGENCIES, HOME
from .scene import BOARD, CARRIERS, Options, Scene

FORMS = ("viper", "portable")
DAYS = ("calm", "heavy")
MEASURES: dict[str, Callable[[Scene], Iterator[Figure]]] = {
    "boot": costs.boot,
    "idle": latency.idle,
    "unhindered": latency.unhindered,
    "drawing": latency.drawing,
    "checking": latency.checking,
    "refresh": latency.refresh,
    "repeat": costs.repeat,
    "load": costs.load,
    "heap": costs.heap,
    "peak": costs.peak,
    "collection": latency.collection,
    "awake": costs.awake,
    "saving": latency.saving,
}
# The recording needs 115200 baud, the heap's budget is for the heavy day, and that begins after the check.
ONLY = {
    "load": ("calm", "nmea"),
    "checking": ("calm", None),
    "heap": ("heavy", None),
    "peak": ("heavy", None),
}
MARINE = {"marine": {"uart": 1, "rx": 5}}

Names = tuple[str, ...]


def plan(measures: Names, days: Names, carrier: str, chosen: bool) -> dict[str, list[str]]:
    """The measures to take on each day with this carrier."""
    wanted: dict[str, list[str]] = {day: [] for day in DAYS}
    for name in measures:
        only_day, only_carrier = ONLY.get(name, (None, None))
        if carrier == only_carrier or (not only_carrier and chosen):
            for day in (only_day,) if only_day else days:
                wanted[day].append(name)
    return wanted


def take(
    micropython: bytes, image: bytes, form: str, carrier: str, wanted: dict[str, list[str]], options: Options,
    marine: bool = False,
) -> tuple[list[Figure], list[str]]:  # fmt: skip
    """The figures of one scene, and why any could not be had."""
    figures: list[Figure] = []
    failures = []
    scene = Scene(micropython, image, carrier, options)
    try:
        if wanted["heavy"] or wanted["calm"] != ["boot"]:
            scene.come_to_rest()
        for day in DAYS:
            if day == "heavy" and wanted[day]:
                scene.have_heavy_day()
            for name in wanted[day]:
                try:
                    found = aside(lambda name: list(MEASURES[name](scene)), name)
                except PicoError as error:
                    failures.append(f"{form}, {name}: {error}")
                    continue
                if marine:
                    found = [figure._replace(budget="marine " + figure.budget) for figure in found]
                figures += found
                for figure in worst(found).values():
                    click.echo(f"  {form}: {figure.budget} {figure} ({figure.case})", err=True)
    except (PicoError, PanelMisuse) as error:
        failures.append(f"{form}, {carrier}: {error}")
    return figures, failures


@click.command()
@click.argument("measures", nargs=-1, type=click.Choice([*MEASURES, "size", "marine"]))
@click.option(
    "--form", "forms", multiple=True, type=click.Choice(FORMS), help="Only this form of the hot loops."
)
@click.option("--carrier", "carriers", multiple=True, type=click.Choice(CARRIERS), help="Only this receiver.")
@click.option("--day", "days", multiple=True, type=click.Choice(DAYS), help="Only with 0, or 330, in force.")
@click.option("--kind", "kinds", multiple=True, type=click.Choice(EMERGENCIES), help="Only this emergency.")
@click.option(
    "--quick", is_flag=True, help="For tuning: viper, nmea, a calm day and few phases, unless told."
)
@click.option("--no-gc", is_flag=True, help="Force no garbage collection into the path.")
@click.option("--profile", is_flag=True, help="Show each worst case by function, and the heap by owner.")
@click.option(
    "--unlinked", is_flag=True, help="Build a file for each module, so that a profile has its names."
)
@click.option("--jobs", default=os.cpu_count(), type=click.IntRange(1), help="Boards to emulate at once.")
def main(
    measures: Names, forms: Names, carriers: Names, days: Names, kinds: Names,
    quick: bool, no_gc: bool, profile: bool, unlinked: bool, jobs: int,
) -> None:  # fmt: skip
    """Measure the budgets, or those named, on the emulated Pico. Fails if one is missed."""
    if not hasattr(os, "fork"):
        raise InputError("the bench forks the emulator for each trial, which this system cannot do")
    micropython = find_micropython(download=True)
    measures = measures or (*MEASURES, "size", "marine")
    forms = forms or FORMS[: 1 if quick else None]
    carriers = carriers or (("nmea",) if quick else tuple(CARRIERS))
    days = days or DAYS[: 1 if quick else None]
    options = Options(quick, not no_gc, profile, kinds or tuple(EMERGENCIES))
    timed = tuple(name for name in MEASURES if name in measures and _has_input(name))
    settings = read_settings(None, HOME).device
    figures: dict[str, list[Figure]] = {}
    failures = []
    with ProcessPoolExecutor(jobs) as pool:
        scenes = []
        for form in forms:
            files = board_files(BOARD, settings, portable=form == "portable", linked=not unlinked)
            figures[form] = list(costs.size(files)) if "size" in measures else []
            image = with_files(micropython, BOARD, files)
            for carrier in CARRIERS:
                wanted = plan(timed, days, carrier, carrier in carriers)
                if form != forms[0]:  # it is only for comparison, and three times as slow to emulate
                    wanted = {"calm": wanted["calm"] if carrier == carriers[-1] else [], "heavy": []}
                if any(wanted.values()):
                    scenes.append(
                        (form, pool.submit(take, micropython, image, form, carrier, wanted, options))
                    )
        if "marine" in measures:
            form = forms[0]
            files = board_files(
                BOARD, {**settings, **MARINE}, portable=form == "portable", linked=not unlinked
            )
            figures[form] += costs.size(files, "marine size")
            image, wanted = with_files(micropython, BOARD, files), {"calm": [], "heavy": ["idle", "heap"]}
            scenes.append((form, pool.submit(take, micropython, image, form, "nmea", wanted, options, True)))
        for form, scene in scenes:
            found, failed = scene.result()
            figures[form] += found
            failures += failed
    conclude({form: worst(found) for form, found in figures.items()}, failures, profile)


def _has_input(measure: str) -> bool:
    try:
        return measure != "load" or bool(reference(costs.RECORDING))
    except MissingSourceError as error:
        click.echo(f"The load is not measured: {error}.", err=True)
        return False


def conclude(by_form: dict[str, dict[str, Figure]], failures: list[str], profile: bool) -> None:
    judged = next(iter(by_form.values()))
    for figure in judged.values():
        if profile and figure.profile:
            click.echo(f"\n{BUDGETS[figure.budget].title}: {figure} ({figure.case})\n{figure.profile}")
    click.echo("\n" + table(by_form))
    click.echo("\nRP2040 at 125 MHz, in its own clock. Flash cache misses are not modelled.")
    for failure in failures:
        click.echo(f"Not measured: {failure}", err=True)
    sys.exit(1 if failures or any(figure.is_missed for figure in judged.values()) else 0)


if __name__ == "__main__":
    main()

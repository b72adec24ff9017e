"""The screens with no alert on them: calm, or what is wrong and what to do about it."""

from ..compat import TYPE_CHECKING
from ..times import clock
from .loading import load
from .naming import home_name, name
from .words import word

if TYPE_CHECKING:
    from collections.abc import Generator

    from ..situation import Situation
    from .painter import Screen

_LESSER_FAULTS = (
    "state",
    "storage",
    "panel",
    "marine",
)  # every broadcast still sounds rightly: a line is enough


def troubles(situation: "Situation") -> list[str]:
    """What is wrong, the worst first."""
    found = [] if situation.health == "well" else [situation.health]
    found += [fault for fault in situation.faults if fault not in _LESSER_FAULTS]
    if not situation.home.codes:
        found.append("no_home")
    return found + [fault for fault in situation.faults if fault in _LESSER_FAULTS]


def taking_over(wrong: list[str]) -> str:
    """The trouble whose screen takes the place of the calm one, if any."""
    return wrong[0] if wrong and wrong[0] not in _LESSER_FAULTS else ""


def _parts(which: str, lang: str) -> list[str]:
    return word(lang, "trouble." + which, "trouble.fault").split("\t")


def _trouble(which: str, others: list[str], situation: "Situation", lang: str) -> "Screen":
    picture, _, headline, instruction, *facts = _parts(which, lang)
    if which == "test":
        facts.append((word(lang, "satellites") % situation.satellites + "  " + situation.receiver).strip())
    time = clock(situation.time, lang)
    return {
        "name": which,
        "form": "trouble",
        "picture": picture,
        "headline": headline,
        "instruction": instruction,
        "facts": facts,
        "problem": _parts(others[0], lang)[1] if others else "",
        "home": home_name(situation, lang),
        "time": clock(situation.time),
        "as_of": word(lang, "as_of") % time if time else word(lang, "no_time"),
    }


def status(situation: "Situation", lang: str, which: str = "") -> "Generator[int, None, Screen]":
    """The screen of that trouble, else of the worst, else the calm one. A job, as in painter.py."""
    yield 0
    wrong = troubles(situation)
    which = which or taking_over(wrong)
    if which:
        screen = _trouble(which, [other for other in wrong if other != which], situation, lang)
        yield 0
        return screen
    date, _, time = clock(situation.time, lang).rpartition(" ")
    screen = {
        "name": "calm",
        "form": "calm",
        "home": name("area", situation.home.codes[0], lang),
        "short_home": home_name(situation, lang),
        "map": {"home": situation.home.spot},
    }
    yield 0
    screen["satellites"] = word(lang, "satellites") % situation.satellites
    screen["date"] = word(lang, "checked") % date if date else word(lang, "no_time")
    screen["clock"] = time or "--:--"
    for phrase in ("listening", "nothing_here", "stale", "elsewhere"):
        yield -3
        screen[phrase] = word(lang, phrase)
    if wrong:
        parts = _parts(wrong[0], lang)
        screen["problem"] = word(lang, "problem") % (parts[1], parts[3])
    screen["news"] = [word(lang, "no_news")]
    yield 0
    if situation.elsewhere or situation.coasts:
        yield from load("news")
        from .news import add_news

        yield from add_news(screen, situation, lang)
    return screen

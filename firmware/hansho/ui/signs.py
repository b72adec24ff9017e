"""What an alert's screen says, as plain data. docs/screens.md lists the fields of a screen."""

from ..alerts.levels import DISTRESS, EASED, IN_FORCE, WARNING
from ..compat import TYPE_CHECKING
from ..reports.layouts import DCR
from ..times import clock
from .facts import add_facts
from .naming import home_name, name, place, position, wording
from .words import word

if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from ..alerts.alert import Alert
    from ..reports.report import Report
    from ..situation import Situation
    from .painter import Screen


def problem(situation: "Situation", lang: str) -> str:
    """The tag of the worst thing that is wrong with the device."""
    if situation.health == "well" and not situation.faults:
        return ""
    which = situation.faults[0] if situation.health == "well" else situation.health
    return word(lang, "trouble." + which, "trouble.fault").split("\t")[1]


def sign(alert: "Alert", situation: "Situation", lang: str) -> "Generator[int, None, Screen]":
    """An alert that is no broadcast brings its own content, by a method `screen`. A job, as in painter.py."""
    own = getattr(alert, "screen", None)
    screen: Screen = own(lang) if own else (yield from _broadcast(alert, situation, lang))
    yield -6
    pressing = alert.state == IN_FORCE and alert.sound >= WARNING
    screen["form"] = "drill" if alert.drill else "alert" if pressing or alert.state == EASED else "notice"
    screen["dark"] = pressing and alert.sound >= DISTRESS and not alert.drill
    screen["facts"] = [fact for fact in screen["facts"] if fact]
    screen["hints"] = screen.get("hints", []) + [word(lang, "button")]
    if alert.drill:
        screen["drill"] = word(lang, "drill")
        screen["notes"].insert(0, word(lang, "not_real"))
    screen["problem"] = problem(situation, lang)
    if len(situation.alerts) > 1:
        screen["others"] = word(lang, "others") % (len(situation.alerts) - 1)
    yield -7
    return screen


def _broadcast(alert: "Alert", situation: "Situation", lang: str) -> "Generator[int, None, Screen]":
    report = alert.report
    kind = report.kind
    picture, headline, instruction, fact = wording(report, alert.row, lang)
    where = place(report, alert.area, lang)
    yield -7
    chart: dict[str, Any] = {"home": situation.home.spot}
    facts = [where, fact]
    notes: list[str] = []
    hints = []
    if alert.state != IN_FORCE:
        facts = [headline, where]
        if kind == "volcano":
            facts = [
                name("volcano", report["volcano"], lang),
                name("volcano_warning", report["warning"], lang),
            ]
        ended = "sign.ended.%d" % alert.state
        _, headline, instruction, fact = word(lang, ended + "." + kind, ended).split("\t")
        facts = [fact, where] if alert.state == EASED else facts + [fact]
    elif kind == "tsunami":
        facts.append(_wave(alert.row or [0, 0, 0], lang))
        chart["coasts"] = [row[2] for row in report.rows("coasts")]
    elif kind == "eew":
        facts = [word(lang, "shaken_here") % where, _shaking(report, lang)]
        yield -7
        hints.append(word(lang, "epicentre") % name("epicentre", report["epicentre"], lang))
        chart["regions"] = report.flags("regions")
    else:
        instruction = add_facts(report, alert.row, facts, chart, lang) or instruction
        facts = [fact for fact in facts if fact.lower() not in headline.lower()]
    yield -7
    if kind == "tsunami" and not alert.drill:  # a bulletin spans messages
        chart["coasts"] = set(situation.coasts).union(chart.get("coasts", ()))
    elif kind == "eew" or kind == "intensity":
        for other in situation.elsewhere:
            same = other.kind == "hypocenter" and other.drill == report.drill
            if same and other["origin_time"] == report["origin_time"] and "epicentre" not in chart:
                chart["epicentre"] = position(other)
    if not situation.home.codes:  # why it sounded comes before all but the place
        facts.insert(1, word(lang, "no_home"))
    elif alert.area or report.type != DCR:
        home = home_name(situation, lang)
        notes.append(word(lang, "for_home") % home)
        if where in facts and where.startswith(home):  # say it once
            facts[facts.index(where)] = notes.pop()
    yield -7
    time = report.issued if report.type == DCR else report.received
    return {
        "name": kind,
        "picture": picture,
        "headline": headline,
        "instruction": instruction,
        "facts": facts,
        "notes": notes,
        "hints": hints,
        "time": clock(time),
        "issued": time and word(lang, "issued" if report.type == DCR else "heard") % clock(time, lang),
        "map": chart,
    }


def _wave(row: list[int], lang: str) -> str:
    parts = []
    if row[1] and row[1] != 13:  # 13 is "no data"
        parts.append(word(lang, "wave") % name("tsunami_height", row[1], lang))
    hour, minute = row[0] >> 6 & 31, row[0] & 63
    if hour == 31 and minute == 63:
        parts.append(word(lang, "arriving"))
    elif hour < 24 and minute < 60:
        parts.append(word(lang, "arrives") % ("%d:%02d" % ((hour + 9) % 24, minute)))
    return " \v".join(parts)


def _shaking(report: "Report", lang: str) -> str:
    upper = report["intensity_upper"]
    code = upper if 1 <= upper <= 10 else report["intensity_lower"]
    if not 1 <= code <= 10:
        return ""
    return (
        word(lang, "shaking" if code == upper else "shaking_over") % word(lang, "scale").split(",")[code - 1]
    )

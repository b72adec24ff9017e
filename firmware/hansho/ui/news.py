"""Reports from elsewhere, a line each, for the calm screen."""

from ..alerts.levels import CANCELLED, EASED, EMERGENCY, IN_FORCE, LIFTED
from ..alerts.rules import sound_for
from ..compat import TYPE_CHECKING, const
from ..reports.layouts import DCR
from ..times import clock
from .facts import add_facts
from .naming import KINDS, PLAIN, name, place, wording
from .words import word

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..reports.report import Report
    from ..situation import Situation
    from .painter import Screen

_MOST = const(5)


def line(report: "Report", row: "list[int] | None", state: int, where: str, lang: str, dated: bool) -> str:
    """When, what and where."""
    what = wording(report, row, lang)[1].replace("\v", "")
    if state:
        what = word(lang, "state.%d" % state) % what
    if report.drill:
        what = word(lang, "drilled") % what
    time = clock(report.issued if report.type == DCR else report.received, lang)
    return word(lang, "entry") % (time if dated else time.rpartition(" ")[2], what, where)


def add_news(screen: "Screen", situation: "Situation", lang: str) -> "Iterator[int]":
    """An emergency anywhere in Japan becomes the banner. A job, as in painter.py."""
    news: list[str] = []
    ended = []  # kinds with a later lift or cancellation: their older reports are history, and no banner
    coasts = {code: grade for code, grade in situation.coasts.items() if code not in situation.home.coasts}
    if coasts:
        worst = sorted(coasts, key=lambda code: (coasts[code] not in (4, 5), code))
        screen["banner"] = word(lang, "sign.tsunami.%d" % coasts[worst[0]], "sign.tsunami").split("\t")[1]
        screen["map"]["coasts"] = sorted(coasts)
        screen["where"] = _some(name("tsunami_region", worst[0], lang), len(coasts), lang)
        if situation.home.coasts:  # its own coast may have one
            news.append(word(lang, "advisories"))
    for report in situation.elsewhere[:]:
        yield -10
        row, areas = _areas(report)
        state = _state(report, row)
        live = state == IN_FORCE and not report.drill
        if not (live or report.drill):
            ended.append(report.kind)
        urgent = live and "banner" not in screen and report.kind not in ended and _is_emergency(report, row)
        if not urgent and (len(news) >= _MOST or (live and coasts and report.kind == "tsunami")):
            continue
        facts = [_some(place(report, areas[0], lang), len(areas), lang) if areas else ""]
        chart: dict[str, Any] = {"regions": areas} if report.kind == "eew" else {}
        add_facts(report, row, facts, chart, lang)
        yield -10
        for layer in chart if live else ():  # the newest mark of each kind; shading only for the banner
            if urgent or layer in ("epicentre", "typhoon"):
                screen["map"].setdefault(layer, chart[layer])
        where = (" \v" if len(areas) > 1 else " ").join([fact for fact in facts if fact][:2])
        if urgent:
            screen["banner"] = wording(report, row, lang)[1]
            screen["where"] = where
        else:
            news.append(line(report, row, state, where, lang, False))
    if "banner" in screen:
        screen["not_here"] = word(lang, "not_here")
    screen["news"] = news


def _some(first: str, count: int, lang: str) -> str:
    return word(lang, "and_more") % first if count > 1 else first


def _areas(report: "Report") -> "tuple[list[int] | None, list[int]]":
    """The first row, and every area named."""
    list_name, _, field, _ = KINDS.get(report.kind, PLAIN)
    if field:
        rows = report.rows(field)
        return rows[0] if rows else None, [row[-1] for row in rows]
    if report.kind == "eew":
        return None, report.flags("regions")
    if report.kind != "j_alert":
        return None, [report["area"]] if list_name else []
    if report["list_type"]:
        return None, [row[0] for row in report.rows("areas")]
    return None, sorted([48 - number for number in report.flags("prefectures")])


def _state(report: "Report", row: "list[int] | None") -> int:
    kind = report.kind
    if report.type != DCR:
        if report["alert_type"] == 3:
            return CANCELLED if kind == "j_alert" else LIFTED
        return LIFTED if kind == "j_alert" and report["instruction"] in (129, 130, 131, 135) else IN_FORCE
    if report["info_type"] == 2:
        return CANCELLED
    if kind == "tsunami" and report["warning"] in (1, 2):
        return LIFTED if report["warning"] == 1 or [107] in report.rows("notes") else EASED
    lifts = row and ((kind == "flood" and row[0] == 1) or (kind == "marine" and not row[0]))
    return LIFTED if lifts or (kind == "weather" and report["state"] == 2) else IN_FORCE


def _is_emergency(report: "Report", row: "list[int] | None") -> bool:
    """Of those that the whole country hears of. A tsunami goes by its coasts instead."""
    kind = report.kind
    code = report["warning"] if kind == "volcano" else row[0] if row else 0
    return kind in ("eew", "j_alert", "flood", "volcano") and sound_for(kind, code, {}) == EMERGENCY

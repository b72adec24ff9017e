"""Whether a report concerns the home: the alerts that it would begin, change or end there.

Nothing here knows what is in force. When in doubt about place, it concerns the home.
"""

from ..compat import TYPE_CHECKING, const
from ..fast import loops
from ..reports.layouts import DCR
from ..tables import names
from ..tables.packed import TableError
from . import ellipse
from .alert import Alert
from .levels import CANCELLED, EASED, EMERGENCY, IN_FORCE, LIFTED
from .rules import sound_for

if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    from ..reports.report import Report
    from .home import Home

_CANCELLATION = const(2)
_ALL_CLEAR = const(3)
_NOTHING_IN_FORCE = const(107)  # a tsunami note
_ALL_WEATHER_WARNINGS = const(7)
_FIVE_LOWER = const(3)
_STAND_DOWNS = (129, 130, 131, 135)
_ERUPTIONS = (52, 62)
_VOLCANO_CALM = (11, 21, 35)


def _is_known(list_name: str, code: int) -> bool:
    try:
        return names.known(list_name, code)
    except (TableError, OSError):
        return False


class Concerns:
    """Each kind of report has a method of its name."""

    def __init__(self, home: "Home", sounds: "Mapping[str, int]") -> None:
        self._home = home
        self._homeless = not home.codes  # then every emergency in Japan counts
        self._sounds = sounds
        self._found: list[Alert] = []
        _is_known("river", 0)  # opens the names now, and not on the way to the buzzer

    def of(self, report: "Report") -> list[Alert]:
        self._report = report
        found = self._found = []
        method = getattr(self, report.kind, None)
        if method:
            method(report)
        if found and report.type == DCR:
            stamp = report["issue_time"]
            # Months of 32 days: the gaps do no harm to the order.
            minute = (((stamp >> 11) - 32) * 24 + (stamp >> 6 & 31)) * 60 + (stamp & 63)
            cancels = report["info_type"] == _CANCELLATION
            for alert in found:
                alert.stamp = minute
                if cancels:
                    alert.state = CANCELLED
        return found

    def _add(
        self,
        rule: str,
        code: int,
        area: int,
        key: "tuple[Any, ...]",
        row: "list[int] | None" = None,
        grade: int = 0,
        state: int = IN_FORCE,
    ) -> Alert:
        report = self._report
        alert = Alert(report, area, row, sound_for(rule, code, self._sounds))
        alert.key = (report.drill, report.kind) + key
        alert.grade = sound_for(rule, code, {}) << 8 | grade if self._sounds else alert.sound << 8 | grade
        if state != IN_FORCE:
            alert.state = state
            alert.sweeps = self._homeless
        elif self._homeless and alert.sound != EMERGENCY and rule != "nankai":
            return alert
        for other in self._found:
            if other.key == alert.key:
                if other.grade >= alert.grade:
                    return alert
                self._found.remove(other)
                break
        self._found.append(alert)
        return alert

    def _holds(self, codes: "Any", code: int) -> bool:
        return self._homeless or code in codes

    def _holds_town(self, town: int) -> bool:
        return self._holds(self._home.towns, town) or (
            town // 100_000 in self._home.prefectures
            and not self._home.excluded("municipalities", town)
            and not _is_known("municipality", town)
        )

    def eew(self, report: "Report") -> None:
        rule, area = "eew", self._shaken_region(report)
        if not area:
            rule = "eew_unknown_region"
            area = next((number for number in range(71, 81) if report.flag("regions", number)), 0)
        if area:
            # All but the header: a cancellation repeats it, and two warnings of one minute differ in it.
            body = loops.fingerprint(report.message, 6, 0x01000193)
            self._add(rule, 0, area, (body,)).episode = report["issue_time"]

    def _shaken_region(self, report: "Report") -> int:
        home = self._home
        for region in range(1, 81) if self._homeless else home.eew_regions:
            if report.flag("regions", region):
                return region
        for area in home.eew_areas:
            if report.flag("regions", area):
                regions = home.area_regions.get(area, ())
                if not any(report.flag("regions", region) for region in regions):
                    return area
        return 0

    def tsunami(self, report: "Report") -> None:
        code = report["warning"]
        state = IN_FORCE
        if code in (1, 2):
            state = LIFTED if code == 1 else EASED
            if [_NOTHING_IN_FORCE] in report.rows("notes"):
                state = LIFTED
                self._add("lift", 0, 0, (), None, 0, state).sweeps = True
        rule = "tsunami" if state == IN_FORCE else "lift"
        least_wave = 4 if code in (4, 5) else 3  # a major warning is for 5 m or more, a warning for 3 m
        rows = report.rows("coasts")
        listed = False
        for row in rows:
            _, height, region = row
            grade = least_wave << 3 | (height if 1 <= height <= 6 else least_wave)
            for coast in (region,) if self._homeless else self._home.coasts.get(region, ()):
                listed = True
                self._add(rule, code, region, (coast,), row, grade, state)
        if not listed and self._home.coasts:
            for row in rows:
                region = row[2]
                if not self._home.excluded("tsunami", region) and not _is_known("tsunami_region", region):
                    rule = "tsunami_unknown_region" if state == IN_FORCE else "lift"
                    self._add(rule, code, region, (region,), row, least_wave, state)

    def flood(self, report: "Report") -> None:
        home = self._home
        for row in report.rows("rivers"):
            level, river = row
            owner = river // 10_000_000_000
            if self._holds(home.rivers, river) or (
                (owner in home.prefectures or owner in home.bureaus)
                and not home.excluded("rivers", river)
                and not _is_known("river", river)
            ):
                if level == 1:
                    self._add("lift", 0, river, (river,), row, 0, LIFTED)
                else:
                    self._add("flood", level, river, (river,), row)

    def weather(self, report: "Report") -> None:
        home = self._home
        lifts = report["state"] == 2
        for row in report.rows("warnings"):
            code, region = row
            if self._holds(home.weather, region) or (
                region // 10_000 in home.prefectures
                and not home.excluded("weather", region)
                and not _is_known("weather_region", region)
            ):
                key = (region, code <= _ALL_WEATHER_WARNINGS, code)
                if not lifts:
                    self._add("weather", code, region, key, row)
                elif code == _ALL_WEATHER_WARNINGS:
                    self._add("lift", 0, region, key[:2], row, 0, LIFTED).sweeps = True
                else:
                    self._add("lift", 0, region, key, row, 0, LIFTED)

    def volcano(self, report: "Report") -> None:
        code = report["warning"]
        # An eruption is news of its own, and must not replace an order to leave.
        key = (report["volcano"], report["activity_time"] if code in _ERUPTIONS else -1)
        rows = report.rows("municipalities")
        # Each of the prefecture's other towns costs a look-up in flash, so those come second.
        rows = [row for row in rows if row[0] in self._home.towns] or rows
        row = next((row for row in rows if self._holds_town(row[0])), None)
        state = LIFTED if code in _VOLCANO_CALM else IN_FORCE
        alert = self._add(
            "volcano", code, row[0] if row else 0, key, row, code % 10 if code < 30 else 2, state
        )
        if row:
            alert.announces = state == LIFTED
        else:
            alert.sweeps = True  # the level is the volcano's, and a lower one lists fewer towns

    def ash_fall(self, report: "Report") -> None:
        for row in report.rows("forecasts"):
            if self._holds_town(row[2]):
                self._add("ash_fall", 0, row[2], (report["volcano"],), row, row[1])

    def intensity(self, report: "Report") -> None:
        for row in report.rows("prefectures"):
            if row[0] >= _FIVE_LOWER and self._holds(self._home.prefectures, row[1]):
                self._add("intensity", 0, row[1], (report["origin_time"], row[1]), row, row[0])

    def nankai(self, report: "Report") -> None:
        self._add("nankai", report["serial"], 0, ()).episode = report["issue_time"]

    # These four are only shown, unless the settings give them a sound.

    def marine(self, report: "Report") -> None:
        if self._sounds.get("marine"):
            for row in report.rows("warnings"):
                if self._holds(self._home.marine, row[1]):
                    state = IN_FORCE if row[0] else LIFTED
                    self._add("marine", 0, row[1], (row[1],), row, row[0], state)

    def typhoon(self, report: "Report") -> None:
        if self._sounds.get("typhoon"):
            self._add("typhoon", 0, 0, (report["number"],), None, report["strength"])

    def hypocenter(self, report: "Report") -> None:
        if self._sounds.get("hypocenter"):
            self._add("hypocenter", 0, 0, (report["origin_time"],))

    def nw_pacific_tsunami(self, report: "Report") -> None:
        if self._sounds.get("nw_pacific_tsunami"):
            self._add("nw_pacific_tsunami", 0, 0, ())

    def j_alert(self, report: "Report") -> None:
        home = self._home
        if report["list_type"]:
            areas = [row[0] for row in report.rows("areas")]
            own = [area // 1000 for area in areas if area in home.areas]  # there, no other needs a look-up
            matches = [
                (area, area // 1000)
                for area in areas
                if (area in home.areas if area // 1000 in own else self._holds_area(area))
            ]
        else:
            numbers = range(1, 48) if self._homeless else home.prefectures
            matches = [(number, number) for number in numbers if report.flag("prefectures", 48 - number)]
        hazard = (report["provider"], report["hazard"])
        instruction = report["instruction"]
        state = IN_FORCE
        if report["alert_type"] == _ALL_CLEAR:
            state = CANCELLED  # a false alarm
            if not report.rows("areas"):  # it names no place, so it is for all of them
                self._add("lift", 0, 0, hazard, None, 0, state).sweeps = True
        elif instruction in _STAND_DOWNS:
            state = LIFTED
        for area, prefecture in matches:
            key = hazard + (0 if self._homeless else prefecture,)
            alert = self._add("j_alert" if state == IN_FORCE else "lift", 0, area, key, None, 0, state)
            alert.episode = report["onset_minute"] << 10 | instruction
            alert.announces = state == LIFTED
        self._stamp_by_onset(report)

    def l_alert(self, report: "Report") -> None:
        home = self._home
        area = report["area"]
        inside = ellipse.contains(report, home.spot) if home.spot else None
        concerned = (
            self._homeless or inside or ((inside is None or not home.exact) and self._holds_area(area))
        )
        key = (report["provider"], report["hazard"], area)
        severity = report["severity"]
        if report["alert_type"] != _ALL_CLEAR:
            if concerned:
                self._add("evacuation", severity, area, key, None, severity == 2)
        elif concerned:
            self._add("lift", 0, area, key, None, 0, LIFTED)
        elif area or inside is None:
            # An all-clear names its alert by these codes; its ellipse need not be the same.
            self._add("lift", 0, area, key, None, 0, LIFTED).sweeps = True
        self._stamp_by_onset(report)

    local_government = l_alert

    def _holds_area(self, area: int) -> bool:
        return self._holds(self._home.areas, area) or (
            area // 1000 in self._home.prefectures
            and not self._home.excluded("municipalities", area)
            and not _is_known("area", area)
        )

    def _stamp_by_onset(self, report: "Report") -> None:
        """DCX has no issue time. An onset does as well, unless it is a forecast."""
        if self._found and report["onset_minute"]:
            onset = report.onset
            if onset is None or report.received is None or onset <= report.received + 60:
                for alert in self._found:
                    alert.stamp = report["onset_minute"]

"""Time as whole seconds since 2020-01-01 UTC.

That is a small integer on a 32-bit board until 2054, and owes nothing to the port's epoch.
"""

from .compat import const

MINUTE = const(60)
HOUR = const(3600)
DAY = const(86400)
WEEK = const(604800)
JST = const(32400)
UNIX_EPOCH_DAYS = const(18262)  # from 1970-01-01 to 2020-01-01

_DAYS_BEFORE_MONTH = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365)


def _days_before(year: int, month: int) -> int:
    # Every fourth year is a leap year from 1901 to 2099.
    leap_days = (year - 2017 + (month > 2)) // 4
    return (year - 2020) * 365 + leap_days + _DAYS_BEFORE_MONTH[month - 1]


def from_civil(
    year: int, month: int, day: int, hour: int = 0, minute: int = 0, second: int = 0
) -> int | None:
    """The time of a UTC date, or None if there is no such date."""
    if not (1 <= month <= 12 and 0 <= hour < 24 and 0 <= minute < 60 and 0 <= second <= 60):
        return None
    days = _days_before(year, month) + day - 1
    month += 1
    if day < 1 or days >= _days_before(year, month):
        return None
    return days * DAY + hour * HOUR + minute * MINUTE + second


def to_civil(time: int) -> tuple[int, int, int, int, int, int]:
    """Year, month, day, hour, minute and second in UTC. Add JST first for Japan's."""
    days, rest = divmod(time, DAY)
    year = 2020 + days * 4 // 1461
    month = (days - _days_before(year, 1)) // 32 + 1
    if days >= _days_before(year, month + 1):
        month += 1
    return year, month, days - _days_before(year, month) + 1, rest // HOUR, rest // MINUTE % 60, rest % 60


def nearest(month: int, day: int, hour: int, minute: int, near: int) -> int | None:
    """The time of a UTC date without a year that is closest to `near`; None if no year has it."""
    this_year = to_civil(near)[0]
    best = from_civil(this_year, month, day, hour, minute)
    if best is not None and abs(best - near) < 180 * DAY:
        return best
    for year in range(this_year - 2, this_year + 3):  # wide enough to hold a 29 February
        time = from_civil(year, month, day, hour, minute)
        if time is not None and (best is None or abs(time - near) < abs(best - near)):
            best = time
    return best


def iso(time: int, millisecond: int | None = None) -> str:
    """ISO 8601 in JST."""
    fraction = "" if millisecond is None else ".%03d" % millisecond
    return "%04d-%02d-%02dT%02d:%02d:%02d" % to_civil(time + JST) + fraction + "+09:00"


def clock(time: int | None, lang: str = "") -> str:
    """In Japan: "1月2日 16:22", "2 Jan 16:22", or with no language "1/2 16:22"."""
    if time is None:
        return ""
    _, month, day, hour, minute, _ = to_civil(time + JST)
    if lang == "en":
        date = "%d %s" % (day, "JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month - 3 : 3 * month])
    else:
        date = ("%d月%d日" if lang else "%d/%d") % (month, day)
    return "%s %d:%02d" % (date, hour, minute)

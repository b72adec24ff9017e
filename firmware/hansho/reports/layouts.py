"""Where each field lies in a message. Decoder and encoder both read these.

A field is `_at(first bit, width)`. A list is (first bit, rows, columns), each column (name, width).
Sources: IS-QZSS-DCR-010 4.1.2, with what revision 017 added; IS-QZSS-DCX-004 4.2.
"""

from ..compat import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

    Layout = dict[str, Any]

DCR = const(43)
DCX = const(44)
JAPAN = const(111)


def _at(start: int, width: int) -> int:
    """As one small integer, which takes no heap. `divmod(field, 256)` gives both back."""
    return start << 8 | width


DCR_HEADER: "Layout" = {
    "priority": _at(14, 3),  # report classification; 7 is a drill
    "category": _at(17, 4),
    "issue_time": _at(21, 20),  # month 4, day 5, hour 5, minute 6
    "info_type": _at(41, 2),  # issue, correction, cancellation
    "version": _at(214, 6),
}

DCX_HEADER: "Layout" = {
    "mask_type": _at(14, 1),  # SDMT
    "mask": _at(15, 9),  # SDM
    "alert_type": _at(24, 2),  # A1: test, alert, update, all clear
    "country": _at(26, 9),
    "provider": _at(35, 5),
    "hazard": _at(40, 7),
    "severity": _at(47, 2),
    "onset_week": _at(49, 1),
    "onset_minute": _at(50, 14),
    "duration": _at(64, 2),
    "library": _at(66, 1),
    "library_version": _at(67, 3),
    "instruction": _at(70, 10),
    "latitude": _at(80, 16),  # A12 to A16: the ellipse
    "longitude": _at(96, 17),
    "semi_major": _at(113, 5),
    "semi_minor": _at(118, 5),
    "azimuth": _at(123, 6),
    "settings_type": _at(129, 2),
    "settings": _at(131, 15),
    "version": _at(214, 6),
}

_NOTES = (53, 3, (("note", 9),))
_QUAKE: "Layout" = {
    "notes": _NOTES,
    "origin_time": _at(80, 16),  # day 5, hour 5, minute 6, as are the other times
    "depth": _at(96, 9),
    "magnitude": _at(105, 7),
    "epicentre": _at(112, 10),
}
_AREA = _at(146, 16)  # EX1

# Kind: (message type, DCR category or the DCX provider, fields after the header)
KINDS: "dict[str, tuple[int, int, Layout]]" = {
    "eew": (
        DCR,
        1,
        dict(
            _QUAKE,
            long_period_lower=_at(47, 3),
            long_period_upper=_at(50, 3),
            intensity_lower=_at(122, 4),
            intensity_upper=_at(126, 4),
            regions=_at(130, 80),  # one bit a region, from 1
        ),
    ),
    "hypocenter": (DCR, 2, dict(_QUAKE, position=_at(122, 41))),
    "intensity": (
        DCR,
        3,
        {"origin_time": _at(53, 16), "prefectures": (69, 16, (("intensity", 3), ("prefecture", 6)))},
    ),
    "nankai": (
        DCR,
        4,
        {"serial": _at(53, 4), "page_text": _at(57, 144), "page": _at(201, 6), "pages": _at(207, 6)},
    ),
    "tsunami": (
        DCR,
        5,
        {
            "notes": _NOTES,
            "warning": _at(80, 4),
            "coasts": (84, 5, (("arrival", 12), ("height", 4), ("region", 10))),
        },
    ),
    "nw_pacific_tsunami": (
        DCR,
        6,
        {"potential": _at(53, 3), "coasts": (56, 5, (("arrival", 12), ("height", 9), ("region", 7)))},
    ),
    "volcano": (
        DCR,
        8,
        {
            "vagueness": _at(50, 3),
            "activity_time": _at(53, 16),
            "warning": _at(69, 7),
            "volcano": _at(76, 12),
            "municipalities": (88, 5, (("municipality", 23),)),
        },
    ),
    "ash_fall": (
        DCR,
        9,
        {
            "activity_time": _at(53, 16),
            "forecast_type": _at(69, 2),
            "volcano": _at(71, 12),
            "forecasts": (83, 4, (("hours", 3), ("warning", 3), ("municipality", 23))),
        },
    ),
    "weather": (DCR, 10, {"state": _at(53, 3), "warnings": (56, 6, (("warning", 5), ("region", 19)))}),
    "flood": (DCR, 11, {"rivers": (53, 3, (("level", 4), ("river", 40)))}),
    "typhoon": (
        DCR,
        12,
        {
            "reference_time": _at(53, 16),
            "reference_type": _at(69, 3),
            "hours": _at(80, 7),
            "number": _at(87, 7),
            "scale": _at(94, 4),
            "strength": _at(98, 4),
            "position": _at(102, 41),
            "pressure": _at(143, 11),
            "wind": _at(154, 7),
            "gust": _at(161, 7),
        },
    ),
    "marine": (DCR, 14, {"warnings": (53, 8, (("warning", 5), ("region", 14)))}),
    "l_alert": (DCX, 1, {"area": _AREA}),
    "j_alert": (
        DCX,
        2,
        {
            "list_type": _at(146, 1),  # EX8 says which of the next two EX9 is
            "prefectures": _at(147, 47),  # one bit each, Okinawa first and Hokkaido last
            "areas": (147, 4, (("area", 16),)),
        },
    ),
    "local_government": (
        DCX,
        4,
        {
            "area": _AREA,
            "direction": _at(162, 1),  # EX2 to EX7: the ellipse to leave or head for
            "extra_latitude": _at(163, 17),
            "extra_longitude": _at(180, 17),
            "extra_semi_major": _at(197, 5),
            "extra_semi_minor": _at(202, 5),
            "extra_azimuth": _at(207, 7),
        },
    ),
    "overseas": (DCX, 0, {"extension": _at(146, 68)}),
    # What type 44 was before DCX (IS-QZSS-DCR-010 4.1.2.4). It has no DCX header.
    "other_organization": (
        DCX,
        0,
        {
            "priority": _at(14, 3),
            "organization": _at(17, 6),
            "information": _at(23, 191),
            "version": _at(214, 6),
        },
    ),
    "null": (DCX, 0, {}),
    "unknown": (0, 0, {}),
}

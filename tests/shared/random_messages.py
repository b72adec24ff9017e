"""Seeded random messages of every kind, the same on both interpreters."""

from hansho.reports.layouts import DCR, DCX, DCX_HEADER, KINDS
from hansho.tables.names import listed
from hansho_host.encoder import encode, issue_time, seal

REAL_KINDS = sorted(kind for kind in KINDS if kind not in ("null", "unknown", "other_organization"))

# Fields whose defined codes are too sparse for random bits to find
_USUAL = {
    "note": (101, 107, 121, 150, 201, 215, 500),
    "river": (10175000100, 830304006400, 890920000102, 899999999999, 19999999999),
    "municipality": (110000, 169001, 1340000, 1720400, 1799999, 3940500),
    "area": (1100, 1101, 13000, 13104, 17204, 22131, 39405),
    "region": (10, 23, 100, 360, 1000, 3140, 10000, 11000, 460100, 500000),
    "arrival": (0, 0x7FF, 0x7BE, 8 << 6, 1 << 11 | 23 << 6 | 59),
    "height": (0, 1, 2, 6, 13, 14, 15),
    "depth": (0, 10, 500, 501, 511),
    "magnitude": (10, 57, 101, 126, 127),
    "instruction": (0, 1, 126, 128, 129, 132, 136, 257, 514, 773),
    "library_version": (0, 0, 0),
    "version": (1,),
}


class Dice:
    def __init__(self, seed):
        self._state = seed

    def bits(self, width):
        value = 0
        for _ in range(0, width, 24):
            self._state = (self._state * 0x5DEECE66D + 11) % (1 << 48)
            value = value << 24 | self._state >> 24
        return value >> -width % 24

    def below(self, limit):
        return self.bits(24) % limit

    def code(self, field, width):
        usual = _USUAL.get(field)
        if usual and self.below(4):
            return usual[self.below(len(usual))] % (1 << width)
        if field.endswith("_time") and self.below(4):
            return issue_time(0, 1 + self.below(31), self.below(24), self.below(60))
        if field in ("epicentre", "volcano"):
            for _ in range(5):
                code = self.below(1001)
                if listed(field, code, "ja"):
                    return code
        return self.bits(width)


def message_of(kind, dice):
    """A message with a real issue time, and in every other field any code at all."""
    fields = {}
    for field in sorted(KINDS[kind][2]):
        place = KINDS[kind][2][field]
        if isinstance(place, int):
            fields[field] = dice.code(field, place & 0xFF)
        else:
            rows = [[dice.code(*column) for column in place[2]] for _ in range(dice.below(place[1] + 1))]
            fields[field] = [row for row in rows if any(row)]
    if KINDS[kind][0] == DCR:
        stamp = issue_time(1 + dice.below(12), 1 + dice.below(28), dice.below(24), dice.below(60))
        return encode(kind, issue_time=stamp, priority=dice.bits(3), info_type=dice.bits(2), **fields)
    if kind == "j_alert":
        del fields["prefectures" if fields["list_type"] else "areas"]
        fields["provider"] = 2 + dice.bits(1)
    if kind == "overseas":
        fields.update(country=(10, 71, 219, 112 + dice.below(400))[dice.bits(2)], provider=dice.bits(4))
    for field in sorted(DCX_HEADER):
        if field not in ("country", "provider"):
            fields[field] = dice.code(field, DCX_HEADER[field] & 0xFF)
    if not dice.below(4):
        fields.update(latitude=0, longitude=0, semi_major=0, semi_minor=0, azimuth=0)
    return encode(kind, **fields)


def noise(dice):
    """Any bits at all in a message of type 43 or 44, but mostly of a known version or country."""
    message = bytearray(dice.bits(256).to_bytes(32, "big"))
    message[0], message[1] = 0x53, (DCR, DCX)[dice.bits(1)] << 2 | message[1] & 3
    if dice.below(8) and message[1] >> 2 == DCR:
        message[26] &= 0xFC
        message[27] = 0x10
    elif dice.below(2):
        message[3], message[4] = message[3] & 0xC0 | 0x0D, 0xE0 | dice.below(6)
    return seal(bytes(message))

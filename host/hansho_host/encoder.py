"""Makes messages from field codes, on the decoder's layouts. It runs on MicroPython too, for the tests.

sentence(encode("tsunami", issue_time=issue_time(1, 1, 7, 12), warning=3, coasts=[(0, 3, 360)]))
"""

from binascii import hexlify

from hansho.compat import TYPE_CHECKING
from hansho.fast import loops
from hansho.reports.layouts import DCR, DCR_HEADER, DCX_HEADER, JAPAN, KINDS

if TYPE_CHECKING:
    from typing import Any

PREAMBLES = (0x53, 0x9A, 0xC6)


def issue_time(month: int, day: int, hour: int, minute: int) -> int:
    """The code of a DCR issue time, in UTC. Month 0 gives the other times of a report."""
    return month << 16 | day << 11 | hour << 6 | minute


def flags(numbers: "list[int] | tuple[int, ...]", width: int = 80) -> int:
    """The code of a field of flags, counted from 1 at its first bit."""
    return sum(1 << (width - number) for number in set(numbers))


def encode(kind: str, preamble: int = PREAMBLES[0], **fields: "Any") -> bytes:
    """A message of 32 bytes. Fields not given are zero, but for those that make it a real one of its kind."""
    message_type, number, body = KINDS[kind]
    if message_type == DCR:
        layout = dict(DCR_HEADER, **body)
        values = {"priority": 1, "category": number, "version": 1}
    elif kind == "other_organization":
        layout, values = body, {"priority": 1, "version": 1}
    else:
        layout = dict(DCX_HEADER, **body)
        japan = kind != "overseas"
        values = {"country": JAPAN if japan else 0, "provider": number}
        if kind != "null":
            values.update({"alert_type": 1, "library": int(japan), "version": 1})
        if "areas" in fields:
            values["list_type"] = 1
    values.update(fields)
    packed = preamble << 248 | message_type << 242
    for name, value in values.items():
        if name not in layout:
            raise ValueError(f"{kind} has no field {name}")
        for start, width, code in _cells(name, layout[name], value):
            if not 0 <= code < 1 << width:
                raise ValueError(f"{name}: {code} does not fit in {width} bits")
            packed |= code << (256 - start - width)
    return seal(packed.to_bytes(32, "big"))


def _cells(name: str, field: "int | tuple[Any, ...]", value: "Any") -> list[tuple[int, int, int]]:
    if isinstance(field, int):
        return [(field >> 8, field & 0xFF, value)]
    start, count, columns = field
    if len(value) > count:
        raise ValueError(f"{name}: at most {count} rows fit")
    cells = []
    for row in value:
        codes = [row] if isinstance(row, int) else row
        if len(codes) != len(columns):
            raise ValueError(f"{name}: a row has {len(columns)} codes")
        for index, (_, width) in enumerate(columns):
            cells.append((start, width, codes[index]))
            start += width
    return cells


def seal(message: bytes) -> bytes:
    """The message with its CRC made right."""
    data = int.from_bytes(message, "big") >> 30
    crc = loops.crc24q(data.to_bytes(32, "big"))  # leading zeros do not change it
    return (data << 30 | crc << 6).to_bytes(32, "big")


def nmea(body: str) -> str:
    """A sentence with its checksum, without a line end."""
    return f"${body}*{loops.nmea_checksum(body.encode(), 0, len(body)):02X}"


def sentence(message: bytes, satellite: int = 185) -> str:
    return nmea(f"QZQSM,{satellite % 64},{hexlify(message).decode().upper()[:63]}")


def ubx(message_class: int, message_id: int, payload: bytes) -> bytes:
    body = bytes([message_class, message_id]) + len(payload).to_bytes(2, "little") + payload
    return b"\xb5\x62" + body + loops.ubx_checksum(body, 0, len(body)).to_bytes(2, "big")


def sfrbx(message: bytes, satellite: int = 185, words: int = 9) -> bytes:
    """The message as a u-blox gives it: UBX-RXM-SFRBX of 8 or 9 words."""
    head = bytes([5, satellite - 182, 1, 0, words, 0, 2, 0])
    return ubx(0x02, 0x13, head + bytes(message[index ^ 3] for index in range(32)) + bytes(4 * (words - 8)))

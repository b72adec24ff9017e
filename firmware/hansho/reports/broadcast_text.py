"""Free text from the air, made safe to show. Nothing on the air is authenticated."""

from ..compat import const

_PAGE_SIZE = const(18)
_DAMAGED = "〓"  # the printers' mark for a missing character


def readable(data: bytes | bytearray) -> str:
    """UTF-8 without its control characters, and without the halves of characters at either end.

    MicroPython's own decoder cannot skip a bad byte, and lets overlong forms and surrogates through.
    """
    characters = []
    at, size = 0, len(data)
    while at < size:
        start, code = at, data[at]
        at += 1
        if code >= 0x80:
            more = (code >= 0xC0) + (code >= 0xE0) + (code >= 0xF0)
            least = (0x110000, 0x80, 0x800, 0x10000)[more]
            code &= 0x7F >> more
            while more and at < size and data[at] >> 6 == 2:
                code = code << 6 | data[at] & 0x3F
                at += 1
                more -= 1
            if more or not least <= code < 0x110000 or 0xD800 <= code < 0xE000:
                characters.append(_DAMAGED)
                continue
        if code < 0x20 or 0x7F <= code < 0xA0 or 0x2028 <= code <= 0x2029:
            if code:  # zeros pad the last page
                characters.append(" ")
        elif not (0x202A <= code <= 0x202E or 0x2066 <= code <= 0x2069):  # these turn text around
            characters.append(str(data[start:at], "utf-8"))  # `chr` would intern it for good
    while characters and characters[-1] == _DAMAGED:
        characters.pop()
    while characters and characters[0] == _DAMAGED:
        characters.pop(0)
    return "".join(characters)


def joined(text: bytearray, heard: bytearray, lang: str) -> str:
    """The runs of pages that were heard, with the numbers of those that were not between them."""
    parts = []
    start = 0
    for end in range(1, len(heard) + 1):
        if end == len(heard) or heard[end] != heard[start]:
            if heard[start]:
                parts.append(readable(text[start * _PAGE_SIZE : end * _PAGE_SIZE]))
            else:
                pages = "%d-%d" % (start + 1, end) if end > start + 1 else str(end)
                parts.append(("[%sページ未受信]" if lang == "ja" else "[p. %s missing]") % pages)
            start = end
    return "".join(parts)

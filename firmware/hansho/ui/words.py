"""The screens' wording and layouts, kept in flash. tools/tables/words.toml is their source."""

import json
from binascii import crc32

from ..compat import TYPE_CHECKING
from ..tables.names import drop_dictionaries
from ..tables.packed import Table, TableError

if TYPE_CHECKING:
    from typing import Any

_open: dict[str, Table] = {}


def table(name: str) -> Table:
    if name not in _open:
        _open[name] = Table(name)
    return _open[name]


def close_tables() -> None:
    """An open file costs 1.5 KB of heap, and opening it again 4 ms."""
    while _open:
        _open.popitem()[1].close()
    drop_dictionaries()


def key(name: str) -> int:
    return crc32(name.encode()) & 0xFFFFFF


def word(lang: str, *names: str) -> str:
    """The entry of the first name that has one."""
    for name in names:
        found = table("words").get(key(lang + "." + name))
        if found is not None:
            return found.decode()
    raise TableError("words.bin has no " + name)


def layout(width: int, form: str) -> "list[list[Any]]":
    rows: list[list[Any]] = json.loads(word(str(width), form))
    return rows

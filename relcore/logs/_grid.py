"""A grid holds cells in rows, before anything is known of their meaning. This module also limits their number."""

import json
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from relcore.common.errors import InputError
from relcore.common.words import isolate
from relcore.files.decoding import Decoded

MAX_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 150_000_000
MAX_ROWS = 500_000
MAX_CELLS = 3_000_000
MAX_UNITS = 1_000_000
"""A record may have this many entries, with counts expanded."""
LARGEST = 1e15
"""No time or count may be larger. A float holds every whole number up to here."""
HEADER_ROWS = 100
"""The header is looked for in this many rows."""

SET_ENCODING = "Save it as UTF-8, or set encoding, as in encoding: cp1251"

_UNPRINTED = re.compile(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1b\x7f\u200b\ufeff]")
"""These are a terminal's colour codes, and characters that show as nothing."""

Row = tuple[Any, ...]
"""Text is stripped, and an empty cell is ""."""


@dataclass(frozen=True)
class Unusable:
    """This stands for a cell that shows no value, but is not empty."""

    why: str

    def __str__(self) -> str:
        return self.why


@dataclass(frozen=True, kw_only=True)
class Grid:
    """A grid is one way to read a source: a worksheet, or a text split at one separator."""

    name: str
    top: list[Row]
    """These are the rows among which the header must be."""
    rows: Callable[[int], list[Row]]
    """This gives all rows, given which is the header: the columns of aligned text depend on it."""
    columns: Callable[[int], list[list[str]] | None] = lambda _: None
    """These are the cells under that header, if they can be had far quicker than through `rows`."""
    words: Callable[[], list[Row]] = list
    """Of aligned text, this gives the top rows as they split, whether or not they may be the header."""
    height: int
    first_row: int = 1
    """This is what messages call the first row."""
    sheet: str | None = None
    struck: Collection[tuple[int, int]] = ()
    """These are the row and the column, from 0, of each cell that is struck out."""
    separator: str | None = None
    decoded: Decoded | None = None
    point_is_decimal: bool = False
    """This says whether the format settles that 1.234 is not a thousand and more."""
    memory: dict[Any, Any] = field(default_factory=dict, repr=False, compare=False)
    """This keeps what one reading has found of the header and the columns, for the next."""


def check_size(name: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS + HEADER_ROWS:
        raise InputError(f"{name}: has {rows:,} rows; the limit is {MAX_ROWS:,}")
    if cells > MAX_CELLS:
        raise InputError(
            f"{name}: spans {cells:,} cells; the limit is {MAX_CELLS:,}. Delete what is not part of the log"
        )


def is_rule(row: Row) -> bool:
    """Tell whether the row is a line drawn under a header."""
    drawn = "".join(map(str, row[:100]))
    return bool(re.fullmatch(r"[-=_+: ]+", drawn)) and any(len(str(cell)) > 2 for cell in row[:100])


def text_of(cell: Any) -> str:
    """Show a cell as a spreadsheet would show it: 1, not 1.0."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = unicodedata.normalize("NFC", str(cell))
    return " ".join((text if text.isprintable() else _UNPRINTED.sub("", text)).split())


def quoted(texts: Iterable[Any], most: int = 20) -> str:
    """Quote users' words as a list in a sentence."""
    shown = [isolate(repr(text_of(text)[:40])) for text in islice(texts, most + 1)]
    return ", ".join([*shown[:most], "…"] if len(shown) > most else shown)


def typed(text: str) -> str:
    """Spell a user's words as they must be typed within braces in a parameter file."""
    if text.lower() in ("yes", "no", "on", "off", "true", "false") or re.match(r"0\d", text):
        return json.dumps(text)
    plain = re.fullmatch(r"\w[\w ()./°+-]*", text) and text.lower() != "null"
    return text if plain else json.dumps(text, ensure_ascii=False)

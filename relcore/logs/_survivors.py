"""The status says which rows are survivors. What an unused column says of those rows may contradict it."""

import re
from itertools import compress, filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.logs._cells.headers import fold
from relcore.logs._cells.numerals import is_missing
from relcore.logs._cells.status import CENSORED, ZERO, meaning
from relcore.logs._grid import text_of
from relcore.logs._table.column import FLAGS, NUMBERS, WORDS, Column

_MOST = 1000
"""This many different cells of a column are looked at."""
_TROUBLE = (
    r"fail\w*|faults?|faulty|defect\w*|broke\w*|dead|died|leak\w*|seiz\w*|crack\w*|fractur\w*|ruptur\w*|burst|"
    r"burn(?:t|ed)(?! ?-?in)|shorted|(?:short|open) circuit|stuck|jam(?:s|med)?|worn out|out of (?:tolerance|spec)|"
    r"repair\w*|replaced|swapped|ausf[aä]ll\w*|ausgefallen|defekt|undicht|panne|fallo"
)
_TROUBLED = re.compile(rf"\b(?:{_TROUBLE})\b")
_DENIED = re.compile(
    rf"(?:\b(?:no|not|non|never|without|zero|0|kein\w*|ohne|sans|sin)|n't)(?:[- ]\w+){{0,3}}?[- ](?:{_TROUBLE})"
    rf"(?:(?:,| or| nor) (?:{_TROUBLE}))*\b"
    rf"|\b(?:{_TROUBLE})[- ](?:free|tight|(?:test|check)\w*\W+(?:ok|pass))"
    rf"|\b(?:fixture|rig|bench|chamber|oven|test stand|tester|mains) (?:{_TROUBLE})\b"
)
"""These phrases deny a trouble, as "no leaks or cracks" and "leak free" do, or lay it on the equipment."""
_NO_MODE = re.compile(
    r"^(?:no|none|not|nil|nff)\b|\b(?:end\w*|complet\w*|running|ok|pass\w*|susp\w*|cens\w*)\b"
)
_COUNTS_TROUBLE = re.compile(
    r"(?:(?:number|no|n) (?:of )?)?(?:(?:repair|fault|failure|defect|breakdown|replacement|leak)s?|repaired)(?: count)?"
)


def said_of(column: Column, rows: NDArray[np.bool_]) -> list[Any]:
    """Return the different things that the column says of these rows, other than that they did not fail."""
    cells = list(dict.fromkeys(compress(column.cells, rows.tolist())))[:_MOST]
    return [cell for cell in filterfalse(is_missing, cells) if meaning(cell) not in (CENSORED, ZERO)]


def troubles(column: Column, rows: NDArray[np.bool_]) -> list[Any]:
    """Return the cells of these rows that speak of a failure or a repair."""
    header = column.header
    if column.holds in (FLAGS, NUMBERS):
        return said_of(column, rows) if _COUNTS_TROUBLE.fullmatch(header.name) else []
    if column.holds != WORDS or header.topic in ("person", "serial", "station"):
        return []
    names_failures = header.topic == "mode" and _TROUBLED.search(header.name)
    found = []
    for cell in said_of(column, rows):
        words = fold(text_of(cell)[:1000])
        if _TROUBLED.search(_DENIED.sub("", words)) or (names_failures and not _NO_MODE.search(words)):
            found.append(cell)
    return found

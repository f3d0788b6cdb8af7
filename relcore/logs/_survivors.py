"""The status says which rows are survivors. What an unused column says of those rows may contradict it."""

import re
from functools import cache
from itertools import compress, filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.logs._cells.headers import fold
from relcore.logs._cells.numerals import is_missing
from relcore.logs._cells.status import CENSORED, ZERO, meaning
from relcore.logs._grid import quoted, text_of
from relcore.logs._table.column import FLAGS, MANY, WORDS, Column
from relcore.logs._table.table import Table

_TROUBLE = (
    r"fail\w*|faults?|faulty|defect\w*|errors?|alarms?|broke\w*|breakdowns?|dead|died|leak\w*|seiz\w*|crack\w*|"
    r"fractur\w*|ruptur\w*|burst|burn(?:t|ed)(?! ?-?in)|shorted|(?:short|open) circuit|stuck|jam(?:s|med)?|worn out|"
    r"out of (?:tolerance|spec)|no output|not (?:ok|pass\w*|work\w*|function\w*)|nok|ng|rejected|"
    r"root cause|repair\w*|replaced|swapped|ausf[aä]ll\w*|ausgefallen|defekt|undicht|panne|fallo"
)
_TROUBLED = re.compile(rf"\b(?:{_TROUBLE})\b")
_DENIED = re.compile(
    rf"(?:\b(?:no|not|non|never|without|zero|0|kein\w*|ohne|sans|sin)|n't)(?:[- ]\w+){{0,3}}?[- ](?:{_TROUBLE})"
    rf"(?:(?:,| or| nor) (?:{_TROUBLE}))*\b"
    rf"|\b(?:{_TROUBLE})[- ](?:free|tight)|\b(?:leak|crack|burst) (?:test|check)"
    rf"|\b(?:fixture|rig|bench|chamber|oven|test stand|tester|mains) (?:{_TROUBLE})\b"
)
"""These phrases deny a trouble, as "no leaks or cracks" and "leak free" do, or lay it on the equipment."""
_NO_MODE = re.compile(
    r"^(?:no|none|not|nil|nff)\b|\b(?:end\w*|complet\w*|running|ok|pass\w*|susp\w*|cens\w*)\b"
)
_COUNTS_TROUBLE = re.compile(rf"(?:(?:number|no|n) (?:of )?)?(?:{_TROUBLE}|replacements?)(?: count)?")
_SOUND = re.compile(
    r"\b(?:pass\w*|ok|good|function\w*|working|(?:in|within) (?:spec|tolerance)\w*|conform\w*)\b"
)
"""Under such a header, a no is a failure."""


def contradictions(table: Table, columns: list[Column], failed: NDArray[np.int64]) -> dict[Column, list[Any]]:
    """Find those of `columns` that speak of a failure outside the rows `failed`, each with the cells that do.

    A word can be missed, so the remarks in those rows also go into the table's echo.
    """
    survived = (~np.isin(np.arange(len(table)), failed)).tolist()

    @cache
    def cells_of(column: Column) -> list[Any]:
        return list(filterfalse(is_missing, list(dict.fromkeys(compress(column.cells, survived)))[:MANY]))

    if remarks := [cell for column in table.about("remark") for cell in _other_than_ok(cells_of(column))]:
        table.notes["Remarks on rows not failed"] = quoted(remarks, 8)
    return {x: found for x in filter(_may_tell, columns) if (found := _troubles(x, cells_of(x)))}


def _other_than_ok(cells: list[Any]) -> list[Any]:
    """Leave out the cells that only say that nothing failed."""
    return [cell for cell in cells if meaning(cell) not in (CENSORED, ZERO)]


def _may_tell(column: Column) -> bool:
    """Tell whether it can say what became of a unit, as a name, a running total or a criterion cannot."""
    header = column.header
    if header.topic in ("person", "serial", "station", "row", "derived") or header.cumulative:
        return False
    return not re.search(r"criteri|definition|limit|threshold", header.name)


def _troubles(column: Column, cells: list[Any]) -> list[Any]:
    """Return those of the survivors' `cells` that speak of a failure or a repair, by themselves or by their header."""
    header = column.header
    if column.holds == FLAGS and _SOUND.search(header.name):
        return [cell for cell in cells if meaning(cell) == ZERO]
    about_failures = _TROUBLED.search(_DENIED.sub("", header.name)) and header.topic != "remark"
    # A column that every row fills may be a measurement, as Leakage is.
    records_failures = about_failures and (header.topic == "mode" or not column.filled().all())
    if column.holds != WORDS:
        return _other_than_ok(cells) if records_failures or _COUNTS_TROUBLE.fullmatch(header.name) else []
    # Among survivors, a column of verdicts has a word such as OK. Whatever else it has is another verdict.
    verdicts = header.topic is None and CENSORED in map(meaning, cells)
    found = []
    for cell in _other_than_ok(cells):
        words = fold(text_of(cell)[:1000])
        if _TROUBLED.search(_DENIED.sub("", words)) or (
            (records_failures or verdicts) and not _NO_MODE.search(words)
        ):
            found.append(cell)
    return found

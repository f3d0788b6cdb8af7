"""Signs that a log means something other than its headers say. Each stops the reading and names the way out."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore._errors import InputError
from relcore.logs._grid import text_of
from relcore.logs._status import CENSORED, meaning
from relcore.logs._table import Table


def _undecided(table: Table, column: int, role: str, what: str) -> InputError:
    header = table.layout.headers[column].text
    return InputError(
        f"{table.grid.name}: the column {header!r} may hold {what}. If so, set columns: {{{role}: {header}}}; "
        f"if not, columns: {{{role}: none}}"
    )


def _status_unsaid(table: Table) -> bool:
    """Whether there is no status column, and the user has not said so."""
    return "status" not in table and "status" in table.layout.possible


def check_no_station(table: Table) -> None:
    """A column such as "Socket" makes the times clock times, if a socket is used twice."""
    for column in table.layout.possible.get("station", []):
        if len(set(map(text_of, table.cells(column)))) < len(table):
            raise _undecided(table, column, "station", "the stations of a test with replacement")


def check_no_common_end(table: Table, station: NDArray[Any], time: NDArray[Any]) -> None:
    if _status_unsaid(table) and len(set(station[time == time.max(initial=0)])) > 1:
        raise InputError(
            f"{table.grid.name}: has no status column, and several stations end at {time.max():g}, as if still "
            "running. Add a status column; or, if every row is a failure, set columns: {status: none}"
        )


def check_no_status(table: Table) -> None:
    """A column with an unknown header may say that some rows are not failures."""
    for column in table.unused() if _status_unsaid(table) else []:
        texts = set(map(str, table.cells(column))) - {""}
        # Among many different texts, those that end in a digit are serial numbers or readings.
        meanings = {text: meaning(text) for text in texts if len(texts) < 1000 or not text[-1].isdigit()}
        kinds = set(meanings.values())
        in_words = any(kind == CENSORED and len(text) > 2 for text, kind in meanings.items())
        if in_words or (len(kinds) > 1 and None not in kinds):
            raise _undecided(table, column, "status", "which rows are failures")


def check_no_count(table: Table) -> None:
    """A column such as "N" may count units, unless it is all ones or numbers the rows."""
    for column in table.layout.possible.get("count", []):
        texts = [text.removesuffix(".0") for text in map(text_of, table.cells(column)) if text]
        if all(text.isdecimal() and len(text) < 16 for text in texts):
            values = sorted(map(int, texts))
            if set(values) - {1} and not (len(values) > 3 and values == list(range(1, len(table) + 1))):
                raise _undecided(table, column, "count", "the number of units in each row")


def check_no_total(table: Table, columns: list[NDArray[Any]], least: int, remedy: str) -> None:
    """Refuse a last row with no label that is, in every column, the sum of at least `least` rows."""
    if len(table) > least and all(np.isclose(column[:-1].sum(), column[-1], 1e-9, 0) for column in columns):
        problem = f"is the sum of the rows above. Delete it if it is a total; if not, {remedy}"
        raise table.error(-1, None, problem)

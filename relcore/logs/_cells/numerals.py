"""This module reads numbers as people type them.

One column has one decimal mark, and is never read by a guess at it.
"""

import datetime
import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

from relcore.logs._cells.units import known_unit
from relcore.logs._grid import Unusable, text_of
from relcore.logs._questions import Answer, either


def _numeral(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:(?:{thousands}\d{{3}})+|(?:[ '’]\d{{3}})+)"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_FORMS = {"point": _numeral(r"\.", ","), "comma": _numeral(",", r"\.")}
_TO_PYTHON = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+\.?)")
_DATE_OR_CLOCK = re.compile(
    r"\d:\d\d|\d[-/.]\d\d?[-/.]\d|\d[- ][A-Za-z]{3,9}[- ]\d|\d\d?[A-Za-z]{3}\d{4}|[A-Za-z]{3}\.? \d\d?, \d{4}"
)
RANGE = re.compile(r"(\d[\d.,]*) ?(?:-|–|to) ?([1-9][\d.,]*)|(\d[\d.,eE]*) ?\+|[>≥]=? ?(\d[\d.,eE+]*)")
"""This is a time known only to lie between two, as in 100-200; or beyond one, as in 500+ and >500."""
_NO_VALUE = "* . - – — na n/a nan NaN null none inf +inf infinity ∞"
is_missing = frozenset(
    ["", math.inf, *f"{_NO_VALUE} {_NO_VALUE.upper()} {_NO_VALUE.title()}".split()]
).__contains__
"""This tells whether a cell is empty, or is how a statistics program writes that, or an open end."""


class CellError(Exception):
    """This error says what is wrong with the cell at an index of its column."""

    def __init__(self, index: int, problem: str, answers: Sequence[Answer] = ()) -> None:
        self.index, self.problem, self.answers = index, problem, answers


class Numerals(NamedTuple):
    values: list[float]
    mark: str | None
    """This is the decimal mark, "point" or "comma", where one was settled."""
    unit: str | None


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return any(form.fullmatch(cell) for form in _FORMS.values())
    return isinstance(cell, Real | Decimal) and not isinstance(cell, bool)


def is_amount(cell: Any) -> bool:
    """Tell whether `cell` is a number, perhaps with a unit of time."""
    return is_number(_tidy(cell, True)[0] if isinstance(cell, str) else cell)


def is_moment(cell: Any) -> bool:
    """Tell whether `cell` looks like a date or a clock time."""
    if isinstance(cell, str):
        return len(cell) < 60 and bool(_DATE_OR_CLOCK.search(cell)) and not is_number(cell)
    return isinstance(cell, datetime.date | datetime.time | datetime.timedelta)


def unusable(cell: Any) -> str | None:
    """Return why `cell` can be nothing at all, if so."""
    return f"holds {cell}" if isinstance(cell, Unusable) else "is empty" if cell == "" else None


def read_numbers(
    cells: Sequence[Any],
    decimal: str | None,
    *,
    point_is_decimal: bool = True,
    timed: bool = True,
    unit: str | None = None,
) -> Numerals:
    """Read the numbers in `cells`.

    If `timed`, they may carry a unit, which must be the header's `unit` if it has one.
    """
    if _plain(cells, decimal == "point" or (decimal is None and point_is_decimal)):
        return Numerals(list(map(float, cells)), None, unit)
    values = [math.nan] * len(cells)
    texts: dict[int, str] = {}
    units: dict[str | None, int] = {}
    for i, cell in enumerate(cells):
        own = None
        if type(cell) is float:
            values[i] = cell
        elif isinstance(cell, str):
            if not (cell.isascii() and cell[-1:].isdigit()):
                cell, own = _tidy(cell, timed)
            texts[i] = cell
        elif is_number(cell):
            values[i] = float(cell) if abs(cell) < 1e300 else math.inf
        else:
            raise CellError(i, _not_a_number(cell))
        units.setdefault(own or unit, i)
    mark = _mark(texts, cells, decimal, point_is_decimal)
    table = _TO_PYTHON[mark or "point"]
    for i, text in texts.items():
        values[i] = float(text.translate(table))
    unit = unit or next(iter(units), None)
    for i in (index for name, index in units.items() if name != unit):
        raise CellError(
            i, f"{text_of(cells[i])!r} is not in the column's unit ({unit or 'none given'}); use one unit"
        )
    return Numerals(values, mark, unit)


def _plain(cells: Sequence[Any], points: bool) -> bool:
    """Tell whether the whole column is text that needs no judgement. This only saves time."""
    if set(map(type, cells)) != {str}:
        return False
    joined = ";".join(cells) + ";"
    form = r"(?:[0-9]++(?:\.[0-9]++)?;)*+" if points else "(?:[0-9]++;)*+"
    return joined.count(";") == len(cells) and re.fullmatch(form, joined) is not None


def _tidy(text: str, timed: bool) -> tuple[str, str | None]:
    # NFKC plainly spells full-width digits and no-break spaces, but would also turn 10³ into 103.
    text = "".join(
        c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text[:400]
    )
    text = text.replace("−", "-")
    if timed and (found := _WITH_UNIT.fullmatch(text)) and (unit := known_unit(found[2])):
        return found[1], unit
    return text, None


def _mark(
    texts: dict[int, str], cells: Sequence[Any], decimal: str | None, point_is_decimal: bool
) -> str | None:
    """Return the decimal mark: the setting, or else the only one with which every cell is a number."""
    proof: dict[str, int] = {}
    open_cases = []
    as_point, as_comma = _FORMS["point"].fullmatch, _FORMS["comma"].fullmatch
    for i, text in texts.items():
        point, comma = as_point(text), as_comma(text)
        if not (point or comma):
            raise CellError(i, _not_a_number(cells[i]))
        if not (point and comma):
            proof.setdefault("point" if point else "comma", i)
        elif "," in text or "." in text:
            open_cases.append(i)
    mark = decimal or next(iter(proof), None)
    for other in proof.keys() - {mark}:
        cause = f"decimal is {mark}" if decimal else f"{cells[proof[str(mark)]]!r} above has a decimal {mark}"
        raise CellError(proof[other], f"{cells[proof[other]]!r} needs a decimal {other}, but {cause}")
    if mark or not open_cases:
        return mark
    for i in open_cases:
        if "," in texts[i] or not point_is_decimal:
            one, two = (text_of(float(texts[i].translate(table))) for table in _TO_PYTHON.values())
            marks = either("decimal", "point", "comma")
            raise CellError(i, f"{cells[i]!r} is ambiguous: it may be {one} or {two}", marks)
    return "point"


def _not_a_number(cell: Any) -> str:
    if problem := unusable(cell):
        return problem
    text = text_of(cell)[:60]
    if is_moment(cell):
        return (
            f"{text!r} is a date or a clock time. Give the time on test as a plain number, "
            "such as 36.5 for 36 h 30 min, or give each unit's first and last date"
        )
    return f"{text!r} is not a number"

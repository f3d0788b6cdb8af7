"""This module reads dates as people type them.

A log has one order of day and month, and is never read by a guess at it.
"""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from relcore.common.arguments import Flags, Floats
from relcore.logs._cells.numerals import CellError, unusable
from relcore.logs._grid import text_of
from relcore.logs._questions import either

_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:n]: i for i, name in enumerate(_NAMES.split(), 1) for n in (3, 4, 9)}
_CLOCK = re.compile(
    r"(.*?\d)(?:[ t,:]+(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?)?"
)
_DATE = re.compile(r"(\d{1,4}(?!\d)|[a-z]{3,9})[-/. ]*(\d\d?|[a-z]{3,9})(?:[-/., ]+|(?<=[a-z]))(\d{1,4})")
_ORDERS = "day first", "month first"
_DAY = 86_400


class _Date(NamedTuple):
    days: tuple[int | None, int | None]
    """This is the day's number, if the date is read in each of `_ORDERS`."""
    year_first: bool = False
    """This says whether it could also start with a year of two digits."""


def _day(year: str, month: str, day: str) -> int | None:
    try:
        full = datetime.datetime.strptime(year, "%y").year if len(year) == 2 else int(year)
        number = datetime.date(full, _MONTHS.get(month) or int(month), int(day)).toordinal()
    except ValueError:
        return None
    return number if 1900 <= full <= 2200 else None


@lru_cache(maxsize=2**14)
def _date(text: str) -> _Date:
    if not (found := _DATE.fullmatch(text)):
        return _Date((None, None))
    a, b, c = found.groups()
    if a.isdigit() and len(a) == 4:
        day = _day(a, b, c)
    elif not (a + b).isdigit():
        day = _day(c, a, b) if b.isdigit() else _day(c, b, a)
    else:
        return _Date((_day(c, b, a), _day(c, a, b)), len(a) == len(c) == 2 and _day(a, b, c) is not None)
    return _Date((day, day))


def _parts(cell: Any) -> tuple[_Date, float, bool]:
    """Return the date, the seconds into it, and whether a time zone is given and has been taken off."""
    text = cell.isoformat() if isinstance(cell, datetime.date) else cell if isinstance(cell, str) else ""
    found = _CLOCK.fullmatch(text[:60].lower())
    if not found or int(found[2] or 0) > 24:
        return _date(""), 0, False
    date, hour, minute, second, half, zone = found.groups()
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour or 0)
    minutes = 60 * hours + int(minute or 0)
    if zone and zone[0] in "+-":
        minutes -= 60 * int(zone[:3]) + int(zone[0] + zone[-2:])
    return _date(date), 60 * minutes + float(second or 0), bool(zone)


def looks_like_days(numbers: Floats) -> Flags:
    """Tell which lie between a spreadsheet's numbers for the years 1990 and 2050."""
    return (numbers > 32_874) & (numbers < 54_789)


def read_dates(cells: Sequence[Any], order: str | None) -> tuple[list[float], str | None]:
    """Return seconds since a fixed moment, and the order of day and month if it mattered.

    >>> seconds, order = read_dates(["03/04/2025", "13/04/2025 06:00"], None)
    >>> (seconds[1] - seconds[0]) / 3600, order
    (246.0, 'day first')
    """
    parts = list(map(_parts, cells))
    first: dict[_Date, int] = {}
    for i, (date, _, zoned) in enumerate(parts):
        first.setdefault(date, i)
        if zoned != parts[0][2] and any(date.days) and any(parts[0][0].days):
            raise CellError(0 if zoned else i, "has no time zone, but other dates have one")
    open_orders = [_ORDERS.index(order)] if order else [0, 1]
    for date, i in first.items():
        if not any(date.days):
            problem = f"{text_of(cells[i])[:60]!r} is not a date. Write it as 2025-03-31 or 2025-03-31 08:00"
            raise CellError(i, unusable(cells[i]) or problem)
        if not (left := [way for way in open_orders if date.days[way]]):
            cause = f"dates is {order}" if order else f"other dates have the {_ORDERS[open_orders[0]]}"
            raise CellError(i, f"{cells[i]!r} has the {_ORDERS[1 - open_orders[0]]}, but {cause}")
        open_orders = left
    differing = [date for date in first if date.days[0] != date.days[1]]
    if differing and not order and (len(open_orders) > 1 or all(date.year_first for date in differing)):
        raise CellError(
            first[differing[0]],
            f"{cells[first[differing[0]]]!r} is ambiguous; if the year is first, write it in full",
            either("dates", *_ORDERS),
        )
    way = open_orders[0]
    seconds = [(date.days[way] or 0) * _DAY + into for date, into, _ in parts]
    return seconds, _ORDERS[way] if differing else None

"""Dates as people type them. A log has one order of day and month, and is never read by a guess at it."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

from relcore.logs._grid import text_of
from relcore.logs._numerals import CellError, unusable

_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:n]: i for i, name in enumerate(_NAMES.split(), 1) for n in (3, 4, 9)}
_CLOCK = r"(?:[ t,:]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?)?"
_DATE = re.compile(r"(\d{1,4}|[a-z]{3,9})[-/. ]*?(\d\d?|[a-z]{3,9})(?:[-/., ]+|(?<=[a-z]))(\d{1,4})" + _CLOCK)
_EPOCH = datetime.datetime(2000, 1, 1)
ORDERS = "day first", "month first"


def _moment(year: str, month: str, day: str, clock: Sequence[str | None]) -> datetime.datetime | None:
    hour, minute, second, half, zone = clock
    try:
        hours = int(hour or 0) % 12 + 12 * (half == "pm") if half else int(hour or 0)
        full = datetime.datetime.strptime(year, "%y").year if len(year) == 2 else int(year)
        offset = datetime.datetime.strptime(zone.replace("utc", "z").upper(), "%z").tzinfo if zone else None
        moment = datetime.datetime(full, _MONTHS.get(month) or int(month), int(day), tzinfo=offset)
    except ValueError:
        return None
    if full < 1900 or full > 2200 or hours > 24 or max(int(minute or 0), float(second or 0)) >= 60:
        return None
    return moment + datetime.timedelta(hours=hours, minutes=int(minute or 0), seconds=float(second or 0))


def _readings(cell: Any) -> tuple[list[datetime.datetime | None], bool]:
    """The cell in each of `ORDERS`, and whether it could also start with a year of two digits."""
    if isinstance(cell, datetime.date):
        exact = cell if isinstance(cell, datetime.datetime) else datetime.datetime(*cell.timetuple()[:3])
        return [exact, exact], False
    text = cell[:60].lower() if isinstance(cell, str) else ""
    found = _DATE.fullmatch(text)
    if not found or ((found[1] + found[2]).isdigit() and found.end(1) == found.start(2)):
        return [None, None], False
    a, b, c, *clock = found.groups()
    if a.isdigit() and len(a) == 4:
        return [_moment(a, b, c, clock)] * 2, False
    if not (a + b).isdigit():
        return [_moment(c, a, b, clock) if b.isdigit() else _moment(c, b, a, clock)] * 2, False
    year_first = len(a) == len(c) == 2 and _moment(a, b, c, clock) is not None
    return [_moment(c, b, a, clock), _moment(c, a, b, clock)], year_first


def read_dates(cells: Sequence[Any], order: str | None) -> tuple[list[float], str | None]:
    """Seconds since a fixed moment, and the order of day and month if it mattered.

    >>> seconds, order = read_dates(["03/04/2025", "13/04/2025 06:00"], None)
    >>> (seconds[1] - seconds[0]) / 3600, order
    (246.0, 'day first')
    """
    distinct = {cell: _readings(cell) for cell in dict.fromkeys(cells)}
    open_orders = [ORDERS.index(order)] if order else [0, 1]
    for cell, (readings, _) in distinct.items():
        if not any(readings):
            problem = f"{text_of(cell)[:60]!r} is not a date. Write it as 2025-03-31 or 2025-03-31 08:00"
            raise CellError(cells.index(cell), unusable(cell) or problem)
        if not (left := [i for i in open_orders if readings[i]]):
            cause = f"dates is {order}" if order else f"other dates have the {ORDERS[open_orders[0]]}"
            raise CellError(cells.index(cell), f"{cell!r} has the {ORDERS[1 - open_orders[0]]}, but {cause}")
        open_orders = left
    differing = [cell for cell, (readings, _) in distinct.items() if readings[0] != readings[1]]
    if differing and not order and (len(open_orders) > 1 or all(distinct[cell][1] for cell in differing)):
        raise CellError(
            cells.index(differing[0]),
            f"{differing[0]!r} is ambiguous. Set dates: day first, or dates: month first; "
            "if the year is first, write it in full",
        )
    moments: dict[Any, Any] = {cell: readings[open_orders[0]] for cell, (readings, _) in distinct.items()}
    zoned = {moment.tzinfo is not None: cell for cell, moment in moments.items()}
    if len(zoned) > 1:
        raise CellError(cells.index(zoned[False]), "has no time zone, but other dates have one")
    epoch = _EPOCH.replace(tzinfo=datetime.UTC) if True in zoned else _EPOCH
    seconds = {cell: (moment - epoch).total_seconds() for cell, moment in moments.items()}
    return [seconds[cell] for cell in cells], ORDERS[open_orders[0]] if differing else None

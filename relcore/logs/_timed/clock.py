"""This module decides whether the times are lives, or readings of a clock that runs on after each failure."""

import math

import numpy as np

from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import word_of
from relcore.logs._questions import Answer, Question, answer, either
from relcore.logs._table import clues
from relcore.logs._table.column import DATES, FEW, NUMBERS, Column
from relcore.logs._table.outcomes import undecided
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries

_ENOUGH = 5
"""So many lives fall in order by chance once in 120 logs."""


def says_cumulative(table: Table) -> bool:
    """Tell whether the setting, or else the header or a column of its steps, makes the times running totals."""
    if "time" not in table or table.settings.cumulative is not None:
        return "time" in table and bool(table.settings.cumulative)
    return table["time"].header.cumulative or _proved(table)


def _proved(table: Table) -> bool:
    """Tell whether another column has the steps of the time. Equal steps, such as a count of 1 a row, prove nothing."""
    others = [x for x in table.unexplained() if x.holds == NUMBERS and x.header.topic != "serial"]
    if not others or len(table) < 4:
        return False
    return len(set(np.diff(table["time"].values))) > 2 and clues.sums_another(table, table["time"])


def find_clocks(table: Table, entries: Entries, replacing: bool) -> bool:
    """Tell whether the times are on clocks. If there are several, a column gets the role of station or system.

    `replacing` says that the reader expects tests with replacement.
    """
    if "failures" in table:
        if "suspensions" in table:
            _require_lives(table, entries)
        return False
    if "system" in table:
        return True
    opened = table.starts.any()
    if _plainly_lives(table, entries):
        if opened:
            table.require(~table.starts, table["status"], "is no end of a life")
        return False
    if "station" in table:
        _doubt_station_clocks(table, entries)
        return True
    marked = says_cumulative(table) or opened
    if not (marked or replacing or _has_event_numbers(table) or has_end(table)):
        _doubt_rising(table, entries)
        return False
    owners = _owners(table, entries)
    ended = [x for x in owners if has_end(table) and _histories(entries, x)]
    if (marked and owners) or (ended and _ordered_by_chance(entries, ended[0]) < 0.02):
        column = (ended or owners)[0]
        table.roles["station" if column.header.topic == "station" else "system"] = column
        return True
    for column in (x for x in owners if replacing and x.header.topic == "station"):
        raise undecided(table, column, "station", "the stations of a test with replacement")
    if ended:
        raise _ask(table, f"each value of {ended[0].title} has several rows, and then an end")
    if table.settings.cumulative or opened or _one_clock(table, entries, replacing):
        falls = np.flatnonzero(np.diff(entries.latest) < 0)
        if 0 < falls.size <= entries.row.size / 4:
            table.doubt(
                f"The times under {table['time'].title} are read as one clock, but go back in row "
                f"{table.places[entries.row[falls[0] + 1]]:,}. If a second clock starts there, add a column "
                "System that says whose each row is. If not, sort the rows."
            )
        return True
    return False


def systems(table: Table, entries: Entries, column: Column) -> list[Answer]:
    """Return the answer that each value of a column is a system with its own clock, if the times allow it."""
    if not table.roles.keys().isdisjoint(("failures", "system", "last_good")) or not column.repeats():
        return []
    if "outage" in table or _histories(entries, column):
        return [answer(-0.5, system=column)]
    if table.settings.lists or table.settings.stopped_at or table.settings.cumulative is False:
        return []
    if "time" not in table or column.header.topic not in (None, "serial", "station", "group"):
        return []
    rises = entries.row.size == len(table) and clues.rises_within(entries.latest, column)
    named = column.header.topic in ("serial", "station")
    return [answer((0.5 if named else 2) + 2 * (not rises), system=column)] if rises or named else []


def _ordered_by_chance(entries: Entries, column: Column) -> float:
    """Return the chance that each system's rows would be so well in order, if the times were separate lives."""
    sizes = np.unique(column.groups()[entries.row], return_counts=True)[1]
    rising = entries.row.size == len(column.cells) and clues.rises_within(entries.latest, column)
    return math.exp(-sum(math.lgamma(size + 1) if rising else math.log(size) for size in sizes))


def _doubt_station_clocks(table: Table, entries: Entries) -> None:
    """A station's clock cannot go back. If it does so down the rows, each may have the life of one unit."""
    rows, same = entries.by_unit(table["station"])
    steps, after_failure = np.diff(rows.latest), same & rows.failed[:-1]
    between = steps[after_failure & rows.failed[1:]]
    back = (steps[after_failure & ~rows.failed[1:]] < 0).any() or (
        (between < 0).any() and (between > 0).any()
    )
    station = table["station"].groups()[rows.row]
    sums = np.bincount(station, rows.latest)[np.unique(station)]
    ends = rows.latest[np.append(~same, True)[: rows.row.size]]
    signs = {
        "they go back within a station": back,
        "the header speaks of lives": after_failure.any() and table["time"].header.says(known.LIFE),
        # In a test that stops at a set time, clocks end together, and lives add up alike.
        "they add up to the same on every station": len(set(ends)) > 1
        and np.allclose(sums, sums[0], rtol=1e-6),
    }
    if table.settings.cumulative is None and any(signs.values()):
        why = next(why for why, seen in signs.items() if seen)
        table.doubt(
            f"The times under {table['time'].title} are read as each station's clock, but {why}. "
            "If each is the life of one unit, more time was run. Confirm which they are.",
            either("cumulative", False, True),
        )


def _require_lives(table: Table, entries: Entries) -> None:
    """Lists and counts are read only as lives. Refuse one that may be on a clock, whose time would be overcounted."""
    setting, column = table.settings.cumulative, table["time" if "time" in table else "failures"]
    if setting is False or table.dated or entries.entry.any():
        return
    clocks = len(table["station"].distinct()) if "station" in table else 1
    marked = column.header.cumulative or ("station" in table and not column.header.says(known.BETWEEN))
    possible = entries.count[~entries.failed].sum() <= clocks < entries.count.sum()
    # Beside a column of times, the setting speaks of the counts.
    if (marked and possible) or (setting and "time" not in table):
        raise table.refusal(
            f"the times under {column.title} may be running totals. If so, give the log one column of times and "
            "one of status" + ("; if not, remove cumulative" if setting else ""),
            [answer(0, cumulative=False)],
        )


def _plainly_lives(table: Table, entries: Entries) -> bool:
    """Tell whether the setting or the layout rules a clock out."""
    setting = table.settings.cumulative
    if "time" not in table or setting is False:
        return True
    if setting and "status" not in table and "count" in table and not table.dated:
        return False  # It counts the failures by period.
    reused = "station" in table and len(table["station"].distinct()) < len(table)
    if (entries.time < entries.latest).any():
        if setting or (reused and "entry" not in table):
            raise table.refusal("a test with replacement needs the time of each failure, and not an interval")
        return True
    own_starts = entries.entry.any() or table.dated or ("entry" in table and reused)
    between = table["time"].header.says(known.BETWEEN) and not says_cumulative(table)
    return bool(own_starts or between or "serial" in table)


def _has_event_numbers(table: Table) -> bool:
    return any(column.header.says(known.EVENT_NUMBER) for column in table.unexplained())


def has_end(table: Table) -> bool:
    """Tell whether a status is "end" or "end of test", as a repaired system's last row has."""
    return "status" in table and any(word_of(x).startswith("end") for x in table["status"].distinct()[:FEW])


def _owners(table: Table, entries: Entries) -> list[Column]:
    """Find the columns that may name a station or a repaired system."""
    repeated = [x for x in table.about("station", "serial") if len(x.distinct()) < len(table)]
    if table.starts.any():  # Each system's first row is a start.
        repeated = repeated or [x for x in clues.owners(table) if table.starts[np.unique(x.groups())].all()]
    return repeated or [x for x in table.about(None, "group") if _histories(entries, x)]


def _histories(entries: Entries, column: Column) -> bool:
    """Tell whether the rows of each value in the column end with one that is no failure, and have no other."""
    rows, same = entries.by_unit(column, entries.time, ~entries.failed)
    last = np.append(~same, True)
    return (
        1 < last.sum() < last.size
        and np.array_equal(last, ~rows.failed)
        and (rows.count[last] <= 1).all()
        and ((rows.count == 1).all() or not rows.count[last].any())
    )


def _ask(table: Table, why: str) -> Question:
    problem = f"the times under {table['time'].title} may be running totals: {why}"
    return table.refusal(problem, either("cumulative", True, False))


def _one_clock(table: Table, entries: Entries, replacing: bool) -> bool:
    """Tell whether a header and the values agree on one clock. If only one of them suggests it, ask."""
    header, time, unfailed = table["time"].header, entries.time, ~entries.failed
    named = table.about("serial")
    survivors = entries.count[unfailed].sum()
    # On one clock, only the unit that is running at the end has not failed.
    possible = survivors <= 1 and (time[unfailed] == time.max(initial=0)).all()
    gaps = np.diff(time)
    if _proved(table):
        return True
    if header.cumulative:
        if possible and not named and ((gaps >= 0).all() or (gaps <= 0).all()):
            return True
        # Each unit has accumulated its own hours, if it has a name or if several stop together.
        if "status" in table and (
            (named and not (possible and (gaps > 0).all())) or np.unique(time[unfailed]).size < survivors
        ):
            return False
        raise _ask(table, "the header says so, but the rows are not plainly those of one clock")
    if replacing and _hinted(table) and _rises(table, entries) and (gaps > 0).all():
        raise _ask(table, "they only rise, from one failure to the next")
    _doubt_rising(table, entries, replacing or _has_event_numbers(table))
    return False


def _hinted(table: Table) -> bool:
    """Tell whether some word of the log is one that a clock's would have."""
    return _has_event_numbers(table) or has_end(table) or table["time"].header.says(known.CLOCK)


def _rises(table: Table, entries: Entries) -> bool:
    """Tell whether the rows could be one clock's: they rise, name no unit, and have no survivor but the last."""
    if entries.row.size < 3 or not entries.failed[:-1].all() or (entries.count != 1).any():
        return False
    named = any(len(x.distinct()) > 1 for x in table.about("serial"))
    return not named and clues.rises_within(entries.time, None)


def _doubt_rising(table: Table, entries: Entries, expected: bool = False) -> None:
    """`expected` says that a clock would be no surprise. Else only a header that hints at one raises the doubt."""
    header = table["time"].header
    metered = header.says(known.METER) and any(column.holds == DATES for column in table.columns)
    if not _rises(table, entries) or not (expected or metered or header.says(known.CLOCK)):
        return
    sorted_lives = header.says(known.FAILING) or ("status" in table and not np.diff(entries.time).all())
    if metered or _hinted(table) or (entries.row.size >= _ENOUGH and not sorted_lives):
        table.doubt(
            f"The times under {table['time'].title} only rise, and are read as separate lives. If they are "
            "readings of one clock, the time on test is far less than is counted here. Confirm which they are.",
            either("cumulative", False, True),
        )

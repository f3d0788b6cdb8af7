"""This module carries out one reading, from grids and settings to a record of the kind that is wanted."""

from collections.abc import Callable
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from relcore.common.errors import InputError
from relcore.evidence.clocks import clocks_of, logged_clocks
from relcore.evidence.lives import lives_of
from relcore.logs._cells.status import START, meaning
from relcore.logs._cells.vocabulary import LOT_SIZE
from relcore.logs._grid import Grid
from relcore.logs._options import Options, settings_of
from relcore.logs._questions import Doubt, Question, answer
from relcore.logs._records import FailureLog, LifeData, StationLog
from relcore.logs._stages import AMOUNTS, read_stages, read_trials
from relcore.logs._table import clues, guesses
from relcore.logs._table.column import DATES, FEW
from relcore.logs._table.layout import find_layout
from relcore.logs._table.outcomes import doubt_own_words
from relcore.logs._table.roles import assign_roles
from relcore.logs._table.rows import (
    check_above,
    check_widths,
    leave_out_totals,
    pick_rows,
    spell_out_times,
    stack_lists,
    take_units_row,
)
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries
from relcore.logs._timed.reading import read_entries, read_timed
from relcore.logs._unused import other_columns, review

_LIVES = ["time", "status", "count", "entry", "duration", "last_good", "failures", "suspensions"]
_CLOCKS = ["system", "outage", "restart", "exposure"]


class Outcome(NamedTuple):
    record: Any
    """The record is as yet without its unit, its echo and its checks, which the table has."""
    table: Table


Kind: TypeAlias = Callable[[list[Grid], Options], Outcome]


def _open(grids: list[Grid], roles: list[str], needs: list[str], options: Options) -> Table:
    """Find the rows of data, and those of `roles` that have a column. A need may be "a or b"."""
    settings = settings_of(options, roles)
    if settings.chosen.get("status", "") is None:
        needs = [need for need in needs if "status" not in need]
    layout = find_layout(grids, roles, needs, settings)
    if not any(header.text for header in layout.headers):
        raise layout.not_found("", settings)
    try:
        table = Table(layout, settings)
    except InputError as error:
        if lacking := layout.lacking([need for need in needs if not need.startswith("status")]):
            raise layout.not_found(lacking[0], settings) from None
        raise Question(str(error), [answer(1, header_row=layout.row + 1)]) from None
    take_units_row(table)
    if settings.lists:
        stack_lists(table)
    assign_roles(table, roles)
    for need in needs:
        if not table.roles.keys() & need.split(" or "):
            if need == "process":
                raise layout.not_found(need, settings, [answer(1, process=x) for x in clues.owners(table)])
            if "time" not in roles:  # In a timed log, other layouts may stand in for a time and a status.
                raise layout.not_found(need, settings, guesses.trials(table))
    check_above(table)
    check_widths(table)
    leave_out_totals(table)
    pick_rows(table)
    if "time" in table:
        spell_out_times(table)
    return table


def _review(table: Table, entries: Entries) -> None:
    by_row = np.zeros((3, len(table)))
    by_row[:, entries.row] = entries.latest, entries.latest - entries.entry, entries.count * entries.failed
    used = by_row if "count" in table and "status" not in table else by_row[:2]
    review(table, entries, list(used), entries.count.sum(), entries.row[entries.failed & (entries.count > 0)])


def timed(grids: list[Grid], options: Options) -> Outcome:
    """Read unit lives, or a log on clocks."""
    table = _open(grids, ["station", *_LIVES, *_CLOCKS], ["time", "status or station"], options)
    return _timed(table, *read_timed(table, replacing=True))


def _timed(table: Table, entries: Entries, station: NDArray[Any] | None) -> Outcome:
    if station is not None:
        _check_stations(table, entries, station)
    elif "count" in table and clues.counts_failures(table["count"]) and entries.failed.all():
        table.doubt("The log counts only failures. Any units that survived are missing: add a row for them.")
    _review(table, entries)
    units, replaced = entries.expanded(table), table.settings.replaced
    shared: dict[str, Any] = {
        "failed": units.failed,
        "entry": units.entry,
        "columns": other_columns(table, units.row),
        "ended_at_failure": table.settings.ended_at_failure,
    }
    if station is None:
        return Outcome(LifeData(time=units.time, latest=units.latest, replaced=replaced, **shared), table)
    shared["own_clocks"] = bool(table.roles.keys() & {"system", "exposure", "outage"})
    log = StationLog(
        station=station[units.row], time=units.latest, earliest=units.time, replaced=replaced, **shared
    )
    return Outcome(log, table)


def _check_stations(table: Table, entries: Entries, station: NDArray[Any]) -> None:
    time, counted = entries.latest, (entries.time < entries.latest).any()
    last = set(station[entries.row[time == time.max(initial=0)]])
    if not table.settled("status") and "outage" not in table and not counted and len(last) > 1:
        raise table.refusal(
            f"has no status column, and several stations end at {time.max():g}, as if still running. "
            "Add one that says of each row whether it is a failure",
            guesses.outcomes(table),
        )
    if "count" in table and "exposure" not in table:
        single = (entries.count <= 1) | (entries.failed & ("station" not in table or counted))
        answers = [answer(1, system=table["station"]), answer(1, station=None)] if "station" in table else []
        table.require(
            single, table["count"], "counts several units, but a station holds one at a time", answers
        )


def lives(grids: list[Grid], options: Options) -> Outcome:
    """Read unit lives. A log on clocks gives the times between its failures."""
    stations = ["station"] if "station" in map(str, options.get("columns") or ()) else []
    table = _open(grids, [*stations, *_LIVES, *_CLOCKS], ["time", "status"], options)
    log = _timed(table, *read_timed(table, replacing=False)).record
    if isinstance(log, LifeData):
        return Outcome(log, table)
    if log.earliest is not None:
        raise table.refusal("only counts the failures in stretches of time, so it shows no unit's life")
    if log.entry.any():
        table.doubt(
            "Some systems were not watched from new. The unit in service at each start is taken as new."
        )
    clocks, units = clocks_of(log), lives_of(log)
    if log.replaced is None and not log.own_clocks and logged_clocks(log).idle.any():
        table.doubt(
            "Some stations' last row is a failure. A new unit is taken to have run on each until the log's end, which "
            "the log does not show. Say whether the failed units were replaced.",
            [answer(1, replaced=False), answer(1, replaced=True)],
        )
    # A life ends at each failure, and at the last row of each window that runs on.
    order = np.lexsort((~log.failed, log.time, log.entry, log.station.astype(str)))
    closes = np.append(
        (log.station[order][1:] != log.station[order][:-1]) | (np.diff(log.entry[order]) != 0), True
    )
    still_on = np.flatnonzero(~clocks.ends_in_failure)
    rows = np.append(order[log.failed[order]], order[closes[: order.size]][still_on])
    rows = rows[np.argsort(np.append(clocks.window, still_on), kind="stable")]
    conduct = {"replaced": table.settings.replaced, "ended_at_failure": log.ended_at_failure}
    return Outcome(
        LifeData(time=units.time, failed=units.failed, columns=log.columns.take(rows), **conduct), table
    )


def failures(grids: list[Grid], options: Options) -> Outcome:
    table = _open(grids, ["process", *_LIVES], ["process", "time"], options)
    entries = read_entries(table, lists_failures=True)
    if "status" in table:
        table.require(~table.starts, table["status"], "is no end of a life")
        doubt_own_words(table, entries.row[~entries.failed])
    for row in entries.row[entries.entry > 0][:1]:
        problem = "is a late entry. Processes can be compared only on units that were watched from new"
        raise table.error(row, table["entry"], problem)
    units = entries.expanded(table)
    tied = np.count_nonzero(units.time == units.time.max(initial=0))
    if tied > 2 and not any(map(table.settled, ("status", "failures", "last_good"))):
        table.doubt(
            f"The log does not say which units failed, and {tied:,} of them end together, as if still running. "
            "All are counted as failures. Add a column that says of each row whether it failed.",
            guesses.outcomes(table),
        )
    process, failed = table.labels("process")[units.row], units.failed
    _review(table, entries)
    table.meaning += f", made by {table['process'].title}"
    log = FailureLog(
        process=process[failed],
        time=units.time[failed],
        latest=units.latest[failed],
        unfailed_process=process[~failed],
        unfailed_time=units.time[~failed],
        lists_all="status" in table or "failures" in table or table.settings.stopped_at is not None,
        columns=other_columns(table, units.row[failed]),
    )
    return Outcome(log, table)


def stages(grids: list[Grid], options: Options) -> Outcome:
    """Read a row for each stage, or else for each trial."""
    needs = ["trials or failures", "successes or failures", "trials or successes"]
    try:
        table = _open(grids, ["stage", *AMOUNTS], needs, options)
    except InputError as error:  # It may list single trials. If not, the first refusal stands.
        told = "status" in map(str, options.get("columns") or ())
        try:
            table = _open(grids, ["stage", "status", "count"], ["status"], options)
        except InputError as other:
            if told or (getattr(error, "lost", False) and not getattr(other, "lost", True)):
                raise
            raise error from None
        if "status" not in table:
            raise
        status, rest = table["status"], table.unexplained()
        events = status.holds == DATES or START in map(meaning, status.distinct()[:FEW])
        if events or any(x.header.fit("time") for x in rest):
            raise Question(
                f"{table.grid.name}: has times, so it lists no one-shot trials", lost=True
            ) from None
        counts = [
            x for x in [*rest, status] if any(map(x.header.fit, AMOUNTS)) and (x is not status or x.whole)
        ]
        ends = status.header.fit("failures") and any(x.header.moment for x in rest)
        if (counts or ends) and not told:
            raise
        return Outcome(read_trials(table), table)
    return Outcome(read_stages(table), table)


def either_kind(grids: list[Grid], options: Options) -> Outcome:
    """Read a timed log; or a log of trials, if it counts them or has no time."""
    try:
        return timed(grids, options)
    except InputError as error:
        first = error
    has_time = isinstance(first, Question) and not first.lost
    try:
        found = stages(grids, options)
    except InputError as error:
        asked = [x for x in (first, error) if isinstance(x, Question)]
        if not asked:
            raise first from None
        shown = min(asked, key=lambda x: x.lost)
        raise Question(str(shown), chain(*(x.answers for x in asked))) from None
    table = found.table
    lots = "trials" in table and table["trials"].header.says(LOT_SIZE) and "stage" not in table
    if not len(table) and table.above and sum(cell != "" for cell in table.above[-1]) >= table.width:
        raise first  # A last row of results, such as pass and fail, was taken for the header.
    if has_time and ("status" in table or (lots and table.about("time"))):
        raise first
    dates = [x for x in table.unexplained() if x.holds_days]
    if "status" in table and len(dates) > 1:
        text = "The rows are read as one-shot trials, but their dates may give each unit's time on test."
        table.doubts.append(Doubt(text, guesses.dates(table), dates[0].header.text))
    return found

"""The four readers."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relcore.common.errors import InputError
from relcore.evidence.lives import lives_of
from relcore.logs._files.sources import grids
from relcore.logs._options import Options, settings_of
from relcore.logs._records import FailureLog, LifeData, StageData, StationLog
from relcore.logs._stages import AMOUNTS, read_stages, read_trials
from relcore.logs._table.layout import find_layout
from relcore.logs._table.roles import assign_roles
from relcore.logs._table.rows import check_above, check_widths, leave_out_totals, pick_rows, take_units_row
from relcore.logs._table.table import Table
from relcore.logs._timed.clock import stations
from relcore.logs._timed.entries import Entries
from relcore.logs._timed.reading import read_entries
from relcore.logs._unused import other_columns, review

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike]"
_TIMED = ["time", "status", "count", "entry", "duration", "last_good", "failures", "suspensions"]


def read_life_data(source: Source, **options: Unpack[Options]) -> LifeData:
    """Read how long each unit ran, and whether it failed: the columns time, status and, if present, count.

    Late entry, start and end dates, inspections and two lists of times are known by their headers. An unused column
    that may change the answer is a doubt in the record's ``checks``.

    Parameters
    ----------
    source
        A text file or a workbook (xlsx, xls, ods), a DataFrame, or a mapping of header to array.
    sheet
        The worksheet, if several hold a log.
    encoding
        A text file's encoding, such as "cp1251", if it is not clear.
    decimal
        "point" or "comma", if a value such as 1,234 leaves it open.
    one_means
        "failed" or "censored": what 1 or true means under a header such as "status".
    columns
        Role to header, where a header is not recognised. "none" says that no column has that role; or, after a
        header, that its column does not matter.
    where
        Header to a value, or to a list of them: only those rows are read.
    failed_words
        The words that mean a failure in the status column, if they are not recognised.
    cumulative
        Whether times or counts are running totals, if no header says so.
    dates
        "day first" or "month first", if a date such as 03/04/2026 leaves it open.
    replaced, ended_at_failure
        How the test was run, which its rows cannot show. The record keeps them: see `StationLog`.

    Examples
    --------
    >>> data = read_life_data({"Time (h)": [500, 120], "Status": ["S", "F"], "Count": [2, 1]})
    >>> data.time, data.failed, data.unit
    (array([120., 500., 500.]), array([ True, False, False]), 'h')
    """
    table = _open(source, _TIMED, ["time", "status"], options)
    entries = read_entries(table, lists_failures=False)
    if (station := stations(table, entries, replacing=False)) is None:
        return _life_data(table, entries)
    lives = lives_of(_station_log(table, entries, station))
    return LifeData(time=lives.time, failed=lives.failed, **_conduct(table), **_fields(table, entries))


def read_failure_log(source: Source, **options: Unpack[Options]) -> FailureLog:
    """Read the process and the time of each failure. The arguments are those of `read_life_data`.

    A count column repeats its rows. With a status column, rows that are not failures are kept apart.

    >>> read_failure_log({"Process": ["NA", "01"], "Hours": [80, 35]}).process
    array(['01', 'NA'], dtype=object)
    """
    table = _open(source, ["process", *_TIMED], ["process", "time"], options)
    entries = read_entries(table, lists_failures=True)
    for row in entries.row[entries.entry > 0][:1]:
        problem = "is a late entry. Processes can be compared only on units that were watched from new"
        raise table.error(row, table["entry"], problem)
    units = entries.expanded(table)
    tied = np.count_nonzero(units.time == units.time.max(initial=0))
    if tied > 2 and not any(map(table.settled, ("status", "failures", "last_good"))):
        table.doubt(
            f"The log does not say which units failed, and {tied:,} of them end together, as if still running. "
            "All are counted as failures. Add a column that says of each row whether it failed."
        )
    process, failed = table.labels("process")[units.row], units.failed
    return FailureLog(
        process=process[failed],
        time=units.time[failed],
        latest=units.latest[failed],
        unfailed_process=process[~failed],
        unfailed_time=units.time[~failed],
        lists_all="status" in table or "failures" in table,
        columns=other_columns(table, units.row[failed]),
        **_fields(table, entries),
    )


def read_demonstration_data(source: Source, **options: Unpack[Options]) -> LifeData | StationLog:
    """Read unit lives; or, given stations or cumulative times, a test with replacement on the test's clock.

    The arguments are those of `read_life_data`. In a station log with no status column, each row is a failure.

    >>> read_demonstration_data({"station": [1, 2], "time": [310, 900], "status": ["failed", "running"]}).station
    array(['1', '2'], dtype=object)
    """
    table = _open(source, ["station", *_TIMED], ["time", "status or station"], options)
    entries = read_entries(table, lists_failures="station" in table)
    station = stations(table, entries, replacing=True)
    return _life_data(table, entries) if station is None else _station_log(table, entries, station)


def read_stage_data(source: Source, **options: Unpack[Options]) -> StageData:
    """Read one row per stage: its label, and two of trials, successes and failures. Or one per trial, with its status.

    The arguments are those of `read_life_data`. Stages are sorted if their labels give an order.

    >>> read_stage_data({"Stage": [2, 1], "Trials": [5, 3], "Failures": [1, 1]}).successes
    array([2, 4])
    """
    needs = ["trials or failures", "successes or failures", "trials or successes"]
    try:
        table = _open(source, ["stage", *AMOUNTS], needs, options)
    except InputError as error:  # It may list single trials. If not, the first refusal stands.
        try:
            table = _open(source, ["stage", "status", "count"], ["status"], options)
        except InputError:
            raise error from None
        if "status" not in table or any(x.fit(role) for x in table.headers for role in (*AMOUNTS, "time")):
            raise
        return read_trials(table)
    return read_stages(table)


def _open(source: Source, roles: list[str], needs: list[str], options: Options) -> Table:
    """The rows of data, with those of `roles` that have a column. A need may be "a or b"."""
    settings = settings_of(options, roles)
    if settings.chosen.get("status", "") is None:
        needs = [need for need in needs if "status" not in need]
    layout = find_layout(grids(source, options.get("sheet"), options.get("encoding")), roles, needs, settings)
    table = Table(layout, settings)
    take_units_row(table)
    assign_roles(table, roles)
    for need in needs:
        later = "time" in roles and need != "process"  # Other layouts may stand in for a time and a status.
        if not later and not table.roles.keys() & need.split(" or "):
            raise layout.not_found(need, settings)
    check_above(table)
    check_widths(table)
    leave_out_totals(table)
    pick_rows(table)
    return table


def _fields(table: Table, entries: Entries) -> dict[str, Any]:
    by_row = np.zeros((2, len(table)))
    by_row[:, entries.row] = entries.latest, entries.latest - entries.entry
    return review(table, entries, list(by_row))


def _conduct(table: Table) -> dict[str, Any]:
    return {"replaced": table.settings.replaced, "ended_at_failure": table.settings.ended_at_failure}


def _life_data(table: Table, entries: Entries) -> LifeData:
    units = entries.expanded(table)
    return LifeData(
        time=units.time,
        failed=units.failed,
        entry=units.entry,
        latest=units.latest,
        columns=other_columns(table, units.row),
        **_conduct(table),
        **_fields(table, entries),
    )


def _station_log(table: Table, entries: Entries, station: NDArray[Any]) -> StationLog:
    time = entries.time
    if not table.settled("status") and len(set(station[time == time.max(initial=0)])) > 1:
        raise table.refusal(
            f"has no status column, and several stations end at {time.max():g}, as if still running. "
            "Add one that says of each row whether it is a failure"
        )
    if "count" in table:
        single = (entries.count <= 1) | (entries.failed & ("station" not in table))
        table.require(single, table["count"], "counts several units, but a station holds one at a time")
    units = entries.expanded(table)
    return StationLog(
        station=station[units.row],
        time=units.time,
        failed=units.failed,
        columns=other_columns(table, units.row),
        **_conduct(table),
        **_fields(table, entries),
    )

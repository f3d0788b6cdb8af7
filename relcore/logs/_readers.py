"""The four readers."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relcore._checks import Floats, choice
from relcore._errors import InputError
from relcore.logs._doubts import (
    check_no_common_end,
    check_no_count,
    check_no_station,
    check_no_status,
    check_no_total,
)
from relcore.logs._grid import MAX_UNITS
from relcore.logs._layout import chosen_headers, find_layout
from relcore.logs._records import FailureLog, LifeData, StageData, StationLog
from relcore.logs._sources import grids
from relcore.logs._stages import stage_order
from relcore.logs._status import CENSORED, FAILED, meaning
from relcore.logs._table import Table

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike]"


class Options(TypedDict, total=False):
    sheet: str | None
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    one_means: Literal["failed", "censored"] | None
    columns: Mapping[str, str] | None
    where: Mapping[str, Any] | None
    failed_words: Sequence[str] | None
    cumulative: bool | None
    dates: Literal["day first", "month first"] | None


def read_life_data(source: Source, **options: Unpack[Options]) -> LifeData:
    """Read how long each unit ran, and whether it failed: the columns time, status and, if present, count.

    Parameters
    ----------
    source
        A CSV, TSV or xlsx file, a DataFrame, or a mapping of header to array.
    sheet
        The worksheet, if several hold a log.
    encoding
        A text file's encoding, such as "cp1251", if it is not clear.
    decimal
        "point" or "comma", if a value such as 1,234 leaves it open.
    one_means
        "failed" or "censored": what 1 or true means under a header such as "status".
    columns
        Role to header, where a header is not recognised. "none" says that no column has that role.

    Examples
    --------
    >>> data = read_life_data({"Time (h)": [500, 120], "Status": ["S", "F"], "Count": [2, 1]})
    >>> data.time, data.failed, data.unit
    (array([120., 500., 500.]), array([ True, False, False]), 'h')
    """
    return _life_data(_open(source, ["time", "status", "count"], ["time", "status"], options), options)


def read_failure_log(source: Source, **options: Unpack[Options]) -> FailureLog:
    """Read the process and the time of each failure. The arguments are those of `read_life_data`.

    A count column repeats its rows. With a status column, rows that are not failures are left out.

    >>> read_failure_log({"Process": ["NA", "01"], "Hours": [80, 35]}).process
    array(['01', 'NA'], dtype=object)
    """
    table = _open(source, ["process", "time", "status", "count"], ["process", "time"], options)
    advice = ". If every row is a failure, set columns: {status: none}"
    time, failed, repeats = _entries(table, options, advice)
    process = table.labels("process")
    process, time, failed = (column.repeat(repeats) for column in (process, time, failed))
    return FailureLog(
        process=process[failed],
        time=time[failed],
        unfailed_process=process[~failed],
        unfailed_time=time[~failed],
        unit=table.unit,
        _reading=table.reading(),
    )


def read_demonstration_data(source: Source, **options: Unpack[Options]) -> LifeData | StationLog:
    """Read unit lives, or, if there is a station column, a test with replacement on the test's clock.

    The arguments are those of `read_life_data`. In a station log with no status column, each row is a failure.

    >>> read_demonstration_data({"station": [1, 2], "time": [310, 900], "status": ["failed", "running"]}).station
    array(['1', '2'], dtype=object)
    """
    table = _open(source, ["station", "time", "status", "count"], ["time", "status or station"], options)
    if "station" not in table:
        check_no_station(table)
        return _life_data(table, options)
    time, failed, repeats = _entries(table, options)
    station = table.labels("station")
    check_no_common_end(table, station, time)
    if "count" in table:
        table.require(repeats <= 1, "count", "counts several units, but a station holds one at a time")
    return StationLog(
        station=station.repeat(repeats),
        time=time.repeat(repeats),
        failed=failed.repeat(repeats),
        unit=table.unit,
        _reading=table.reading(),
    )


def read_stage_data(source: Source, **options: Unpack[Options]) -> StageData:
    """Read one row per stage: its label, and two of trials, successes and failures.

    The arguments are those of `read_life_data`. Stages are sorted if their labels give an order.

    >>> read_stage_data({"Stage": [2, 1], "Trials": [5, 3], "Failures": [1, 1]}).successes
    array([2, 4])
    """
    amounts = "trials", "successes", "failures"
    needs = ["trials or failures", "successes or failures", "trials or successes"]
    table = _open(source, ["stage", *amounts], needs, options)
    given = {role: table.numbers(role).astype(np.int64) for role in amounts if role in table}
    trials = given["trials"] if "trials" in given else given["successes"] + given["failures"]
    for role in amounts[1:]:
        if role in given:
            table.require(given[role] <= trials, role, "is more than the stage's trials")
    successes = given["successes"] if "successes" in given else trials - given["failures"]
    if len(given) == len(amounts):
        table.require(successes + given["failures"] == trials, "trials", "is not successes plus failures")
    if "stage" in table:
        stage = table.labels("stage")
        first = np.unique(stage, return_index=True)[1]
        table.require(np.isin(range(len(table)), first), "stage", "is listed twice. Give each stage one row")
        order = stage_order(list(stage))
    else:
        check_no_total(table, list(given.values()), 2, "add a stage column")
        stage, order = np.arange(1, len(table) + 1), None
    table.notes["Ordered by"] = "the rows" if order is None else "the labels"
    rows = slice(None) if order is None else order
    return StageData(
        stage=stage[rows], trials=trials[rows], successes=successes[rows], _reading=table.reading()
    )


def _open(source: Source, roles: list[str], needs: list[str], options: Options) -> Table:
    for key in options:
        choice("a reader's option", key, Options.__annotations__)
    for key, allowed in ("decimal", ("point", "comma")), ("one_means", (FAILED, CENSORED)):
        if options.get(key) is not None:
            choice(key, options.get(key), allowed)
    for key in ("where", "failed_words", "cumulative", "dates"):
        if options.get(key):
            raise InputError(f"{key} cannot be applied to this log")
    chosen = chosen_headers(options.get("columns"), roles)
    if chosen.get("status", "") is None:
        needs = [need for need in needs if "status" not in need]
    candidates = grids(source, options.get("sheet"), options.get("encoding"))
    return Table(find_layout(candidates, roles, needs, chosen), options.get("decimal"))


def _life_data(table: Table, options: Options) -> LifeData:
    time, failed, repeats = _entries(table, options)
    return LifeData(
        time=time.repeat(repeats), failed=failed.repeat(repeats), unit=table.unit, _reading=table.reading()
    )


def _entries(
    table: Table, options: Options, advice: str = ""
) -> tuple[Floats, NDArray[np.bool_], NDArray[Any]]:
    """Each row's time, whether it is a failure, and how many units it stands for."""
    time, failed = table.numbers("time"), table.failed(options.get("one_means"), advice)
    if "status" not in table:
        table.notes["Status"] = "no column: every row is a failure"
        check_no_status(table)
    elif table.rows and meaning(table.rows[-1][table.columns["status"]]) not in (FAILED, CENSORED):
        ones = np.array([cell in (1, "1") for cell in table.cells(table.columns["status"])], dtype=float)
        check_no_total(table, [time, ones], 3, "move it up")
    if "count" not in table:
        check_no_count(table)
        return time, failed, np.ones(len(table), dtype=int)
    counts = table.numbers("count")
    table.require(
        counts.cumsum() <= MAX_UNITS, "count", f"takes the log past the limit of {MAX_UNITS:,} units"
    )
    return time, failed, counts.astype(int)

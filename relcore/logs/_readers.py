"""These are the public readers, and `readings`."""

import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from numpy.typing import ArrayLike

from relcore.common.arguments import refuse
from relcore.logs import _kinds
from relcore.logs._options import Options
from relcore.logs._readings import Reading, Search
from relcore.logs._records import FailureLog, LifeData, StageData, StationLog

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike]"


def read_life_data(source: Source, **options: Unpack[Options]) -> LifeData:
    """Read how long each unit ran, and whether it failed: the columns time, status and, if present, count.

    Late entry, start and end dates, inspections and two lists of times are known by their headers. An unused column
    that may change the answer is a doubt in the record's ``checks``. A log that is open to several `readings` is
    refused with a list of them.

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
    header_row
        The row under which the data begin, if it is not found; 0 if they begin in the first.
    columns
        Role to header, where a header is not recognised. "none" says that no column has that role; or, after a
        header, that its column does not matter.
    where
        Header to a value, or to a list of them: only those rows are read.
    failed_words
        The words that mean a failure in the status column, if they are not recognised.
    stopped_at
        For a log with no status: the time at which the test stopped. Rows that reach it have not failed.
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
    return Search(source, _kinds.lives, options).record()


def read_failure_log(source: Source, **options: Unpack[Options]) -> FailureLog:
    """Read the process and the time of each failure. The arguments are those of `read_life_data`.

    A count column repeats its rows. With a status column, rows that are not failures are kept apart.

    >>> read_failure_log({"Process": ["NA", "01"], "Hours": [80, 35]}).process
    array(['01', 'NA'], dtype=object)
    """
    return Search(source, _kinds.failures, options).record()


def read_demonstration_data(source: Source, **options: Unpack[Options]) -> LifeData | StationLog:
    """Read unit lives; or, given stations or cumulative times, a test with replacement on the test's clock.

    The arguments are those of `read_life_data`. In a station log with no status column, each row is a failure.

    >>> read_demonstration_data({"station": [1, 2], "time": [310, 900], "status": ["failed", "running"]}).station
    array(['1', '2'], dtype=object)
    """
    return Search(source, _kinds.timed, options).record()


def read_stage_data(source: Source, **options: Unpack[Options]) -> StageData:
    """Read one row per stage: its label, and two of trials, successes and failures. Or one per trial, with its status.

    The arguments are those of `read_life_data`. Stages are sorted if their labels give an order.

    >>> read_stage_data({"Stage": [2, 1], "Trials": [5, 3], "Failures": [1, 1]}).successes
    array([2, 4])
    """
    return Search(source, _kinds.stages, options).record()


def read_log(source: Source, **options: Unpack[Options]) -> LifeData | StationLog | StageData:
    """Read a timed log or a log of trials, whichever it is. The arguments are those of `read_life_data`.

    >>> read_log({"Result": ["pass", "fail", "pass"]}).successes
    array([2])
    """
    return Search(source, _kinds.either_kind, options).record()


_KINDS: dict[Callable[..., Any], _kinds.Kind] = {
    read_life_data: _kinds.lives,
    read_failure_log: _kinds.failures,
    read_demonstration_data: _kinds.timed,
    read_stage_data: _kinds.stages,
    read_log: _kinds.either_kind,
}


def readings(
    source: Source, reader: Callable[..., Any] = read_log, **options: Unpack[Options]
) -> list[Reading]:
    """Find the ways in which `reader` can understand a log: at most five, the likeliest first, each carried out.

    The other arguments are those of `read_life_data`. A log that has no reading is refused, with the cause.

    >>> first, *others = readings({"Stunden": [120, 340, 500, 500], "Befund": ["defekt", "defekt", "gut", "gut"]})
    >>> first.settings, first.data.total_time
    ({'columns': {'status': 'Befund'}, 'failed_words': ['defekt']}, 1460.0)
    """
    if reader not in _KINDS:
        refuse("reader", reader, "one of the readers in relcore.logs")
    return Search(source, _KINDS[reader], options).readings()

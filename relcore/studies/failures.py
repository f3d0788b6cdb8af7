"""Give the failures of any timed log as facts, as a sentence for the summary, and as a list to print."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from relcore.common.words import isolate, listed, plural, show
from relcore.evidence.clocks import clocks_of, has_ages
from relcore.evidence.lives import lives_of
from relcore.pages.tables import Table
from relcore.parameters import Study
from relcore.studies.tables import abridged

MOST_NAMED = 6
"""The summary gives the ages of so many failures one by one."""
MOST_PRINTED = 500
"""A list of failures shows so many rows. Its CSV has them all."""
MOST_COLUMNS = 6
"""The list shows at most so many of the log's own columns, beside the failures' times."""


@dataclass(frozen=True, kw_only=True)
class LogFacts:
    """These totals of a timed log are as a decision counts them.

    Attributes
    ----------
    units, stations
        A log of stations has no count of units, and one of lives no stations. A list of failures has neither.
    late_entries
        The units that had run before they entered the test.
    total_time, shortest, reach
        The time on test in all, and the least and the greatest age reached; None where the log does not give them.
    on_clock
        Whether the failures' times are readings of a clock, and not ages.
    failed_from, failed_by
        The times between which each of the first few failures came. They are equal if it was timed.
    last_failure
        The time by which the last had come.
    """

    units: int | None
    stations: int | None
    late_entries: int
    failures: int
    total_time: float | None
    shortest: float | None
    reach: float | None
    on_clock: bool
    failed_from: tuple[float, ...]
    failed_by: tuple[float, ...]
    last_failure: float | None


def _failures(log: Any) -> tuple[Any, Any, Any]:
    """Find which of the record's entries are failures, and the times between which each came."""
    failed = getattr(log, "failed", np.ones(log.time.size, dtype=bool))
    start, end = (getattr(log, name, None) for name in ("earliest", "latest"))
    return failed, (log.time if start is None else start)[failed], (log.time if end is None else end)[failed]


def log_facts(log: Any) -> LogFacts | None:
    """A log with no times has no such facts."""
    if not hasattr(log, "time"):
        return None
    _, start, end = _failures(log)
    units = stations = total = shortest = reach = None
    if hasattr(log, "station"):
        clocks = clocks_of(log)
        stations, total = clocks.names.size, clocks.total_time
    elif hasattr(log, "failed"):
        units, total, shortest = (
            log.time.size,
            log.total_time,
            float(lives_of(log).latest.min(initial=np.inf)),
        )
    # A single clock may be the total time of many units.
    if total is not None and has_ages(log) and stations != 1:
        reach = lives_of(log).reach
    return LogFacts(
        units=units,
        stations=stations,
        late_entries=int(np.count_nonzero(log.entry)) if units else 0,
        failures=start.size,
        total_time=total,
        shortest=shortest,
        reach=reach,
        on_clock=not hasattr(log, "entry") or hasattr(log, "station"),
        failed_from=tuple(start[:MOST_NAMED].tolist()),
        failed_by=tuple(end[:MOST_NAMED].tolist()),
        last_failure=float(end.max()) if end.size else None,
    )


def failure_sentence(p: Study, log: LogFacts | None) -> str:
    """Word the failures by count and age."""
    if log is None:
        return ""
    if not log.failures:
        return "None."
    unit = isolate(p.time_unit) + (" on the test's clock" if log.on_clock else " of age")
    count = plural(log.failures, "failure")
    if log.failures > MOST_NAMED or log.failed_from != log.failed_by:
        return f"{count}, between {show(log.failed_from[0], 7)} and {show(log.last_failure, 7)} {unit}."
    return f"{count}, at {listed(show(time, 7) for time in log.failed_by)} {unit}."


def _cells(values: Any) -> list[str]:
    """Write a column of the log as the user would know it. A serial number has no separators."""
    if values.dtype.kind != "f":
        return [str(value) for value in values]
    return ["" if np.isnan(value) else f"{value:.15g}" for value in values.tolist()]


def failure_list(p: Study, log: Any) -> Table | None:
    """List each failure with what the log has on it. Rows that are alike in every way are counted together."""
    if not hasattr(log, "time"):
        return None
    failed, start, end = _failures(log)
    if not start.size:
        return None
    columns: dict[str, Any] = {}
    if hasattr(log, "process"):
        columns["Process"] = log.process
    if hasattr(log, "station") and len(set(log.station)) > 1:
        # The log's own word for them, such as Engine, if it has one.
        headers = [*log.about("station")]
        columns[headers[0] if headers else "Station"] = log.station[failed]
    named, is_age = list(columns), hasattr(log, "entry") and not hasattr(log, "station")
    time = "Age" if is_age else "Clock time" if hasattr(log, "station") else "Time"
    if np.array_equal(start, end):
        columns[f"{time} ({p.time_unit})"] = start
        if named and hasattr(log, "station") and has_ages(log):
            before = pd.Series(start).groupby(log.station[failed]).shift(fill_value=0).to_numpy()
            columns[f"Since new or repaired ({p.time_unit})"] = start - before
    else:
        columns |= {f"After ({p.time_unit})": start, f"Found by ({p.time_unit})": end}
    own = {}
    if hasattr(log, "about"):
        own = (
            log.about("serial")
            | log.about("date")
            | log.about("mode")
            | log.about("remark")
            | dict(log.columns)
        )
    extra = 0
    for header, values in own.items():
        cells = _cells(values[failed])
        repeats = header in columns or any(cells == _cells(np.asarray(columns[name])) for name in named)
        if any(cells) and not repeats and extra < MOST_COLUMNS:
            columns[header], extra = cells, extra + 1
    frame = pd.DataFrame(columns)
    first = np.flatnonzero((frame != frame.shift()).any(axis=1))
    counts = np.diff(first, append=len(frame))
    numbers = [f"{i + 1}" if n == 1 else f"{i + 1} to {i + n}" for i, n in zip(first, counts, strict=True)]
    frame = frame.iloc[first].set_axis(pd.Index(numbers, name="Failure"))
    return abridged(frame, f"The failures, in order of {'age' if is_age else 'time'}.", ",.10g", MOST_PRINTED)

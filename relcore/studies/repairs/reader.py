"""Only clocks can show a trend, so a log is read as clocks wherever it can be."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from relcore import logs
from relcore.common.errors import InputError
from relcore.common.words import isolate
from relcore.evidence.checks import doubt, doubts, ok

ASSUMED_READING = "reading"
"""The record's check of this name says how it was read, if that was our choice. The facts list it as assumed."""
LAYOUT = "columns", "cumulative"
"""We may choose these keys for the user. Which words or codes mean a failure is never guessed."""


def _is_one_rising_clock(log: Any) -> bool:
    if not isinstance(log, logs.StationLog) or len(set(log.station)) > 1 or doubts(log.checks):
        return False
    other_columns: Any = log.columns
    if log.failed.all() and any(len(set(values)) == 2 for values in other_columns.values()):
        return False  # That column may be a status, and its last row the end of the test.
    return bool(np.all(np.diff(log.time[np.argsort(other_columns.rows)]) >= 0))


def _readings(source: Any, options: dict[str, Any]) -> list[Any]:
    with suppress(InputError):
        return list(logs.readings(source, logs.read_demonstration_data, **options))
    return []


def _only_clock(source: Any, options: dict[str, Any], open_keys: Collection[str] = ()) -> Any:
    """Return the record if just one reading is a clock that only rises, of those that add only `open_keys`."""
    found = _readings(source, options)
    if any("one_means" in x.settings.keys() - options.keys() for x in found):
        return None  # A column of 1 and 0 may be a status, in either sense.
    clocks = [
        x for x in found if x.settings.keys() <= {*options, *open_keys} and _is_one_rising_clock(x.data)
    ]
    if len(clocks) != 1:
        return None
    text = f"The log's times only rise, and are read thus: {clocks[0].meaning}."
    return replace(clocks[0].data, checks=(*clocks[0].data.checks, ok(ASSUMED_READING, text)))


def _counted_by_period(source: Any, options: dict[str, Any]) -> Any:
    """Read a stated clock whose one open question is a column of counts. That they are failures is doubted."""
    found = _readings(source, options)
    for reading in found:
        header = reading.settings.get("columns", {}).get("count", "none")
        if len(found) == 2 and header != "none" and "count" not in (options.get("columns") or {}):
            text = f"The log is taken to count failures by period: {reading.meaning}. Confirm that."
            check = doubt("columns", text, f"If so, set columns: {{count: {isolate(header)}}}.", ["columns"])
            return replace(reading.data, checks=(*reading.data.checks, check))
    return None


def read_clocks(source: Any, **options: Any) -> logs.StationLog:
    """Each system is counted to its own last row, as the fit counts it, unless the user says that it ran on."""
    # Under a header such as "Failure time", the readers offer a clock only if they are asked for one.
    asked = {"cumulative": True} | options
    try:
        log: Any = logs.read_demonstration_data(source, **options)
    except InputError:
        if options.get("cumulative"):
            log = _counted_by_period(source, options)
        else:
            log = _only_clock(source, options, LAYOUT) or _only_clock(source, asked)
        if log is None:
            raise
    clocks = log
    if not isinstance(log, logs.StationLog):
        has_one_end = log.failed[:-1].all() and not log.failed.all()
        clocks = _only_clock(source, asked) if has_one_end else _only_clock(source, options, LAYOUT)
    if clocks is None:
        keys = "for a fleet set" if options.get("cumulative") else "set cumulative: true, and for a fleet"
        raise InputError(
            "the log is read as lives, or as times between failures, and a trend needs each failure's reading of its "
            "system's clock. Give the running total of the times on each system. If the log has that already, "
            f"{keys} columns: {{system: ITS HEADER}}. For lives, use notebook: life"
        )
    return replace(clocks, own_clocks=True)

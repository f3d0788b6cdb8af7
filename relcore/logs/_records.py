"""The readers return these records. Each checks itself, so one built from arrays is as safe as one read."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats, numbers, refuse, settle
from relcore.common.words import isolate, plural, show, some_names
from relcore.evidence.clocks import clocks_of, logged_clocks
from relcore.evidence.lives import lives_of
from relcore.evidence.records import column_of, time_and_failed
from relcore.logs._grid import LARGEST
from relcore.logs._record import Record, TimedRecord

_MOST_LISTED = 12
"""A summary names this many processes or stages."""


def _texts(values: Any) -> NDArray[Any]:
    return np.array([str(value) for value in np.atleast_1d(np.asarray(values, dtype=object))], dtype=object)


def _counts(name: str, values: Any) -> NDArray[np.int64]:
    array = numbers(name, values, at_least=0, at_most=LARGEST)
    if (wrong := array[array % 1 != 0]).size:
        refuse(name, wrong[0], "whole numbers")
    return array.astype(np.int64)


def _times(values: Any, name: str = "time") -> Floats:
    return numbers(name, values, at_least=0) + 0.0


def _between(time: Floats, latest: Floats | None) -> dict[str, object]:
    if latest is None:
        return {}
    return {"Between inspections": f"{plural((latest > time).sum(), 'failure')}, counted at the earliest"}


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeData(TimedRecord):
    """This holds one entry per unit, in order of time: the age that it reached, and whether it then failed.

    Attributes
    ----------
    time, failed
    entry
        Each unit's age on entering the test; 0 by default.
    latest
        None, unless some failures were found at an inspection: each then came between `time` and `latest`.
    replaced
        Whether a new unit took each failed one's place. If None, a decision to which that matters says what it assumes.
    ended_at_failure
        Whether the test was set to stop at its last failure. If None, it is taken to have ended at a set time.

    Examples
    --------
    >>> print(LifeData(time=[500, 120.5], failed=[False, True], unit="h"))
    Life data
      Units         2
      Failures      1
      Not failed    1
      Total time    620.5 h
      Longest time  500 h
    """

    time: Floats
    failed: NDArray[np.bool_]
    entry: Floats = field(default_factory=lambda: np.zeros(()))
    latest: Floats | None = None
    replaced: bool | None = field(default=None, compare=False)
    ended_at_failure: bool | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        entry, time, failed, latest = lives_of(self)
        if (wrong := latest[~failed & (latest > time)]).size:
            refuse("latest", wrong[0], "the unit's time, for a unit that has not failed")
        settle(self, latest=None)
        between = latest if (latest > time).any() else None
        order = self._store(
            "time", "failed", "entry", "latest", time=time + 0.0, failed=failed, entry=entry, latest=between
        )
        self._keep_columns(order)

    @property
    def total_time(self) -> float:
        """This is the time on test of all units together: the sum of `time` less `entry`."""
        return float((self.time - self.entry).sum())

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            "Units": self.time.size,
            "Failures": self.failed.sum(),
            "Not failed": (~self.failed).sum(),
            "Total time": self._timed(self.total_time),
            "Longest time": self._timed(self.time.max(initial=0)),
        }
        if self.latest is not None:
            most = self._timed((self.latest - self.entry).sum())
            rows["Total time"] = f"between {show(self.total_time, 7)} and {most}"
        if late := int(np.count_nonzero(self.entry)):
            rows["Late entry"] = f"{plural(late, 'unit')} had run before; only the time on test counts"
        return self._echo("Life data", rows | _between(self.time, self.latest))


@dataclass(frozen=True, kw_only=True, eq=False)
class FailureLog(TimedRecord):
    """This holds one entry per failure, in order of time: the process that made the unit (text), and when it failed.

    Attributes
    ----------
    process, time
    latest
        As in `LifeData`.
    unfailed_process, unfailed_time
        One entry for each unit that the log lists as not failed, and when it was last seen running. Empty if it
        lists only failures. Two logs are equal if their failures are.
    lists_all
        Whether the log says of each unit if it failed, as with a status column. It then shows every survivor.
    columns
        The other columns of the failures' rows.
    """

    process: NDArray[Any]
    time: Floats
    latest: Floats | None = None
    unfailed_process: NDArray[Any] = field(default_factory=lambda: np.zeros(0, object), compare=False)
    unfailed_time: Floats = field(default_factory=lambda: np.zeros(0), compare=False)
    lists_all: bool = field(default=False, compare=False)

    def __post_init__(self) -> None:
        time = _times(self.time)
        latest = None if self.latest is None else _times(self.latest, "latest")
        order = self._store(
            "time", "process", "latest", process=_texts(self.process), time=time, latest=latest
        )
        self._keep_columns(order)
        if self.latest is not None and (wrong := self.latest[self.latest < self.time]).size:
            refuse("latest", wrong[0], "at least the failure's time")
        if latest is not None and np.array_equal(time, latest):
            settle(self, latest=None)
        self._store(
            "unfailed_time",
            "unfailed_process",
            unfailed_process=_texts(self.unfailed_process),
            unfailed_time=_times(self.unfailed_time, "unfailed_time"),
        )
        settle(self, lists_all=bool(self.lists_all or self.unfailed_time.size))

    def _summary(self) -> tuple[str, dict[str, object]]:
        failures, unfailed = Counter(self.process), Counter(self.unfailed_process)
        names = sorted(failures.keys() | unfailed.keys())
        rows: dict[str, object] = {"Failures": self.time.size}
        for name in names[:_MOST_LISTED]:
            units = f", among {plural(failures[name] + unfailed[name], 'unit')} listed" if unfailed else ""
            rows[f"Failures of {isolate(name)}"] = f"{failures[name]:,}{units}"
        if len(names) > _MOST_LISTED:
            rows["Not listed"] = plural(len(names) - _MOST_LISTED, "more process", "more processes")
        if failures:
            rows["Last failure"] = self._timed(self.time[-1])
        if unfailed:
            rows["Not failed"] = self.unfailed_time.size
        return self._echo("Failure log", rows | _between(self.time, self.latest))


@dataclass(frozen=True, kw_only=True, eq=False)
class StationLog(TimedRecord):
    """This records a test with replacement, in order of `time`, which is the test's clock.

    A failed entry is a failure. Any other says that the station was still running then.

    Attributes
    ----------
    station, time, failed
    entry
        For each entry, the reading of the clock since which its station had been watched without a break; 0 by default.
    earliest
        None, unless failures were only counted by period: each then came between `earliest` and `time`.
    replaced
        Whether a station whose last entry is a failure ran on to the end of the log. If None, a decision takes it
        that it did, and doubts if that matters.
    own_clocks
        Whether each station has a clock of its own, as in a fleet. There is then no common end to run on to, so
        each stops at its last entry unless `replaced` is true.
    ended_at_failure
        Whether the test was set to stop at its last failure. If None, it is taken to have ended at a set time.
    """

    station: NDArray[Any]
    time: Floats
    failed: NDArray[np.bool_]
    entry: Floats = field(default_factory=lambda: np.zeros(()))
    earliest: Floats | None = None
    replaced: bool | None = field(default=None, compare=False)
    own_clocks: bool = field(default=False, compare=False)
    ended_at_failure: bool | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        time, failed = time_and_failed(self)
        entry, earliest = column_of(self, "entry", np.zeros(time.size)), column_of(self, "earliest", time)
        settle(self, earliest=None)
        order = self._store(
            "time",
            "failed",
            "station",
            station=_texts(self.station),
            time=time + 0.0,
            failed=failed,
            entry=entry,
            earliest=None if np.array_equal(earliest, time) else earliest,
        )
        self._keep_columns(order)
        logged_clocks(self)

    @property
    def total_time(self) -> float:
        """This is the time on test of all stations together, as a decision counts it."""
        return clocks_of(self).total_time

    def _summary(self) -> tuple[str, dict[str, object]]:
        logged = logged_clocks(self)
        rows = {
            "Stations": logged.names.size,
            "Failures": self.failed.sum(),
            "Last clock time": self._timed(self.time.max(initial=0)),
            "Total time": self._timed(self.total_time),
        }
        if self.earliest is not None and not self.earliest.any():
            return self._echo("Totals", {name: rows[name] for name in ("Failures", "Total time")})
        if self.earliest is not None:
            rows["Counted by period"] = "the log does not show when in its period each failure came"
        if self.total_time > logged.total_time:
            source = "as stated" if self.replaced else "assumed"
            after = self._timed(self.total_time - logged.total_time)
            rows["Of which not logged"] = (
                f"{after}, on stations that ran on after their last failure ({source})"
            )
        return self._echo("Station log", rows)


@dataclass(frozen=True, kw_only=True, eq=False)
class StageData(Record):
    """This holds one entry per stage of development, in order: its label (text), its trials and its successes."""

    stage: NDArray[Any]
    trials: NDArray[np.int64]
    successes: NDArray[np.int64]

    def __post_init__(self) -> None:
        counts = {name: _counts(name, getattr(self, name)) for name in ("trials", "successes")}
        self._store(stage=_texts(self.stage), **counts)
        for i in np.flatnonzero(self.successes > self.trials)[:1]:
            refuse(f"successes in stage {self.stage[i]}", self.successes[i], f"at most {self.trials[i]}")

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {
            "Stages": self.stage.size,
            "Order": some_names(self.stage.tolist(), _MOST_LISTED),
            "Trials": self.trials.sum(),
            "Successes": self.successes.sum(),
            "Failures": (self.trials - self.successes).sum(),
        }
        return self._echo("Stage data", rows)

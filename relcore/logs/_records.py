"""What the readers return. Each record checks itself, so one built from arrays is as safe as one read."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats, numbers, refuse, settle
from relcore._errors import InputError
from relcore._words import Summary, plural, show

_MOST_LISTED = 12


def _texts(values: Any) -> NDArray[Any]:
    return np.array([str(value) for value in np.atleast_1d(np.asarray(values, dtype=object))], dtype=object)


def _flags(values: Any) -> NDArray[np.bool_]:
    given = np.asarray(values)
    if (wrong := given[~np.isin(given, (0, 1))]).size:
        refuse("failed", wrong[0], "true or false for each entry")
    return given.astype(bool)


def _counts(name: str, values: Any) -> NDArray[np.int64]:
    array = numbers(name, values, at_least=0, at_most=1e15)
    if (wrong := array[array % 1 != 0]).size:
        refuse(name, wrong[0], "whole numbers")
    return array.astype(np.int64)


def _times(values: Any) -> Floats:
    return numbers("time", values, at_least=0) + 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class _Record(Summary):
    unit: str | None = None
    """The time unit found in the header, such as "h"."""
    _reading: dict[str, str] = field(default_factory=dict, repr=False)
    """How a reader understood its source, for the summary."""

    def _store(self, *order: str, **columns: NDArray[Any]) -> None:
        """Keep `columns` read-only, sorted by the keys in `order`. In a tie, failures come first."""
        if len({column.shape for column in columns.values()}) > 1 or any(
            c.ndim != 1 for c in columns.values()
        ):
            shapes = ", ".join(f"{name} has shape {column.shape}" for name, column in columns.items())
            raise InputError(f"{' and '.join(columns)} must be lists of one length; {shapes}")
        keys = [~columns[name] if name == "failed" else columns[name] for name in reversed(order)]
        index = np.lexsort(keys) if keys else slice(None)
        for name, column in columns.items():
            column = column[index]
            column.flags.writeable = False
            settle(self, **{name: column})

    def __eq__(self, other: object) -> bool:
        """Records are equal if they hold the same entries, whatever the source and its header."""
        arrays = [name for name, value in vars(self).items() if isinstance(value, np.ndarray)]
        return type(other) is type(self) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays
        )

    def _timed(self, time: float) -> str:
        times = " × " if (self.unit or "")[:1].isdigit() else " "
        return f"{show(time, 7)}{times}{self.unit or ''}".strip()

    def _echo(self, heading: str, rows: dict[str, object]) -> tuple[str, dict[str, object]]:
        return heading, rows | self._reading


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeData(_Record):
    """One entry per unit, in order of time: how long it ran, and whether it then failed.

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

    def __post_init__(self) -> None:
        self._store("time", "failed", time=_times(self.time), failed=_flags(self.failed))

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {
            "Units": self.time.size,
            "Failures": self.failed.sum(),
            "Not failed": (~self.failed).sum(),
            "Total time": self._timed(self.time.sum()),
            "Longest time": self._timed(self.time.max(initial=0)),
        }
        return self._echo("Life data", rows)


@dataclass(frozen=True, kw_only=True, eq=False)
class FailureLog(_Record):
    """One entry per failure, in order of time: the process that made the unit (text), and when it failed."""

    process: NDArray[Any]
    time: Floats

    def __post_init__(self) -> None:
        self._store("time", "process", process=_texts(self.process), time=_times(self.time))

    def _summary(self) -> tuple[str, dict[str, object]]:
        counts = sorted(Counter(self.process).items())
        rows: dict[str, object] = {"Failures": self.time.size}
        rows |= {f"Failures of {name}": count for name, count in counts[:_MOST_LISTED]}
        if len(counts) > _MOST_LISTED:
            rows["Not listed"] = plural(len(counts) - _MOST_LISTED, "more process", "more processes")
        if counts:
            rows["Last failure"] = self._timed(self.time[-1])
        return self._echo("Failure log", rows)


@dataclass(frozen=True, kw_only=True, eq=False)
class StationLog(_Record):
    """A test with replacement, in order of `time`, which is the test's clock.

    A failed entry is a failure, replaced at once. Any other says that the station was still running then.
    """

    station: NDArray[Any]
    time: Floats
    failed: NDArray[np.bool_]

    def __post_init__(self) -> None:
        columns = {"station": _texts(self.station), "time": _times(self.time), "failed": _flags(self.failed)}
        self._store("time", "failed", "station", **columns)

    def _summary(self) -> tuple[str, dict[str, object]]:
        last = dict(zip(self.station, self.time.tolist(), strict=True))
        rows = {
            "Stations": len(last),
            "Failures": self.failed.sum(),
            "Last clock time": self._timed(self.time.max(initial=0)),
            "Total time, to each station's last entry": self._timed(sum(last.values())),
        }
        return self._echo("Station log", rows)


@dataclass(frozen=True, kw_only=True, eq=False)
class StageData(_Record):
    """One entry per stage of development, in order: its label (text), its trials and its successes."""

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
            "Order": ", ".join([*self.stage[:_MOST_LISTED], *["…"] * (self.stage.size > _MOST_LISTED)]),
            "Trials": self.trials.sum(),
            "Successes": self.successes.sum(),
            "Failures": (self.trials - self.successes).sum(),
        }
        return self._echo("Stage data", rows)

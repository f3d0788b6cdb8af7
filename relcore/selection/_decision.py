"""Stopping rules, and applying one to a log of failures.

Between two events (a failure, or a unit leaving its guarantee period) the counts are constant and
each process's exposure grows linearly. A rule says how far into such a stretch it stops. The
simulator asks this of many tests at once, and `decide` of all the stretches of one test.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats, number, numbers, refuse
from relcore._errors import InputError
from relcore._protocols import FailureLog
from relcore._words import Summary, plural, show

Ints = NDArray[np.int64]
MAX_PROCESSES = 20


class Stretch(NamedTuple):
    """One row for each stretch; `failures`, `exposure` and `exposed` have a column for each process."""

    start: Floats
    length: Floats
    failures: Ints
    exposure: Floats
    """Sobel's Poisson life: the running time of all units beyond their guarantee periods."""
    exposed: Ints
    """The units that are running beyond their guarantee periods."""


@dataclass(frozen=True, kw_only=True)
class Decision(Summary):
    """What a log of failures shows.

    Attributes
    ----------
    action : "select", "continue" or "tie"
        A tie is the end of the test with no process ahead.
    selected : str or None
    time : float
        When the rule was first met; else the end of the log.
    failures : dict
        Each process's failures by `time`.
    ignored : int
        Failures logged after the rule was met.
    """

    action: str
    selected: str | None
    time: float
    failures: dict[str, int]
    ignored: int

    def _summary(self) -> tuple[str, dict[str, object]]:
        heading = {"select": f"Select {self.selected}", "continue": "Continue the test", "tie": "A tie"}
        rows: dict[str, object] = {"Time": self.time}
        rows |= {f"Failures of {name}": count for name, count in self.failures.items()}
        return heading[self.action], rows | (
            {"Later failures, not used": self.ignored} if self.ignored else {}
        )


class Rule(Summary):
    """What all selection plans share."""

    processes: int
    units: int

    @property
    def _replaces(self) -> bool:
        return True

    @property
    def _guarantee(self) -> float:
        """The guarantee period that the rule assumes."""
        return 0.0

    @property
    def _retires_at(self) -> float:
        """The failures after which a process is taken off test."""
        return np.inf

    def _stop(self, stretch: Stretch) -> tuple[Floats, Ints]:
        """The time into each stretch at which the rule is met (infinite if never), and the process chosen."""
        raise NotImplementedError

    def decide(
        self, data: FailureLog, *, names: Sequence[str] | None = None, now: float | None = None
    ) -> Decision:
        """Apply the rule to a log, such as ``logs.read_failure_log`` returns.

        Parameters
        ----------
        data
            Has ``process`` and ``time``: the process and the clock time of each failure, in any order.
            Failures at one time count together.
        names
            All the processes. Needed only to name one that has not failed yet.
        now
            The time on the test's clock, if it has run on since the last failure.
        """
        time = numbers("time", data.time, at_least=self._guarantee)
        process = np.asarray(data.process, dtype=str)
        if time.ndim != 1 or process.shape != time.shape:
            raise InputError(f"the log has {process.size} process names for {time.size} failure times")
        labels = _labels(process, names, self.processes)
        last = float(time.max(initial=0))
        end = last if now is None else number("now", now, at_least=last)
        times = [np.sort(time[process == label]) for label in labels]
        for label, own in zip(labels, times, strict=True):
            if not self._replaces and own.size > self.units:
                raise InputError(
                    f"{label!r} has {plural(own.size, 'failure')}, but the plan tests only "
                    f"{plural(self.units, 'unit')} of each process, without replacement"
                )
        stretch = self._stretches(labels, times, end)
        delay, chosen = self._stop(stretch)
        spent = stretch.failures.min(axis=1) >= min(
            self._retires_at, np.inf if self._replaces else self.units
        )
        met = np.flatnonzero(np.isfinite(delay) | spent)
        at = met[0] if met.size else -1
        action = "continue" if not met.size else "tie" if spent[at] else "select"
        return Decision(
            action=action,
            selected=labels[chosen[at]] if action == "select" else None,
            time=float(stretch.start[at] + (delay[at] if action == "select" else 0)),
            failures=dict(zip(labels, stretch.failures[at].tolist(), strict=True)),
            ignored=int(time.size - stretch.failures[at].sum()),
        )

    def _stretches(self, labels: list[str], times: list[Floats], end: float) -> Stretch:
        g = self._guarantee
        events = np.unique(np.concatenate([[0, g, end], *times, *(own + g for own in times)]))
        start = events[events <= end]
        length = np.diff(start, append=end)
        failures = np.column_stack([np.searchsorted(own, start, side="right") for own in times])
        exposed = self.units * (start >= g)[:, None] - failures
        if self._replaces:
            exposed += np.column_stack([np.searchsorted(own + g, start, side="right") for own in times])
        for row, column in np.argwhere(exposed < 0)[:1]:
            raise InputError(
                f"by time {show(start[row])}, {labels[column]!r} has more failures than "
                f"{plural(self.units, 'unit')} with a guarantee period of {show(g)} can have"
            )
        gained = exposed * length[:, None]
        return Stretch(start, length, failures, np.cumsum(gained, axis=0) - gained, exposed)


def _labels(process: NDArray[np.str_], names: Sequence[str] | None, processes: int) -> list[str]:
    seen = np.unique(process).tolist()
    if names is None:
        if len(seen) > processes:
            listed = ", ".join(map(repr, seen[: MAX_PROCESSES + 1]))
            raise InputError(
                f"the log names {len(seen)} processes ({listed}), but the plan compares {processes}"
            )
        missing = processes - len(seen)
        return seen + (
            ["the process not in the log"]
            if missing == 1
            else [f"unlisted process {i + 1}" for i in range(missing)]
        )
    labels = [str(name) for name in names]
    if not len(labels) == len(set(labels)) == processes:
        refuse("names", names, f"{processes} different names, one for each process")
    if unknown := [name for name in seen if name not in labels]:
        raise InputError(f"the log has the process {unknown[0]!r}, which is not among the names {labels}")
    return labels

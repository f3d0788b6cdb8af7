"""Put the results of a test, from a log or from counts, in one form."""

from typing import Any, NamedTuple

import numpy as np

from relcore.common.arguments import Flags, Floats, count, number, numbers, refuse
from relcore.common.errors import InputError
from relcore.evidence.clocks import clocks_of
from relcore.evidence.lives import ended_at_failure, lives_of, units_on
from relcore.requirement._limits import LONGEST

MOST_COUNTED = 10**15
"""Counts are kept as floats, which hold whole numbers exactly to 9e15."""


class Results(NamedTuple):
    """Each row is `count` like units, watched from the age `entry` to the age `time`.

    A failure of unknown age has the time 0, which is the unfavourable end. One that came `after` its time was
    found at a later inspection. `on` is the reading of the test's clock at which each row went on test, if the results
    show that. `ended_at_failure` says that the test was set to stop at its last failure.
    """

    entry: Floats
    time: Floats
    failed: Flags
    after: Flags
    count: Floats  # type: ignore[assignment]
    units: int
    on: Floats | None = None
    ended_at_failure: bool = False

    @property
    def failures(self) -> int:
        return int(self.count[self.failed].sum())

    @property
    def running(self) -> Flags:
        return ~self.failed & (self.count > 0)

    @property
    def on_test(self) -> Floats:
        return self.time - self.entry

    def with_units(self, more: int, time: float) -> "Results":
        """Extend the results as if that many new units had then survived that time."""
        entry, times, failed, after, counts = map(np.append, self[:5], (0, time, False, False, more))
        on = None if self.on is None else np.append(self.on, (self.on + self.on_test).max(initial=0))
        return Results(entry, times, failed, after, counts, self.units + more, on)

    def with_time(self, more: float) -> "Results":
        """Extend the results as if each unit that has not failed had survived that much longer."""
        return self._replace(time=self.time + more * ~self.failed, ended_at_failure=False)


def counted(units: int, failures: int, time: float, *, replaced: bool) -> Results:
    """If failed units are `replaced`, all of the units' places run for the whole time."""
    units = count("units", units, at_least=1, at_most=MOST_COUNTED)
    failures = count("failures", failures, at_most=MOST_COUNTED if replaced else units)
    time = number("time", time, at_least=0, at_most=LONGEST)
    counts = np.array([units if replaced else units - failures, failures], dtype=float)
    return Results(
        np.zeros(2), np.array([time, 0]), np.array([False, True]), np.zeros(2, bool), counts, units
    )


def logged(data: Any) -> Results:
    """Read the results of a timed record."""
    numbers("time", data.time if hasattr(data, "station") else lives_of(data).latest, at_most=LONGEST)
    if hasattr(data, "station"):
        clocks = clocks_of(data)
        start, off, failed = units_on(clocks._replace(time=clocks.earliest))
        entry, time, after = np.zeros(off.size), off - start, np.zeros(off.size, dtype=bool)
        # Stations that do not end together may each have a clock of their own.
        ends = clocks.end[clocks.last & ~clocks.idle]
        on = start if ends.size and ends.min() * 1.01 >= ends.max() else None
    else:
        entry, time, failed, latest = lives_of(data)
        after, on = latest > time, None
    return Results(entry, time, failed, after, np.ones(time.size), time.size, on, ended_at_failure(data))


def batches(data: Any) -> tuple[Floats, Floats]:
    """Read the passes and the failures of each batch, from a record with ``trials`` and ``successes``."""
    trials, passes = (
        np.atleast_1d(numbers(x, getattr(data, x), at_least=0)) for x in ("trials", "successes")
    )
    if trials.shape != passes.shape or trials.ndim != 1 or not trials.sum():
        raise InputError("trials and successes must be lists of one length, with at least one trial")
    if (wrong := (passes > trials) | (passes % 1 != 0) | (trials % 1 != 0)).any():
        refuse("successes", passes[wrong][0], f"a whole number, at most its {trials[wrong][0]:g} trials")
    return passes, trials - passes


def batched(passes: Floats, failures: Floats, time: float) -> Results:
    """Make results of batches that ran in turn, each for that `time`. Within a batch the failures come first."""
    counts = np.append(passes, failures)
    failed = np.arange(counts.size) >= passes.size
    on = np.tile(np.arange(passes.size) * time, 2)
    none = np.zeros(counts.size)
    return Results(none, np.where(failed, 0, time), failed, none.astype(bool), counts, int(counts.sum()), on)

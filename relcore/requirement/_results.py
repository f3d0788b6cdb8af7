"""The results of a test, from a log or from counts, in one form."""

from typing import Any, NamedTuple

import numpy as np

from relcore.common.arguments import Flags, Floats, count, number, numbers, refuse
from relcore.common.errors import InputError
from relcore.evidence.lives import lives_of
from relcore.requirement._limits import LONGEST

MOST_COUNTED = 10**15
"""Counts are kept as floats, which hold whole numbers exactly to 9e15."""


class Results(NamedTuple):
    """Each row is `count` like units, watched from the age `entry` to the age `time`.

    A failure of unknown age has the time 0, which is the unfavourable end. One that came `after` its time was
    found at a later inspection.
    """

    entry: Floats
    time: Floats
    failed: Flags
    after: Flags
    count: Floats  # type: ignore[assignment]
    units: int

    @property
    def failures(self) -> int:
        return int(self.count[self.failed].sum())

    @property
    def running(self) -> Flags:
        return ~self.failed & (self.count > 0)

    def with_units(self, more: int, time: float) -> "Results":
        """As if that many new units had survived that time."""
        entry, times, failed, after, counts = map(np.append, self[:5], (0, time, False, False, more))
        return Results(entry, times, failed, after, counts, self.units + more)

    def with_time(self, more: float) -> "Results":
        """As if each unit that has not failed had survived that much longer."""
        return self._replace(time=self.time + more * ~self.failed)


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
    lives = lives_of(data)
    numbers("time", lives.latest, at_most=LONGEST)
    size = lives.time.size
    return Results(lives.entry, lives.time, lives.failed, lives.latest > lives.time, np.ones(size), size)


def batches(data: Any) -> tuple[Floats, Floats]:
    """The running totals of passes and of failures in a record with ``trials`` and ``successes``."""
    trials, passes = (
        np.atleast_1d(numbers(x, getattr(data, x), at_least=0)) for x in ("trials", "successes")
    )
    if trials.shape != passes.shape or trials.ndim != 1 or not trials.sum():
        raise InputError("trials and successes must be lists of one length, with at least one trial")
    if (wrong := (passes > trials) | (passes % 1 != 0) | (trials % 1 != 0)).any():
        refuse("successes", passes[wrong][0], f"a whole number, at most its {trials[wrong][0]:g} trials")
    return passes.cumsum(), (trials - passes).cumsum()

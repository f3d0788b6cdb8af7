"""Read any timed record as a list of units, each watched from one age to another."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from relcore.common.arguments import Flags, Floats, Ints, refuse
from relcore.common.errors import InputError
from relcore.evidence.clocks import Clocks, clocks_of
from relcore.evidence.records import column_of, time_and_failed


class Lives(NamedTuple):
    """A unit was on test from the age `entry` to the age `time`.

    A failure found at an inspection came between `time` and `latest`. For all other units the two are equal.
    """

    entry: Floats
    time: Floats
    failed: Flags
    latest: Floats

    @property
    def exact(self) -> bool:
        return np.array_equal(self.time, self.latest)

    @property
    def reach(self) -> float:
        """This is the greatest age at which a unit was seen working."""
        return float(self.time.max(initial=0))

    def at(self, share: float) -> "Lives":
        """Place each failure that share of the way through the interval in which it came."""
        time = self.time + share * (self.latest - self.time)
        return self._replace(time=time, latest=time)

    def exposure_at(self, ages: Floats, clock: Callable[[Floats], Any] = np.asarray) -> Floats:
        """Add up the time on test below each of `ages`, with every age first put through `clock`."""

        def below(ends: Floats) -> Floats:
            ends = np.sort(ends)
            over = np.searchsorted(ends, ages)
            return np.append(0, np.cumsum(clock(ends)))[over] + (ends.size - over) * clock(ages)

        late = self.entry[self.entry > 0]
        return below(self.time) - (below(late) if late.size else 0)

    def at_risk(self, ages: Floats) -> Ints:
        """Count the units on test just before each of `ages`."""
        entered = (self.entry == 0).sum() + np.searchsorted(np.sort(self.entry[self.entry > 0]), ages)
        return entered - np.searchsorted(np.sort(self.time), ages)


def units_on(clocks: Clocks) -> tuple[Floats, Floats, Flags]:
    """Return the readings at which each unit went on and off, and whether it failed. A failure starts a new unit."""
    still_on = ~clocks.ends_in_failure
    window = np.append(clocks.window, np.flatnonzero(still_on))
    order = np.argsort(window, kind="stable")
    window, off = window[order], np.append(clocks.time, clocks.end[still_on])[order]
    on = np.where(np.diff(window, prepend=-1) == 0, np.roll(off, 1), clocks.start[window])
    return on, off, order < clocks.time.size


def lives_of(data: Any) -> Lives:
    """Read the units of a record with ``time`` and ``failed``, and perhaps ``entry``, ``latest`` or ``station``."""
    if isinstance(data, Lives):
        return data
    if hasattr(data, "station"):
        on, off, failed = units_on(clocks_of(data))
        return Lives(np.zeros(on.size), off - on, failed, off - on)
    time, failed = time_and_failed(data)
    entry, latest = column_of(data, "entry", np.zeros(time.size)), column_of(data, "latest", time)
    for name, value, wrong, allowed in (
        ("entry", entry, entry > time, "at most"),
        ("latest", latest, latest < time, "at least"),
    ):
        if wrong.any():
            refuse(name, value[wrong][0], f"{allowed} the unit's time, which is {time[wrong][0]:g}")
    return Lives(entry, time, failed, latest)


def ends_with_failure(data: Any) -> bool:
    """Tell whether nothing in a timed record was seen running after its last failure."""
    time, failed = time_and_failed(data)
    if not hasattr(data, "station"):
        lives = lives_of(data)
        time = lives.latest - lives.entry
    elif not clocks_of(data).timed:
        return False
    # Survivors are stopped by hand, so their times may be a little late.
    return bool(failed.any() and time[failed].max() * 1.01 >= time.max())


def ended_at_failure(data: Any) -> bool:
    """Tell whether the user says that the test was set to stop at its last failure. The log must bear that out."""
    if not getattr(data, "ended_at_failure", None):
        return False
    # The lives of replacements do not show when they ended.
    unknown_order = not hasattr(data, "station") and getattr(data, "replaced", None) and np.any(data.failed)
    if not (unknown_order or ends_with_failure(data)):
        raise InputError(
            "ended_at_failure is true, but the log has no failure, or runs on after its last one. Leave it out if the "
            "test ended at a set time"
        )
    return True

"""Either kind of log as a list of units on the test's clock, from which the exposure (9) at any time follows."""

from typing import Any

import numpy as np

from relcore._checks import Floats
from relcore._errors import InputError
from relcore._words import show
from relcore.demonstration._life import Life, is_exponential
from relcore.evidence.lives import Flags, time_and_failed


class Units:
    """Each went on test at the clock time `start`, already aged `entry`, and came off at `end`.

    Only time on test counts: a unit's exposure is H(age) − H(entry). That of many new units that start together
    costs one pass, not one for each failure.
    """

    def __init__(self, life: Life, start: Floats, end: Floats, failed: Flags, entry: Any = 0.0) -> None:
        # At a constant failure rate a used unit is as good as new.
        entry = np.broadcast_to(0.0 if is_exponential(life) else entry, start.shape)
        self.life, self.size = life, start.size
        self.failures, self.ages = np.sort(end[failed]), (entry + end - start)[~failed]
        self.end = float(end.max(initial=0))
        self.staggered = bool((end[~failed] < self.end).any())
        """Whether a unit that did not fail has less time on test than another."""
        plain = (start == 0) & (entry == 0)
        self._first = np.sort(end[plain])
        others = np.flatnonzero(~plain)[np.argsort(start[~plain])]
        self._starts, self._ends, self._entries = start[others], end[others], entry[others]
        with np.errstate(over="ignore", invalid="ignore"):
            self._spent, self._before = np.append(0, np.cumsum(life.H(self._first))), life.H(self._entries)
            self.total = self.exposure(self.end)
        if not self.total < 1e300:
            raise InputError(
                f"the log's times, up to {show(self.end)}, are far too long for this life ({life}): check their unit"
            )

    def exposure(self, time: Any) -> float:
        time = min(time, self.end)
        over, begun = np.searchsorted(self._first, time), np.searchsorted(self._starts, time)
        ages = np.minimum(self._ends[:begun], time) - self._starts[:begun] + self._entries[:begun]
        others = (self.life.H(ages) - self._before[:begun]).sum()
        running = self._first.size - over
        return float(self._spent[over] + (running and running * self.life.H(time)) + others)


class Stations:
    """A log of stations and clock times. Its rows are kept in order of station, and then of time."""

    def __init__(self, data: Any) -> None:
        time, failed = time_and_failed(data)
        self.names, station = np.unique(np.asarray(data.station, dtype=str), return_inverse=True)
        if station.shape != time.shape:
            raise InputError(f"the log has {station.size} station names for {time.size} times")
        for name, plain in ("entry", 0), ("latest", time):
            if (given := getattr(data, name, None)) is not None and np.any(np.asarray(given) != plain):
                raise InputError(
                    f"a log of stations cannot have {name}: its units start new, and its failures are timed. "
                    "Give each unit's own ages instead"
                )
        order = np.lexsort((~failed, time, station))
        # A unit ends at each failure and at its station's last row, and starts where the one before ended.
        last = np.diff(station[order], append=-1) != 0
        ends = failed[order] | last
        self._station, self._time, self._failed = (x[order][ends] for x in (station, time, failed))
        self._last, self.end = last[ends], float(time.max(initial=0))
        short = self._last & (self._time < self.end)
        self.open_ended = self.names[self._station[short & self._failed]]
        """The stations whose last row is a failure, before the log ends."""
        self.stopped = self.names[self._station[short & ~self._failed]]
        """Those last seen running before it ends."""
        self.any_running = not failed.all()

    def units(self, life: Life, *, replaced: bool = True, run_on: bool = False) -> Units:
        """The other readings: a last failure was not `replaced`; or the stopped stations did `run_on`."""
        start = np.where(np.diff(self._station, prepend=-1) == 0, np.roll(self._time, 1), 0)
        fresh = self._time[self._last & self._failed & replaced]
        return Units(
            life,
            np.append(start, fresh),
            np.append(np.where(~self._failed & run_on, self.end, self._time), np.full(fresh.size, self.end)),
            np.append(self._failed, np.zeros(fresh.size, dtype=bool)),
        )

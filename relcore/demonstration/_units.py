"""Either kind of log as a list of units on the test's clock, from which the exposure (9) at any time follows."""

from typing import Any

import numpy as np

from relcore.common.arguments import Flags, Floats
from relcore.common.errors import InputError
from relcore.common.words import show
from relcore.demonstration._life import Life, is_exponential
from relcore.evidence.lives import Stations, stations_of


class Units:
    """Each went on test at the clock time `start`, already aged `entry`, and came off at `end`.

    Only time on test counts: a unit's exposure is H(age) − H(entry). That of many new units that start together
    costs one pass, not one for each failure. `failures` are the clock times of the failures, `ages` those of the
    units that did not fail, and `total` the exposure of the whole log.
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


def checked_stations(data: Any) -> Stations:
    log = stations_of(data)
    for name, plain in ("entry", 0), ("latest", np.asarray(data.time, dtype=float)):
        if (given := getattr(data, name, None)) is not None and np.any(np.asarray(given) != plain):
            raise InputError(
                f"a log of stations cannot have {name}: its units start new, and its failures are timed. "
                "Give each unit's own ages instead"
            )
    return log


def station_units(life: Life, log: Stations, *, replaced: bool = True, run_on: bool = False) -> Units:
    """The keywords settle what a station did after its last row.

    If that is a failure, the unit was `replaced`, or not. If it is not, the unit did `run_on` to the log's end, or not.
    """
    end, fresh = log.end.max(initial=0), log.end[log.last & log.failed & replaced]
    return Units(
        life,
        np.append(log.start, fresh),
        np.append(np.where(~log.failed & run_on, end, log.end), np.full(fresh.size, end)),
        np.append(log.failed, np.zeros(fresh.size, dtype=bool)),
    )

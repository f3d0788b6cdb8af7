"""Turn either kind of log into units on the test's clock, from which the exposure (9) at any time follows."""

from typing import Any

import numpy as np

from relcore.common.arguments import Flags, Floats
from relcore.common.errors import InputError
from relcore.common.words import show
from relcore.demonstration._life import Life, is_exponential
from relcore.evidence.clocks import Clocks
from relcore.evidence.lives import Lives, units_on


class Units:
    """Each unit went on test at the clock time `start`, already aged `entry`, and came off at `end`.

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
        """Units are staggered if one that did not fail has less time on test than another."""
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
        if running := self._first.size - over:
            return float(self._spent[over] + running * self.life.H(time) + others)
        return float(self._spent[over] + others)


def station_units(life: Life, clocks: Clocks) -> Units:
    """A failure that was only counted in a period is put at that period's start."""
    if not is_exponential(life) and (clocks.start.any() or not clocks.timed):
        cause = (
            "its stations were not watched throughout"
            if clocks.timed
            else "its failures are only counted by period"
        )
        raise InputError(
            f"the log does not give the units' ages, since {cause}, and this life ({life}) needs them. Give each "
            "unit's own ages; only a constant failure rate can do without"
        )
    earliest = clocks.earliest[np.lexsort((clocks.earliest, clocks.window))]
    return Units(life, *units_on(clocks._replace(time=earliest)))


def in_turn(life: Life, lives: Lives, stations: int, random: np.random.Generator) -> Units:
    """Put lives on that many stations, with the failed ones in a random order, and each survivor last on its station.

    The failed units are shared out longest first, each to the station with the least time so far, so that all stations
    end at about the same time.
    """
    span = lives.time - lives.entry
    failed, survivors = np.flatnonzero(lives.failed), np.flatnonzero(~lives.failed)
    filled, station = np.zeros(stations), np.zeros(span.size, dtype=int)
    filled[: survivors.size] = span[survivors]
    for unit in failed[np.argsort(-span[failed])]:
        station[unit] = filled.argmin()
        filled[station[unit]] += span[unit]
    start, clock = np.zeros(span.size), np.zeros(stations)
    for unit in random.permutation(failed):
        start[unit] = clock[station[unit]]
        clock[station[unit]] += span[unit]
    start[survivors] = clock[: survivors.size]
    return Units(life, start, start + span, lives.failed, lives.entry)

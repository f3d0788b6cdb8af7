"""Any timed record as a list of units, each watched from one age to another."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Flags, Floats, Ints, numbers, refuse
from relcore._errors import InputError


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
        """The greatest age at which a unit was seen working."""
        return float(self.time.max(initial=0))

    def at(self, share: float) -> "Lives":
        """With each failure that share of the way through the interval in which it came."""
        time = self.time + share * (self.latest - self.time)
        return self._replace(time=time, latest=time)

    def exposure_at(self, ages: Floats, clock: Callable[[Floats], Any] = np.asarray) -> Floats:
        """The total time on test below each of `ages`, with every age first put through `clock`."""

        def below(ends: Floats) -> Floats:
            ends = np.sort(ends)
            over = np.searchsorted(ends, ages)
            return np.append(0, np.cumsum(clock(ends)))[over] + (ends.size - over) * clock(ages)

        late = self.entry[self.entry > 0]
        return below(self.time) - (below(late) if late.size else 0)

    def at_risk(self, ages: Floats) -> Ints:
        """How many units were on test just before each of `ages`."""
        entered = (self.entry == 0).sum() + np.searchsorted(np.sort(self.entry[self.entry > 0]), ages)
        return entered - np.searchsorted(np.sort(self.time), ages)


def time_and_failed(data: Any) -> tuple[Floats, Flags]:
    """The two columns that every timed record has, checked."""
    if not (hasattr(data, "time") and hasattr(data, "failed")):
        refuse(
            "data", type(data).__name__, "a record with time and failed, as the readers in relcore.logs give"
        )
    time, failed = numbers("time", data.time, at_least=0), np.asarray(data.failed)
    if time.ndim != 1 or failed.shape != time.shape:
        raise InputError(f"time and failed must be lists of one length; got {time.shape} and {failed.shape}")
    if failed.dtype != bool and not (valid := np.isin(failed, (0, 1))).all():
        refuse("failed", failed[~valid][0], "true or false in each row")
    return time, failed.astype(bool)


def _column(data: Any, name: str, default: Floats) -> Floats:
    if (given := getattr(data, name, None)) is None:
        return default
    values = numbers(name, given, at_least=0)
    if values.ndim and values.shape != default.shape:
        raise InputError(
            f"time and {name} must be lists of one length; got {default.shape} and {values.shape}"
        )
    return np.broadcast_to(values, default.shape)


class Stations(NamedTuple):
    """A log of stations and clock times as one row for each unit, in order of station and then of time.

    A unit ends at each failure and at its station's last row, and starts where the one before it ended.
    """

    names: NDArray[np.str_]
    station: Ints
    """Each unit's place in `names`."""
    start: Floats
    end: Floats
    failed: Flags
    last: Flags
    """Whether the unit is the last of its station."""
    only_failures: bool
    """Whether no row of the log, not even one that ends no unit, has a station running."""


def stations_of(data: Any) -> Stations:
    time, failed = time_and_failed(data)
    names, station = np.unique(np.asarray(data.station, dtype=str), return_inverse=True)
    if station.shape != time.shape:
        raise InputError(f"the log has {station.size} station names for {time.size} times")
    order = np.lexsort((~failed, time, station))
    last = np.diff(station[order], append=-1) != 0
    ends = failed[order] | last
    station, end = station[order][ends], time[order][ends]
    start = np.where(np.diff(station, prepend=-1) == 0, np.roll(end, 1), 0)
    return Stations(names, station, start, end, failed[order][ends], last[ends], bool(failed.all()))


def _replaced(log: Stations) -> Lives:
    """A failed unit is replaced at once, so a station whose last row is a failure runs on to the end of the log."""
    fresh = log.end.max(initial=0) - log.end[log.last & log.failed]
    fresh = fresh[fresh > 0]
    ages = np.append(log.end - log.start, fresh)
    return Lives(np.zeros(ages.size), ages, np.append(log.failed, np.zeros(fresh.size, dtype=bool)), ages)


def lives_of(data: Any) -> Lives:
    """The units of a record with ``time`` and ``failed``, and perhaps ``entry``, ``latest`` or ``station``."""
    if isinstance(data, Lives):
        return data
    if hasattr(data, "station"):
        return _replaced(stations_of(data))
    time, failed = time_and_failed(data)
    entry, latest = _column(data, "entry", np.zeros(time.size)), _column(data, "latest", time)
    for name, value, wrong, allowed in (
        ("entry", entry, entry > time, "at most"),
        ("latest", latest, latest < time, "at least"),
    ):
        if wrong.any():
            refuse(name, value[wrong][0], f"{allowed} the unit's time, which is {time[wrong][0]:g}")
    return Lives(entry, time, failed, latest)

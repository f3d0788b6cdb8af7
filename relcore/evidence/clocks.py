"""Read a log of stations or repaired systems as the windows in which each clock was watched, and their failures."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Flags, Floats, Ints, refuse
from relcore.common.errors import InputError
from relcore.evidence.records import column_of, time_and_failed


class Clocks(NamedTuple):
    """A *window* is a span of one station's clock that was watched without a break.

    Windows are in order of station and then of time, and failures in order of window and then of time.

    Attributes
    ----------
    names
        The stations.
    station, start, end
        For each window: its station's place in `names`, and the readings of the clock between which it lies.
    ends_in_failure
        For each window: whether its last row is a failure, so that the log does not show the station running after it.
    window, earliest, time
        For each failure: its window, and the readings between which it came. They are equal if it was timed.
    """

    names: NDArray[np.str_]
    station: Ints
    start: Floats
    end: Floats
    ends_in_failure: Flags
    window: Ints
    earliest: Floats
    time: Floats

    @property
    def total_time(self) -> float:
        return float((self.end - self.start).sum())

    @property
    def timed(self) -> bool:
        """Tell whether every failure has its own time, and none was only counted in a period."""
        return np.array_equal(self.earliest, self.time)

    @property
    def last(self) -> Flags:
        """Mark the last window of each station."""
        return np.diff(self.station, append=-1) != 0

    @property
    def idle(self) -> Flags:
        """Mark the last windows that end in a failure before the log does. It is silent on what came after them."""
        return self.last & self.ends_in_failure & (self.end < self.end.max(initial=0))

    def running_on(self, windows: Flags) -> "Clocks":
        """Extend those windows to the end of the log."""
        return self._replace(
            end=np.where(windows, self.end.max(initial=0), self.end),
            ends_in_failure=self.ends_in_failure & ~windows,
        )


def logged_clocks(data: Any) -> Clocks:
    """Read the windows as the rows show them, each ending at its last row.

    `data` has ``station``, ``time`` and ``failed``, and perhaps ``entry`` and ``earliest``, as a `StationLog` has.
    """
    time, failed = time_and_failed(data)
    names, station = np.unique(np.asarray(data.station, dtype=str), return_inverse=True)
    if station.shape != time.shape:
        raise InputError(f"the log has {station.size} station names for {time.size} times")
    entry, earliest = column_of(data, "entry", np.zeros(time.size)), column_of(data, "earliest", time)
    for name, value in ("entry", entry), ("earliest", earliest):
        if (wrong := value > time).any():
            refuse(name, value[wrong][0], f"at most the row's time, which is {time[wrong][0]:g}")
    order = np.lexsort((~failed, time, entry, station))
    station, entry, time, failed = station[order], entry[order], time[order], failed[order]
    closes = (np.diff(station, append=-1) != 0) | (np.diff(entry, append=-1) != 0)
    window = np.cumsum(closes) - closes
    earliest = np.maximum(earliest[order], entry)
    return Clocks(
        names=names,
        station=station[closes],
        start=entry[closes],
        end=time[closes],
        ends_in_failure=(failed & (earliest == time))[closes],
        window=window[failed],
        earliest=earliest[failed],
        time=time[failed],
    )


def stood_idle(data: Any) -> bool:
    """Tell whether stations stopped at their last rows: as stated, or else since each has a clock of its own."""
    replaced = getattr(data, "replaced", None)
    return getattr(data, "own_clocks", False) if replaced is None else not replaced


def clocks_of(data: Any) -> Clocks:
    """Read the clocks for a decision: stations ran on, unless they `stood_idle`."""
    clocks = logged_clocks(data)
    return clocks if stood_idle(data) else clocks.running_on(clocks.idle)


def has_ages(data: Any) -> bool:
    """Tell whether a timed record gives each unit's age. A clock that was read by period, or joined late, does not."""
    if not hasattr(data, "station"):
        return True
    clocks = logged_clocks(data)
    return clocks.timed and not clocks.start.any()

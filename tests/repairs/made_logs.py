"""Logs for the tests of repaired systems."""

import numpy as np

from relcore.logs import StationLog

WORSENING = np.fromstring(
    "1500 2400 3100 3600 4000 4150 4210 4430 4540 4570 4590 4635 4643 4673 4685 4705 4750 4758 4788 4800 4820 4865 "
    "4873 4903 4915 4935 4980 4988 5018 5030",
    sep=" ",
)
ENDS, COUNTS = [40, 90, 150, 230, 320, 450, 600, 800, 1050, 1300], [3, 4, 4, 3, 3, 2, 3, 2, 2, 2]


def fleet(*windows, **settings):
    """Each window is a name, a start, the failures' times, and an end or None."""
    rows = [(name, start, t, True) for name, start, times, _ in windows for t in times]
    rows += [(name, start, end, False) for name, start, _, end in windows if end is not None]
    station, entry, time, failed = zip(*rows, strict=True)
    return StationLog(station=station, entry=entry, time=time, failed=failed, **settings)


def counted(ends, counts):
    time, earliest = (np.append(np.repeat(x, counts), ends[-1]) for x in (ends, [0, *ends[:-1]]))
    failed = np.arange(time.size) < sum(counts)
    return StationLog(station=["A"] * time.size, time=time, earliest=earliest, failed=failed)

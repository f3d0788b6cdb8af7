"""Timing, and the row that a benchmark reports."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best wall time of `repeats` calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def megabytes(work: Callable[[], object]) -> float:
    """The most memory that one call has allocated at a time."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


@dataclass(frozen=True)
class Result:
    """A figure beside its peer or baseline, measured in the same run."""

    what: str
    value: float
    baseline: str
    baseline_value: float
    unit: str = "s"
    at_most: float | None = None
    """The goal for `value`, if it has one."""
    ratio_at_most: float | None = None
    """The goal for ``value / baseline_value``, if it has one."""

    @property
    def ratio(self) -> float:
        return self.value / self.baseline_value

    @property
    def met(self) -> bool:
        goals = (self.value, self.at_most), (self.ratio, self.ratio_at_most)
        return all(limit is None or figure <= limit for figure, limit in goals)

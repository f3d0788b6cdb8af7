"""Sobel's tables."""

from collections.abc import Iterator

from benchmarks._measure import Result, seconds
from relcore.papers.sobel import tables as paper
from relcore.selection import FixedPlan, simulate


def measure() -> Iterator[Result]:
    tables = [getattr(paper, f"table_{number}") for number in range(1, 9)]
    yield Result(
        "Sobel: Tables I to VIII",
        seconds(lambda: [table() for table in tables]),
        "one cell of Table I simulated to 3 digits",
        seconds(lambda: simulate(FixedPlan(units=4, failures=4), lives=[2, 1], runs=10**6), 1),
        at_most=1,
    )

"""The plan that stops a lot's test early: its speed at three lots, and how that grows with the units."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from benchmarks._measure import Result, seconds
from relcore.acceptance import CensoredTest, Gamma

LOTS = {
    "the paper's lot": (3, 2, (20, 5, 10), 0.5, 0.5, 50),
    "power supplies": (2, 8000, (2000, 1.2e8), 120, 1.5, 36_000),
    "a costly lot": (2, 80_000, (0, 6e9), 150, 4, 200_000),
}


def _early(lot: CensoredTest, units: int | None = None) -> float:
    return replace(lot).stop_early(units).risk


def _fixed(lot: CensoredTest) -> float:
    return replace(lot).optimize().risk


def measure() -> Iterator[Result]:
    for name, (failures, time, loss, unit_cost, time_cost, rejection_cost) in LOTS.items():
        lot = CensoredTest(
            prior=Gamma(shape=failures, rate=time),
            loss=loss,
            unit_cost=unit_cost,
            time_cost=time_cost,
            rejection_cost=rejection_cost,
        )
        yield Result(
            f"Stopping early, {name}: the best size ({lot.stop_early().units}) and its risk",
            seconds(partial(_early, lot)),
            "the best Type-I plan",
            seconds(partial(_fixed, lot)),
            at_most=0.2,
        )
    # Free time keeps the test going longest, so it is the slowest case.
    free = replace(lot, time_cost=0)
    yield Result(
        "Stopping early with 1,000 units and free time",
        seconds(partial(_early, free, 1000)),
        "100 units",
        seconds(partial(_early, free, 100)),
        ratio_at_most=100,
    )

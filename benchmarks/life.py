"""Fits, bounds and plans, beside surpyval's."""

import math
from collections.abc import Iterator

import numpy as np

from benchmarks._measure import Result, megabytes, seconds
from relcore import life


def log_of(units: int) -> dict[str, np.ndarray]:
    """Weibull lives, of which a third are taken off at ages of their own."""
    random = np.random.default_rng(1)
    lives, ends = 50_000 * random.weibull(2, units), 70_000 * random.weibull(2, units)
    return {"time": np.minimum(lives, ends), "failed": lives <= ends}


def measure() -> Iterator[Result]:
    from surpyval import Weibull

    def theirs(log: dict[str, np.ndarray]) -> Weibull:
        return Weibull.fit(x=log["time"], c=(~log["failed"]).astype(int))

    small, large, huge = log_of(30), log_of(10**5), log_of(10**6)
    if not math.isclose(life.fit(small).shape, theirs(small).beta, rel_tol=1e-4):
        raise RuntimeError("the two libraries give different fits of one log")
    yield Result(
        "A Weibull fit of 30 units",
        seconds(lambda: life.fit(small), 20),
        "surpyval",
        seconds(lambda: theirs(small), 5),
        ratio_at_most=0.1,
    )
    # A model of surpyval's remembers its bounds, so each repeat takes a new one.
    models = [theirs(small) for _ in range(3)]
    yield Result(
        "That fit, with the r* bound on its B10",
        seconds(lambda: life.fit(small).life(0.9).lower(0.9), 20),
        "surpyval's likelihood bound alone",
        seconds(lambda: models.pop().quantile_cb(0.1, alpha_ci=0.1, bound="lower", method="lr")),
        ratio_at_most=0.1,
    )
    yield Result(
        "A fit of a million units, no two alike",
        seconds(lambda: life.fit(huge), 2),
        "surpyval",
        seconds(lambda: theirs(huge), 1),
        at_most=5,
    )
    yield Result(
        "Its memory",
        megabytes(lambda: life.fit(huge)),
        "A tenth of the units",
        megabytes(lambda: life.fit(large)),
        unit="MB",
        ratio_at_most=11,
    )
    volts = {"Volts": {"model": "inverse power", "use": 10, "highest": 60, "exponent": 2}}
    yield Result(
        "An accelerated plan for 40 units, with its simulation",
        seconds(lambda: life.plan(scale=10_000, shape=2, test_time=1000, units=40, stress=volts)),
        "A plan with no stress",
        seconds(lambda: life.plan(scale=1000, shape=2, test_time=600, precision=1.5)),
        at_most=2,
    )

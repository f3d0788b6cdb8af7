"""The power law with its bounds and checks, beside surpyval's fit and bound; and on 100,000 failures."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks._measure import Result, seconds
from benchmarks.calibration.repairs import AGES, Design
from relcore import growth

LOGS = {
    "one clock, 30 failures": (Design(0.6, 30), 0.02),
    "10 systems with late starts, 60 failures": (Design(1, 60, 0.6 * AGES, AGES), 0.02),
    "one clock, 100,000 failures": (Design(0.6, 100_000), 1),
    "1,000 systems, 100,000 failures": (Design(0.6, 100_000, end=np.linspace(5000, 50_000, 1000)), 1),
}


def ours(log: Any) -> object:
    fit = growth.power_law(log)
    return fit.beta_bounds(), fit.decide(mtbf=fit.mtbf / 2)


def theirs(log: Any) -> object:
    from surpyval.recurrent import CrowAMSAA

    model = CrowAMSAA.fit(log.time, i=log.station, c=(~log.failed).astype(int), tl=log.entry)
    return model.mtbf_cb(log.time.max(), alpha_ci=0.1, bound="lower")


def measure() -> Iterator[Result]:
    for name, (design, goal) in LOGS.items():
        log, repeats = design.log(np.random.default_rng(189)), 2 if design.failures > 1000 else 10
        yield Result(
            f"Repairs: {name}, with bounds and checks",
            seconds(partial(ours, log), repeats),
            "surpyval's fit and Wald bound",
            seconds(partial(theirs, log), repeats // 2),
            at_most=goal,
        )

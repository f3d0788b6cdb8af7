"""Measure how often the decisions of the standard tests are doubted."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from relcore import demonstration as d
from relcore.evidence import Check
from relcore.logs import LifeData, StageData, StationLog


def rates(runs: int) -> Iterator[tuple[str, bool, list[tuple[Check, ...]]]]:
    rng = np.random.default_rng(1)

    def lives(plan: d.SuccessRun, reliability: float, shape: float) -> LifeData:
        scale = (plan.mission_time or 0) / plan.acceleration / (-math.log(reliability)) ** (1 / shape)
        ages = scale * rng.weibull(shape, plan.units)
        return LifeData(time=np.minimum(ages, plan.test_time or 0), failed=ages <= plan.test_time)

    def stations(plan: d.MtbfTest, mtbf: float, shape: float = 1) -> StationLog:
        scale = mtbf / plan.acceleration / math.gamma(1 + 1 / shape)
        clock = (scale * rng.weibull(shape, (plan.units, 40))).cumsum(axis=1)
        station, failure = np.nonzero(clock < plan.test_time)
        return StationLog(
            station=np.append(station, np.arange(plan.units)),
            time=np.append(clock[station, failure], [plan.test_time] * plan.units),
            failed=np.arange(station.size + plan.units) < station.size,
        )

    def trials(plan: d.SuccessRun, reliability: float) -> StageData:
        return StageData(stage=["1"], trials=[plan.units], successes=[rng.binomial(plan.units, reliability)])

    def clock(plan: d.MtbfTest, mtbf: float, beta: float = 1) -> StationLog:
        """Simulate one repaired system, whose failures follow the power law."""
        times = plan.total_time * rng.uniform(size=rng.poisson(plan.total_time / mtbf)) ** (1 / beta)
        failed = np.arange(times.size + 1) < times.size
        return StationLog(station=["1"] * failed.size, time=np.append(times, plan.total_time), failed=failed)

    def inspected(plan: d.SuccessRun, reliability: float, shape: float) -> LifeData:
        """Failures are found at four inspections."""
        log, step = lives(plan, reliability, shape), (plan.test_time or 0) / 4
        before = np.where(log.failed, log.time // step * step, log.time)
        return LifeData(time=before, latest=before + step * log.failed, failed=log.failed)

    repaired = d.mtbf_test(mtbf=500, failures=20)
    checked = d.success_run(reliability=0.9, mission_time=50_000, units=60, failures=20, shape=2)
    b10 = d.success_run(reliability=0.9, mission_time=50_000, units=20, failures=6, shape=2, acceleration=10)
    mtbf = d.mtbf_test(mtbf=50_000, failures=10, units=60)
    gamma = d.mtbf_test(mtbf=50_000, failures=4, units=60, prior=(2, 150_000))
    beta = d.success_run(reliability=0.95, failures=2, prior=(30, 1.5))
    strong = d.success_run(reliability=0.95, prior=(35, 1))
    scenarios: list[tuple[str, bool, d.SuccessRun | d.MtbfTest, Callable[[], object]]] = [
        ("B10 life on 20 units, shape 2", True, b10, lambda: lives(b10, 0.93, 2)),
        ("MTBF of 50,000 hours on 60 stations", True, mtbf, lambda: stations(mtbf, 70_000)),
        ("MTBF of one repaired system", True, repaired, lambda: clock(repaired, 750)),
        ("B10 life on 60 units, inspected four times", True, checked, lambda: inspected(checked, 0.93, 2)),
        (
            "MTBF of one system that gets worse, with beta 2.5",
            False,
            repaired,
            lambda: clock(repaired, 750, 2.5),
        ),
        (
            "inspected four times, shape 2 assumed but truly 0.7",
            False,
            checked,
            lambda: inspected(checked, 0.85, 0.7),
        ),
        ("MTBF, drawn from its gamma prior", True, gamma, lambda: stations(gamma, 150_000 / rng.gamma(2))),
        ("one-shot trials, drawn from their beta prior", True, beta, lambda: trials(beta, rng.beta(30, 1.5))),
        ("B10 life, shape 2 assumed but truly 0.7", False, b10, lambda: lives(b10, 0.8, 0.7)),
        ("MTBF, but units wear out with shape 3", False, mtbf, lambda: stations(mtbf, 19_000, 3)),
        ("one-shot trials at 70%, far below their prior", False, beta, lambda: trials(beta, 0.7)),
        (
            "one-shot trials cut from 45 to 10 by a prior",
            False,
            strong,
            lambda: trials(strong, rng.beta(35, 1)),
        ),
    ]
    for words, sound, plan, log in scenarios:
        yield f"Requirement: {words}", sound, [plan.decide(log()).checks for _ in range(runs)]

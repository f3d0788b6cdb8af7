"""Reliability growth: the chain against the paper's lattice, and long tests."""

from collections.abc import Callable, Iterator
from typing import Any

from benchmarks._measure import Result, megabytes, seconds
from relcore import growth, logs
from relcore.papers.li_wu_zhao import examples


def table_2(method: Callable[..., Any]) -> list[float]:
    posteriors = [method(prior=prior, **examples.DATA_1) for prior in examples.EXAMPLE_1.values()]
    return [post.lower_bound(confidence) for post in posteriors for confidence in (0.9, 0.95)]


def long_test(stages: int) -> float:
    successes = [round(500 * (1 - 0.4 * 0.8**k)) for k in range(stages)]
    return growth.posterior(
        prior=[(0.5, 0.8)] * stages, trials=[500] * stages, successes=successes
    ).lower_bound(0.9)


def measure() -> Iterator[Result]:
    # Alternate, so that a busy spell slows both. The best round leaves out the cached search for a lattice.
    rounds = [
        (
            seconds(lambda: table_2(growth.posterior), 10),
            seconds(lambda: table_2(growth.lattice_posterior), 1),
        )
        for _ in range(6)
    ]
    chain, lattice = map(min, zip(*rounds, strict=True))
    yield Result(
        "Growth: Table 2's four bounds",
        chain,
        "the 698,047-point lattice rule",
        lattice,
        ratio_at_most=1 / 20,
    )
    # These trials show the target only with the prior, so every check runs in full.
    log = logs.StageData(stage=list(range(1, 9)), trials=[10] * 8, successes=[6, 7, 8, 9, 9, 10, 10, 10])
    plan = growth.GrowthPlan(prior=[(1, 1)] * 8, target=0.92, confidence=0.9)
    known = plan.decide(log)
    yield Result(
        "Growth: the checks of 8 stages, with their bounds",
        seconds(lambda: plan._judge(log, known.posterior, known.labels, known.setbacks)),
        "the whole decision",
        seconds(lambda: plan.decide(log)),
        at_most=0.05,
    )
    ten, twenty, forty = (seconds(lambda m=m: long_test(m)) for m in (10, 20, 40))
    yield Result("Growth: 20 stages of 500 trials", twenty, "10 stages", ten, at_most=1, ratio_at_most=3)
    yield Result("Growth: 40 stages of 500 trials", forty, "20 stages", twenty, ratio_at_most=3)
    yield Result(
        "Growth: memory allocated for 20 stages",
        megabytes(lambda: long_test(20)),
        "the lattice rule on Table 2",
        megabytes(lambda: table_2(growth.lattice_posterior)),
        unit="MB",
        at_most=500,
    )

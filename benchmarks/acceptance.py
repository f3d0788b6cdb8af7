"""Best acceptance plans, and Huang and Wu's Table 1."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks._measure import Result, seconds
from relcore.parameters.das_pradhan import Parameters
from relcore.views.das_pradhan import study
from relcore.views.huang_wu import paper

SIMULATED = "one plan's risk simulated to 3 digits"


def _table_1() -> None:
    paper.best.cache_clear()
    paper.table_1(seed=1)


def measure() -> Iterator[Result]:
    # Each timing takes a fresh test, which has kept no table and no result.
    lot = paper.case()[0]
    simulated = seconds(lambda: lot.evaluate(units=3, end=2, spread=1).simulate(10**6), 1)
    yield Result(
        "Huang and Wu: best plan, t and ε free",
        seconds(lambda: replace(lot).optimize()),
        SIMULATED,
        simulated,
        at_most=1,
    )
    yield Result(
        "Huang and Wu: Table 1, with its simulations", seconds(_table_1), SIMULATED, simulated, at_most=3
    )

    p = Parameters.checked({"notebook": "das_pradhan"})
    plan = study.lot(p).evaluate(units=3, switch=0.169, end=0.238, threshold=2)
    simulated, three = (
        seconds(lambda: plan.simulate(10**6), 1),
        seconds(lambda: study.best_plans(p, study.lot(p))),
    )
    yield Result("Das and Pradhan: the three best plans", three, SIMULATED, simulated, at_most=2)

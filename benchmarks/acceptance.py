"""Best acceptance plans: the papers' cases, and lots of real size."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks._measure import Result, seconds
from relcore.acceptance import CensoredTest, Gamma, StepStressTest
from relcore.papers.huang_wu import tables as paper
from relcore.parameters import model_of
from relcore.parameters.das_pradhan import Parameters
from relcore.studies.case import Case
from relcore.studies.das_pradhan.facts import best_plans
from relcore.views import Report

SIMULATED = "one plan's risk simulated to 3 digits"

COSTLY = {"prior": Gamma(shape=2, rate=80_000), "loss": (0, 6e9), "time_cost": 4, "rejection_cost": 200_000}
STRESS = {"max_acceleration": 20, "stress_cost": 10}
TWO_STAGES = {"time_cost": 1, "max_acceleration": 5, "stress_cost": 10}
"""With a weaker stress and cheaper time, the best plan uses both stages."""
FIRM = {
    "prior": Gamma(shape=5.3, rate=223_000),
    "loss": (0, 9.1e9),
    "rejection_cost": 229_500,
    "unit_cost": 450,
    "time_cost": 1.1,
}
"""A firm prior and a small best plan, where a search's fixed costs count most."""


def _hybrid(costs: dict) -> Result:
    lot = CensoredTest(**COSTLY | costs)
    return Result(
        f"Hybrid: best plan, of {lot.optimize(failures='best').units} units",
        seconds(lambda: replace(lot).optimize(failures="best")),
        "the best Type-I plan",
        seconds(lambda: replace(lot).optimize()),
        at_most=0.3,
    )


def _step_stress(costs: dict) -> Result:
    lot = StepStressTest(**COSTLY | costs)
    taken = seconds(lot.optimize, 1)
    return Result(
        f"Step-stress: best plan, of {lot.optimize().units} units",
        taken,
        "the best that never raises the stress",
        seconds(lambda: replace(lot).optimize(stress="never"), 1),
        at_most=10,
    )


def _real_sizes() -> Iterator[Result]:
    for costs in FIRM, *({"unit_cost": cost, "time_cost": 2} for cost in (300, 150, 60)):
        yield _hybrid(costs)
    for stress, unit_cost in (STRESS, 150), (STRESS, 15), (TWO_STAGES, 150), (TWO_STAGES, 40):
        yield _step_stress(stress | {"unit_cost": unit_cost})

    lot = StepStressTest(**COSTLY | TWO_STAGES, unit_cost=150)
    for units in 25, 50, 100:
        plan = lot.evaluate(units=units, switch=8000, end=10_000, threshold=units // 4)
        exact = seconds(lambda plan=plan: replace(plan, test=replace(lot)).risk, 1)
        simulated = seconds(lambda plan=plan: plan.simulate(10**5), 1)
        yield Result(
            f"Step-stress: exact risk of {units} units",
            exact,
            "100,000 simulated tests",
            simulated,
            at_most=2,
        )


def _table_1() -> None:
    paper.best.cache_clear()
    paper.table_1(1, Report(model_of("huang_wu").checked({"notebook": "huang_wu"})))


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
    plan = Case(p.changed(units=3, switch=0.169, end=0.238, threshold=2)).plan
    simulated, three = (
        seconds(lambda: plan.simulate(10**6), 1),
        seconds(lambda: best_plans(p, replace(plan.test))),
    )
    yield Result("Das and Pradhan: the three best plans", three, SIMULATED, simulated, at_most=2)
    yield from _real_sizes()

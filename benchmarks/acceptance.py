"""Best acceptance plans: the papers' cases, and lots of real size beside the release."""

import json
from collections.abc import Iterator
from dataclasses import replace

from benchmarks._measure import Result, seconds
from benchmarks._released import RELEASE, ROOT, python, released
from relcore.acceptance import Gamma, StepStressTest
from relcore.papers.huang_wu import tables as paper
from relcore.parameters import model_of
from relcore.parameters.das_pradhan import Parameters
from relcore.studies.case import Case
from relcore.studies.das_pradhan.facts import best_plans
from relcore.views import Report

SIMULATED = "one plan's risk simulated to 3 digits"

SEARCH = """
import json, sys, time
from relcore import acceptance
costs, options = json.loads(sys.argv[1])
kind = acceptance.StepStressTest if "max_acceleration" in costs else acceptance.CensoredTest
start = time.process_time()
plan = kind(**costs | {"prior": acceptance.Gamma(**costs["prior"])}).optimize(**options)
print(json.dumps([plan.units, plan.risk, time.process_time() - start]))
"""
"""Runs under either version, in a process of its own."""
COSTLY = {"prior": {"shape": 2, "rate": 80_000}, "loss": [0, 6e9], "time_cost": 4, "rejection_cost": 200_000}
STRESS = {"max_acceleration": 20, "stress_cost": 10}
TWO_STAGES = {"time_cost": 1, "max_acceleration": 5, "stress_cost": 10}
"""With a weaker stress and cheaper time, the best plan uses both stages."""
FIRM = {
    "prior": {"shape": 5.3, "rate": 223_000},
    "loss": [0, 9.1e9],
    "rejection_cost": 229_500,
    "unit_cost": 450,
    "time_cost": 1.1,
}
"""A firm prior and a small best plan, where a search's fixed costs count most and it gains least on the release."""


def _search(
    name: str, costs: dict, options: dict, beside: Result | None = None, repeats: int = 1
) -> Iterator[Result]:
    """Least CPU time, beside the release's; or, where that would take many minutes, `beside` a smaller lot's."""
    argument = json.dumps([COSTLY | costs, options])
    roots = [ROOT] if beside else [ROOT, released()]
    turns = [[json.loads(python(root, "-c", SEARCH, argument)) for root in roots] for _ in range(repeats)]
    (units, risk, time), *old = (min(runs, key=lambda run: run[2]) for runs in zip(*turns, strict=True))
    what = f"{name}: best plan, of {units} units"
    if beside:
        yield Result(what, time, beside.what, beside.value, at_most=30)
        return
    _, old_risk, old_time = old[0]
    yield Result(what, time, RELEASE, old_time, ratio_at_most=0.1)
    yield Result(f"{what}: its risk", risk, RELEASE, old_risk, unit="", ratio_at_most=1 + 1e-8)


def _real_sizes() -> Iterator[Result]:
    for costs in FIRM, *({"unit_cost": cost, "time_cost": 2} for cost in (300, 150, 60)):
        # A hybrid search is over before the host's speed evens out.
        yield from _search("Hybrid", costs, {"failures": "best"}, repeats=5)
    smallest, risk = _search("Step-stress", STRESS | {"unit_cost": 150}, {"max_units": 30})
    yield from (smallest, risk)
    for costs in STRESS | {"unit_cost": 15}, TWO_STAGES | {"unit_cost": 150}, TWO_STAGES | {"unit_cost": 40}:
        yield from _search("Step-stress", costs, {"max_units": 100}, smallest)

    lot = StepStressTest(**COSTLY | TWO_STAGES | {"prior": Gamma(shape=2, rate=80_000)}, unit_cost=150)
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

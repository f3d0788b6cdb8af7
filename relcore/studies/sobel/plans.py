"""Set the three procedures side by side, and find what each does at given mean lives."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from relcore import selection
from relcore.common import progress
from relcore.common.errors import InputError
from relcore.common.words import show
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies import case as skeleton

Case = skeleton.Case[Parameters, Any]
Plan = selection.FixedPlan | selection.SequentialPlan
NAMES = {
    "no replacement": "Fixed, no replacement (R1)",
    "replacement": "Fixed, replacement (R2)",
    "sequential": "Sequential (R3)",
}
MAX_STATES = 150_000
"""A report simulates a chain larger than this, to stay quick."""
BUDGET = 1.5e8
"""One simulation may do this much work, about 15 seconds' worth. That covers the largest lead that the keys allow."""
_simulated = lru_cache(maxsize=128)(internals.simulate_within)


def other_plan(case: Case, procedure: str) -> Plan | None:
    """Make the study's plan for that procedure. There is none if the units are too few for it."""
    if procedure == case.p.procedure:
        return case.plan
    try:
        return case.changed(procedure=procedure).plan
    except InputError:
        return None


def all_plans(case: Case) -> dict[str, Plan]:
    return {name: plan for name in NAMES if (plan := other_plan(case, name))}


def groups_of(case: Case) -> internals.Groups:
    return internals.groups_of(case.plan, case.log, case.p.names, case.p.guarantee)


def lives_at(p: Parameters, ratio: float) -> list[float]:
    """List the mean lives if one process lasts `ratio` times as long as all the others."""
    return [ratio * p.expected_life, *[p.expected_life] * (p.processes - 1)]


def true_lives(p: Parameters) -> list[float]:
    return p.true_lives or lives_at(p, p.true_ratio or p.ratio)


def outcome(
    p: Parameters, plan: Plan, lives: Sequence[float], most_runs: float = math.inf
) -> selection.Outcome:
    """The outcome is exact where that is possible and quick, and otherwise a `Simulation`."""
    *others, best = sorted(lives)
    if isinstance(plan, selection.FixedPlan):
        if others[0] == others[-1] and not (p.guarantee and plan.replace):
            correct, failures, time = internals.curves(plan, best / others[0]).tolist()
            return selection.Outcome(
                correct_selection=correct,
                expected_failures=failures,
                expected_time=p.guarantee + others[0] * time,
            )
        events = plan.failures * p.processes
    else:
        if not p.guarantee and (p.processes == 2 or internals.chain_states(plan, lives) <= MAX_STATES):
            return plan.outcome(lives)
        events = plan.lead**2 * p.processes
    # About a million events in all keep a simulation near a second.
    runs = int(max(min(1e6 // events, most_runs, 5000), 200))
    return _simulated(BUDGET, plan, tuple(lives), p.guarantee, runs, p.seed)


def outcomes(p: Parameters, found: dict[str, Plan]) -> dict[str, selection.Outcome]:
    return {name: outcome(p, plan, true_lives(p)) for name, plan in found.items()}


def any_simulated(results: Iterable[selection.Outcome]) -> bool:
    return any(isinstance(result, selection.Simulation) for result in results)


def curve(p: Parameters, plan: Plan, ratios: Sequence[float]) -> list[selection.Outcome]:
    # With a guarantee period a simulation keeps a place for every unit, so large tests get fewer runs at each point.
    most_runs = 4e6 / (p.processes * p.units) if p.guarantee else math.inf
    found = []
    for done, ratio in enumerate(ratios):
        progress.report(done / len(ratios), f"trying the plan at a ratio of {show(ratio, 3)}")
        found.append(outcome(p, plan, lives_at(p, ratio), most_runs))
    return found

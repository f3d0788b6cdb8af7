"""To the facts of any lot, a step-stress test adds the best plans of each kind, to set beside it."""

import math
from functools import lru_cache
from typing import Any

from relcore.acceptance import StepStressPlan, StepStressTest
from relcore.acceptance.internals import Stress, unstressed
from relcore.parameters.das_pradhan import Parameters
from relcore.studies.lots import facts as lots
from relcore.studies.lots.tables import searches

NAMES: dict[Stress, str] = {"adaptive": "Adaptive", "always": "Always raised", "never": "Never raised"}
RIVALS: tuple[Stress, ...] = "never", "always"
Plans = dict[Stress, StepStressPlan]


def raises_stress(plan: StepStressPlan) -> bool:
    """Tell whether the plan can spend time at the raised stress, and learn something that matters."""
    return bool(
        plan.threshold and plan.end > plan.switch and 0 < plan.test.required_time(plan.units) < math.inf
    )


def best_plans(p: Parameters, test: StepStressTest) -> Plans:
    """Find the best plan of each kind: of the given units, unless the whole plan is stated."""
    units = None if p.stated else p.units
    return {stress: test.optimize(stress=stress, units=units, max_units=p.max_units) for stress in NAMES}


def rivals(p: Parameters, test: StepStressTest) -> Plans:
    """Return `best_plans`, or none if the report makes no such search. The paper's tables need them."""
    early = (unstressed(test, speed).stop_early(max_units=40) for speed in (1, p.max_acceleration))
    return best_plans(p, test) if p.reproduce or searches(p, early) else {}


@lru_cache(maxsize=2)
def stopping_early(lot: StepStressTest) -> tuple[int, float]:
    """Find the units and the risk of the best plan that stays at normal stress, and stops early."""
    early = unstressed(lot).stop_early()
    return early.units, early.risk + lot.salvage * early.expected_failures


def relative_saving(best: Plans, other: Stress) -> float:
    """Compute the share of the `other` plan's risk that the adaptive plan saves."""
    return 1 - best["adaptive"].risk / best[other].risk if best[other].risk else 0.0


def savings(best: Plans) -> dict[str, float | None]:
    """Each saving is None if there was no search."""
    return {
        f"relative_saving_over_{other}": relative_saving(best, other) if best else None for other in RIVALS
    }


def facts(case: lots.Case) -> lots.Facts:
    lot = case.plan.test
    return lots.facts(
        case, lambda: {"stop_early_risk": stopping_early(lot)[1], **savings(rivals(case.p, lot))}
    )


def results(p: Parameters, found: lots.Facts) -> dict[str, Any]:
    values = found.results() | {"expected_stressed": found.plan.expected_stressed}
    return values | {"posterior_acceleration": found.posterior_acceleration} if found.decision else values

"""To the facts of any lot, a censored test adds the risk of the best plan that stops early."""

from functools import lru_cache
from typing import Any

from relcore.acceptance import CensoredTest, StopEarlyPlan
from relcore.parameters.huang_wu import Parameters
from relcore.studies.lots import facts as lots


@lru_cache(maxsize=2)
def best_of_all(lot: CensoredTest) -> StopEarlyPlan | None:
    """Find the best plan that stops early, which no other can beat. It is known only for a constant failure rate."""
    return lot.stop_early() if lot.shape == 1 else None


def facts(case: lots.Case) -> lots.Facts:
    def comparisons() -> dict[str, Any]:
        best = best_of_all(case.plan.test)
        return {"stop_early_risk": best.risk if best else None}

    return lots.facts(case, comparisons)


def results(p: Parameters, found: lots.Facts) -> dict[str, Any]:
    return found.results() | {"stop_at_failure": found.plan.stop_at_failure}

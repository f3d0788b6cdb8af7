"""The facts of a lot's plan are its figures, what passes, and its two risks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.acceptance import CensoredPlan, StepStressPlan, StopEarlyPlan, internals

Plan = CensoredPlan | StepStressPlan
MOST_LIMITS = 3
"""The summary itself gives up to so many limits on the total time. More are left to a table."""


@dataclass(frozen=True, kw_only=True)
class Risks:
    """The supplier's risk is that of rejecting a good lot, and the buyer's that of accepting a poor one."""

    good_life: float
    poor_life: float
    supplier: float
    buyer: float
    simulated: bool


@dataclass(frozen=True, kw_only=True)
class PlanFacts:
    """This is the plan and what passes. A figure that its kind lacks is None, and so is the error of an exact risk.

    Attributes
    ----------
    earliest_end
        The earliest time at which a unit may be censored.
    sure, possible
        The most failures that pass whenever they come, and the most that can pass; −1 if there are none.
    by_total_time, limits
        Whether the plain sum of the units' times decides; and if so what it must reach, for a few counts of failures.
    clear_time
        For a plan that stops early, the clock time at which a test with no failure accepts.
    accepts_untested, rejection_is_cheap
        Whether the prior alone accepts; and whether rejecting costs no more than accepting even a flawless lot.
    """

    risk: float
    saving: float
    units: int
    switch: float | None
    end: float
    spread: float | None
    threshold: int | None
    acceptance: float
    expected_failures: float
    expected_duration: float
    risk_error: float | None
    earliest_end: float
    expected_stressed: float
    stop_at_failure: int | None
    stops_early: bool
    sure: int
    possible: int
    by_total_time: bool
    limits: Mapping[int, float]
    clear_time: float | None
    accepts_untested: bool
    rejection_is_cheap: bool
    capped: bool
    cut_short: bool

    @property
    def needs_table(self) -> bool:
        """Tell whether the summary alone is too little to follow the plan."""
        return bool(self.end) and (self.stops_early or (self.sure < self.possible and not self.limits))


def plan_facts(plan: Plan, seed: int = 1) -> PlanFacts:
    lot = plan.test
    by_total_time = not plan.threshold if isinstance(plan, StepStressPlan) else plan.test.shape == 1
    limits, clear_time = {}, None
    if isinstance(plan, StopEarlyPlan):
        sure, possible = -1, plan.accept_times.size - 1
        if plan.end:
            limits, clear_time = {0: float(plan.accept_times[0])}, float(plan.accept_times[0]) / plan.units
    else:
        sure, possible = internals.passing(plan)
        if by_total_time and possible - sure <= MOST_LIMITS:
            limits = {count: lot.required_time(count) for count in range(sure + 1, possible + 1)}
    found = internals.figures(plan, seed)
    return PlanFacts(
        risk=found.risk,
        saving=found.saving,
        units=plan.units,
        switch=getattr(plan, "switch", None),
        end=plan.end,
        spread=getattr(plan, "spread", None),
        threshold=getattr(plan, "threshold", None),
        acceptance=found.acceptance,
        expected_failures=found.expected_failures,
        expected_duration=found.expected_duration,
        risk_error=found.error,
        earliest_end=plan.end - getattr(plan, "spread", 0),
        expected_stressed=found.expected_stressed,
        stop_at_failure=getattr(plan, "failures", None),
        stops_early=isinstance(plan, StopEarlyPlan),
        sure=sure,
        possible=possible,
        by_total_time=by_total_time,
        limits=limits,
        clear_time=clear_time,
        accepts_untested=bool(internals.bayes(lot).presumed_good),
        rejection_is_cheap=lot.rejection_cost <= lot.loss[0],
        capped=bool(plan.capped),
        cut_short=bool(plan.cut_short),
    )


def risks_of(plan: Plan, even_life: float | None, seed: int) -> Risks | None:
    if not even_life:
        return None
    poor, good = even_life / 2, 2 * even_life
    if (accepted := internals.chances(plan, np.array([poor, good]), seed)) is None:
        return None
    return Risks(
        good_life=good,
        poor_life=poor,
        supplier=float(1 - accepted[1]),
        buyer=float(accepted[0]),
        simulated=not internals.has_exact_chances(plan),
    )


def plan_results(plan: PlanFacts) -> dict[str, Any]:
    design = "risk", "saving", "units", "switch", "end", "spread", "threshold"
    outcome = "acceptance", "expected_failures", "expected_duration", "risk_error"
    return {name: value for name in design + outcome if (value := getattr(plan, name)) is not None}

"""Work out the facts of a standard test that has been run."""

import math
from dataclasses import dataclass

from relcore.common.words import BILLION
from relcore.demonstration import RequirementDecision
from relcore.requirement import internals
from relcore.studies.failures import log_facts
from relcore.studies.requirement.plans import Case


@dataclass(frozen=True, kw_only=True)
class ResultFacts:
    """These say what the results show.

    Attributes
    ----------
    failures, later_failures, later_trials
        Those that the decision counts; and what the log has after the planned time, or after a sequential test stopped.
    shown, shown_alone, estimate
        The bound that is judged; the bound with no prior; and the likeliest level.
    life_shown
        The age in use at which the results show the required reliability.
    outlived, shown_by_counting
        The units that outlived the mission, and the bound from their count alone.
    reach, reach_in_use
        The greatest age on test, and what that is worth in use.
    more_units, more_time, more_total_time
        Each of these would give a pass that keeps its confidence.
    """

    action: str
    units: int
    failures: int
    later_failures: int
    later_trials: int
    total_time: float | None
    shown: float
    shown_alone: float
    shown_fit: float | None
    estimate: float
    life_shown: float | None
    outlived: int | None
    shown_by_counting: float | None
    reach: float | None
    reach_in_use: float | None
    more_units: int | None
    more_time: float | None
    more_total_time: float | None
    least_shape: float | None
    greatest_shape: float | None
    least_acceleration: float | None


def result_facts(case: Case, decision: RequirementDecision) -> ResultFacts:
    p, plan, log = case.p, case.plan, log_facts(case.log)
    alone = internals.without_prior(decision)
    timed = plan.test_time is not None and bool(p.tested_for or log)
    reach = log.reach if log and timed else None
    # Counts show that a unit lasted the whole time only if one of them did not fail.
    if timed and not log and (p.failed or 0) < decision.units:
        reach = p.tested_for
    trials, failures = decision.units, log.failures if log else decision.failures
    if hasattr(case.log, "trials"):
        trials, failures = int(case.log.trials.sum()), int((case.log.trials - case.log.successes).sum())
    life = None
    if p.reliability and p.mission_time and p.shape and 0 < alone.demonstrated < 1:
        life = p.mission_time * (math.log(p.reliability) / math.log(alone.demonstrated)) ** (1 / p.shape)
    outlived, by_counting = internals.shown_by_counting(decision) or (None, None)
    judged = case.asked.stated
    least_shape = greatest_shape = least_acceleration = None
    if judged and decision.action == "accept":
        least_shape, greatest_shape = internals.turning_shapes(decision)
        least_acceleration = internals.turning_acceleration(decision, plan.acceleration)
    fit = BILLION / decision.demonstrated if decision.demonstrated else math.inf
    return ResultFacts(
        action=decision.action,
        units=decision.units,
        failures=decision.failures,
        later_failures=failures - decision.failures,
        later_trials=trials - decision.units,
        total_time=internals.total_time(decision) if timed and (log or not p.reliability) else None,
        shown=decision.demonstrated,
        shown_alone=alone.demonstrated,
        shown_fit=None if p.reliability else fit,
        estimate=alone.estimate,
        life_shown=life,
        outlived=outlived,
        shown_by_counting=by_counting,
        reach=reach,
        reach_in_use=reach and reach * plan.acceleration,
        more_units=decision.more_units if judged else None,
        more_time=decision.more_time if judged else None,
        more_total_time=internals.more_total_time(decision) if judged and not p.reliability else None,
        least_shape=least_shape,
        greatest_shape=greatest_shape,
        least_acceleration=least_acceleration,
    )

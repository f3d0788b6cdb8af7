"""This module computes every number that the summary of a lot gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from relcore import evidence
from relcore.acceptance import Decision, JointPosterior, internals
from relcore.evidence.assumptions import check_of
from relcore.evidence.checks import doubts, gathered
from relcore.evidence.lives import lives_of
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts
from relcore.studies.lots import checks
from relcore.studies.lots.plans import PlanFacts, Risks, plan_facts, plan_results, risks_of

CONFIDENCE = 0.9
CLOSE = 5e-4
"""Two losses within this share of each other are all but a tie."""


@dataclass(frozen=True, kw_only=True)
class Raised:
    """These failures and this time came after the stress was raised."""

    failures: int
    total_time: float


@dataclass(frozen=True, kw_only=True)
class DecisionFacts:
    """`needed_time` is the total time at which those failures pass, if the plain sum of the times decides."""

    action: str
    accept_loss: float
    reject_loss: float
    is_close: bool
    units_left_early: bool
    remaining: float
    posterior_failure_rate: float
    failures: int
    total_time: float
    raised: Raised | None
    needed_time: float | None


@dataclass(frozen=True, kw_only=True)
class Observed:
    """The log shows this with no prior, before any stress was raised. The lives and `reach_in_use` are in use."""

    failures: int
    total_time: float
    life: float | None
    life_lower: float
    reach: float
    reach_in_use: float


@dataclass(frozen=True, kw_only=True)
class Facts(skeleton.Facts):
    """The last four are None with no log.

    `_comparisons` gives the results of other plans. Only the working needs them, so they are not searched for here.
    """

    plan: PlanFacts
    even_life: float | None
    risks: Risks | None
    prior_life: float
    acceleration: float
    decision: DecisionFacts | None = None
    observed: Observed | None = None
    posterior_acceleration: float | None = None
    margins: Mapping[str, float | None] | None = None
    _comparisons: Callable[[], Mapping[str, Any]] = field(repr=False, compare=False)

    @property
    def raised(self) -> Raised | None:
        return self.decision.raised if self.decision else None

    @property
    def doubts_life(self) -> bool:
        return self.is_doubted("shape")

    def results(self) -> dict[str, Any]:
        return decision_results(self.decision) | plan_results(self.plan) | dict(self._comparisons())


Case: TypeAlias = skeleton.Case[Any, Facts]


def decision_facts(decision: Decision, needed_time: float | None = None) -> DecisionFacts:
    return DecisionFacts(
        action=decision.action,
        accept_loss=decision.accept_loss,
        reject_loss=decision.reject_loss,
        is_close=abs(decision.accept_loss - decision.reject_loss) < CLOSE * decision.reject_loss,
        units_left_early=bool(decision.cautions),
        remaining=decision.remaining,
        posterior_failure_rate=decision.posterior.mean(),
        failures=decision.failures,
        total_time=decision.total_time,
        raised=raised(decision),
        needed_time=needed_time,
    )


def raised(decision: Decision | None) -> Raised | None:
    posterior = decision and decision.posterior
    if not (isinstance(posterior, JointPosterior) and posterior.total_time[1]):
        return None
    return Raised(failures=posterior.failures[1], total_time=posterior.total_time[1])


def at_normal_stress(case: Case) -> Any:
    """Return the log's units, up to the time at which the stress was raised."""
    lives = lives_of(case.log)
    return internals.stages(lives, case.plan.switch)[0] if raised(case.decision) else lives


def _observed(case: Case) -> Observed | None:
    lives, factor = at_normal_stress(case), case.p.acceleration_factor
    if not (lives.time > lives.entry).any():
        return None
    # As in the decision, a failure between two inspections counts at the earlier.
    record = case.log if lives.exact and not raised(case.decision) else lives.at(0)
    seen = evidence.observed_life(record, shape=case.p.life_shape)
    return Observed(
        failures=seen.failures,
        total_time=seen.total_time,
        life=factor * seen.life if seen.failures else None,
        life_lower=factor * seen.lower(CONFIDENCE),
        reach=seen.reach,
        reach_in_use=factor * seen.reach,
    )


def _of_the_log(case: Case, plan: PlanFacts) -> dict[str, Any]:
    decision, needed = case.decision, None
    if case.p.life_shape == 1 and not raised(decision) and not plan.stops_early:
        needed = case.plan.test.required_time(decision.failures)
    found: dict[str, Any] = {
        "log": log_facts(case.log),
        "decision": decision_facts(decision, needed if needed and np.isfinite(needed) else None),
        "observed": _observed(case),
    }
    if isinstance(decision.posterior, JointPosterior):
        found["posterior_acceleration"] = decision.posterior.mean_acceleration()
    if decision.action == "accept":
        margins = internals.margins(case.plan, case.log, case.p.warranty)
        if any(check.name == "shape" for check in doubts(decision.checks)):
            margins["least_acceleration"] = None  # It rests on the life that is doubted.
        found["margins"] = margins
    return found


def facts(case: Case, comparisons: Callable[[], Mapping[str, Any]]) -> Facts:
    p, plan, decision = case.p, case.plan, case.decision
    planned, even_life = plan_facts(plan, p.seed), internals.even_life(plan.test)
    assumed = (
        [checks.unstated_plan(plan, decision, case.log)] if decision and plan.units and not p.stated else []
    )
    found = decision.checks if decision else internals.plan_checks(plan)
    return Facts(
        plan=planned,
        even_life=even_life,
        risks=risks_of(plan, even_life, p.seed),
        prior_life=(plan.test.prior.rate / plan.test.prior.shape) ** (1 / p.life_shape),
        acceleration=p.acceleration_factor,
        checks=gathered([*found, *map(check_of, assumed), checks.read_in_powers(p, plan)]),
        assumptions=(*(decision.assumptions if decision else ()), *assumed),
        advice=tuple(checks.search_advice(plan)),
        _comparisons=comparisons,
        **(_of_the_log(case, planned) if decision else {}),
    )


def decision_results(decision: DecisionFacts | None) -> dict[str, Any]:
    if decision is None:
        return {}
    results = {
        "decision": decision.action,
        "accept_loss": decision.accept_loss,
        "reject_loss": decision.reject_loss,
    }
    if decision.remaining:
        results["remaining"] = decision.remaining
    return results | {"posterior_failure_rate": decision.posterior_failure_rate}

"""The facts hold every number that the summary of a repaired system gives."""

from dataclasses import dataclass
from typing import Any

from relcore import growth
from relcore.evidence.assumptions import Assumption, Opposite, assumed, check_of
from relcore.evidence.checks import Check, doubts
from relcore.growth.internals import Fit, fit_behind
from relcore.parameters.repairs import Parameters
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts
from relcore.studies.repairs.reader import ASSUMED_READING

BETA_CONFIDENCE = 0.95
"""Beta's two-sided bounds match the 5% test of a trend."""


@dataclass(frozen=True, kw_only=True)
class Facts(skeleton.Facts):
    """These are the facts of one system, or of a fleet.

    Attributes
    ----------
    is_example
        Whether there is no log, so that the notebook's made-up one stands in.
    is_clock_assumed
        Whether the log was read as one clock only because its times rise.
    age, mtbf, lower, upper
        The age that is judged, and the MTBF there with its one-sided bounds.
    first_age, last_age, median_age
        The ages that the log covers, and the median of the systems' last readings.
    median_mtbf, average_mtbf
        The MTBF at `median_age`, and the total time over the failures.
    exact
        Whether the bounds are Crow's exact ones.
    fits
        Whether the model is free of doubt. If not, nothing is extrapolated from it.
    """

    is_example: bool
    is_clock_assumed: bool
    systems: int
    failures: int
    total_time: float
    first_age: float
    last_age: float
    median_age: float
    trend: str
    beta: float
    beta_bounds: tuple[float, float]
    beta_confidence: float
    exact: bool
    fits: bool
    age: float
    confidence: float
    mtbf: float
    lower: float
    upper: float
    median_mtbf: float
    average_mtbf: float
    target: float | None
    action: str | None
    time_to_target: float | None
    forecast: growth.Forecast | None


Case = skeleton.Case[Parameters, Facts]


def _law_of(case: Case) -> growth.PowerLaw:
    """With no target, the notebook's decision is the power law itself."""
    return getattr(case.decision, "fit", case.decision)


def fit_of(case: Case) -> Fit:
    return fit_behind(_law_of(case))


def _one_clock(text: str) -> Assumption:
    """Any list rises once it is sorted, so the rows cannot show that they are readings of a clock."""
    return assumed(
        "columns",
        text,
        "a trend",
        [Opposite("If they are separate lives, or times between failures, put in order of size", "nothing")],
        remedy="Confirm that they are running totals.",
        advice="If they are, set cumulative: true.",
        keys=["cumulative"],
        wording="they show {} of a trend",
    )


def _qualified(case: Case) -> tuple[list[Check], list[Assumption]]:
    """Add to the decision's checks and assumptions the reading of the log, where that was our choice."""
    checks = list(case.decision.checks)
    readings = [_one_clock(x.text) for x in checks if x.name == ASSUMED_READING]
    checks += map(check_of, readings)
    return [x for x in checks if x.name != ASSUMED_READING], [*readings, *case.decision.assumptions]


def facts(case: Case) -> Facts:
    p, law, fit = case.p, _law_of(case), fit_of(case)
    judged = None if case.decision is law else case.decision
    confidence = judged.confidence if judged else p.confidence
    checks, assumptions = _qualified(case)
    fits = all(check.name != "model" for check in doubts(checks))
    return Facts(
        is_example=case.log is None,
        is_clock_assumed=any(check.name == ASSUMED_READING for check in case.decision.checks),
        systems=fit.ages.size,
        failures=fit.failures,
        total_time=fit.clocks.total_time,
        first_age=fit.first_age,
        last_age=fit.age,
        median_age=fit.median_age,
        trend=law.trend,
        beta=law.beta,
        beta_bounds=law.beta_bounds(BETA_CONFIDENCE),
        beta_confidence=BETA_CONFIDENCE,
        exact=fit.exact and law.age == fit.age,
        fits=fits,
        age=law.age,
        confidence=confidence,
        mtbf=law.mtbf,
        lower=law.lower(confidence),
        upper=law.upper(confidence),
        median_mtbf=float(fit.mtbf(fit.median_age)),
        average_mtbf=fit.clocks.total_time / fit.failures,
        target=judged.target if judged else None,
        action=judged.action if judged else None,
        time_to_target=law.time_to(judged.target) if judged and fits else None,
        forecast=law.forecast(p.further_time, confidence) if p.further_time and fits else None,
        log=log_facts(case.log),
        checks=tuple(checks),
        assumptions=tuple(assumptions),
    )


def results(p: Parameters, facts: Facts) -> dict[str, Any]:
    found: dict[str, Any] = {"decision": facts.action} if facts.action else {}
    found |= {
        "trend": facts.trend,
        "beta": facts.beta,
        "age": facts.age,
        "mtbf_now": facts.mtbf,
        "mtbf_lower": facts.lower,
        "mtbf_upper": facts.upper,
    }
    if facts.action:
        found["time_to_target"] = facts.time_to_target
    if p.further_time:
        found["expected_failures"] = facts.forecast.expected if facts.forecast else None
    return found

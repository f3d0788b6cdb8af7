"""Every number that the summary of a life study gives."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from relcore import life
from relcore.common.errors import InputError
from relcore.evidence.assumptions import Assumption, check_of
from relcore.evidence.checks import doubt, doubts, gathered
from relcore.parameters.life import Parameters
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts
from relcore.studies.life.groups import Difference, by_group, difference_of, group_checks, ranking_check
from relcore.studies.life.populations import (
    Analysis,
    Bounded,
    Case,
    Population,
    analyses,
    bounded,
    population,
)

LifePlan = life.LifePlan
EXAMPLE = {"scale": 10_000.0, "test_time": 8000.0, "precision": 2.0}
"""This is the plan of a study that has no log and no guesses."""
ORDER = "accept", "continue", "reject"
"""The decision on several groups is that on the worst."""


@dataclass(frozen=True, kw_only=True)
class StressFacts:
    name: str
    model: str
    unit: str
    unit_stated: bool
    use: float
    lowest: float
    highest: float
    effect: Bounded


@dataclass(frozen=True, kw_only=True)
class Facts(skeleton.Facts):
    """A study has a `plan`, or `populations`; or neither, if its stresses cannot be fitted.

    Attributes
    ----------
    reason
        Why the stresses cannot be fitted, or the groups compared.
    counted
        What a log that contradicts its fit shows with no distribution.
    extrapolation, law_margin
        The life in use over that at the mildest stress with a failure; and a pass's bound on it over the mission.
    """

    plan: LifePlan | None = None
    is_example: bool = False
    failures_expected: float = 0
    populations: tuple[Population, ...] = ()
    reason: str = ""
    action: str | None = None
    counted: Population | None = None
    difference: Difference | None = None
    stresses: tuple[StressFacts, ...] = ()
    extrapolation: float | None = None
    law_margin: float | None = None


def completed(case: Case) -> Parameters:
    p = case.asked
    if case.log is not None or p.scale:
        return p
    spread = {"sigma": 0.5} if p.distribution == "lognormal" else {"shape": 2.0}
    return p.changed(**EXAMPLE, **spread, groups=None)


def _judged(p: Parameters, found: Analysis) -> tuple[str | None, Sequence[Assumption]]:
    asked: dict[str, Any] = {
        "reliability": p.surviving,
        "mission_time": p.mission_time,
        "confidence": p.confidence,
    }
    if not p.required:
        return None, found.assumptions(**asked)
    decision = found.decide(**asked)
    return decision.action, decision.assumptions


def _stress_facts(p: Parameters, stress: life.Stress) -> StressFacts:
    return StressFacts(
        name=stress.name,
        model=stress.model,
        unit=stress.unit,
        unit_stated=stress.unit_stated,
        use=stress.use,
        lowest=stress.levels[0],
        highest=stress.levels[-1],
        effect=bounded(stress.effect, p.confidence),
    )


def _advice(p: Parameters, populations: Sequence[Population]) -> tuple[str, ...]:
    advice = []
    if any(x.reason for x in populations) and not p.known_shape:
        advice.append("If the Weibull shape is known from other evidence, set shape, with no scale.")
    if p.known_shape and not any(x.reason for x in populations):
        advice.append("To judge this log at the stated shape, and not by its fit, use notebook: requirement.")
    if p.mission_time and not p.reliability:
        advice.append("To judge a requirement at mission_time, set reliability too.")
    return tuple(advice)


def log_as_used(case: Case) -> Any:
    """Give the log, whose echo names the columns that the fit takes up."""
    log = case.log
    for name in [case.p.groups] if case.p.groups else case.p.stress or ():
        with suppress(InputError):  # Stations are no column, and the fit itself refuses a wrong name.
            log = log and log.using(name)
    return log


def facts(case: Case) -> Facts:
    p, found, log = case.p, case.decision, log_facts(case.log)
    if found is None:
        return Facts(
            plan=case.plan,
            is_example=not case.asked.scale,
            failures_expected=sum(case.plan.failures),
            checks=case.plan.checks,
        )
    if isinstance(found, life.NoFit):
        text = "No stress law can be fitted to this log. It takes several failures at two levels, sooner at the higher."
        checks = [*case.log.using(*p.stress or ()).checks, doubt("model", text)]
        return Facts(
            reason=str(found), action="continue" if p.required else None, log=log, checks=gathered(checks)
        )
    checks = group_checks(p, found) if isinstance(found, life.Comparison) else list(found.checks)
    judged = {name: _judged(p, analysis) for name, analysis in analyses(case).items()}
    populations = [
        population(p, analysis, name, judged[name][0]) for name, analysis in analyses(case).items()
    ]
    checks += by_group({name: [check_of(x) for x in own if not x.holds] for name, (_, own) in judged.items()})
    # What is doubted of any group is not listed as holding.
    assumptions = sorted((x for _, own in judged.values() for x in own), key=lambda x: not x.holds)
    common = Facts(
        populations=tuple(populations),
        action=max((str(x.action) for x in populations), key=ORDER.index) if p.required else None,
        log=log,
        checks=gathered(checks),
        assumptions=tuple({x.text: x for x in assumptions}.values()),
        advice=_advice(p, populations),
    )
    if isinstance(found, life.Comparison):
        difference = None if found.reason else difference_of(p, found)
        all_checks = gathered([*checks, ranking_check(case, difference)])
        return replace(common, reason=found.reason, difference=difference, checks=all_checks)
    if p.stress:
        passed = common.action == "accept" and p.mission_time
        return replace(
            common,
            stresses=tuple(_stress_facts(p, stress) for stress in found.stresses),
            extrapolation=found.extrapolation,
            law_margin=populations[0].life.lower / passed if passed else None,
        )
    if any(check.name == "model" for check in doubts(found.checks)):
        return replace(common, counted=population(p, life.limits(case.log)))
    return common

"""The facts hold every number that the summary of a life study gives. The results are the headline ones."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from relcore import life
from relcore.common.acceleration import EFFECTS
from relcore.common.errors import InputError
from relcore.evidence.assumptions import Assumption, check_of
from relcore.evidence.checks import doubt, doubts, gathered
from relcore.life.internals import bound_assumptions, conditions_of
from relcore.parameters.life import Parameters
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts
from relcore.studies.life.populations import (
    Analysis,
    Bounded,
    Case,
    Difference,
    Population,
    analyses,
    bounded,
    by_group,
    difference_of,
    group_checks,
    population,
    ranking_check,
    reach_check,
)

LifePlan = life.LifePlan
EXAMPLE = {"scale": 10_000.0, "test_time": 8000.0, "precision": 2.0}
"""This is the plan of a study that has no log and no guesses."""
ORDER = "accept", "continue", "reject"
"""The decision on several groups is that on the worst."""


@dataclass(frozen=True, kw_only=True)
class StressFacts:
    """A stress has a `unit` only under the Arrhenius law, and it is stated if the column's name gives it."""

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
        return None, bound_assumptions(found, **asked)
    decision = found.decide(**asked)
    return decision.action, decision.assumptions


def _stress_facts(p: Parameters, fit: life.LifeFit) -> Iterator[StressFacts]:
    conditions = conditions_of(fit)
    for law, levels in zip(conditions.laws, conditions.stresses.T, strict=True):
        yield StressFacts(
            name=law.name,
            model=law.model,
            unit=law.unit,
            unit_stated=bool(law.stated_unit),
            use=law.use,
            lowest=float(levels.min()),
            highest=float(levels.max()),
            effect=bounded(fit.effects[law.name], p.confidence),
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
        try:
            difference = difference_of(p, found)
        except life.NoFit as reason:
            return replace(common, reason=str(reason))
        of_ranking = ranking_check(case, difference), reach_check(populations, difference)
        return replace(common, difference=difference, checks=gathered([*checks, *of_ranking]))
    if p.stress:
        passed = common.action == "accept" and p.mission_time
        return replace(
            common,
            stresses=tuple(_stress_facts(p, found)),
            extrapolation=found.extrapolation,
            law_margin=populations[0].life.lower / passed if passed else None,
        )
    if any(check.name == "model" for check in doubts(found.checks)):
        return replace(common, counted=population(p, life.limits(case.log)))
    return common


def _of_population(p: Parameters, found: Population) -> dict[str, Any]:
    numbers = {
        "life": found.life.value,
        "life_lower": found.life.lower,
        "life_upper": found.life.upper,
        "sigma" if p.distribution == "lognormal" else "shape": found.spread.value if found.spread else None,
        "scale": found.scale,
        "units": found.units,
        "failures": found.failures,
    }
    if p.mission_time and found.reliability:
        numbers |= {"reliability": found.reliability.value, "reliability_lower": found.reliability.lower}
    return numbers


def results(p: Parameters, facts: Facts) -> dict[str, Any]:
    """With groups, each number is a mapping by group. So is the effect of two stresses under one law, by column."""
    if plan := facts.plan:
        keys = ["units", "life", "precision", "real_precision", "chance_no_fit"]
        if p.stress:
            keys += ["stresses", "allocation"]
        return {key: getattr(plan, key) for key in keys}
    found: dict[str, Any] = {"decision": facts.action} if facts.action else {}
    found |= {"life": None, "life_lower": None}
    by_name = {x.name: _of_population(p, x) for x in facts.populations}
    for key in next(iter(by_name.values()), ()):
        found[key] = {name: x.get(key) for name, x in by_name.items()} if p.groups else by_name[""][key]
    if difference := facts.difference:
        found["p_value"] = difference.p_value
        found["ratio"] = {name: x.value for name, x in difference.ratios.items()}
        found["ratio_lower"] = {name: x.lower for name, x in difference.ratios.items()}
        found["ratio_upper"] = {name: x.upper for name, x in difference.ratios.items()}
    for stress in facts.stresses:
        alike = {x.name: x.effect.value for x in facts.stresses if x.model == stress.model}
        found[EFFECTS[stress.model]] = alike if len(alike) > 1 else stress.effect.value
        found["extrapolation"] = facts.extrapolation
    return found

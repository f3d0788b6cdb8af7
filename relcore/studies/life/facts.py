"""Every number that the summary of a life study gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from relcore import life
from relcore.common.words import isolate
from relcore.evidence.assumptions import Assumption, Opposite, assumed, check_of, some_names, turning_point
from relcore.evidence.checks import REAL_SHAPES, Check, doubt, doubts, gathered
from relcore.parameters.life import Parameters
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts

Case = skeleton.Case[Parameters, Any]
LifePlan = life.LifePlan
Analysis = life.LifeFit | life.Limits
EXAMPLE = {"scale": 10_000.0, "test_time": 8000.0, "precision": 2.0}
"""The plan of a study that has no log and no guesses."""
MOST_DOUBTS = 2
ORDER = "accept", "continue", "reject"
"""The decision on several groups is that on the worst."""


@dataclass(frozen=True)
class Bounded:
    """An estimate, NaN if there is none, and its bounds."""

    value: float
    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class Population:
    """What the log shows of all its units, or of the group with that `name`. With stresses, it is for use.

    Attributes
    ----------
    reason
        Why there is no fit; empty if there is one.
    reliability, age
        At the mission time; or, if a log with no fit shows no life, at the greatest age seen.
    spread
        The fitted Weibull shape, or the lognormal's sigma.
    least_shape, greatest_shape
        Where a pass at a known shape turns.
    """

    name: str
    units: int
    failures: int
    reason: str
    reach: float
    life: Bounded
    age: float | None
    reliability: Bounded | None
    spread: Bounded | None
    scale: float | None
    action: str | None
    least_shape: float | None
    greatest_shape: float | None


@dataclass(frozen=True, kw_only=True)
class StressFacts:
    name: str
    model: str
    unit: str
    use: float
    lowest: float
    highest: float
    effect: Bounded


@dataclass(frozen=True, kw_only=True)
class Difference:
    """Each other group's life over that of the first, with two-sided bounds.

    If the shapes differ, these are ratios of the reported life in the groups' own fits, and there is no `p_value`.
    `one_in` is its inverse.
    """

    groups: int
    shapes_differ: bool
    ratios: dict[str, Bounded]
    p_value: float | None
    one_in: float | None
    shown: bool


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


def bounded(estimate: life.Estimate, confidence: float) -> Bounded:
    return Bounded(estimate.value, estimate.lower(confidence), estimate.upper(confidence))


def analyses(case: Case) -> dict[str, Analysis]:
    """By the name of the group, which is empty if there are no groups."""
    found = case.decision
    if isinstance(found, life.Comparison):
        return found.fits
    return {"": found} if isinstance(found, Analysis) else {}


def _turning_shapes(p: Parameters, found: life.Limits, shape: float) -> list[float | None]:
    def holds(other: float) -> bool:
        return replace(found, shape=other).reliability(p.mission_time or 0).lower(p.confidence) >= p.surviving

    ends = min(REAL_SHAPES[0], shape), max(REAL_SHAPES[1], shape)
    return [turning_point(holds, shape, end) for end in ends]


def population(p: Parameters, found: Analysis, name: str = "", action: str | None = None) -> Population:
    age, spread, scale, least, greatest = p.mission_time, None, None, None, None
    if isinstance(found, life.LifeFit):
        spread = bounded(
            found.parameters["shape" if found.distribution == "weibull" else "sigma"], p.confidence
        )
        scale = found.scale
    else:
        if not age and found.reach and not found.life(p.surviving).lower(p.confidence):
            age = found.reach
        if found.shape and action == "accept":
            least, greatest = _turning_shapes(p, found, found.shape)
    return Population(
        name=name,
        units=found.units,
        failures=found.failures,
        reason=getattr(found, "reason", ""),
        reach=found.reach,
        life=bounded(found.life(p.surviving), p.confidence),
        age=age,
        reliability=bounded(found.reliability(age), p.confidence) if age else None,
        spread=spread,
        scale=scale,
        action=action,
        least_shape=least,
        greatest_shape=greatest,
    )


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


def _difference(p: Parameters, comparison: life.Comparison) -> Difference:
    first, *others = comparison.fits
    two_sided = (1 + p.confidence) / 2
    if comparison.shapes_differ:
        fitted = [name for name, found in comparison.fits.items() if isinstance(found, life.LifeFit)]
        pairs = [name for name in others if name in fitted and first in fitted]
        ratios = {x: bounded(comparison.ratio(x, first, reliability=p.surviving), two_sided) for x in pairs}
        p_value, shown = None, len(others) == 1 and any(not x.lower <= 1 <= x.upper for x in ratios.values())
    else:
        ratios = {name: bounded(comparison.ratio(name, first), two_sided) for name in others}
        p_value, shown = comparison.p_value, comparison.p_value < 1 - p.confidence
    return Difference(
        groups=len(comparison.fits),
        shapes_differ=comparison.shapes_differ,
        ratios=ratios,
        p_value=p_value,
        one_in=1 / p_value if p_value else None,
        shown=shown,
    )


def _ranking(difference: Difference | None) -> str:
    if difference is None or not difference.shown:
        return "no difference is shown"
    (ratio, *others) = difference.ratios.values()
    return (
        "the lives differ" if others else f"the {'second' if ratio.lower > 1 else 'first'} group lasts longer"
    )


def _ranking_check(case: Case, difference: Difference | None) -> Check | None:
    """Whether a difference that the assumed Weibull life shows is there under a lognormal one."""
    if case.p.distribution or difference is None or not difference.shown:
        return None
    other = case.changed(distribution="lognormal", shape=None)
    ranking = _ranking(None if other.decision.reason else _difference(other.p, other.decision))
    assumption = assumed(
        "model",
        "The groups are compared as Weibull lives.",
        _ranking(difference),
        [Opposite("As lognormal ones", ranking)],
        remedy="Test further, or show from other evidence which distribution holds.",
        advice="If you know, set distribution.",
        wording="{}",
    )
    return None if assumption.holds else check_of(assumption)


def _by_group(checks: Mapping[str, Sequence[Check]]) -> list[Check]:
    """The groups' own checks. A doubt names its group; after the first few of a kind, they are only listed."""
    found = [check for own in checks.values() for check in own if check.status != "doubt"]
    for kind in {check.name: None for own in checks.values() for check in doubts(own)}:
        doubted = {name: x for name, own in checks.items() for x in doubts(gathered(own)) if x.name == kind}
        for name, check in list(doubted.items())[:MOST_DOUBTS]:
            found.append(replace(check, text=f"{isolate(name)}: {check.text}") if name else check)
        if rest := list(doubted)[MOST_DOUBTS:]:
            found.append(doubt(kind, f"There are such doubts of {some_names(rest)} too."))
    return found


def _group_checks(p: Parameters, comparison: life.Comparison) -> list[Check]:
    """Groups of unlike shapes are checked one by one. They need no one ratio if the user said which life matters."""
    checks = list(comparison.checks)
    if comparison.shapes_differ and p.reliability:
        checks = [check for check in checks if check.name != "model"]
    kinds = ("shape", "model") if comparison.shapes_differ else ("shape",)
    own = {name: [x for x in found.checks if x.name in kinds] for name, found in comparison.fits.items()}
    return checks + _by_group(own)


def _stress_facts(p: Parameters, stress: life.Stress) -> StressFacts:
    return StressFacts(
        name=stress.name,
        model=stress.model,
        unit=stress.unit,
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
    checks = _group_checks(p, found) if isinstance(found, life.Comparison) else list(found.checks)
    judged = {name: _judged(p, analysis) for name, analysis in analyses(case).items()}
    populations = [
        population(p, analysis, name, judged[name][0]) for name, analysis in analyses(case).items()
    ]
    checks += _by_group(
        {name: [check_of(x) for x in own if not x.holds] for name, (_, own) in judged.items()}
    )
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
        difference = None if found.reason else _difference(p, found)
        all_checks = gathered([*checks, _ranking_check(case, difference)])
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

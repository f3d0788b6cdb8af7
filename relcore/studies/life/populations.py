"""A population is all of a log's units, or one group. These are the facts of each, and of their comparison."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from relcore import life
from relcore.common.words import isolate, some_names, timed
from relcore.evidence.assumptions import Opposite, assumed, check_of, turning_point
from relcore.evidence.checks import Check, doubt, doubts, gathered, prefixed
from relcore.evidence.shape import REAL_SHAPES
from relcore.parameters.life import Parameters
from relcore.studies import case as skeleton

MOST_DOUBTS = 2
NO_DIFFERENCE = "no difference is shown"
Case = skeleton.Case[Parameters, Any]
Analysis = life.LifeFit | life.Limits


@dataclass(frozen=True)
class Bounded:
    """This is an estimate, NaN if there is none, and its bounds."""

    value: float
    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class Population:
    """This says what the log shows of all its units, or of the group with that `name`. With stresses, it is for use.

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


def bounded(estimate: life.Estimate, confidence: float) -> Bounded:
    return Bounded(estimate.value, estimate.lower(confidence), estimate.upper(confidence))


def analyses(case: Case) -> dict[str, Analysis]:
    """Map each analysis to its group's name, which is empty if there are no groups."""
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
        key = "shape" if found.distribution == "weibull" else "sigma"
        spread, scale = bounded(found.parameters[key], p.confidence), found.scale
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


@dataclass(frozen=True, kw_only=True)
class Difference:
    """The `ratios` are each other group's life over that of the first, with two-sided bounds.

    If the shapes differ, these are ratios of the reported life in the groups' own fits, and there is no `p_value`.
    `one_in` is its inverse.
    """

    groups: int
    shapes_differ: bool
    ratios: dict[str, Bounded]
    p_value: float | None
    one_in: float | None
    shown: bool


def difference_of(p: Parameters, comparison: life.Comparison) -> Difference:
    """Compare the groups. This raises `NoFit` if together they fix no shape."""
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


def _ranking(difference: Difference) -> str:
    if not difference.shown:
        return NO_DIFFERENCE
    (ratio, *others) = difference.ratios.values()
    return (
        "the lives differ" if others else f"the {'second' if ratio.lower > 1 else 'first'} group lasts longer"
    )


def ranking_check(case: Case, difference: Difference) -> Check | None:
    """Tell whether a difference that the assumed Weibull life shows is there under a lognormal one."""
    if case.p.distribution or not difference.shown:
        return None
    other = case.changed(distribution="lognormal", shape=None)
    ranking = NO_DIFFERENCE
    with suppress(life.NoFit):
        ranking = _ranking(difference_of(other.p, other.decision))
    assumption = assumed(
        "model",
        "The groups are compared as Weibull lives.",
        _ranking(difference),
        [Opposite("As lognormal ones", ranking)],
        remedy="Test further, or show from other evidence which distribution holds.",
        advice="If you know, set distribution.",
        keys=["distribution"],
        wording="{}",
    )
    return None if assumption.holds else check_of(assumption)


def reach_check(populations: Sequence[Population], difference: Difference) -> Check | None:
    """Doubt that one of two groups lasts longer at every age, if it was tested for under half as long as the other."""
    if not difference.shown or difference.shapes_differ or difference.groups > 2:
        return None
    (ratio,) = difference.ratios.values()
    worse, better = populations if ratio.lower > 1 else reversed(populations)
    if 2 * better.reach >= worse.reach:
        return None
    return doubt(
        "design",
        f"No unit of {isolate(better.name)} was seen beyond an age of {timed(better.reach)}, while "
        f"{isolate(worse.name)} ran to {timed(worse.reach)}. Its longer life rests on the two sharing one pattern of "
        "failure: if it wears out later, it may be the worse. Test it for as long.",
    )


def by_group(checks: Mapping[str, Sequence[Check]]) -> list[Check]:
    """Give the groups' own checks. A doubt names its group; after the first few of a kind, they are only listed."""
    found = [check for own in checks.values() for check in own if check.status != "doubt"]
    for kind in {check.name: None for own in checks.values() for check in doubts(own)}:
        doubted = {name: x for name, own in checks.items() for x in doubts(gathered(own)) if x.name == kind}
        for name, check in list(doubted.items())[:MOST_DOUBTS]:
            found.append(prefixed(f"{isolate(name)}:", check) if name else check)
        if rest := list(doubted)[MOST_DOUBTS:]:
            found.append(doubt(kind, f"There are such doubts of {some_names(rest)} too."))
    return found


def group_checks(p: Parameters, comparison: life.Comparison) -> list[Check]:
    """Groups of unlike shapes are checked one by one. They need no one ratio if the user said which life matters."""
    checks = list(comparison.checks)
    if comparison.shapes_differ and p.reliability:
        checks = [check for check in checks if check.name != "model"]
    kinds = ("shape", "model") if comparison.shapes_differ else ("shape",)
    own = {name: [x for x in found.checks if x.name in kinds] for name, found in comparison.fits.items()}
    return checks + by_group(own)

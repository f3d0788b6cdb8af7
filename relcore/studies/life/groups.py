"""The facts and the checks of groups side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relcore import life
from relcore.common.words import isolate, some_names
from relcore.evidence.assumptions import Opposite, assumed, check_of
from relcore.evidence.checks import Check, doubt, doubts, gathered, prefixed
from relcore.parameters.life import Parameters
from relcore.studies.life.populations import Bounded, Case, bounded

MOST_DOUBTS = 2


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


def difference_of(p: Parameters, comparison: life.Comparison) -> Difference:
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


def ranking_check(case: Case, difference: Difference | None) -> Check | None:
    """Tell whether a difference that the assumed Weibull life shows is there under a lognormal one."""
    if case.p.distribution or difference is None or not difference.shown:
        return None
    other = case.changed(distribution="lognormal", shape=None)
    ranking = _ranking(None if other.decision.reason else difference_of(other.p, other.decision))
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

"""Levels, times and tests in words. Each number is rounded to the safe side: a time up, and what is shown down.

A *level* is how good a product is, in the terms that a plan takes: a reliability or an MTBF.
"""

import math
from collections.abc import Callable
from typing import TypeGuard

from relcore.common.words import isolate, percent, plural, rounded, show
from relcore.demonstration import MtbfTest, PassFailPlan
from relcore.parameters.requirement import Parameters
from relcore.views.requirement.study import BILLION, Plan
from relcore.views.words import in_days

NOISE = 1e-6
"""Of the last digit shown. A number this near to a round one is that number."""


def up(x: float) -> int:
    return math.ceil(x - NOISE)


def down(x: float) -> int:
    return math.floor(x + NOISE)


def number(x: float, way: Callable[[float], int] = round) -> str:
    return f"{rounded(x, way):,.0f}" if 1e4 <= x < 1e15 else show(float(rounded(x, way)))


def time(p: Parameters, value: float, way: Callable[[float], int] = up) -> str:
    return f"{number(value, way)} {isolate(p.time_unit)}"


def calendar(p: Parameters, value: float) -> str:
    return time(p, value) + in_days(p, value)


def share(reliability: float, way: Callable[[float], int] = down) -> str:
    """A percentage with three figures of the share that fails."""
    if not 0 < reliability < 1:
        return percent(reliability)
    decimals = min(max(-math.floor(math.log10(1 - reliability) + NOISE), 1), 10)
    return percent(way(reliability * 10 ** (decimals + 2)) / 10 ** (decimals + 2), decimals)


def fit(mtbf: float) -> str:
    return f"{number(BILLION / mtbf, up)} FIT" if mtbf else "no limit on the FIT rate"


def level(p: Parameters, value: float) -> str:
    """A reliability or an MTBF in the requirement's own terms, with no word of the mission."""
    if p.reliability:
        return f"{share(value)} reliability"
    return fit(value) if p.fit else f"an MTBF of {time(p, value, down)}"


def in_full(p: Parameters, value: float | None = None) -> str:
    """`level` with its mission. With no value, the requirement as it was given."""
    if value is not None:
        words = "at most " * bool(p.fit and value) + level(p, value)
    elif p.reliability:
        words = f"{percent(p.reliability, 10)} reliability"
    else:
        words = f"{p.fit:,.10g} FIT" if p.fit else f"an MTBF of {p.mtbf:,.15g} {isolate(p.time_unit)}"
    return f"{words} at {p.mission_time:,.15g} {isolate(p.time_unit)}" if p.mission_time else words


def confidence(p: Parameters) -> str:
    return f"{percent(p.confidence, 4)} {'probability, given the prior' if p.prior else 'confidence'}"


def things(p: Parameters, count: int, adjective: str = "") -> str:
    """So many trials, or units."""
    noun = "trial" if p.reliability and not p.mission_time else "unit"
    return plural(count, f"{adjective} {noun}".strip())


def is_sequential(plan: Plan) -> TypeGuard[PassFailPlan]:
    return isinstance(plan, PassFailPlan) and plan.sequential


def test(p: Parameters, plan: Plan) -> str:
    """What is run, to follow the word "run"."""
    if isinstance(plan, MtbfTest) and not (p.units or p.test_time) and plan.units == 1:
        return f"any number of units for {time(p, plan.total_time)} in all"
    count = f"{'up to ' * is_sequential(plan)}{things(p, plan.units)}"
    if plan.test_time is None:
        return count
    return f"{count} for {time(p, plan.test_time)}{' each' * (plan.units > 1)}"


def sentences(*parts: str) -> str:
    """Each part that is not empty, with a capital and a full stop."""
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts if part)

"""Put levels, times and tests into words. Each number is rounded to the safe side: a time up, and what is shown down.

A level is a reliability or an MTBF, whichever is required.
"""

import math
from collections.abc import Callable

from relcore.common.words import BILLION, isolate, percent, plural
from relcore.parameters.requirement import Parameters
from relcore.studies.requirement.facts import Size
from relcore.studies.words import NOISE, down, in_days, number, rounded_time, up


def calendar(p: Parameters, value: float) -> str:
    return rounded_time(p, value) + in_days(p, value)


def share(reliability: float, way: Callable[[float], int] = down) -> str:
    """Write a percentage with three figures of the share that fails."""
    if not 0 < reliability < 1:
        return percent(reliability)
    decimals = min(max(-math.floor(math.log10(1 - reliability) + NOISE), 1), 10)
    return percent(way(reliability * 10 ** (decimals + 2)) / 10 ** (decimals + 2), decimals)


def fit(mtbf: float) -> str:
    return f"{number(BILLION / mtbf, up)} FIT" if mtbf else "no limit on the FIT rate"


def level(p: Parameters, value: float) -> str:
    """Word a reliability or an MTBF in the requirement's own terms, with no word of the mission."""
    if p.reliability:
        return f"{share(value)} reliability"
    if p.fit:
        return fit(value)
    # Five figures are plenty, unless fewer would put a bound that meets the requirement below it.
    step = 10 ** max(len(f"{value:.0f}") - 5, 0) if math.isfinite(value) else 1
    plain = down(value / step) * step if step > 1 else value
    return f"an MTBF of {rounded_time(p, value if plain < (p.mtbf or 0) <= value else plain, down)}"


def figure(p: Parameters) -> str:
    """Write the requirement as it was given, as a bare figure."""
    if p.reliability:
        return percent(p.reliability, 10)
    return f"{p.fit:,.10g} FIT" if p.fit else f"{p.mtbf:,.15g} {isolate(p.time_unit)}"


def in_full(p: Parameters, value: float | None = None) -> str:
    """Word a level with its mission or, if no value is passed, the requirement as it was given."""
    if value is not None:
        words = f"at most {level(p, value)}" if p.fit and value else level(p, value)
    elif p.reliability:
        words = f"{figure(p)} reliability"
    else:
        words = figure(p) if p.fit else f"an MTBF of {figure(p)}"
    return f"{words} at {p.mission_time:,.15g} {isolate(p.time_unit)}" if p.mission_time else words


def confidence(p: Parameters) -> str:
    return f"{percent(p.confidence, 4)} {'probability, given the prior' if p.prior else 'confidence'}"


def things(p: Parameters, count: int, adjective: str = "") -> str:
    """Count trials if there is no mission time, and otherwise units."""
    noun = "trial" if p.reliability and not p.mission_time else "unit"
    return plural(count, f"{adjective} {noun}".strip())


def test(p: Parameters, size: Size) -> str:
    """Say what is run, to follow the word "run"."""
    if size.total_time is not None and not (p.units or p.test_time) and size.units == 1:
        return f"any number of units for {rounded_time(p, size.total_time)} in all"
    count = f"up to {things(p, size.units)}" if size.sequential else things(p, size.units)
    if size.test_time is None:
        return count
    return f"{count} for {rounded_time(p, size.test_time)}{' each' if size.units > 1 else ''}"

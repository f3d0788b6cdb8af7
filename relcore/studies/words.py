"""Several notebooks share these phrases."""

import math
from collections.abc import Callable, Mapping

from relcore.common.words import HOURS, failure_count, isolate, rounded, show, significant
from relcore.parameters import Study

SIMULATED = " Some figures here are simulated."
NOISE = 1e-6
"""A number within this share of its last digit from a round number counts as that number."""
GLOSSARY = {
    "Confidence": "a product that just misses a figure shown with 90% confidence gives so good a result at most 1 time "
    "in 10.",
    "Weibull shape": "how the failure rate changes with age: 1 is constant, above 1 is wear-out, and below 1 early "
    "defects.",
    "B life": "the age by which that percentage of units has failed.",
    "MTBF": "mean time between failures.",
    "Beta": "how the rate of failures changes as a system runs on: 1 is steady, below 1 is improving, and above 1 is "
    "getting worse.",
    "FIT": "failures per billion hours in use.",
    "Mean life": "the average age at failure.",
    "Characteristic life": "the age by which 63% of units have failed.",
    "Sigma": "how widely lognormal lives spread: the standard deviation of the logarithm of life.",
    "Activation energy": "how strongly heat shortens life, in electronvolts (eV).",
    "Factor": "within a factor of 2 means an interval from about half the estimate to twice it.",
    "Acceleration factor": "the time in use that one unit of time on test is worth.",
    "Prior": "what was believed before the test, counted as if it were earlier results.",
    "Stage": "a round of trials on one version of the product. Fixes are made between stages.",
    "Process": "one of the suppliers, designs or ways of making a unit that are compared.",
    "Station": "a place on the test bench. It holds one unit at a time.",
}
"""A summary explains its terms so, in its small print."""


def time(p: Study, value: float, digits: int = 4) -> str:
    return f"{show(value, digits)} {isolate(p.time_unit)}"


def up(x: float) -> int:
    return math.ceil(x - NOISE)


def down(x: float) -> int:
    return math.floor(x + NOISE)


def number(x: float, way: Callable[[float], int] = round) -> str:
    return f"{rounded(x, way):,.0f}" if 1e4 <= x < 1e15 else show(float(rounded(x, way)))


def rounded_time(p: Study, value: float, way: Callable[[float], int] = up) -> str:
    """A time is rounded up by default, so that a test which runs for the time shown is long enough."""
    return f"{number(value, way)} {isolate(p.time_unit)}"


def roughly(p: Study, value: float) -> str:
    """An expected time or an estimated life deserves three figures at most."""
    return time(p, significant(value, 3))


def age_reached(p: Study, on_test: float, in_use: float) -> str:
    if in_use == on_test:
        return time(p, on_test)
    return f"{time(p, on_test)} on test, worth {time(p, in_use)} in use"


def in_days(p: Study, value: float) -> str:
    """Convert three days or more, if given in hours, to a remark such as " (52 days around the clock)"."""
    days = value / 24
    if p.time_unit.lower() not in HOURS or days < 3:
        return ""
    span = f"{show(days, 2)} days" if days < 730 else f"{show(round(days / 365.25, 1))} years"
    return f" ({span} around the clock)"


def allowance(failures: int) -> str:
    return f"at most {failure_count(failures)}" if failures else "no failure"


def two_risks(poor_passes: str, good_fails: str) -> str:
    """Each argument is a clause that ends in a percentage."""
    return (
        f"{poor_passes} of the time (the customer's risk), and {good_fails} of the time (the supplier's risk)"
    )


def sentences(*parts: str) -> str:
    """Join the parts that are not empty, each with a capital and a full stop."""
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts if part)


def terms_used(is_used: Mapping[str, object]) -> list[str]:
    """Pick the terms of the glossary that a page needs."""
    return [term for term in is_used if is_used[term]]


def shortened(name: str, room: int) -> str:
    """Cut a user's name for something to `room` characters, for a chart."""
    return isolate(name if len(name) <= room else name[: room - 1] + "…")


def conduct(p: Study) -> list[str]:
    """List what the user says of how the test was run."""
    told = []
    if p.replaced is not None:
        told.append(f"Failed units were {'replaced or repaired' if p.replaced else 'not replaced'}.")
    if p.ended_at_failure is not None:
        end = "stop at its last failure" if p.ended_at_failure else "end at a fixed time"
        told.append(f"The test was set beforehand to {end}.")
    return told


def margin(least_shape: float | None, greatest_shape: float | None, least_acceleration: float | None) -> str:
    """Word the values at which a pass turns, each rounded to the side on which it still holds."""

    def safe(value: float, way: Callable[[float], int]) -> str:
        step = 10.0 ** (math.floor(math.log10(value)) - 2)
        return show(way(round(value / step, 3)) * step, 3)

    ends = []
    if least_shape:
        ends.append(f"at least {safe(least_shape, math.ceil)}")
    if greatest_shape:
        ends.append(f"at most {safe(greatest_shape, math.floor)}")
    return sentences(
        f"a Weibull shape of {' and '.join(ends)}" if ends else "",
        f"an acceleration factor of at least {safe(least_acceleration, math.ceil)}"
        if least_acceleration
        else "",
    )

"""Phrases that several notebooks share."""

from relcore.common.words import HOURS, failure_count, isolate, show
from relcore.parameters import Study

SIMULATED = " Some figures here are simulated."


def time(p: Study, value: float, digits: int = 4) -> str:
    """As in "1,250 hours"."""
    return f"{show(value, digits)} {isolate(p.time_unit)}"


def in_days(p: Study, value: float) -> str:
    """To follow a time of three days or more that is given in hours, as in " (52 days around the clock)"."""
    days = value / 24
    if p.time_unit.lower() not in HOURS or days < 3:
        return ""
    span = f"{show(days, 2)} days" if days < 730 else f"{show(round(days / 365.25, 1))} years"
    return f" ({span} around the clock)"


def allowance(failures: int) -> str:
    return f"{'at most ' * bool(failures)}{failure_count(failures)}"


def shortened(name: str, room: int) -> str:
    """A user's name for something, cut to `room` characters for a chart."""
    return isolate(name if len(name) <= room else name[: room - 1] + "…")

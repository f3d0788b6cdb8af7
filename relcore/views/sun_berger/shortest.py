"""How a plan stands against the shortest that there is, and what more bench time would buy.

A plan's *length* is its expected exposure at the life that the study favours.
"""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from relcore import demonstration as d
from relcore.common.errors import InputError
from relcore.common.words import listed, percent, show
from relcore.demonstration import internals
from relcore.parameters.sun_berger import Parameters
from relcore.studies.tables import by_row
from relcore.studies.words import time
from relcore.views import COLOURS, Chart, Table, new_chart
from relcore.views.sun_berger import study
from relcore.views.sun_berger.figures import readable
from relcore.views.sun_berger.study import NAMES, Plan

QUICK = 100
"""Up to this many failures, a shortest plan takes under a second, so a report can afford several."""
FAVOURED = {
    "both": "averaged over the minimum and the goal",
    "goal": "at the goal",
    "minimum": "at the minimum",
    "worst": "at the life that takes longest",
}


class Standing(NamedTuple):
    """A plan's greatest and expected exposure; and the expected one of the shortest plan within that greatest."""

    greatest: float
    expected: float
    best: float | None


def _best(p: Parameters, like: Plan, longest: float) -> float | None:
    """The length of the shortest plan with the exact risks of `like`; None if there is none within the limits."""
    # A fixed-length test's own risks leave no room at its length, so it is held to the contract that it was made for.
    contract: dict[str, Any] = {"consumer_risk": p.consumer_risk, "producer_risk": p.producer_risk}
    if limits := contract if p.plan == "fixed" else study.matching_risks(like):
        with suppress(InputError):
            return d.shortest_plan(longest=longest, favour=p.favour, **limits, **study.terms(p)).length
    return None


def standings(p: Parameters, plans: dict[str, Plan]) -> dict[str, Standing]:
    """Of all the plans, if the study is about their length. Otherwise of its own, if that is quick."""
    own, found = plans[p.plan], {}
    for kind, plan in plans.items() if p.plan in ("shortest", "tabulated") else [(p.plan, own)]:
        if not plan.max_failures:
            continue
        greatest, expected = study.greatest_exposure(plan), internals.length(plan, p.favour)
        best = expected if kind == "shortest" else None
        if best is None and plan.max_failures <= QUICK:
            best = _best(p, plan if kind == "tabulated" else own, greatest)
        found[kind] = Standing(greatest, expected, best)
    return found


def _amount(p: Parameters, exposure: float) -> str:
    if p.life == "exponential":
        return f"{time(p, exposure, 5)} of total test time"
    return f"an exposure of {show(exposure / study.exposure_scale(p)[0], 5)}"


def _against(own: Standing, other: Standing, kind: str) -> str:
    name = {"exact wald": "Wald's test", "fixed": "the fixed-length test", "tabulated": "the table given"}[
        kind
    ]
    saved = 1 - own.expected / other.expected
    text = f"{percent(abs(saved))} {'shorter' if saved >= 0 else 'longer'} than {name}"
    if other.greatest > 1.01 * own.greatest:
        text += f" (which may run {percent(other.greatest / own.greatest - 1, 0)} longer)"
    return text


def sentence(p: Parameters, plan: Plan, found: dict[str, Standing]) -> str:
    if not found or (own := found[p.plan]).best is None:
        return ""
    takes = f"This plan takes {_amount(p, own.expected)}, {FAVOURED[p.favour]}."
    if not isinstance(plan, d.ShortestPlan):
        return (
            f"{takes} The shortest test for the same risks and the same greatest length takes "
            f"{percent(max(1 - own.best / own.expected, 0))} less (our own derivation)."
        )
    rivals = [_against(own, other, kind) for kind, other in found.items() if kind != p.plan]
    return (
        f"{takes} No test within the same risks and limit can take less than "
        f"{show(plan.lower_bound / study.exposure_scale(p)[0], 5)}: that lower bound, like the plan, is our own "
        f"derivation.{f' On average it is {listed(rivals)}.' * bool(rivals)}"
    )


def savings(p: Parameters, found: dict[str, Standing]) -> Table:
    unit, name = study.exposure_scale(p)
    rows = {
        NAMES[kind]: (
            x.greatest / unit,
            x.expected / unit,
            x.best and x.best / unit,
            x.best and max(1 - x.best / x.expected, 0),
        )
        for kind, x in found.items()
    }
    columns = ["Greatest", "Expected", "Shortest possible", "Which saves"]
    return Table(
        by_row(rows, "Plan", columns=columns).astype(float),
        f"{name}, {FAVOURED[p.favour]}. The shortest possible has the same greatest length, and the risks of "
        f"{'this study' if 'tabulated' not in found or p.plan == 'tabulated' else 'this study, or of the table'}.",
        {"Which saves": ".1%"},
    )


def chart(p: Parameters, plan: Plan, found: dict[str, Standing]) -> Chart:
    """The least expected length against the greatest allowed, with each plan as a point."""
    unit, name = study.exposure_scale(p)
    own = found[p.plan]
    curve = {x.greatest: x.best for kind, x in found.items() if kind != "tabulated" or kind == p.plan}
    if (limits := study.matching_risks(plan)) and plan.max_failures <= 5 * QUICK:
        # The curve is steep near the least limit, where a large plan is also slow to find.
        shares = (1.005, 1.03, 1.08, 1.18, 1.35, 1.9) if plan.max_failures <= QUICK else (1.08, 1.35)
        least = internals.least_limit(plan, **limits)
        curve |= {share * least: _best(p, plan, share * least) for share in shares}
    points = np.array(sorted((x, y) for x, y in curve.items() if y)).reshape(-1, 2) / unit
    figure, axes = new_chart(height=3.6)
    axes.plot(*points.T, color=COLOURS["blue"], marker=".", label="Shortest possible")
    for (kind, x), marker, colour in zip(
        found.items(), "Dos^", ("blue", "green", "red", "purple"), strict=False
    ):
        label = "This plan" if kind == p.plan else NAMES[kind]
        axes.plot(x.greatest / unit, x.expected / unit, marker, color=COLOURS[colour], label=label)
    short = name if p.life == "exponential" else "Exposure"
    axes.set(xlabel=f"Greatest {short.lower()}", ylabel=f"Expected {short.lower()}")
    readable(axes.xaxis)
    readable(axes.yaxis)
    figure.subplots_adjust(left=0.19)
    axes.legend(loc="upper right")
    return Chart(
        figure,
        "The more bench time a test may take, the less it takes on average. No test of this study's risks can beat "
        f"a point of the curve. This plan may take {_amount(p, own.greatest)}.",
        "Expected against greatest length: a falling curve, with each plan on or above it.",
    )

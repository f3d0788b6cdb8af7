"""Draw the charts of a sequential test, and choose the exhibits that are printed."""

from typing import Any

import numpy as np
from matplotlib.ticker import PercentFormatter

from relcore.common.words import percent, show
from relcore.demonstration.internals import assumed_life, path
from relcore.pages.charts import COLOURS, Chart, new_chart, plain_ticks, spaced, whole_ticks
from relcore.parameters.sun_berger import WEIBULLS, Parameters
from relcore.studies.evidence import probability_chart
from relcore.studies.sun_berger import rivals, summary, words
from relcore.studies.sun_berger.facts import Case
from relcore.studies.sun_berger.plans import Plan, exposure_unit
from relcore.studies.sun_berger.words import NAMES
from relcore.studies.words import number, up

LINES: list[dict[str, Any]] = [
    {"color": COLOURS["blue"], "linestyle": "-"},
    {"color": COLOURS["green"], "linestyle": "--"},
    {"color": COLOURS["red"], "linestyle": ":"},
    {"color": COLOURS["purple"], "linestyle": "-."},
]
_MOST_STEPS = 300
"""At most so many points of a boundary or a path are drawn, however many failures it has."""


def _boundaries(p: Parameters, plan: Plan, most: int, height: float = 3.9) -> tuple[Any, Any]:
    """Draw the plan's chart, up to `most` failures."""
    unit, name = exposure_unit(p, plan.life), words.exposure_heading(p)
    figure, axes = new_chart(height=height)
    n = spaced(most + 1, _MOST_STEPS)
    accept, reject = (edge[n] / unit for edge in plan.boundaries())
    right = 1.08 * np.nanmax(accept, initial=0) or 1
    marker = {"markersize": 4, "marker": "o" if most <= 40 else ""}
    axes.fill_betweenx(n, 0, np.nan_to_num(reject), color=COLOURS["red"], alpha=0.1, linewidth=0)
    axes.fill_betweenx(n, np.fmax.accumulate(accept), right, color=COLOURS["green"], alpha=0.1, linewidth=0)
    if most == plan.max_failures > 0:
        axes.plot([0, reject[-1]], [most, most], color=COLOURS["red"], linestyle="--")
    axes.plot(reject, n, color=COLOURS["red"], linestyle="--", label="Reject: on or left of this", **marker)
    axes.plot(accept, n, color=COLOURS["green"], label="Accept: on reaching this", **marker)
    axes.set(xlabel=name, ylabel="Failures", xlim=(0, right), ylim=(-0.03 * most - 0.01, 1.03 * most + 0.01))
    whole_ticks(axes.yaxis, 6)
    plain_ticks(axes.xaxis)
    return figure, axes


def _legend(axes: Any) -> None:
    """Put the legend above the axes, since a plan can fill any corner."""
    rows = len(axes.get_legend_handles_labels()[0]) / 2
    axes.figure.subplots_adjust(top=1 - (0.2 + 0.22 * np.ceil(rows)) / axes.figure.get_figheight())
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0.2)


def plan_chart(case: Case) -> Chart | None:
    return boundary_chart(case.p, case.plan) if case.plan.max_failures else None


def boundary_chart(p: Parameters, plan: Plan, height: float = 3.9) -> Chart:
    figure, axes = _boundaries(p, plan, plan.max_failures, height)
    if plan.max_failures:
        _legend(axes)
    else:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "The prior alone decides", ha="center", transform=axes.transAxes)
    return Chart(
        figure,
        "A test starts at the origin, moves right as units run, and steps up at each failure. It goes on while it "
        f"is between the two lines, which meet at failure {plan.max_failures:,}.",
        "Failures against exposure, with the reject boundary above and the accept boundary below.",
    )


def log_chart(case: Case) -> Chart | None:
    """Draw the test so far, on as much of the plan's chart as it has needed."""
    p, plan, decision = case.p, case.plan, case.decision
    if not (decision and plan.max_failures):
        return None
    unit = case.facts.plan.exposure_unit
    most = min(plan.max_failures, max(8, int(1.5 * decision.failures)))
    figure, axes = _boundaries(p, plan, most)
    here, n = decision.exposure / unit, decision.failures
    if (steps := path(decision)) is not None:
        corners = np.array([0, *steps]) / unit
        keep = spaced(corners.size, _MOST_STEPS)
        axes.step([*corners[keep], here], [*keep, n], where="post", color="black", linewidth=1.4)
    axes.plot(here, n, "D", color="black", clip_on=False, label="This test")
    if decision.action == "continue":
        needed = here + decision.remaining_exposure / unit
        axes.plot([here, needed], [n, n], ":", color="black", label="Still needed to accept")
    axes.set(xlim=(0, max(axes.get_xlim()[1], 1.05 * here)), ylim=(None, max(axes.get_ylim()[1], 1.05 * n)))
    _legend(axes)
    state = (
        "is still between the two lines"
        if decision.action == "continue"
        else f"has reached the line to {decision.action}"
    )
    drawn = (
        " The order of its failures is not known."
        if steps is None
        else " It moves right as units run, and steps up at each failure."
    )
    part = f" The plan goes on to failure {plan.max_failures:,}." if most < plan.max_failures else ""
    return Chart(figure, f"The test {state}.{drawn}{part}", f"The test on the plan's chart. It {state}.")


def _curves(p: Parameters, plans: dict[str, Plan], method: str, label: str) -> tuple[Any, Any]:
    span = min(p.goal / p.minimum, 4) ** 1.5
    thetas = np.geomspace(p.minimum / span, p.goal * span, 61)
    figure, axes = new_chart(height=3.5)
    for (kind, plan), line in zip(plans.items(), LINES, strict=False):
        axes.plot(thetas, getattr(plan, method)(thetas / p.factor), label=NAMES[kind], **line)
    for theta in p.minimum, p.goal:
        axes.axvline(theta, color=COLOURS["grey"], linewidth=0.8)
    unit = f" ({p.time_unit})" if p.life in WEIBULLS else ""
    axes.set(xlabel=f"True {words.life_name(p)}{words.in_use(p)}{unit}", ylabel=label)
    if thetas[-1] > 8 * thetas[0]:
        axes.set_xscale("log")
    else:
        plain_ticks(axes.xaxis)
    axes.set_xlim(thetas[0], thetas[-1])
    return figure, axes


def acceptance_chart(case: Case) -> Chart | None:
    if not case.plan.max_failures:
        return None
    p, plans = case.p, rivals.plans(case)
    figure, axes = _curves(p, plans, "acceptance_probability", "Chance of accepting")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.set_ylim(0, 1.02)
    axes.legend(loc="lower right")
    risks = plans[p.plan].risks()
    return Chart(
        figure,
        f"The chance of passing rises from {percent(risks.consumer)} at the minimum to "
        f"{percent(1 - risks.producer)} at the goal, which the thin lines mark.",
        "The operating characteristic of each plan, rising with the true life.",
    )


def length_chart(case: Case) -> Chart | None:
    """Draw the expected time at a constant failure rate, where it is exact, and otherwise the expected failures."""
    if not case.plan.max_failures:
        return None
    p, plans = case.p, rivals.plans(case)
    method, label = "expected_failures", "Expected failures"
    if words.is_constant(p):
        method, label = "expected_time", f"Expected time ({p.time_unit})"
    figure, axes = _curves(p, plans, method, label)
    axes.set_ylim(0, 1.2 * axes.get_ylim()[1])
    plain_ticks(axes.yaxis)
    figure.subplots_adjust(left=0.16)
    axes.legend(loc="upper center", ncols=len(plans))
    at_goal = ", ".join(f"{NAMES[kind]} {show(getattr(x, method)(x.goal), 3)}" for kind, x in plans.items())
    return Chart(
        figure,
        f"{label} for a product at the goal: {at_goal}.",
        f"{label} of each plan against the true life.",
    )


def shortest_chart(case: Case) -> Chart | None:
    """Draw the least expected length against the greatest allowed, with each plan as a point."""
    p, unit, found = case.p, case.facts.plan.exposure_unit, rivals.standings(case)
    if len(found) < 2:
        return None
    points = np.reshape(rivals.shortest_curve(case), (-1, 2)) / unit
    figure, axes = new_chart(height=3.6)
    axes.plot(*points.T, color=COLOURS["blue"], marker=".", label="Shortest possible")
    for (kind, x), marker, line in zip(found.items(), "Dos^", LINES, strict=False):
        label = "This plan" if kind == p.plan else NAMES[kind]
        axes.plot(x.greatest / unit, x.expected / unit, marker, color=line["color"], label=label)
    name = f"total test time ({p.time_unit})" if words.is_constant(p) else "exposure"
    axes.set(xlabel=f"Greatest {name}", ylabel=f"Expected {name}")
    plain_ticks(axes.xaxis)
    plain_ticks(axes.yaxis)
    figure.subplots_adjust(left=0.19)
    axes.legend(loc="upper right")
    return Chart(
        figure,
        "The more bench time a test may take, the less it takes on average. No test of this study's risks can beat "
        f"a point of the curve. This plan may take {words.exposure(p, number(found[p.plan].greatest / unit, up))}.",
        "Expected against greatest length: a falling curve, with each plan on or above it.",
    )


def probability_plot(case: Case) -> Chart | None:
    return probability_chart(case.log, case.p.time_unit, assumed_life(case.plan.life))


def printed(case: Case) -> list[str]:
    if case.facts.plan.without_test:
        return ["probability plot"]
    chart = "log chart" if case.decision else "plan"
    return [chart, "boundaries"] if summary.needs_table(case.facts.plan) else [chart]

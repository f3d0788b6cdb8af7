"""The figures and the explorer for an engineer's own demonstration test."""

from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from relcore import demonstration as d
from relcore import logs
from relcore.common.words import percent, show, significant
from relcore.demonstration.internals import is_exponential, longest_time, path
from relcore.parameters.sun_berger import Parameters
from relcore.views import COLOURS, Chart, Choice, Explorer, Frame, Slider, new_chart, spaced
from relcore.views.sun_berger import study, summary, words
from relcore.views.sun_berger.study import NAMES, Plan

LINES: list[dict[str, Any]] = [
    {"color": COLOURS["blue"], "linestyle": "-"},
    {"color": COLOURS["green"], "linestyle": "--"},
    {"color": COLOURS["red"], "linestyle": ":"},
    {"color": COLOURS["purple"], "linestyle": "-."},
]
_MOST_STEPS = 300
"""The points of a boundary or a path that are drawn, however many failures it has."""


def readable(axis: Any, ticks: int = 5) -> None:
    """Few ticks, in full with thousands marked."""
    axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:.3g}" if x >= 1e7 else show(float(x))))


def _boundaries(p: Parameters, plan: Plan, most: int, height: float = 3.9) -> tuple[Any, Any]:
    """The plan's chart, up to `most` failures."""
    unit, name = study.exposure_scale(p)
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
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    readable(axes.xaxis)
    return figure, axes


def _legend(axes: Any) -> None:
    """Above the axes, since a plan can fill any corner."""
    rows = len(axes.get_legend_handles_labels()[0]) / 2
    axes.figure.subplots_adjust(top=1 - (0.2 + 0.22 * np.ceil(rows)) / axes.figure.get_figheight())
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0.2)


def plan_chart(p: Parameters, plan: Plan, height: float = 3.9) -> Chart:
    figure, axes = _boundaries(p, plan, plan.max_failures, height)
    if plan.max_failures:
        _legend(axes)
    else:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "The prior alone decides", ha="center", transform=axes.transAxes)
    return Chart(
        figure,
        "A test starts at the origin, moves right as units run, and steps up at each failure. It goes on while it "
        f"is between the boundaries, which meet at failure {plan.max_failures:,}.",
        "Failures against exposure, with the reject boundary above and the accept boundary below.",
    )


def log_chart(p: Parameters, plan: Plan, decision: d.Decision) -> Chart:
    """The test so far, on as much of the plan's chart as it has needed."""
    unit = study.exposure_scale(p)[0]
    most = min(plan.max_failures, max(8, int(1.5 * decision.failures)))
    figure, axes = _boundaries(p, plan, most)
    here, n = decision.exposure / unit, decision.failures
    if (steps := path(decision)) is not None:
        corners = np.array([0, *steps]) / unit
        keep = spaced(corners.size, _MOST_STEPS)
        axes.step([*corners[keep], here], [*keep, n], where="post", color="black", linewidth=1.4)
    axes.plot(here, n, "D", color="black", clip_on=False, label=f"Your test: {decision.action}")
    if decision.action == "continue":
        needed = here + decision.remaining_exposure / unit
        axes.plot([here, needed], [n, n], ":", color="black", label="Still needed to accept")
    axes.set(xlim=(0, max(axes.get_xlim()[1], 1.05 * here)), ylim=(None, max(axes.get_ylim()[1], 1.05 * n)))
    _legend(axes)
    state = (
        "is still between the boundaries"
        if decision.action == "continue"
        else f"has reached {decision.action}"
    )
    drawn = "" if steps is not None else " Only its totals are known."
    part = f" The plan goes on to failure {plan.max_failures:,}." if most < plan.max_failures else ""
    return Chart(figure, f"The test {state}.{drawn}{part}", f"The test on the plan's chart. It {state}.")


def _curves(p: Parameters, plans: dict[str, Plan], method: str, label: str) -> tuple[Any, Any]:
    span = min(p.goal / p.minimum, 4) ** 1.5
    thetas = np.geomspace(p.minimum / span, p.goal * span, 61)
    figure, axes = new_chart(height=3.5)
    for (kind, plan), line in zip(plans.items(), LINES, strict=False):
        axes.plot(thetas, getattr(plan, method)(thetas / study.factor(p)), label=NAMES[kind], **line)
    for theta in p.minimum, p.goal:
        axes.axvline(theta, color=COLOURS["grey"], linewidth=0.8)
    name, unit = study.theta_name(p) + " in use" * bool(p.acceleration), study.theta_unit(p).strip()
    axes.set(xlabel=f"True {name}{f' ({unit})' * bool(unit)}", ylabel=label)
    if thetas[-1] > 8 * thetas[0]:
        axes.set_xscale("log")
    else:
        readable(axes.xaxis)
    axes.set_xlim(thetas[0], thetas[-1])
    return figure, axes


def acceptance_chart(p: Parameters, plans: dict[str, Plan]) -> Chart:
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


def length_chart(p: Parameters, plans: dict[str, Plan]) -> Chart:
    """The expected time if that is exact, which it is only at a constant failure rate. Otherwise the failures."""
    method, label = "expected_failures", "Expected failures"
    if is_exponential(study.life(p)):
        method, label = "expected_time", f"Expected time ({p.time_unit})"
    figure, axes = _curves(p, plans, method, label)
    axes.set_ylim(0, 1.2 * axes.get_ylim()[1])
    readable(axes.yaxis)
    figure.subplots_adjust(left=0.16)
    axes.legend(loc="upper center", ncols=len(plans))
    at_goal = ", ".join(f"{NAMES[kind]} {show(getattr(x, method)(x.goal), 3)}" for kind, x in plans.items())
    return Chart(
        figure,
        f"{label} for a product at the goal: {at_goal}.",
        f"{label} of each plan against the true life.",
    )


def _frame(p: Parameters) -> Frame:
    plan = study.build(p)
    risks = plan.risks()
    numbers: dict[str, object] = {
        "Consumer's risk": percent(risks.consumer),
        "Producer's risk": percent(risks.producer),
        "Most failures": plan.max_failures,
        "Failures at the goal": show(plan.expected_failures(plan.goal), 3),
    }
    if is_exponential(plan.life):
        numbers[f"Time at the goal ({p.time_unit})"] = show(plan.expected_time(plan.goal), 3)
    numbers[f"Longest time ({p.time_unit})"] = show(longest_time(plan), 3)
    if isinstance(plan, d.ShortestPlan):
        numbers["Above the lower bound by"] = percent(plan.length / plan.lower_bound - 1, 2)
    return Frame(plan_chart(p, plan, 3.2), numbers, words.rule(p, plan))


def _prior_controls(p: Parameters) -> list[Slider]:
    labels = {
        "prior_quartiles": ("Prior: age when half have failed", "Prior: age when 3 in 4 have failed"),
        "prior_q": ("Prior: mean exposure between failures", "Prior: its standard deviation"),
        "prior_ab": ("Prior: failures' worth (a)", "Prior: exposure's worth (b)"),
    }
    for key, pair in labels.items():
        if values := getattr(p, key):
            return [Slider.any_scale(key, label, values[i], index=i) for i, label in enumerate(pair)]
    guess = {"prior_mean": "Prior: best guess at the life", "prior_sd": "Prior: its standard deviation"}
    return [Slider.any_scale(key, label, value) for key, label in guess.items() if (value := getattr(p, key))]


def explorer(p: Parameters) -> Explorer:
    # The stops lie further from the goal than the study's minimum, or little nearer, so their plans stay small.
    ratio = p.minimum / p.goal
    stops = [significant(p.goal * ratio**power, 3) for power in (0.75, 1.5, 2.25)]
    risks = (0.05, 0.1, 0.2)
    controls: list[Slider | Choice] = [
        Slider.any_scale(
            "minimum", "Minimum life, to begin production", p.minimum, published=() if p.longest else stops
        ),
        Slider.any_scale("goal", "Goal for the mature product", p.goal),
    ]
    searched = p.consumer_risk is not None and p.plan in ("bayes", "exact wald", "shortest")
    if p.consumer_risk and p.plan != "tabulated":
        controls += [
            Slider("consumer_risk", "Contract's consumer's risk", 0.001, 0.45, log=True, published=risks),
            Slider("producer_risk", "Contract's producer's risk", 0.001, 0.45, log=True),
        ]
        if not p.longest and not p.accept_at:
            controls.append(
                Choice("plan", "Plan", {name: kind for kind, name in NAMES.items() if kind != "tabulated"})
            )
    elif p.plan == "bayes":
        controls += [
            Slider("accept_risk", "Doubt allowed on accepting", 0.001, 0.45, log=True, published=risks),
            Slider("reject_risk", "Doubt allowed on rejecting", 0.001, 0.45, log=True),
        ]
    if p.longest:
        limits = [significant(p.longest * share, 3) for share in (0.8, 1.25, 1.6)]
        controls.append(Slider.any_scale("longest", "Most total test time", p.longest, published=limits))
    if p.plan == "shortest":
        favours = {
            "Both": "both",
            "The goal": "goal",
            "The minimum": "minimum",
            "The life that takes longest": "worst",
        }
        controls.append(Choice("favour", "Shortest at", favours))
    if isinstance(p.acceleration, float):
        controls.append(Slider("acceleration", "Acceleration factor", 1, 1000, log=True))
    if p.plan == "bayes":
        controls += _prior_controls(p)
    if p.life == "weibull":
        controls.append(Slider("shape", "Weibull shape", 0.3, 5, step=0.05))
    counts = {f"{m:,}": m for m in (2, 3, 4, 5, 6, 8, 10, 20, 50, 100)}
    controls.append(Choice("stations", "Stations", {"1, or not stated": None} | counts))
    slow = searched or study.build(p).max_failures > 1000
    return Explorer(controls, _frame, slow, read=logs.read_demonstration_data, judge=summary.judge)

"""Draw the charts of a standard test, and its explorer."""

from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter, PercentFormatter

from relcore.common.arguments import Floats
from relcore.common.words import BILLION, percent, plural
from relcore.demonstration import PassFailPlan, RequirementDecision
from relcore.evidence.checks import plain_text
from relcore.evidence.shape import has_lives
from relcore.pages.charts import COLOURS, Chart, new_chart
from relcore.parameters.requirement import Parameters
from relcore.studies.evidence import probability_chart
from relcore.studies.explorer import Choice, Control, Frame, Slider
from relcore.studies.requirement import facts, plans, tables, terms
from relcore.studies.requirement.plans import Case, Plan
from relcore.studies.words import number, up

LINES = COLOURS["blue"], COLOURS["green"], COLOURS["orange"], COLOURS["purple"]
MARK = {"color": COLOURS["grey"], "linewidth": 1, "linestyle": ":"}


def _placed(p: Parameters, levels: Any) -> Floats:
    """Convert levels to the axis's own scale."""
    levels = np.asarray(levels, dtype=float)
    if p.reliability:
        return 100 * levels
    return BILLION / np.maximum(levels, 1e-30) if p.fit else levels


def _level_axis(p: Parameters, axes: Any, adjective: str) -> None:
    if p.reliability:
        at = f" at {number(p.mission_time)} {p.time_unit}" if p.mission_time else ""
        axes.set_xlabel(f"{adjective} reliability{at}")
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:.12g}%"))
        axes.locator_params(axis="x", nbins=6)
    else:
        name = "failure rate (FIT)" if p.fit else f"MTBF ({p.time_unit})"
        axes.set(xlabel=f"{adjective} {name}", xscale="log")
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _style(plan: Plan, other: Plan, index: int) -> dict[str, Any]:
    own = other.failures == plan.failures
    label = f"{plural(other.failures, 'failure')} allowed"
    return {"color": LINES[index], "linewidth": 2.8 if own else 1.3, "label": label}


def pass_chart(case: Case) -> Chart | None:
    return _passing(case.p, case.plan) if plans.is_planning(case) else None


def _passing(p: Parameters, plan: Plan) -> Chart:
    required, good = plans.required(p), plans.good(p, plan)
    if p.reliability:
        levels = np.linspace(max(1 - 1.5 * (1 - required), 0), 1, 61)
    else:
        levels = np.geomspace(required / 2, max(20 * required, 2 * good), 61)
    figure, axes = new_chart()
    others = [plan] if isinstance(plan, PassFailPlan) else tables.alternatives(p, plan)
    for index, other in enumerate(others):
        axes.plot(_placed(p, levels), other.acceptance_probability(levels), **_style(plan, other, index))
    for level, name, height in (required, "Required", 1.04), (good, "Good", 1.13):
        x, chance = _placed(p, level), plan.acceptance_probability(level)
        axes.axvline(x, **MARK)
        axes.plot(x, chance, "o", color="black", zorder=3)
        label = f"{name}: {percent(chance, 0)}"
        axes.text(x, height, label, ha="center", fontsize=9, backgroundcolor="white")
    _level_axis(p, axes, "True")
    axes.set(ylabel="Chance of passing", ylim=(0, 1.2), yticks=np.linspace(0, 1, 6))
    if len(others) > 1:
        axes.legend(
            loc="center left" if p.reliability else "lower left" if p.fit else "lower right", fontsize=9
        )
    return Chart(
        figure,
        "A test that is hard on bad products is hard on good ones too: a product must be well above the "
        "requirement to be likely to pass.",
        "The chance of passing against how good the product really is.",
    )


def trade_chart(case: Case) -> Chart | None:
    if not tables.can_trade(case):
        return None
    p, plan = case.p, case.plan
    figure, axes = new_chart()
    others = tables.alternatives(p, plan)
    if plan.test_time is None:
        names = [f"{x.failures:,}" for x in others]
        colours = [COLOURS["blue" if x.failures == plan.failures else "sky"] for x in others]
        bars = axes.bar(names, [x.units for x in others], color=colours, width=0.6)
        axes.bar_label(bars, [f"{x.units:,}" for x in others], padding=2)
        axes.set(xlabel="Failures allowed", ylabel="Trials", ymargin=0.12)
        axes.grid(False, axis="x")
        return Chart(
            figure, "Each failure allowed takes more trials.", "The trials needed, by the failures allowed."
        )
    sizes = tables.sizes(plan)
    units = np.union1d(sizes, np.geomspace(sizes[0], sizes[-1], 12).round()).tolist()
    for index, other in enumerate(others):
        found = [x for x in plan.trade(units=units, failures=[other.failures]) if x.test_time]
        axes.plot([x.units for x in found], [x.test_time for x in found], **_style(plan, other, index))
    axes.plot(plan.units, plan.test_time, "o", color="black", zorder=3)
    if p.mission_time:
        axes.axhline(p.mission_time / plan.acceleration, label="One required life", **MARK)
    axes.set(xscale="log", yscale="log", xlabel="Units on test", ylabel=f"Time on each ({p.time_unit})")
    axes.legend(fontsize=9)
    return Chart(
        figure,
        "Every point on a line shows the same requirement: more units need less time. The dot is the plan.",
        "The time on test against the number of units, for each number of failures allowed.",
    )


def boundary_chart(case: Case) -> Chart | None:
    p, plan, decision = case.p, case.plan, case.decision
    if not p.sequential:
        return None
    accept, reject = plan.boundaries()
    k = np.arange(accept.size)
    figure, axes = new_chart()
    axes.fill_betweenx(
        k, accept, 1.05 * plan.units, step="mid", color=COLOURS["green"], alpha=0.15, linewidth=0
    )
    axes.fill_betweenx(k, 0, reject, step="mid", color=COLOURS["red"], alpha=0.15, linewidth=0)
    marker = "o" if k.size <= 60 else ""
    axes.plot(accept, k, marker=marker, markersize=4, color=COLOURS["green"], label="Accept, from here on")
    axes.plot(
        reject, k, marker=marker and "s", markersize=4, color=COLOURS["red"], label="Reject, up to here"
    )
    if decision:
        axes.plot(decision.units, decision.failures, "*", markersize=13, color="black", label="Your test")
    axes.set(xlabel="Units tested" if p.mission_time else "Trials", ylabel="Failures")
    axes.locator_params(integer=True)
    axes.legend(loc="upper left")
    return Chart(
        figure, "Go on while the test is between the two lines.", "The accept and reject lines of the test."
    )


def probability_plot(case: Case) -> Chart | None:
    if case.plan.test_time is None:
        return None
    return probability_chart(case.log, case.p.time_unit, case.p.shape or 1)


def shown_chart(case: Case) -> Chart | None:
    return levels_chart(case.p, case.decision, stated=case.asked.stated) if case.decision else None


def levels_chart(p: Parameters, decision: RequirementDecision, *, stated: bool) -> Chart:
    confidences = np.union1d(np.linspace(0.5, 0.99, 50), [p.confidence])
    figure, axes = new_chart(height=3.2)
    axes.plot(_placed(p, [decision.lower(x) for x in confidences]), confidences, label="Shown by the results")
    if stated:
        axes.plot(_placed(p, plans.required(p)), p.confidence, "D", color=COLOURS["red"], label="Required")
    _level_axis(p, axes, "Shown")
    axes.set(ylabel="Probability" if p.prior else "Confidence")
    axes.legend()
    caption = "The more confidence is asked, the less the results show."
    if stated:
        caption += " They reach the requirement if it lies on or below the line."
    return Chart(figure, caption, "The confidence with which the results show each level.")


def printed(case: Case) -> list[str]:
    if case.p.sequential:
        return ["boundaries chart", "boundaries"]
    if case.decision is None:
        return ["chance of passing"]
    return ["shown", "probability plot"] if has_lives(case.log) and case.facts.log.failures > 1 else ["shown"]


def frame(case: Case) -> Frame:
    asked = case.asked
    case = Case(asked.changed(tested=None, failed=None, tested_for=None), None, case.method)
    p, plan = case.p, facts.plan_facts(case)
    numbers: dict[str, object] = {"Trials" if plan.test_time is None else "Units": plan.units}
    if plan.test_time is not None:
        numbers[f"Time on each ({p.time_unit})"] = number(plan.test_time, up)
    numbers["Failures allowed"] = plan.failures
    numbers["A good product passes"] = percent(plan.good_product_passes, 0)
    rule = [terms.answer(p, plan), *(plain_text(x) for x in facts.plan_checks(case) if x.status == "doubt")]
    if not asked.stated:
        rule.insert(0, "This is an example, since no requirement is stated.")
    return Frame(_passing(p, case.plan), numbers, " ".join(rule))


def controls(p: Parameters) -> list[Control]:
    """Only keys that are given get a slider: one that filled an empty key could clash with a typed one."""
    controls: list[Control] = []
    if p.reliability:
        stops = [] if p.goal else [0.9, 0.95, 0.99]
        controls.append(Slider("reliability", "Reliability to show", 0.5, 0.999, 0.001, published=stops))
    for key, label in ("mtbf", f"MTBF to show ({p.time_unit})"), ("fit", "FIT to show"):
        if value := getattr(p, key):
            stops = [] if p.goal else [value / 2, value * 2]
            controls.append(Slider.any_scale(key, label, value, published=stops))
    controls.append(Slider("confidence", "Confidence", 0.5, 0.99, published=[0.6, 0.8, 0.9, 0.95]))
    if not p.producer_risk:
        options = {"None planned": None} | {str(count): count for count in range(11)}
        controls.append(Choice("failures", "Failures allowed", options))
    if p.units:
        controls.append(Slider("units", "Units", 1, max(100, 2 * p.units), step=1))
    if p.test_time:
        controls.append(Slider.any_scale("test_time", f"Time on each unit ({p.time_unit})", p.test_time))
    if p.shape and p.mission_time:
        controls.append(Slider("shape", "Weibull shape", 0.5, 5, 0.1))
    return controls

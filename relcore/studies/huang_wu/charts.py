"""This module draws the charts and the explorer of a censored test."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from relcore.acceptance import CensoredPlan, StopEarlyPlan, internals
from relcore.acceptance.internals import bayes
from relcore.acceptance.limits import MAX_UNITS
from relcore.common.words import plural, show, significant
from relcore.pages.charts import COLOURS, Chart, new_chart, whole_ticks
from relcore.parameters.huang_wu import MAX_EARLY_UNITS, Parameters
from relcore.studies.explorer import Choice, Control, Frame, Slider
from relcore.studies.huang_wu import early
from relcore.studies.inputs import is_papers_own
from relcore.studies.lots import charts, explorer, terms
from relcore.studies.lots.facts import Case


def _window(p: Parameters, plan: CensoredPlan) -> tuple[float, float]:
    """Return the plan's end and spread or, with no test, those of a test that one might have tried."""
    if plan.units and plan.end:
        return plan.end, plan.spread
    spread = p.spread or 0
    return p.end or spread + internals.mean_life(bayes(plan.test).prior.mean(), plan.test.shape), spread


def risk_chart(case: Case) -> Chart | None:
    """Draw the risk against the units at the plan's times, and against the end at a few sizes."""
    p, plan = case.p, case.plan
    if not internals.has_risk(plan):
        return None
    if isinstance(plan, StopEarlyPlan):
        return early.size_chart(case.plan.test, plan)
    end, spread = _window(p, plan)
    figure, (left, right) = new_chart(1, 2, sharey=True, height=4.1)
    top = min(max(2 * plan.units + 2, 8), MAX_UNITS)
    units = np.unique(np.append(np.linspace(1, top, 30).round().astype(int), max(plan.units, 1)))
    at_the_end = [internals.rough_risks(plan, n, np.array([end]), spread) for n in units]
    by_units = np.append(plan.test.untested_risk, at_the_end)
    left.plot([0, *units], by_units, "o-", markersize=4, color=COLOURS["grey"], linewidth=1)
    left.set(xlabel="Units", ylabel="Risk (expected cost)", title=f"Ending at {show(end, 3)}")
    whole_ticks(left.xaxis, 5)

    ends = np.linspace(max(spread, end / 40), 2.2 * end, 60 if plan.units < 20 else 24)
    middle = max(plan.units, 2)
    lowest = by_units.min()
    for n, line in zip(
        sorted({middle // 2, middle, min(2 * middle, MAX_UNITS)}), ("--", "-", "-."), strict=False
    ):
        risks = internals.rough_risks(plan, n, ends, spread)
        right.plot(ends, risks, linestyle=line, label=plural(n, "unit"))
        lowest = min(lowest, risks.min())
    for axes, x in (left, plan.units), (right, plan.end):
        axes.axhline(plan.test.untested_risk, color="black", linestyle=":", linewidth=1, label="No test")
        if plan.units:
            axes.plot(x, plan.risk, "*", color="black", markersize=12, label="This plan")
    right.set(xlabel=f"End of the test ({p.time_unit})", title="At a few sizes")
    right.xaxis.set_major_locator(MaxNLocator(4))
    figure.legend(
        *right.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=5,
        columnspacing=1,
        handlelength=1.8,
    )
    highest = max(plan.test.untested_risk, plan.risk)
    if plan.units and highest > lowest:
        left.set_ylim(lowest - 0.08 * (highest - lowest), highest + 0.4 * (highest - lowest))
    caption = "More units or more time improve the decision, until they cost more than they gain."
    return Chart(
        figure,
        caption
        if lowest < plan.test.untested_risk
        else "None of these tests costs less than deciding with no test.",
        "Two panels: the risk against the number of units, and against the end of the test for three sizes.",
    )


def rule_chart(case: Case, height: float = 3.4) -> Chart:
    """Draw the rule, with the user's test on it; or, if nothing is tested, the two losses that decide."""
    p, plan, decision = case.p, case.plan, case.decision
    if plan.end and isinstance(plan, StopEarlyPlan):
        return early.rule_chart(p, plan, decision, case.log, height)
    if plan.end:
        return charts.region_chart(p, plan, decision, height)
    figure, axes = new_chart(height=3.2)
    losses = [decision.accept_loss if decision else bayes(plan.test).prior_loss, p.rejection_cost]
    axes.bar_label(axes.bar(["Accept", "Reject"], losses, 0.5), fmt=show)
    axes.set(ylabel=f"Expected loss {'given the log' if decision else 'with no test'}", ymargin=0.15)
    return Chart(
        figure, "The lower loss decides.", "The expected loss of accepting and of rejecting, as bars."
    )


def printed(case: Case) -> list[str]:
    """With no test, the only chart of the rule is one of losses, which a supplier's copy must not have."""
    if not case.plan.end:
        return ["probability plot"]
    names = ["log chart", "acceptance"] if case.decision else ["acceptance", "decision region"]
    return [*names, "accept rule"] if case.facts.plan.needs_table else names


def frame(case: Case) -> Frame:
    with internals.budget(explorer.FRAME_SECONDS):
        p, plan = case.p, case.plan
    then, more = "accept if the total time on test reaches the dashed line", {}
    if p.stop_early:
        then = "stop on leaving the grey band"
        more = {f"Longest duration ({p.time_unit})": show(plan.end, 3)}
    elif p.shape == 1 and internals.has_risk(plan):
        gain = max(plan.risk - plan.test.stop_early(max_units=max(p.max_units, plan.units)).risk, 0)
        more = {"Stopping early would save": terms.cost(p, significant(gain, 4))}
    return explorer.frame(case, rule_chart(case, height=3.2), then, **more)


def controls(p: Parameters) -> list[Control]:
    """What the parameters state has a control; the rest is chosen again at each setting.

    A real lot's search may be slow, so fewer of its frames are published.
    """
    published: dict[str, tuple[float, ...]] = {"rejection_cost": (0.8, 1, 1.25)}
    if is_papers_own(p):
        published = {"rejection_cost": (0.8, 0.9, 1, 1.1, 1.25), "unit_cost": (0.5, 1, 2)}
    controls: list[Control] = [*explorer.cost_controls(p, published)]
    if p.units:
        most = MAX_EARLY_UNITS if p.stop_early else MAX_UNITS
        controls.append(Slider("units", "Units", 1, min(max(30, 2 * p.units), most), step=1))
    if p.end:
        controls.append(explorer.scaled("end", "End of the test", p.end, wide=True))
    if p.spread is not None and p.end and not p.stop_at_failure:
        controls.append(Slider("spread", "Spread of the censoring times", 0, p.end, step=p.end / 100))
    if not p.spread:
        controls.append(
            Choice("stop_at_failure", "Stop at a failure", {"No": None, "At the best one": "best"})
        )
    if not (p.end or p.spread):
        controls.append(
            Choice("stop_early", "Stop early", {"No": False, "Once testing no longer pays": True})
        )
    controls.append(Slider("shape", "Weibull shape", 0.5, 4, step=0.05))
    return controls

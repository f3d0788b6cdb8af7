"""These charts show any lot's accept rule, its chance of acceptance, and its failures."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.ticker import PercentFormatter

from relcore.acceptance import Decision, internals
from relcore.pages.charts import COLOURS, Chart, new_chart, spaced, whole_ticks
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.evidence import probability_chart
from relcore.studies.lots import tables, terms
from relcore.studies.lots.facts import Case, at_normal_stress, raised
from relcore.studies.lots.plans import Plan


def mark_test(axes: Any, x: float, y: float) -> None:
    style = {"markersize": 14, "color": "black", "markeredgecolor": "white", "clip_on": False, "zorder": 5}
    axes.plot(x, y, "*", label="This test", **style)


def region_chart(
    p: AcceptanceStudy, plan: Plan, decision: Decision | None = None, height: float = 3.4
) -> Chart:
    """Draw the rule at normal stress: the total times that each count of failures can have, and their decision."""
    failures, least, most = internals.reachable(plan)
    keep = spaced(failures.size, 150)
    failures, least = failures[keep], least[keep]
    needed = plan.test.required_time(failures)
    cut = np.clip(needed, least, most)
    figure, axes = new_chart(height=height)
    width = min(14, 240 / failures.size)
    for low, high, label, colour, shown in (
        (cut, np.full(cut.shape, most), "Accept", COLOURS["sky"], needed <= most),
        (least, cut, "Reject", COLOURS["red"], needed > least),
    ):
        # A result with only one possible total still needs a visible mark.
        thin = np.maximum(0.012 * most - (high - low), 0) / 2
        axes.vlines(
            failures[shown], (low - thin)[shown], (high + thin)[shown], colour, linewidth=width, label=label
        )
    if np.isfinite(needed[0]):
        x = np.unique(np.append(np.linspace(failures[0], failures[-1], 200), failures))
        y = plan.test.required_time(x)
        axes.plot(
            x[y <= 1.08 * most],
            y[y <= 1.08 * most],
            color="black",
            linestyle="--",
            linewidth=1.2,
            label="Total time needed",
        )
    if decision:
        mark_test(axes, decision.failures, decision.total_time)
    axes.set(
        xlabel="Failures",
        ylabel=f"Total time on test ({tables.total_unit(p)})",
        xlim=(failures[0] - 0.6, failures[-1] + 0.6),
        ylim=(0, 1.3 * most or 1),
    )
    whole_ticks(axes.xaxis)
    if 1e4 <= most < 1e13:
        axes.yaxis.set_major_formatter("{x:,.0f}")
        figure.subplots_adjust(left=0.08 + 0.016 * len(f"{1.3 * most:,.0f}"))
    legend = axes.legend(loc="upper center", ncols=4, columnspacing=1, handlelength=1.5, framealpha=1)
    for handle in legend.legend_handles[:2]:
        handle.set_linewidth(8)
    caption = "Accept on or above the dashed line. Each bar spans the total times that this plan can give."
    if decision:
        side = "on or above" if decision.action == "accept" else "below"
        caption = (
            f"The test lies {side} the dashed line. Each bar spans the total times that the plan can give."
        )
    return Chart(
        figure,
        caption,
        "Total time on test against failures, split into accept above a rising line and reject below it.",
    )


def acceptance_chart(case: Case) -> Chart | None:
    """Draw the operating characteristic, with the summary's two risks on it."""
    p, plan, risks = case.p, case.plan, case.facts.risks
    if not (risks and plan.end):
        return None
    even, reach = 2 * risks.poor_life, max(6 ** (1 / p.life_shape), 2.5)
    marked = [risks.poor_life, risks.good_life]
    lives = np.union1d(np.geomspace(even / reach, even * reach, 15 if risks.simulated else 31), marked)
    figure, axes = new_chart(height=3.2)
    axes.plot(lives, internals.chances(plan, lives, p.seed))
    axes.axvline(even, color=COLOURS["grey"], linestyle=":", linewidth=1, label="Break-even life")
    poor, good = (
        f"Poor lot: {terms.chance(risks.buyer)} accepted",
        f"Good lot: {terms.chance(risks.supplier)} rejected",
    )
    axes.plot(risks.poor_life, risks.buyer, "v", color=COLOURS["red"], markersize=9, label=poor)
    axes.plot(risks.good_life, 1 - risks.supplier, "^", color=COLOURS["green"], markersize=9, label=good)
    axes.set(
        xscale="log",
        xlabel=f"True mean life in use ({p.time_unit})",
        ylabel="Chance of acceptance",
        ylim=(-0.04, 1.04),
    )
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(loc="lower right" if risks.supplier < 0.5 else "upper left", fontsize=9)
    caption = (
        "The longer a lot's units last, the likelier the plan is to accept it. The marks are the two risks."
    )
    if not internals.informative(plan):
        caption = "The chance of acceptance does not depend on the lot: no result of this test changes the decision."
    return Chart(figure, caption, "Chance of acceptance against the true mean life, on a log scale.")


def probability_plot(case: Case) -> Chart | None:
    """A fit across both stresses would read the acceleration as wear-out, so only the first stress is plotted."""
    p = case.p
    if not raised(case.decision):
        return probability_chart(case.log, p.time_unit, p.life_shape)
    chart = probability_chart(at_normal_stress(case), p.time_unit, 1.0)
    return chart and replace(chart, caption=f"At normal stress. {chart.caption}")

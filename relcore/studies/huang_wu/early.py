"""These charts show a plan that stops early."""

from typing import Any

import numpy as np

from relcore.acceptance import CensoredTest, Decision, StopEarlyPlan, internals
from relcore.evidence.lives import lives_of
from relcore.pages.charts import COLOURS, Chart, new_chart, plain_ticks, spaced, whole_ticks
from relcore.parameters.huang_wu import MAX_EARLY_UNITS, Parameters
from relcore.studies.lots.charts import mark_test


def rule_chart(
    p: Parameters, plan: StopEarlyPlan, decision: Decision | None = None, log: Any = None, height: float = 3.4
) -> Chart:
    """A test starts at the origin, moves right as time passes, and steps up at each failure."""
    rows = plan.accept_times.size
    top = max(rows, decision.failures if decision else 0) + 0.5
    right = 1.12 * max(plan.accept_times[-1], decision.total_time if decision else 0)
    # Beyond the last row no test goes on, and the limits meet at the break-even time.
    counts = np.unique(np.linspace(rows, top, 30).astype(int))
    beyond, edges = plan.test.required_time(counts), np.array([*range(rows), *counts, top + 0.5]) - 0.5
    reject, accept = (np.append(x, [*beyond, beyond[-1]]) for x in (plan.reject_times, plan.accept_times))
    figure, axes = new_chart(height=height)
    for low, high, name, colour in (
        (0, reject, "Reject", COLOURS["red"]),
        (reject, accept, "Continue", "#bbbbbb"),
        (accept, np.maximum(accept, right), "Accept", COLOURS["sky"]),
    ):
        axes.fill_betweenx(edges, low, high, step="post", color=colour, alpha=0.45, linewidth=0, label=name)
    caption = (
        "A test moves right as time passes, and up at each failure. It stops when it leaves the grey band."
    )
    if decision:
        totals = internals.totals_at_failures(lives_of(log))
        failures = np.minimum(np.arange(totals.size + 2), totals.size)
        axes.step([0, *totals, decision.total_time], failures, where="post", color="black", linewidth=1.2)
        mark_test(axes, decision.total_time, decision.failures)
        caption += " This one is at the star."
    axes.set(
        xlabel=f"Total time on test ({p.time_unit})", ylabel="Failures", xlim=(0, right), ylim=(-0.5, top)
    )
    whole_ticks(axes.yaxis)
    plain_ticks(axes.xaxis)
    axes.legend(loc="upper left", framealpha=1)
    return Chart(
        figure, caption, "Failures against total time on test: reject, continue and accept, left to right."
    )


def size_chart(test: CensoredTest, plan: StopEarlyPlan) -> Chart:
    sizes = spaced(min(max(2 * plan.units, 8), MAX_EARLY_UNITS) + 1, 17).tolist()
    risks = {units: test.stop_early(units).risk for units in sorted({*sizes, plan.units})}
    figure, axes = new_chart(height=3.4)
    axes.plot(list(risks), list(risks.values()), "o-", markersize=4, label="Stopping early")
    axes.axhline(plan.test.untested_risk, color="black", linestyle=":", linewidth=1, label="No test")
    axes.plot(plan.units, plan.risk, "*", color="black", markersize=12, label="This plan")
    axes.set(xlabel="Units", ylabel="Risk (expected cost)")
    whole_ticks(axes.xaxis)
    axes.legend()
    figure.subplots_adjust(left=0.17)
    return Chart(
        figure,
        "Each size has its own best rule. More units shorten the test, until they cost more than that gains.",
        "The risk of the best stopping rule against the number of units.",
    )

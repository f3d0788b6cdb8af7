"""Redraw the paper's Figures 1 to 4 from its stated settings."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammainccinv, gammaincinv

from relcore import demonstration as d
from relcore.demonstration.internals import edges
from relcore.logs import StationLog
from relcore.pages.charts import COLOURS, Chart, new_chart, plain_ticks
from relcore.pages.tables import Table
from relcore.parameters.sun_berger import PAPERS_PRIOR
from relcore.studies.tables import by_row

LIFE = d.Weibull(shape=1.35)
PRIOR = d.InverseGamma(a=PAPERS_PRIOR[0], b=PAPERS_PRIOR[1])
RISK = 0.1
GOAL = 8650
FIGURE_1 = d.BayesPlan(
    life=LIFE,
    prior=d.InverseGamma(a=2.5, b=255_000),
    minimum=6400,
    goal=GOAL,
    accept_risk=RISK,
    reject_risk=RISK,
)
STYLES: dict[float, dict[str, Any]] = {
    0.7: {"color": COLOURS["red"], "linestyle": "--"},
    0.75: {"color": COLOURS["blue"], "linestyle": "-"},
    0.8: {"color": COLOURS["green"], "linestyle": ":"},
}
"""Each of the paper's values of k, the ratio of the minimum to the goal, has its own line."""
PANELS = {
    "producer": "Classical producer's risk",
    "consumer": "Classical consumer's risk",
    "average_producer": "Average producer's risk",
    "average_consumer": "Average consumer's risk",
    "acceptance": "Acceptance probability",
    "posterior_producer": "Posterior producer's risk",
    "expected_failures": "Expected failures",
    "time": "T* (hours)",
} | {f"cdf {n}": f"P(N ≤ {n})" for n in (0, 4, 10, 17)}


def example(k: float, goal: float = GOAL) -> d.BayesPlan:
    """Make the plan of section 3.6."""
    return replace(FIGURE_1, prior=PRIOR, minimum=k * goal, goal=goal)


def corner(i: int) -> float:
    """Find the goal above which failure i can reject: cᵢ = b. At i = 0 the prior alone rejects."""
    return float(LIFE.Q_inverse(PRIOR.b / gammaincinv(PRIOR.a + i, RISK)))


def accepting_corner(i: int) -> float:
    """Find the θ1 at which dᵢ = b."""
    return float(LIFE.Q_inverse(PRIOR.b / gammainccinv(PRIOR.a + i, RISK)))


def measures(k: float, goal: float) -> dict[str, float]:
    """Compute what Figures 2 to 4 plot, by the keys of `PANELS`."""
    plan = example(k, goal)
    cdf = plan.failure_cdf()
    return (
        vars(plan.risks())
        | {"time": plan.time_bounds()[0]}
        | {f"cdf {n}": cdf[min(n, plan.max_failures)] for n in (0, 4, 10, 17)}
    )


def curves() -> pd.DataFrame:
    """Compute every plotted quantity by k and θ2, wherever a test is needed, with a point at each corner."""
    rows: dict[tuple[float, float], dict[str, float]] = {}
    for k in STYLES:
        low, high = accepting_corner(0) / k + 5, corner(0) - 5
        goals = [low, high, GOAL, *range(4000, 14_000, 125), *map(corner, range(1, 5))]
        rows |= {(k, round(goal, 3)): measures(k, goal) for goal in sorted(goals) if low <= goal <= high}
    return by_row(rows, "k", "θ2")


def values(drawn: pd.DataFrame) -> Table:
    frame = drawn[list(PANELS)].rename(columns=PANELS)
    shown = np.flatnonzero(frame.index.get_level_values("θ2") == GOAL)
    caption = f"The values in Figures 2 to 4 at θ2 = {GOAL:,}. The CSV has every plotted point."
    return Table(frame, caption, shown=tuple(shown))


def figure_1(seed: int) -> Chart:
    """Draw a test on one station. Like the paper's, it is picked to end in rejection after several failures."""
    plan, random = FIGURE_1, np.random.default_rng(seed)
    while True:
        clock = np.cumsum(6800 * random.weibull(LIFE.shape, plan.max_failures))
        decision = plan.decide(StationLog(station=np.ones(clock.size), time=clock, failed=clock > 0))
        if decision.action == "reject" and 6 <= decision.failures <= 9:
            break
    n, b = decision.failures, plan.prior.b
    events = np.append(0, clock[:n])
    t = np.union1d(np.linspace(0, events[-1], 300), events)
    exposure = LIFE.H(np.clip(t[:, None] - events[:-1], 0, np.diff(events))).sum(axis=1)
    accept, reject = ((edge[: n + 1] + b) / 1e6 for edge in edges(plan))
    figure, axes = new_chart()
    ends = np.append(events, 1.08 * events[-1])
    axes.stairs(
        accept, ends, baseline=None, color=COLOURS["green"], linewidth=1.8, label="Accept boundary, d"
    )
    axes.stairs(
        reject, ends, baseline=None, color=COLOURS["red"], linewidth=1.8, ls="--", label="Reject boundary, c"
    )
    axes.plot(t, (exposure + b) / 1e6, color="black", linewidth=1.4, label="The test")
    axes.plot(t[-1], (exposure[-1] + b) / 1e6, "D", color="black")
    axes.set(
        xlabel="Time (hours)", ylabel="V(t) + b (millions of hours^1.35)", xlim=(0, ends[-1]), ylim=(0, None)
    )
    plain_ticks(axes.xaxis)
    axes.legend(loc="upper left")
    return Chart(
        figure,
        f"Figure 1. Both boundaries jump at each failure, and failure {n} lifts the reject boundary past the test. "
        "The lives are our own draw from a Weibull of θ = 6,800, on one station.",
        "A rising path between two staircases, ending on a vertical step of the lower one.",
    )


def _panels(drawn: pd.DataFrame, number: int, message: str) -> Chart:
    keys = list(PANELS)[4 * (number - 2) :][:4]
    figure, grid = new_chart(2, 2, height=5.4, sharex=True)
    for axes, key in zip(grid.flat, keys, strict=True):
        for k, style in STYLES.items():
            axes.plot(drawn.loc[k].index / 1000, drawn.loc[k][key], label=f"k = {k:.2f}", **style)
        axes.set(title=PANELS[key], xticks=range(6, 14, 2))
        plain_ticks(axes.yaxis, 4)
    for axes in grid[1]:
        axes.set_xlabel("Goal θ2 (1,000 hours)")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    names = "; ".join(PANELS[key] for key in keys)
    return Chart(
        figure, f"Figure {number}. {message}", f"Four panels against the goal, for three k: {names}."
    )


def figure_2(drawn: pd.DataFrame) -> Chart:
    return _panels(drawn, 2, "A higher goal moves risk from the consumer to the producer.")


def figure_3(drawn: pd.DataFrame) -> Chart:
    return _panels(
        drawn, 3, f"The curves bend at θ2 = {corner(1):,.0f}, above which a first failure can reject."
    )


def figure_4(drawn: pd.DataFrame) -> Chart:
    return _panels(drawn, 4, "Most tests end within four failures, and few go beyond seventeen.")

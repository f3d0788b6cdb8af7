"""The paper's lattice rule is held against exact values."""

import math
from functools import cache

import numpy as np
import pandas as pd

from relcore import growth
from relcore.papers.li_wu_zhao.examples import DATA_1, EXAMPLE_1, Notes, Values
from relcore.views import COLOURS, Chart, Table, new_chart

POINTS = 698_047
"""The paper's lattice has this size."""
SIZES = (101, 307, 1009, 3001, 10_007, 30_011, 100_003, POINTS)
VAN_DORP = growth.Prior.dirichlet(
    alpha=[0.36, 0.34, 0.102, 0.0985, 0.0128, 0.0127, 0.0126, 0.0125, 0.0124, 0.0123, 0.0122, 0.012], beta=50
)
"""This is the prior of Table 1."""
STAGES = (1, 8, 11)
"""Table 1 has a row for each of these."""


@cache
def _prior_rule(stages: int, points: int) -> tuple[list[float], float]:
    """Return the mean of each of the first `stages` of Table 1, and the effective points."""
    none = [0] * stages
    rule = growth.lattice_posterior(
        prior=VAN_DORP.stages[:stages], trials=none, successes=none, points=points
    )
    return [rule.mean(k + 1) for k in range(stages)], rule.effective_points()


@cache
def _bound(points: int) -> float:
    return growth.lattice_posterior(prior=EXAMPLE_1["NF"], **DATA_1, points=points).lower_bound(0.9)


def _exact_bound() -> float:
    return growth.posterior(prior=EXAMPLE_1["NF"], **DATA_1).lower_bound(0.9)


def table_1() -> Table:
    rows = [
        {
            "Exact": VAN_DORP.mean()[k - 1],
            "Lattice": _prior_rule(k, POINTS)[0][-1],
            "Effective points": round(_prior_rule(k, POINTS)[1]),
            "Lattice over all 11": _prior_rule(STAGES[-1], POINTS)[0][k - 1],
        }
        for k in STAGES
    ]
    return Table(
        pd.DataFrame(rows, index=pd.Index(STAGES, name="Stage")),
        f"Prior means of an eleven-stage test, by {POINTS:,} points over the stages up to each, as in (4.16). "
        "The paper does not say which net it used here; the last column has one net over all stages.",
        ".4f",
    )


def warning() -> str:
    (first, *_), effective = _prior_rule(STAGES[-1], POINTS)
    return (
        f"That our lattice values match the printed ones is partly luck. With eleven stages the weight falls on so "
        f"few points that the rule is worth about {effective:.0f} of them, and the same points put the first stage's "
        f"mean at {first:.3f} instead of {VAN_DORP.mean()[0]:.3f}."
    )


def statements() -> tuple[Values, Notes]:
    factor = next((d for d in range(2, math.isqrt(POINTS) + 1) if POINTS % d == 0), 1)
    values = {"698047": factor == 1, "(4.11), (4.12)": abs(_bound(POINTS) - _exact_bound()) < 1e-5}
    return values, {"698047": f"It is {factor} × {POINTS // factor}. The rule does not need a prime."}


def error_chart() -> Chart:
    sizes = np.array(SIZES)
    few = np.abs(np.array([_bound(n) for n in SIZES]) - _exact_bound())
    many = np.abs(np.array([_prior_rule(STAGES[-1], n)[0][-1] for n in SIZES]) - VAN_DORP.mean()[-1])
    figure, axes = new_chart()
    axes.loglog(sizes, many, "s--", color=COLOURS["red"], label="11 stages: last mean of Table 1")
    axes.loglog(sizes, few, "o-", color=COLOURS["blue"], label="3 stages: NF's 90% bound of Table 2")
    axes.loglog(sizes, 1 / sizes, ":", color=COLOURS["grey"], label="1 / points")
    axes.set(xlabel="Lattice points", ylabel="Absolute error in reliability", ylim=(1e-7, 0.3))
    axes.legend(loc="lower left")
    return Chart(
        figure,
        "With three stages the rule's error falls about as fast as 1 / points; with eleven, far more slowly.",
        f"Error against points, on log scales. At {POINTS:,} points it is {few[-1]:.0e} for three stages "
        f"and {many[-1]:.0e} for eleven.",
    )

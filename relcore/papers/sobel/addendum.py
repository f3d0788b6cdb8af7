"""Set Addendum 1's approximations for a guarantee period beside simulations of the rules."""

import itertools
import math
from typing import Any

import numpy as np

from relcore import selection
from relcore.papers.sobel import formulas
from relcore.studies.tables import by_row
from relcore.views import COLOURS, Chart, Table, new_chart

LIVES = (2.0, 1.0)
CONFIDENCE = 0.95
RUNS = 10_000
CASES = [(1, 0.01), (1, 0.05), (1, 0.1), (10, 0.01), (10, 0.1), (10, 0.5), (50, 0.5)]
"""Each case has the units of each process, n, and the guarantee period, g."""


def _plan(units: int, guarantee: float) -> selection.GuaranteePlan:
    good, poor = LIVES
    return selection.GuaranteePlan(
        ratio=good / poor,
        rate_gap=1 / poor - 1 / good,
        confidence=CONFIDENCE,
        guarantee=guarantee,
        units=units,
    )


def _row(result: selection.Outcome) -> dict[str, float]:
    error = result.error if isinstance(result, selection.Simulation) else None
    row: dict[str, float] = {}
    for name, field in ("P", "correct_selection"), ("E(F)", "expected_failures"), ("E(T)", "expected_time"):
        row |= {name: getattr(result, field), f"± {name}": getattr(error, field, math.nan)}
    return row


def approximations(seed: int) -> Table:
    rows = {}
    for units, g in CASES:
        plan = _plan(units, g)
        ignoring = selection.SequentialPlan(ratio=plan.ratio, confidence=CONFIDENCE, units=units)
        case = f"n = {units}, g = {g}"
        rows[case, "(34) to (37)"] = _row(selection.approximate(plan, lives=LIVES))
        for name, rule in {"R3′": plan, "R3″": plan.simplified(), "R3": ignoring}.items():
            rows[case, name] = _row(selection.simulate(rule, lives=LIVES, guarantee=g, runs=RUNS, seed=seed))
    caption = (
        f"The approximations for R3′ and R3″, and {RUNS:,} simulated tests of each rule with standard errors."
    )
    return Table(by_row(rows, "Case", "Source"), f"{caption} θ₁ = 2, θ₂ = 1 and P* = {CONFIDENCE}.", ".3f")


def duration_bounds(simulated: Table) -> Table:
    rows = {}
    for units, g in CASES:
        case = f"n = {units}, g = {g}"
        low, high, simple = selection.time_bounds(_plan(units, g), lives=LIVES)
        time, error = simulated.frame.loc[(case, "R3′"), ["E(T)", "± E(T)"]]
        rows[case] = {
            "Lower (59)": low,
            "Simulated": time,
            "±": error,
            "Upper (59)": high,
            "Upper (60)": simple,
        }
    caption = "Bounds on the expected time of R3′. They inherit the error of (35)."
    return Table(by_row(rows, "Case"), caption, ".3f")


def two_lives(seed: int) -> Table:
    rows = {}
    for units in 5, 10, 20, 50:
        plan = selection.TwoLivesPlan(
            good_life=LIVES[0], poor_life=LIVES[1], confidence=CONFIDENCE, units=units
        )
        result = selection.simulate(plan, lives=LIVES, runs=RUNS, seed=seed)
        rows[str(units)] = _row(result) | {"Undecided": result.undecided}
    caption = f"R3* in {RUNS:,} simulated tests. With few units, all can fail before it decides."
    return Table(by_row(rows, "n"), caption, ".3f")


def gap_chart(seed: int) -> Chart:
    units, gaps = 4, 13
    setting: dict[str, Any] = {"units": units, "lives": 1, "guarantee": 1.0}
    j = np.arange(gaps)
    figure, axes = new_chart()
    low, high = np.array([selection.gap_bounds(gap, **setting) for gap in range(gaps)]).T
    axes.vlines(j, low, high, color="#d5e5f0", linewidth=9, label="Bounds (45) to (47)")
    axes.axhline(
        selection.mean_gap(math.inf, **setting), color=COLOURS["grey"], linestyle="--", label="Equilibrium"
    )
    axes.plot(j, selection.simulate_gaps(gaps, **setting, seed=seed)[0], "o", label="Simulated")
    exact = [selection.mean_gap(gap, **setting) for gap in range(3)]
    axes.plot(j[:3], exact, "x", color=COLOURS["red"], markersize=11, label="Exact")
    axes.set(xlabel="Failures so far, j", ylabel="Mean time to the next failure / θ", ylim=(0, 1.7))
    axes.legend(loc="upper center", ncols=2)
    return Chart(
        figure,
        f"With {units} units and g = θ, the time between failures swings about its equilibrium before it settles.",
        "Simulated and exact mean gaps between failures, inside their bounds, against the number of failures.",
    )


def gap_statements(seed: int) -> dict[str, bool]:
    """Check each formula against `mean_gap`, and each inequality against exact or simulated gaps."""
    periods, sizes = (0.05, 0.3, 1.0, 3.0), (3, 4, 9)

    def gap(j: float, n: Any, g: float, lives: Any = 1) -> float:
        return selection.mean_gap(j, units=n, lives=lives, guarantee=g)

    def within(n: Any, lives: Any, g: float) -> bool:
        mean, error = selection.simulate_gaps(10, units=n, lives=lives, guarantee=g, runs=4000, seed=seed)
        low, high = np.array(
            [selection.gap_bounds(j, units=n, lives=lives, guarantee=g) for j in range(10)]
        ).T
        floor = np.maximum(low, gap(1, n, g) if lives == 1 else 0)
        return bool(np.all((floor <= mean + 5 * error) & (mean - 5 * error <= high)))

    grid = list(itertools.product(sizes, periods))
    far = (1 / 0.01, 1 / 0.1)
    return {
        "(43)": all(gap(1, n, g) <= gap(math.inf, n, g) <= gap(0, n, g) for n, g in grid),
        "(44)": all(math.isclose(formulas.gap_44(n, 1, g), gap(1, n, g)) for n, g in grid),
        "(45) to (47)": all(within(n, 1, g) for n, g in grid),
        "(48)": all(math.isclose(formulas.gap_48(n, 1, g), gap(2, n, g)) for n, g in grid),
        "(49)": all(math.isclose(formulas.gap_49(1, g), gap(2, 2, g)) for g in periods),
        "(50), (57), (58)": all(within((n, 2), LIVES, g) for n, g in grid),
        "(52)": all(
            math.isclose(formulas.gap_52((n, 2), LIVES, g), gap(1, (n, 2), g, LIVES)) for n, g in grid
        ),
        "(52) at a = b = 1, g/θ = 0.01 and 0.10": gap(1, (1, 1), 1, far) > gap(math.inf, (1, 1), 1, far),
    }

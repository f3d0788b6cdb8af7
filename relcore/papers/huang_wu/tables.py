"""This module computes Huang and Wu's Table 1, its cases under the flexible schemes, and their statements."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from relcore.acceptance import CensoredPlan, CensoredTest, Gamma
from relcore.acceptance.internals import bayes
from relcore.acceptance.limits import MAX_UNITS
from relcore.studies.lots.tables import simulated
from relcore.studies.tables import by_row
from relcore.views import Report, Table

BASE = {"α": 3, "β": 2, "t": 2, "ε": 1, "a0": 20, "a1": 5, "a2": 10, "C1": 0.5, "C2": 0.5, "C3": 50}
BLOCKS = {
    "α": (1.5, 2, 2.5, 3, 3.5, 4, 4.5),
    "β": (1, 1.25, 1.5, 2, 2.5, 2.75, 3),
    "t": (1, 1.25, 1.5, 2, 2.5, 3, 4),
    "ε": (0.25, 0.5, 0.75, 1, 1.5, 1.75, 2),
    "a0": (0, 10, 15, 20, 25, 30, 35),
    "a1": (0, 1, 3, 5, 7, 10, 15),
    "a2": (4, 6, 8, 10, 12, 15, 20),
    "C1": (0.1, 0.2, 0.4, 0.5, 0.6, 0.8, 1),
    "C2": (0.1, 0.2, 0.4, 0.5, 0.6, 0.8, 1),
    "C3": (35, 40, 45, 50, 55, 60, 70),
}
"""Each symbol takes these values in Table 1, while the others stay at `BASE`."""
Setting = tuple[CensoredTest, float, float]


def case(symbol: str = "α", value: float = BASE["α"]) -> Setting:
    """Return the test, t and ε of the base case with one value changed."""
    x = BASE | {symbol: value}
    test = CensoredTest(
        prior=Gamma(shape=x["α"], rate=x["β"]),
        loss=(x["a0"], x["a1"], x["a2"]),
        unit_cost=x["C1"],
        time_cost=x["C2"],
        rejection_cost=x["C3"],
    )
    return test, x["t"], x["ε"]


def cases() -> Iterator[tuple[str, Setting]]:
    return (
        (f"{symbol}={value:g}", case(symbol, value)) for symbol, values in BLOCKS.items() for value in values
    )


@cache
def best(test: CensoredTest, end: float | None, spread: float | None) -> CensoredPlan:
    return test.optimize(end=end, spread=spread)


def _threshold(test: CensoredTest, units: int) -> float | str:
    """Compute D*(n). With no test the paper writes 0 for accept and ∞ for reject."""
    return test.required_time(units) if units else 0.0 if bayes(test).presumed_good else "∞"


def _table(rows: dict[str, dict[str, Any]], caption: str, formats: Any = ".4f") -> Table:
    return Table(by_row(rows, "Case"), caption, formats)


def _printed_size(report: Report, table: str, row: str, column: str) -> int | None:
    """Read the size of one of the paper's plans. It says which plan to examine, and plays no part in a search."""
    text = report.printed(table, row, column)
    return int(text) if text and text.isdecimal() and int(text) <= MAX_UNITS else None


def table_1(seed: int, report: Report) -> Table:
    simulate, rows = cache(simulated), {}
    for name, (test, end, spread) in cases():
        plan, theirs = best(test, end, spread), _printed_size(report, "Table 1", name, "Best n")
        examined: tuple[float | str, float] = np.nan, np.nan
        if theirs is not None:
            examined = _threshold(test, theirs), test.evaluate(units=theirs, end=end, spread=spread).risk
        rows[name] = {
            "Best n": plan.units,
            "Least risk": plan.risk,
            **simulate(plan, seed),
            "D*(n) at the printed n": examined[0],
            "Risk at the printed n": examined[1],
        }
    formats = dict.fromkeys(rows[name], ".4f") | {"Simulated": ".2f", "Standard error": ".2f"}
    return _table(
        rows, "The best plan with t and ε both fixed, as one value at a time leaves the base case.", formats
    )


def flexible() -> Table:
    rows = {}
    for name, (test, end, spread) in cases():
        row: dict[str, Any] = {}
        for scheme, plan in (
            ("t free", best(test, None, spread)),
            ("ε free", best(test, end, None)),
            ("Both free", best(test, None, None)),
        ):
            symbol, time = ("ε", plan.spread) if scheme == "ε free" else ("t", plan.end)
            row |= {f"{scheme}: n": plan.units, f"{scheme}: {symbol}": time if plan.units else np.nan}
            row[f"{scheme}: risk"] = plan.risk
        rows[name] = row
    return _table(rows, "Table 1's cases under the three flexible schemes. A plan with n = 0 is no test.")


def example_plans(report: Report) -> tuple[CensoredPlan | None, CensoredPlan, CensoredPlan]:
    """Return the worked example's own plan, the best, and the best if time were free."""
    test, end, spread = case("α", 2.5)
    size = _printed_size(report, "Text", "Example: best n", "value")
    theirs = None if size is None else test.evaluate(units=size, end=end, spread=spread)
    return theirs, best(test, end, spread), best(replace(test, time_cost=0), end, spread)


def extensions(seed: int) -> Table:
    test, _, spread = case()
    rows = {}
    for shape in 0.5, 1, 2:
        kinds: dict[str, dict[str, Any]] = {
            "random, ε = 1": {"spread": spread},
            "Type-I": {},
            "hybrid": {"failures": "best"},
        }
        for kind, options in kinds.items():
            plan = replace(test, shape=shape).optimize(**options)
            sizes = {"n": plan.units, "t": plan.end, "r": str(plan.failures or "—")}
            rows[f"Shape {shape:g}, {kind}"] = sizes | {"Risk": plan.risk} | simulated(plan, seed)
    return _table(
        rows,
        "Our derivations: the base case's best plan under each kind of censoring and three Weibull shapes.",
    )


def first_that_pays() -> int:
    """Find the base case's size by Rule (4.1)."""
    test, end, spread = case()
    return next(n for n in range(1, 100) if test.evaluate(units=n, end=end, spread=spread).saving > 0)


def statements() -> tuple[dict[str, Any], dict[str, str]]:
    """Compute the numbers and claims of the text, and the evidence on those that fail."""
    example, end, spread = case("α", 2.5)
    plan, base = best(example, end, spread), case()[0]
    (_, a1, a2), m, room = example.loss, 2 + example.prior.shape, example.rejection_cost - example.loss[0]
    as_printed = (a1 * m + math.sqrt((a1 * m) ** 2 + room * a2 * m * (m + 1))) / (
        2 * room
    ) - example.prior.rate
    survives = (math.exp(spread - end) - math.exp(-end)) / spread
    first = first_that_pays()
    plans = [
        (best(test, t, e), test.bounds())
        for _, (test, end, spread) in cases()
        for t, e in ((end, spread), (None, spread), (end, None), (None, None))
    ]
    vague = CensoredTest(
        prior=Gamma(shape=0.1, rate=100), loss=(1, 1, 1e7), unit_cost=0.1, time_cost=0.0035, rejection_cost=30
    )
    long = vague.optimize(spread=1e4)
    values = {
        "Example: best n": plan.units,
        "Example: D*(2)": example.required_time(2),
        "Example: risk": plan.risk,
        "The formula for D(m)": math.isclose(as_printed, example.required_time(2)),
        "No failure has probability exp(−λnt)": math.isclose(survives, math.exp(-end)),
        "Rule (4.1)": first == best(base, end, spread).units,
        "Theorem 2.3, on n": all(x.units <= most for x, (most, _) in plans),
        "Theorem 2.3, on t, in these tables": all(x.end <= longest for x, (_, longest) in plans),
        "Theorem 2.3, on t, in general": long.end <= vague.bounds()[1],
        "Rejection at or below a0": replace(base, rejection_cost=base.loss[0]).optimize().acceptance == 0,
    }
    return values, {
        "The formula for D(m)": f"As it stands it gives {as_printed:.4f} in the example.",
        "No failure has probability exp(−λnt)": (
            f"At λ = 1, n = 1, t = 2 and ε = 1 it is {survives:.4f}, not {math.exp(-end):.4f}."
        ),
        "Rule (4.1)": f"In the base case it picks n = {first}; the best is {best(base, end, spread).units}.",
        "Theorem 2.3, on t, in general": (
            "With a Gamma(0.1, 100) prior, loss (1, 1, 10⁷), C1 = 0.1, C2 = 0.0035, C3 = 30 and ε = 10,000, "
            f"the best t is {long.end:,.0f} and the bound is {vague.bounds()[1]:,.0f}."
        ),
    }

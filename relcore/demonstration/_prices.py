"""Find the prices at which the best rule of `_induction` has a contract's risks, and the bound that they prove.

The lower bound is a concave function of the two prices, and its gradient is the rule's risks less their limits. So
the right prices are at its top, which Newton's method climbs. They are not taken in logs: with a tight limit on the
length, the top lies far out on a narrow ridge that is straight in the prices themselves.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from relcore.common import progress
from relcore.common.arguments import Floats
from relcore.common.errors import InputError
from relcore.demonstration._induction import Problem
from relcore.demonstration._walk import Poisson, Walk

NUDGE = 1e-7
"""A slope is taken from this relative change in a price, which is far narrower than any ridge."""
MOST_FACTOR = 4
"""One step changes a price, or the rate that is favoured, by at most this factor."""
SLOWEST = 0.005
"""No rate below this share of the goal's is favoured: going on would cost so little that its price is lost."""
SETTLED = 2e-4
"""The bound's grid is refined until the bound moves by less than this share. The promise is five times that."""
FINEST = 200_000_000
"""It is refined to at most this many cells times rows, which is a few seconds' work."""


class Priced(NamedTuple):
    """This is the best rule at these prices, with its exact risks. Each pair has the consumer's first."""

    problem: Problem
    prices: Floats
    accept: Floats
    reject: Floats
    walk: Walk
    risks: Floats


def _rule(problem: Problem, prices: Floats) -> Priced:
    accept, reject, _ = problem.solve(np.log(prices))
    walk = Walk(accept, reject)
    bad, good = (walk.accepted(Poisson(q)).sum() for q in (1, problem.ratio))
    return Priced(problem, prices, accept, reject, walk, np.array([bad, 1 - good]))


def _newton_step(here: Priced, aim: Floats) -> Floats:
    """Compute the change in the prices. `gradient` is that of the bound, and `curvature` how fast that falls."""
    # The slopes are taken along the ridge and across it, so that the steep one cannot swamp the gentle one.
    ways = np.array([[1.0, 1.0], [1.0, -1.0]])
    nudged = np.array([_rule(here.problem, here.prices * (1 + NUDGE * way)).risks for way in ways])
    gradient = ways @ ((here.risks - aim) * here.prices)
    curvature = ways @ ((here.risks - nudged) * here.prices / NUDGE).T
    # Where a price moves no risk, or rounding hides its slope, damping keeps the step uphill and within reach.
    damping = 1e-9 * abs(gradient).max()
    for _ in range(200):
        step = np.linalg.lstsq(curvature + damping * np.eye(2), gradient, rcond=0)[0]
        factors = 1 + step @ ways
        if step @ gradient > 0 and factors.min() > 1 / MOST_FACTOR and factors.max() < MOST_FACTOR:
            break
        damping *= 3
    return here.prices * (step @ ways)


def _along(here: Priced, step: Floats, aim: Floats) -> Priced:
    """Take the whole step; or, if that overshoots the top of the bound along it, stop near that top."""
    first = (here.risks - aim) @ step
    short, far, share = 0.0, 1.0, 1.0
    for _ in range(30):
        there = _rule(here.problem, here.prices + share * step)
        rise = (there.risks - aim) @ step / first
        if rise > -0.5 and (rise < 0.5 or share == 1):
            break
        short, far = (share, far) if rise > 0 else (short, share)
        share = (short + far) / 2
    return there


def priced(problem: Problem, limits: Floats, start: Floats) -> Priced:
    """Find the best rule whose risks are within a millionth of the limits, and below them."""
    # Risks within one tolerance of the aim are from 0.25 to 2.25 tolerances below their limits.
    tolerance = 4e-7 * limits + 1e-12
    here, aim = _rule(problem, start), limits - 1.25 * tolerance
    for _ in range(80):
        if (miss := (abs(here.risks - aim) / tolerance).max()) <= 1:
            return here
        # The miss starts at up to about 1e7 tolerances, and ends at 1.
        progress.report(1 - math.log10(miss) / 7, "finding the shortest plan")
        here = _along(here, _newton_step(here, aim), aim)
    raise InputError("the search for the shortest plan did not settle; change longest a little")


def lower_bound(found: Priced, limits: Floats) -> float:
    """Take the least cost, less the price of the risks allowed, and less the change from the grid's last halving.

    The grid's error falls as the square of its step, so that change is about three times the error that is left.
    """
    problem, logs, allowed = found.problem, np.log(found.prices), float(found.prices @ limits)
    # For a life outside the two that are named, the best rule need not be two boundaries.
    between = all(1 / problem.ratio <= rate <= 1 for rate in problem.rates)

    def bound_on(grid: Problem) -> float:
        return (grid.solve(logs).cost if between else grid.least_cost(logs)) - allowed

    bound = bound_on(problem)
    while True:
        problem = replace(problem, cells=2 * problem.cells)
        bound, before = bound_on(problem), bound
        settled = abs(bound - before) < SETTLED * bound and problem.cells >= 4 * found.problem.cells
        if settled or problem.cells * found.accept.size > FINEST:
            return bound - abs(bound - before)


def expected_exposure(walk: Walk, rate: float) -> float:
    """By Wald's identity, the expected exposure is the expected failures over their rate."""
    return float(walk.beyond(Poisson(1 / rate)).sum()) / rate


def slowest(walk: Walk, ratio: float) -> tuple[float, float]:
    """Find the failure rate at which a plan takes longest, and its expected exposure there."""

    def minus(log_rate: float) -> float:
        return -expected_exposure(walk, math.exp(log_rate))

    # A small plan may have two peaks, one of them for a product that all but never fails.
    span = math.log(ratio)
    logs = np.union1d(-span - np.array([14, 6, 4, 3, 2]), np.linspace(-2 * span, span, 25))
    values = np.array([math.inf, *map(minus, logs), math.inf])
    peaks = [
        minimize_scalar(
            minus,
            bounds=(logs[max(i - 1, 0)], logs[min(i + 1, logs.size - 1)]),
            method="bounded",
            options={"xatol": 1e-3 * span},
        )
        for i in np.flatnonzero((values[1:-1] <= values[:-2]) & (values[1:-1] <= values[2:])).tolist()
        # Only a peak that comes within a tenth of the highest on the grid is refined.
        if values[i + 1] < 0.9 * values.min()
    ]
    best = min(peaks, key=lambda peak: peak.fun)
    return math.exp(best.x), float(-best.fun)


def minimax(found: Priced, limits: Floats) -> Priced:
    """Find the plan that is shortest at the very life at which it takes longest (Kiefer and Weiss's problem).

    Each round favours the rate at which the last plan was slowest, until that takes under 0.01% longer than the
    rate favoured. Once the answer is bracketed, the next rate is interpolated, and kept off the bracket's ends.
    """
    tried: list[tuple[float, float]] = []
    for _ in range(20):
        (rate,) = found.problem.rates
        worst, length = slowest(found.walk, found.problem.ratio)
        worst = min(max(worst, rate / MOST_FACTOR, SLOWEST / found.problem.ratio), rate * MOST_FACTOR)
        if worst == rate or length < expected_exposure(found.walk, rate) * (1 + 1e-4):
            break
        tried.append((rate, worst - rate))
        below, above = [x for x in tried if x[1] > 0], [x for x in tried if x[1] < 0]
        if below and above:
            (x, rise), (y, drop) = max(below), min(above)
            worst = x + (y - x) * min(max(rise / (rise - drop), 0.1), 0.9)
        found = priced(replace(found.problem, rates=(worst,)), limits, found.prices)
    return found

"""For a plan of any size, this module finds its figures, what passes, and what would change the answer."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from relcore.acceptance._assumptions import loss_at_shape, needs_no_shape, plausible_shapes
from relcore.acceptance._plan import Outcome, Plan
from relcore.common import progress
from relcore.common.arguments import Floats
from relcore.evidence.assumptions import turning_point
from relcore.evidence.lives import lives_of
from relcore.evidence.shape import REAL_SHAPES

LIVES = 12_000_000
"""So many lives are drawn for the figures of a plan too large for exact ones: about a second's work."""
FEWEST_RUNS = 40
BATCH = 100_000
CHANCE_LIVES, MOST_CHANCE_RUNS, FEWEST_CHANCE_RUNS = 1_000_000, 4000, 100
"""So many lives and tests may be simulated for one chance. 4,000 runs leave a standard error under 0.8%."""


class Figures(NamedTuple):
    """`error` is the standard error of a simulated risk, and None for an exact one."""

    costs: dict[str, float]
    risk: float
    saving: float
    acceptance: float
    expected_failures: float
    expected_duration: float
    expected_stressed: float
    error: float | None


def has_risk(plan: Plan) -> bool:
    """Tell whether the plan is small enough for exact figures."""
    return plan.units <= plan._largest


def _batches(plan: Plan, rates: Floats) -> list[Floats]:
    return np.array_split(rates, min(math.ceil(rates.size * (plan.units + 1) / BATCH), rates.size))


def _simulated(plan: Plan, seed: int) -> tuple[Outcome, float]:
    """One lot is drawn from each of many equally likely slices of the prior, which leaves only the test's noise."""
    random, prior = np.random.default_rng(seed), plan.test._bayes.prior
    runs = 2 * (max(LIVES // plan.units, FEWEST_RUNS) // 2)
    rates = special.gammaincinv(prior.shape, (np.arange(runs) + random.random(runs)) / runs)
    parts, batches = [], _batches(plan, np.maximum(rates, 1e-150) / prior.rate)
    for done, batch in enumerate(batches):
        progress.report(done / len(batches), "simulating the plan")
        parts.append([x + np.zeros(batch.size) for x in plan._trial(batch, random)])
    trials = Outcome(*np.hstack(parts))
    costs: Any = sum(plan._costs(trials).values())
    # Neighbouring slices are alike, so their difference measures the noise.
    return Outcome(*(x.mean() for x in trials)), float(np.linalg.norm(costs[::2] - costs[1::2])) / runs


@lru_cache(maxsize=4)
def figures(plan: Plan, seed: int = 1) -> Figures:
    """Compute the plan's exact figures, or simulate them if it is too large for that."""
    outcome, error = (plan._outcome, None) if has_risk(plan) else _simulated(plan, seed)
    costs = {name: float(cost) + 0.0 for name, cost in plan._costs(outcome).items()}
    risk, acceptance = sum(costs.values()), float(np.clip(outcome.accepted, 0, 1))
    means = float(outcome.failures), float(outcome.duration), float(outcome.stressed)
    return Figures(costs, risk, plan.test.untested_risk - risk, acceptance, *means, error)


def chance_runs(plan: Plan) -> int:
    """Count the tests that `accepted_share` simulates: 0 if the plan is too large for enough of them."""
    runs = min(CHANCE_LIVES // (plan.units + 1), MOST_CHANCE_RUNS)
    return runs if runs >= FEWEST_CHANCE_RUNS else 0


def accepted_share(plan: Plan, mean_life: float, shape: float, warranty: float | None, seed: int) -> float:
    """Simulate the share of tests that accept a lot with that mean life in use, if its true Weibull shape is `shape`.

    With a `warranty`, the lot instead fails as often within it as one with that mean life and the assumed shape.
    """
    assumed, acceleration, runs = plan.test._life_shape, plan.test._acceleration, chance_runs(plan)
    life = mean_life / acceleration
    scale = life / math.gamma(1 + 1 / shape)
    if warranty:
        age = warranty / acceleration
        ratio = math.log(life / math.gamma(1 + 1 / assumed) / age) * assumed / shape
        scale = age * math.exp(min(max(ratio, -200), 200))
    random = np.random.default_rng(seed)
    rates = np.full(runs, math.exp(np.clip(-shape * math.log(scale), -600, 600)))
    return sum(int(plan._run(batch, random, shape).accepted.sum()) for batch in _batches(plan, rates)) / runs


def has_exact_chances(plan: Plan) -> bool:
    return not plan._informative or (has_risk(plan) and hasattr(plan, "acceptance_probability"))


def chances(plan: Any, mean_lives: Floats, seed: int) -> Floats | None:
    """Compute the operating characteristic exactly, or else simulate it. Return None if that would be too slow."""
    if not plan._informative:
        return np.full(mean_lives.size, float(plan.test._bayes.presumed_good))
    if has_exact_chances(plan):
        return plan.acceptance_probability(mean_lives)
    if not chance_runs(plan):
        return None
    return np.array([accepted_share(plan, life, plan.test._life_shape, None, seed) for life in mean_lives])


def passing(plan: Plan) -> tuple[int, int]:
    """Find the most failures that are accepted whenever they come, and the most that can be; −1 if there are none."""
    counts = range((getattr(plan, "failures", None) or plan.units) + 1)
    sure, possible = (
        bisect_left(counts, True, key=lambda m: not plan._accepts(m, late)) for late in (False, True)
    )
    return sure - 1, possible - 1


class WhatIf(NamedTuple):
    """These are expected losses on accepting. `from_log` tells whether the log bounds the `shapes`."""

    weak_prior: float | None
    shapes: dict[float, float]
    from_log: bool


def what_if(plan: Plan, data: Any, warranty: float | None) -> WhatIf:
    """Compute the loss under a weak prior, and at the least and the greatest Weibull shape that are plausible."""
    lives, weak = lives_of(data), plan.test._weak_prior
    normal = plan._at_normal_stress(lives)
    shapes, from_log = plausible_shapes(normal)
    losses = {shape: loss_at_shape(plan.test, normal, shape, warranty) for shape in shapes}
    return WhatIf(plan._judged(lives, weak).accept_loss if weak else None, losses, from_log)


def margins(plan: Plan, data: Any, warranty: float | None) -> dict[str, float | None]:
    """Find the shapes and the acceleration at which an acceptance turns. Each is None if it holds all the way.

    Under a step of stress, the acceleration varied is the greatest that the prior allows.
    """
    lot, lives = plan.test, lives_of(data)
    normal = plan._at_normal_stress(lives)
    key = "max_acceleration" if hasattr(lot, "max_acceleration") else "acceleration"

    def holds_at_shape(shape: float) -> bool:
        return loss_at_shape(lot, normal, shape, warranty) <= lot.rejection_cost

    def holds_at_acceleration(factor: float) -> bool:
        changes: dict[str, Any] = {key: factor}
        return replace(plan, test=replace(lot, **changes))._judged(lives)._if_stopped == "accept"

    least = greatest = acceleration = None
    if normal.reach and not needs_no_shape(lot, normal, "accept", warranty):
        least, greatest = (turning_point(holds_at_shape, lot._life_shape, limit) for limit in REAL_SHAPES)
    if normal.reach and getattr(lot, key) > 1:
        acceleration = turning_point(holds_at_acceleration, getattr(lot, key), 1)
    return {"least_shape": least, "greatest_shape": greatest, "least_acceleration": acceleration}

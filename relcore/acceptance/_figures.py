"""What a report says of any plan, whatever its size: its figures, what passes, and what would change the answer."""

import math
from bisect import bisect_left
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from relcore.acceptance._lot import bayes
from relcore.acceptance._plan import Outcome, Plan
from relcore.common import progress
from relcore.common.arguments import Floats
from relcore.evidence.checks import allowed_shapes
from relcore.evidence.lives import Lives, lives_of

LIVES = 12_000_000
"""The lives drawn for the figures of a plan too large for exact ones: about a second's work."""
FEWEST_RUNS = 40
BATCH = 100_000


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
    """Whether the plan is small enough for exact figures."""
    return plan.units <= plan._largest


def _batches(plan: Plan, rates: Floats) -> list[Floats]:
    return np.array_split(rates, min(math.ceil(rates.size * (plan.units + 1) / BATCH), rates.size))


def _simulated(plan: Plan, seed: int) -> tuple[Outcome, float]:
    """One lot is drawn from each of many equally likely slices of the prior, which leaves only the test's noise."""
    random, prior = np.random.default_rng(seed), bayes(plan.test).prior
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
    """The plan's exact figures; or, if it is too large for those, simulated ones."""
    outcome, error = (plan._outcome, None) if has_risk(plan) else _simulated(plan, seed)
    costs = {name: float(cost) + 0.0 for name, cost in plan._costs(outcome).items()}
    risk, acceptance = sum(costs.values()), float(np.clip(outcome.accepted, 0, 1))
    means = float(outcome.failures), float(outcome.duration), float(outcome.stressed)
    return Figures(costs, risk, plan.test.untested_risk - risk, acceptance, *means, error)


def accepted_share(plan: Plan, scale: float, shape: float, runs: int, seed: int) -> float:
    """The share of simulated tests that accept a lot whose lives on test are Weibull with this scale and shape."""
    random, rates = (
        np.random.default_rng(seed),
        np.full(runs, math.exp(np.clip(-shape * math.log(scale), -600, 600))),
    )
    return sum(int(plan._run(batch, random, shape).accepted.sum()) for batch in _batches(plan, rates)) / runs


def passing(plan: Plan) -> tuple[int, int]:
    """The most failures that are accepted whenever they come, and the most that can be; −1 if there are none."""
    counts = range((getattr(plan, "failures", None) or plan.units) + 1)
    sure, possible = (
        bisect_left(counts, True, key=lambda m: not plan._accepts(m, late)) for late in (False, True)
    )
    return sure - 1, possible - 1


def _loss_at_shape(plan: Plan, lives: Lives, shape: float, age: float | None) -> float:
    """The expected loss on accepting, if lives are Weibull with another `shape`.

    The prior keeps what it says of the hazard up to the log's greatest age. A lot costs what one of the assumed
    shape would, with the same hazard up to `age` on test; or, if that is None, with the same mean life.
    """
    lot, assumed, reach = bayes(plan.test), getattr(plan.test, "shape", 1.0), lives.reach
    exposure = np.sum((lives.time / reach) ** shape - (lives.entry / reach) ** shape)
    a = lot.prior.shape + lives.failed.sum()
    log_b = np.logaddexp(math.log(lot.prior.rate) - assumed * math.log(reach), math.log(exposure or 1e-300))
    # The assumed life's rate is exp(log_factor) times the hazard up to `reach`, raised to `power`.
    if age:
        power, log_factor = 1.0, shape * math.log(age / reach) - assumed * math.log(age)
    else:
        power = assumed / shape
        log_factor = assumed * (math.lgamma(1 + 1 / assumed) - math.lgamma(1 + 1 / shape) - math.log(reach))
    k = np.arange(len(lot.loss))
    logs = k * (log_factor - power * log_b) + special.gammaln(a + k * power) - special.gammaln(a)
    with np.errstate(divide="ignore"):
        return float(np.sign(lot.loss) @ np.exp(np.minimum(logs + np.log(np.abs(lot.loss)), 600)))


class WhatIf(NamedTuple):
    """Expected losses on accepting. `allowed` is whether the log bounds the `shapes`, or is silent on them."""

    weak_prior: float | None
    shapes: dict[float, float]
    allowed: bool


def what_if(plan: Plan, data: Any, age: float | None, otherwise: tuple[float, ...]) -> WhatIf:
    """The loss under a weak prior, and at the ends of the shapes that the log allows, or `otherwise` at these."""
    lives, weak = lives_of(data), plan.test._weak_prior
    normal = plan._at_normal_stress(lives)
    ends = allowed_shapes(normal) if normal.reach else ()
    shapes = {
        shape: _loss_at_shape(plan, normal, shape, age) for shape in (otherwise if ends is None else ends)
    }
    return WhatIf(plan._judged(lives, weak).accept_loss if weak else None, shapes, bool(ends))

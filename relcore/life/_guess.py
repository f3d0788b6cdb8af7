"""A guessed life gives a planned test its expected information and its best stresses, and lets us simulate it."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from relcore.common.arguments import Floats, Ints
from relcore.evidence.likelihood import LAWS, Likelihood
from relcore.evidence.lives import Lives
from relcore.life._bounds import FEWEST, Model, NoFit, exp

RUNS = 200
SIMULATED = 100_000
"""These are the most failures in all runs together. A test with many failures varies little, and needs few runs."""
BETWEEN = 0.2
"""This share of units is at levels between the lowest and the highest, where they can show that the law is wrong."""
NODES, WEIGHTS = np.polynomial.legendre.leggauss(96)


class Guess(NamedTuple):
    """This is the guessed life, in the standard variable z.

    A level's x runs from 0 in use to 1 at the highest stress.
    """

    distribution: str
    k: float
    target: float
    """This is the z of the life to be estimated."""
    end: float
    """This is the z at which the test ends in use."""
    rise: float
    """This says how much higher z is at the highest stress; 0 if there is none."""

    def failing(self, x: Floats) -> Floats:
        return np.exp(LAWS[self.distribution].log_failed(self.end + self.rise * x))

    def variance(self, x: Floats, units: Floats | Ints) -> float:
        """Give the variance of the log of the estimated life.

        The information is the mean square of the log hazard's gradient.
        """
        terms, top = LAWS[self.distribution].terms, np.clip(self.end + self.rise * x, -200, 7)[:, None]
        half = (top - np.minimum(top, 0) + (25 if self.distribution == "weibull" else 8)) / 2
        z = top + half * (NODES - 1)
        log_density, slopes, _ = terms(z, 1.0)
        slopes -= terms(z, 0.0)[1]
        size = 3 if self.rise else 2
        gradient = np.array([slopes, 1 + slopes * z, slopes * x[:, None]])[:size].reshape(size, -1)
        information = gradient * (units[:, None] * half * WEIGHTS * np.exp(log_density)).ravel() @ gradient.T
        row = np.array([1, self.target, 0])[:size]
        sizes, axes = np.linalg.eigh(information)
        return float((row @ axes) ** 2 @ (1 / np.maximum(sizes, 1e-15 * sizes[-1] + 1e-200))) / self.k**2

    def best_levels(self, levels: int) -> tuple[Floats, Floats]:
        """Give the evenly spaced levels, and the shares of units at them, that give the least variance."""
        inner = np.full(levels - 2, BETWEEN / max(levels - 2, 1))

        def layout(choices: Any) -> tuple[Floats, Floats]:
            low, high = (1 - inner.sum()) * np.array([choices[1], 1 - choices[1]])
            return np.linspace(choices[0], 1, levels), np.array([low, *inner, high])

        def loss(choices: Any) -> float:
            return math.log(self.variance(*layout(choices)))

        start = min(((x, 0.7) for x in np.linspace(0, 0.95, 20)), key=loss)
        return layout(optimize.minimize(loss, start, bounds=[(0, 0.98), (0.05, 0.95)], tol=1e-12).x)

    def too_few(self, x: Floats, units: Ints) -> float:
        """Give the chance of fewer failures than a fit needs."""
        counts, chances = np.arange(FEWEST + bool(self.rise)), np.ones(1)
        for n, p in zip(units, self.failing(x), strict=True):
            chances = np.convolve(chances, np.diff(special.bdtr(np.minimum(counts, n), n, p), prepend=0))
        return float(chances[: counts.size].sum())

    def simulate(self, x: Floats, units: Ints, quantile: float, seed: int) -> tuple[Floats, float]:
        """Give each simulated test's factor, infinite with no fit; and the share with enough failures but no fit."""
        random, failing, law = np.random.default_rng(seed), self.failing(x), LAWS[self.distribution]
        runs = min(math.ceil(SIMULATED / (1 + float(units @ failing))), RUNS)
        factors, others = np.full(runs, math.inf), 0
        for run in range(factors.size):
            failures = random.binomial(units, failing)
            if failures.sum() < FEWEST + bool(self.rise):
                continue
            level = np.append(np.repeat(np.arange(x.size), failures), np.flatnonzero(failures < units))
            failed = np.arange(level.size) < failures.sum()
            z = law.quantile(
                1 - failing[level] * random.uniform(1e-9, 1, level.size).clip(1e-15 / failing[level])
            )
            # With a k of 1, so that no age overflows. The factor's log is in proportion to 1 / k.
            time = np.exp(np.where(failed, z - self.rise * x[level], min(self.end, 500)))
            covariates, use = (x[level, None], np.zeros(1)) if self.rise else (None, None)
            counts = np.where(failed, 1.0, (units - failures)[level])
            likelihood = Likelihood(
                Lives(0 * time, time, failed, time), self.distribution, covariates, counts
            )
            try:
                model = Model(likelihood).quick()
            except NoFit:
                others += 1
                continue
            if self.rise and (np.count_nonzero(failures) < 2 or model.best.theta[2] <= 0):
                others += 1
                continue
            bound = model.shift(model.row(0, use), self.target)
            factors[run] = exp((bound(quantile) - bound(-quantile)) / (2 * self.k))
        return factors, others / factors.size

"""Infer the hazard from failures and wear: classically, and under a beta or a gamma prior.

Each of the three gives a `risk`, the chance left that the hazard is above a stated one, and its inverse, a `bound`.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from relcore.common.arguments import Floats

NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)
"""This Gauss-Legendre rule integrates each panel of a posterior that is not beta."""
PANELS = np.array([-60, -40, -25, -15, -9, -6, -4, -2, -1, 0, 1, 2, 3, 4, 6, 9, 14])
"""The panels have these edges, in standard deviations of the log of the hazard.

Its density falls as slowly as e^x on the left.
"""
SCORES = np.linspace(-8, 8, 321)
"""The trapezoid rule on these normal scores averages a smooth function over any law to about 1e-12."""
FAR = 300.0
"""The log of a hazard is searched this far."""


class Tally(NamedTuple):
    """A tally with `each` is binomial: all units were to get that wear, and the survivors got `wear` in all.

    With `each` 0 it is Poisson, the binomial's limit: `wear` is that of all units, each up to its failure.
    """

    wear: float
    failures: int
    each: float = 0.0

    def at_most(self, hazard: Any) -> Any:
        """Compute the chance of no more failures than these, in a test of this size."""
        if not self.each or not self.wear:
            return special.gammaincc(self.failures + 1, hazard * self.wear)
        return special.betaincc(self.failures + 1, self.wear / self.each, -np.expm1(-hazard * self.each))

    def hazard_at(self, chance: Any) -> Any:
        """Find the hazard at which `at_most` is that chance."""
        if not self.wear:
            return math.inf
        if not self.each:
            return special.gammainccinv(self.failures + 1, chance) / self.wear
        return _beta_hazard(self.wear / self.each, self.failures + 1, chance) / self.each

    def one_fewer(self) -> "Tally":
        """Return the same test with one failure fewer."""
        return Tally(self.wear + self.each, self.failures - 1, self.each)

    @property
    def estimate(self) -> float:
        """Estimate the hazard by maximum likelihood."""
        if not self.wear:
            return math.inf if self.failures else math.nan
        if not self.each:
            return self.failures / self.wear
        return math.log1p(self.failures * self.each / self.wear) / self.each


def _beta_hazard(a: float, b: float, chance: Any) -> Any:
    """Compute −ln of the `chance` quantile of Beta(a, b), from whichever end keeps its digits."""
    good, bad = special.betaincinv(a, b, chance), special.betainccinv(b, a, chance)
    with np.errstate(divide="ignore"):
        return np.where(bad < 0.5, -np.log1p(-bad), -np.log(good))[()]


class Classical:
    """With no prior, the bound is Clopper and Pearson's, or the chi-squared one."""

    def risk(self, tally: Tally, hazard: float) -> float:
        return float(tally.at_most(hazard))

    def bound(self, tally: Tally, risk: float) -> float:
        return float(tally.hazard_at(risk))


class Gamma(NamedTuple):
    """This prior on the hazard is worth so many failures in so much wear. It is for Poisson tallies."""

    failures: float
    wear: float

    def risk(self, tally: Tally, hazard: float) -> float:
        return float(special.gammaincc(self.failures + tally.failures, hazard * (self.wear + tally.wear)))

    def bound(self, tally: Tally, risk: float) -> float:
        return float(special.gammainccinv(self.failures + tally.failures, risk) / (self.wear + tally.wear))

    def at_most(self, tally: Tally) -> float:
        """Average `Tally.at_most` over the prior, which makes the count negative binomial."""
        return float(
            special.betaincc(tally.failures + 1, self.failures, tally.wear / (tally.wear + self.wear))
        )


class Beta(NamedTuple):
    """This prior is on the reliability over one mission. The posterior is beta too, unless failures had other wear."""

    successes: float
    failures: float

    def risk(self, tally: Tally, hazard: float) -> float:
        a = self.successes + tally.wear
        if not tally.failures or tally.each == 1:
            return float(special.betaincc(self.failures + tally.failures, a, -math.expm1(-hazard)))

        def slope(x: float) -> float:
            h = math.exp(x)
            failed = tally.failures / special.exprel(min(h * tally.each, FAR))
            return float(1 - a * h + (self.failures - 1) / special.exprel(min(h, FAR)) + failed)

        mode = optimize.brentq(slope, -FAR, math.log((self.failures + tally.failures + 1) / a))
        edges = mode + PANELS / math.sqrt(a * math.exp(mode))
        edges = np.sort(np.append(edges, np.clip(math.log(hazard), edges[0], edges[-1])))
        halves = np.diff(edges)[:, None] / 2
        x = edges[:-1, None] + halves * (1 + NODES)
        logs = self._log_density(x, tally)
        mass = np.exp(logs - logs.max()) * halves * WEIGHTS
        return float(mass[x > math.log(hazard)].sum() / mass.sum())

    def _log_density(self, x: Floats, tally: Tally) -> Floats:
        """Evaluate the log posterior density of x, the log of the hazard, up to a constant."""
        h = np.exp(x)
        prior = (self.failures - 1) * np.log(special.exprel(-h)) + self.failures * x - self.successes * h
        return prior + tally.failures * (x + np.log(special.exprel(-h * tally.each))) - tally.wear * h

    def bound(self, tally: Tally, risk: float) -> float:
        if not tally.failures or tally.each == 1:
            return float(_beta_hazard(self.successes + tally.wear, self.failures + tally.failures, risk))
        return math.exp(
            optimize.brentq(lambda x: self.risk(tally, math.exp(x)) - risk, -FAR, FAR, xtol=1e-13)
        )

    def at_most(self, tally: Tally) -> float:
        """Average `Tally.at_most` over the prior.

        That is the chance that a hazard drawn from the prior is below one drawn by `Tally.hazard_at`. The average
        is taken over the narrower of the two laws, across which the other is smooth.
        """
        if not tally.wear:
            return 1.0
        chances, weights = special.ndtr(SCORES), np.exp(-(SCORES**2) / 2)
        if self.failures > tally.failures + 1:
            values = tally.at_most(_beta_hazard(self.successes, self.failures, chances))
        else:
            values = special.betainc(self.failures, self.successes, -np.expm1(-tally.hazard_at(chances)))
        return float(np.average(values, weights=weights))


Belief = Classical | Gamma | Beta
CLASSICAL = Classical()

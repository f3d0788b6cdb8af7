"""The Bayes decision on a lot is the same whatever the test.

Accepting a lot of failure rate λ costs h(λ), an increasing polynomial. Rejecting it costs a fixed sum.
After m failures in a total time z, a Gamma(α, β) prior becomes Gamma(α + m, β + z). The posterior mean
of h falls as z grows, so the Bayes decision is to accept when z reaches a threshold D*(m).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from scipy import special

from relcore.acceptance._prior import Gamma
from relcore.acceptance.limits import MAX_UNITS
from relcore.common.arguments import Floats


@dataclass(frozen=True)
class Bayes:
    """This is the rule of a test, with its `prior` and `loss` in terms of the failure rate on test."""

    prior: Gamma
    loss: Sequence[float]
    rejection_cost: float

    def scaled(self, speed: float) -> "Bayes":
        """Restate the rule for a failure rate that is `speed` times as great."""
        loss = list(self.loss)
        for k in range(1, len(loss)):  # A power of `speed` could overflow.
            loss[k:] = [a / speed for a in loss[k:]]
        prior = Gamma(shape=self.prior.shape, rate=self.prior.rate / speed)
        return Bayes(prior, tuple(loss), self.rejection_cost)

    @cached_property
    def untested_risk(self) -> float:
        return min(self.prior_loss, self.rejection_cost)

    def required_time(self, failures: Any) -> Floats:
        """Compute D*(m), the total time on test from which m failures are accepted."""
        moments = [special.poch(self.prior.shape + failures, k) for k in range(len(self.loss))]
        return np.maximum(self.break_even(moments) - self.prior.rate, 0)

    @cached_property
    def required(self) -> Floats:
        """Tabulate D*(m) for every count that a test with an exact risk can have."""
        return self.required_time(np.arange(MAX_UNITS + 1))

    def rejection_number(self, total_time: Any) -> Any:
        """Find the number of failures, at least 1, from which this total time is too little to accept."""
        return np.maximum(np.searchsorted(self.required, total_time, "right"), 1)

    @cached_property
    def loss_terms(self) -> list[float]:
        """Evaluate the terms of h at the prior's mean rate."""
        return [math.prod([a, *[self.prior.mean()] * k]) for k, a in enumerate(self.loss)]

    @cached_property
    def prior_loss(self) -> float:
        return float(self.accept_loss(self.prior.shape, self.prior.rate))

    @cached_property
    def presumed_good(self) -> bool:
        """Tell whether the lot is accepted with no test."""
        return self.prior_loss <= self.rejection_cost

    def accept_loss(self, shape: Any, rate: Any) -> Any:
        """Compute the mean of h(λ) under Gamma(shape, rate)."""
        total = self.loss[-1] + 0 * rate
        for k in reversed(range(len(self.loss) - 1)):
            total = self.loss[k] + total * (shape + k) / rate
        return total

    def break_even(self, moments: Sequence[Floats]) -> Floats:
        """Find the b at which accepting and rejecting cost the same, if λ^k has the mean ``moments[k] / b**k``."""
        room = self.rejection_cost - self.loss[0]
        terms = [a * moment for a, moment in zip(self.loss, moments, strict=True)][1:]
        if not terms or room <= 0:
            return np.full(np.shape(moments[0]), 0.0 if room >= 0 and not terms else np.inf)
        if len(terms) <= 2:
            return (terms[0] + np.sqrt(terms[0] ** 2 + 4 * room * sum(terms[1:]))) / (2 * room)
        # Twice the largest of these bounds every root. Bisect below it.
        high = 2 * np.max([abs(term) ** (1 / k) / room ** (1 / k) for k, term in enumerate(terms, 1)], axis=0)
        low = 1e-12 * high
        for _ in range(58):
            middle = low * np.sqrt(high / low)
            costly = reduce(lambda total, term: (total + term) / middle, terms[::-1], 0 * middle) > room
            low, high = np.where(costly, middle, low), np.where(costly, high, middle)
        return high

    @cached_property
    def even_rate(self) -> float:
        """Find the known failure rate at which accepting and rejecting cost the same; 0 or ∞ if there is none."""
        scale = float(self.break_even([np.ones(1)] * len(self.loss))[0])
        return 1 / scale if scale else math.inf

    @cached_property
    def complete_risks(self) -> Floats:
        """Compute the decision's risk after 0, 1, ... complete lifetimes. No test of as many units does better."""
        if not np.isfinite(self.required[0]):
            return np.full(MAX_UNITS + 1, self.rejection_cost)
        shape, rate = self.prior.shape, self.prior.rate
        units, share = np.arange(1, MAX_UNITS + 1), rate / (rate + self.required[1:])
        risks = self.rejection_cost * special.betaincc(shape, units, share)
        for k, mean in enumerate(self._mean_terms):
            risks += mean * special.betainc(shape + k, units, share)
        return np.append(self.untested_risk, risks)

    @cached_property
    def informed_risk(self) -> float:
        """Compute the risk of the decision if the failure rate were known."""
        shape, limit = self.prior.shape, self.prior.rate * self.even_rate
        accepted = sum(mean * special.gammainc(shape + k, limit) for k, mean in enumerate(self._mean_terms))
        return float(accepted + self.rejection_cost * special.gammaincc(shape, limit))

    @property
    def _mean_terms(self) -> list[float]:
        shape = self.prior.shape
        return [term * special.poch(shape, k) / shape**k for k, term in enumerate(self.loss_terms)]

    def decision_risk(self, chance: Floats, loss: Floats) -> Floats:
        """The risk follows from the chance of acceptance, and the mean of h(λ) times its indicator."""
        return loss + self.rejection_cost * (1 - chance)

    def first_scale(self, units: int) -> float:
        """Estimate the time on test in which `units` see their first failure, at the rates that matter."""
        shape, rate = self.prior.shape, self.prior.rate
        return min(rate / shape, (rate + self.required[0]) / (shape + 1)) / units

"""What every acceptance test shares: the prior, the loss, and the Bayes decision.

Accepting a lot of failure rate λ costs h(λ), an increasing polynomial. Rejecting it costs a fixed sum.
After m failures in a total time z, a Gamma(α, β) prior becomes Gamma(α + m, β + z). The posterior mean
of h falls as z grows, so the Bayes decision is to accept when z reaches a threshold D*(m).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike
from scipy import special

from relcore._checks import Floats, number, numbers, refuse, settle, unwrap
from relcore._words import Summary, show
from relcore.acceptance._prior import Gamma

MAX_UNITS = 150
"""The largest test whose risk is computed. A spline of higher order underflows."""
MAX_DEGREE = 8


def checked_loss(loss: Any) -> tuple[float, ...]:
    terms: Any = numbers("loss", loss)
    if terms.ndim != 1 or not 1 <= terms.size <= MAX_DEGREE + 1:
        refuse("loss", loss, f"a list of 1 to {MAX_DEGREE + 1} coefficients, the constant first")
    terms = polynomial.polytrim(terms)
    slope = polynomial.polyder(terms)
    falls = terms[0] < 0 or terms[-1] < 0
    if terms.min() < 0 and not falls:
        turns = np.append(abs(polynomial.polyroots(polynomial.polyder(slope))), 0)
        falls = (polynomial.polyval(turns, slope) < -1e-12 * polynomial.polyval(turns, abs(slope))).any()
        falls |= slope[np.flatnonzero(slope)[0]] < 0
    if falls:
        refuse("loss", loss, "a polynomial that is not negative and does not fall as the failure rate rises")
    return tuple(terms.tolist())


@dataclass(frozen=True, kw_only=True)
class Lot(Summary):
    prior: Gamma
    loss: Sequence[float]
    unit_cost: float
    time_cost: float
    rejection_cost: float

    def __post_init__(self) -> None:
        if not isinstance(self.prior, Gamma):
            refuse("prior", self.prior, "an acceptance.Gamma")
        number("the prior's shape", self.prior.shape, at_least=0.01, at_most=1e4)
        settle(self, loss=checked_loss(self.loss))
        for name in "unit_cost", "time_cost", "rejection_cost":
            settle(self, **{name: number(name, getattr(self, name), at_least=0)})

    @cached_property
    def untested_risk(self) -> float:
        """The expected loss of the better decision with no test."""
        return min(self._prior_loss, self.rejection_cost)

    def required_time(self, failures: ArrayLike) -> Any:
        """D*(m): the total time on test, at normal stress, from which m failures are accepted.

        It is 0 if any time will do, and infinite if none will. Under a Weibull life the total is
        of each unit's time raised to the shape.
        """
        shape = self.prior.shape + numbers("failures", failures, at_least=0)
        moments = [special.poch(shape, k) for k in range(len(self.loss))]
        return unwrap(np.maximum(self._break_even(moments) - self.prior.rate, 0))

    @cached_property
    def _required(self) -> Floats:
        return self.required_time(np.arange(MAX_UNITS + 1))

    @cached_property
    def _prior_loss(self) -> float:
        return float(self._accept_loss(self.prior.shape, self.prior.rate))

    @cached_property
    def _presumed_good(self) -> bool:
        """Whether the lot is accepted with no test."""
        return self._prior_loss <= self.rejection_cost

    def _accept_loss(self, shape: Any, rate: Any) -> Any:
        """The mean of h(λ) under Gamma(shape, rate)."""
        total = self.loss[-1] + 0 * rate
        for k in reversed(range(len(self.loss) - 1)):
            total = self.loss[k] + total * (shape + k) / rate
        return total

    def _break_even(self, moments: Sequence[Floats]) -> Floats:
        """The b at which accepting and rejecting cost the same, if λ^k has the mean ``moments[k] / b**k``."""
        room = self.rejection_cost - self.loss[0]
        terms = [a * moment for a, moment in zip(self.loss, moments, strict=True)][1:]
        if not terms or room <= 0:
            return np.full(np.shape(moments[0]), 0.0 if room >= 0 and not terms else np.inf)
        if len(terms) <= 2:
            return (terms[0] + np.sqrt(terms[0] ** 2 + 4 * room * sum(terms[1:]))) / (2 * room)
        # Twice the largest of these bounds every root. Bisect below it.
        high = 2 * np.max([abs(term / room) ** (1 / k) for k, term in enumerate(terms, 1)], axis=0)
        low = 1e-12 * high
        for _ in range(58):
            middle = low * np.sqrt(high / low)
            costly = sum(term / middle**k for k, term in enumerate(terms, 1)) > room
            low, high = np.where(costly, middle, low), np.where(costly, high, middle)
        return high

    @cached_property
    def _complete_risks(self) -> Floats:
        """The risk of the decision after 0, 1, ... complete lifetimes. No test of as many units does better."""
        if not np.isfinite(self._required[0]):
            return np.full(MAX_UNITS + 1, self.rejection_cost)
        shape, rate = self.prior.shape, self.prior.rate
        units, share = np.arange(1, MAX_UNITS + 1), rate / (rate + self._required[1:])
        risks = self.rejection_cost * special.betaincc(shape, units, share)
        for k, a in enumerate(self.loss):
            risks += a * special.poch(shape, k) / rate**k * special.betainc(shape + k, units, share)
        return np.append(self.untested_risk, risks)

    @cached_property
    def _informed_risk(self) -> float:
        """The risk of the decision if the failure rate were known."""
        shape, rate = self.prior.shape, self.prior.rate
        with np.errstate(divide="ignore"):
            limit = rate / self._break_even([np.ones(1)] * len(self.loss))[0]
        accepted = sum(
            a * special.poch(shape, k) / rate**k * special.gammainc(shape + k, limit)
            for k, a in enumerate(self.loss)
        )
        return float(accepted + self.rejection_cost * special.gammaincc(shape, limit))

    def _from_overturned(self, chance: Floats, loss: Floats) -> tuple[Floats, Floats]:
        """The chance of acceptance and E(h; accepted), from the same for the results that overturn the prior.

        Integrating over those results alone makes an error relative to what the test gains, not to the risk.
        """
        return (1 - chance, self._prior_loss - loss) if self._presumed_good else (chance, loss)

    def _decision_risk(self, chance: Floats, loss: Floats) -> Floats:
        return loss + self.rejection_cost * (1 - chance)

    def _first_scale(self, units: int) -> float:
        """The time on test in which `units` see their first failure, at the rates that matter."""
        shape, rate = self.prior.shape, self.prior.rate
        return min(rate / shape, (rate + self._required[0]) / (shape + 1)) / units

    def _rows(self) -> dict[str, object]:
        return {
            "Prior failure rate": self.prior._words,
            "Loss coefficients": "; ".join(map(show, self.loss)),
            "Cost of a unit": self.unit_cost,
            "Cost of a unit of time": self.time_cost,
            "Cost of rejection": self.rejection_cost,
            "Risk with no test": self.untested_risk,
        }

"""Every acceptance test has a prior, a loss and costs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from relcore.acceptance._bayes import Bayes
from relcore.acceptance._prior import Gamma
from relcore.common.arguments import number, numbers, refuse, settle, unwrap
from relcore.common.words import Summary

MAX_DEGREE = 8
HUGE = 1e100
"""No cost or total time may be larger, nor the prior's time less than its inverse, so that products stay finite."""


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
            settle(self, **{name: number(name, getattr(self, name), at_least=0, at_most=HUGE)})
        if 0 < self.rejection_cost < 1 / HUGE:
            refuse("rejection_cost", self.rejection_cost, f"0, or at least {1 / HUGE:g}")
        prior = self._bayes.prior
        number("the prior's rate", prior.rate, at_least=1 / HUGE, at_most=HUGE)
        with np.errstate(over="ignore", invalid="ignore"):
            size = polynomial.polyval((prior.shape + MAX_DEGREE) / prior.rate, np.abs(self._bayes.loss))
        if not size <= HUGE:
            refuse("loss", list(self.loss), f"below {HUGE:g} at the failure rates that the prior expects")

    @cached_property
    def untested_risk(self) -> float:
        """This is the expected loss of the better decision with no test."""
        return self._bayes.untested_risk

    def required_time(self, failures: ArrayLike) -> Any:
        """Compute D*(m), the total time on test, at normal stress, from which m failures are accepted.

        It is 0 if any time will do, and infinite if none will. Under a Weibull life the total is
        of each unit's time raised to the shape.
        """
        return unwrap(self._bayes.required_time(numbers("failures", failures, at_least=0)))

    @property
    def _life_shape(self) -> float:
        return getattr(self, "shape", 1.0)

    @property
    def _acceleration(self) -> float:
        """Units age this much faster on test than in use. A step-stress test starts at the stress of use."""
        return getattr(self, "acceleration", 1.0)

    @property
    def _speed(self) -> float:
        """The failure rate on test is this many times that in use."""
        return self._acceleration**self._life_shape

    @cached_property
    def _bayes(self) -> Bayes:
        """The rule is in terms of the failure rate on test, as every risk is."""
        return Bayes(self.prior, self.loss, self.rejection_cost).scaled(self._speed)

    @cached_property
    def _weak_prior(self) -> Gamma | None:
        """This prior is worth one failure, and favours neither decision. There is none if the costs alone decide."""
        rate = float(
            self._bayes.break_even([np.array(float(math.factorial(k))) for k in range(len(self.loss))])
        )
        return Gamma(shape=1, rate=rate) if 1 / HUGE < rate < HUGE else None

    def _rows(self) -> dict[str, object]:
        return {
            "Prior failure rate": self.prior._words,
            "Expected loss if accepted untested": self._bayes.prior_loss,
            "Cost of a unit": self.unit_cost,
            "Cost of a unit of time": self.time_cost,
            "Cost of rejection": self.rejection_cost,
            "Risk with no test": self.untested_risk,
        }

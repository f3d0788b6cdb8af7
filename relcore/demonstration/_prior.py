"""Elicit the conjugate prior (7) in any of three ways, and update it to the posterior (10)."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincc, gammainccinv, poch

from relcore.common.arguments import count, number, numbers, refuse, settle, unwrap
from relcore.common.words import Summary, show
from relcore.demonstration._life import EXPONENTIAL, CustomLife, Life, invert


@dataclass(frozen=True, kw_only=True)
class InverseGamma(Summary):
    """This belief about Q(θ) is as if `a` failures had been seen in an exposure of `b`.

    Methods that speak of θ take the `life` whose Q applies. By default Q(θ) is θ.

    Examples
    --------
    >>> prior = InverseGamma.from_moments(mean=1000, sd=500)
    >>> prior
    InverseGamma(a=6.0, b=5000.0)
    >>> round(prior.updated(failures=2, exposure=4000).quantile(0.1))
    765
    """

    a: float
    b: float

    def __post_init__(self) -> None:
        a = number("a", self.a, above=0, at_most=1e9)
        settle(self, a=a, b=number("b", self.b, at_least=1e-150, at_most=1e150))

    @classmethod
    def from_moments(cls, *, mean: float, sd: float, life: Life = EXPONENTIAL) -> Self:
        """Make a prior from the mean and standard deviation of Q (option 1) or, given a `life`, of θ (option 2)."""
        mean = number("mean", mean, above=0)
        spread = number("sd", sd, at_least=1e-3 * mean, at_most=1e3 * mean) / mean
        if isinstance(life, CustomLife):
            refuse("life", str(life), "a built-in one, or left out to give the moments of Q itself")
        if life.power == 1:
            return cls(a=2 + spread**-2, b=mean * (1 + spread**-2))
        s = 1 / life.power
        # θ's squared mean over its mean square rises from 0 to 1 as a rises from 2s.
        excess = invert(lambda x: poch(x, s) / poch(x + s, s), 1 / (1 + spread**2))
        a = 2 * s + float(excess)
        return cls(a=a, b=float(life._q("mean", mean)) * poch(a - s, s) ** life.power)

    @classmethod
    def from_quartiles(cls, *, median: float, upper: float, life: Life = EXPONENTIAL) -> Self:
        """Make a prior from the ages by which you expect half, and three quarters, of all units to fail (option 3)."""
        half = float(life.H(number("median", median, above=0)))
        ratio = float(life.H(number("upper", upper, above=0))) / half
        if not 2 < ratio < math.inf:
            least = show(float(life.H_inverse(2 * half)), 6)
            refuse("the upper quartile", upper, f"above {least}, its value if θ were known exactly")
        return cls(a=math.log(2) / math.log(ratio - 1), b=half / (ratio - 2))

    def updated(self, *, failures: int, exposure: float) -> Self:
        """Return the posterior after that many failures in that exposure, the sum of H(age) over all units."""
        failures, exposure = count("failures", failures), number("exposure", exposure, at_least=0)
        return type(self)(a=self.a + failures, b=self.b + exposure)

    def mean(self, life: Life = EXPONENTIAL) -> float:
        """Compute the mean of θ, which may be infinite."""
        if isinstance(life, CustomLife):
            refuse("life", str(life), "a built-in one, or left out for the mean of Q itself")
        s = 1 / life.power
        return float(self.b**s * poch(self.a, -s)) if self.a > s else math.inf

    def cdf(self, theta: ArrayLike, life: Life = EXPONENTIAL) -> Any:
        """Compute the probability that θ is at most `theta`."""
        return unwrap(gammaincc(self.a, self.b / life._q("theta", theta)))

    def quantile(self, probability: ArrayLike, life: Life = EXPONENTIAL) -> Any:
        """Find the θ below which the truth lies with that probability (11)."""
        level = numbers("probability", probability, above=0, below=1)
        with np.errstate(divide="ignore", over="ignore"):
            return unwrap(life.Q_inverse(self.b / gammainccinv(self.a, level)))

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Inverse gamma law of Q(θ)", {"a": self.a, "b": self.b, "Mean of Q": self.mean()}

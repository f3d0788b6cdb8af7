"""Each lifetime has the reliability exp(-H(t)/Q(θ)), and so is of the paper's family (1).

H turns a unit's age into *exposure*, and Q(θ) is the mean exposure between failures.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma, poch

from relcore.common.arguments import Floats, number, numbers, refuse, settle, unwrap
from relcore.common.words import show

Curve = Callable[[Any], Any]


def invert(rising: Curve, target: ArrayLike) -> Floats:
    """Find the least t ≥ 0 with ``rising(t) >= target``, by bisecting the floats in their own order.

    Floats from 0 up are ordered as the 63-bit integers that share their bits, so 63 halvings leave one.
    """
    goal = np.asarray(target, dtype=float)
    low, high = np.full(goal.shape, -1), np.full(goal.shape, np.inf).view(np.int64)
    with np.errstate(all="ignore"):
        for _ in range(63):
            middle = np.asarray(high - (high - low) // 2)
            short = rising(middle.view(float)) < goal
            low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high.view(float)


class Life:
    """In every lifetime, ``H``, ``Q`` and their inverses take arrays. By default Q(θ) is θ ** power."""

    power: float = 1.0
    wears_out: bool = False
    """If a life wears out, a used unit is known to have no more life left, on average, than a new one."""

    def H(self, t: Any) -> Any:
        raise NotImplementedError

    def Q(self, theta: Any) -> Any:
        with np.errstate(over="ignore"):
            return np.power(theta, self.power)

    def H_inverse(self, exposure: Any) -> Any:
        return invert(self.H, exposure)

    def Q_inverse(self, q: Any) -> Any:
        return np.power(q, 1 / self.power)

    def mean(self, theta: ArrayLike) -> Any:
        """Compute the mean life at θ, which may be infinite."""
        return unwrap(np.vectorize(self._mean, otypes=[float])(self._q("theta", theta)))

    def _q(self, name: str, theta: ArrayLike) -> Floats:
        """Compute Q(θ) and check it. Within these limits, the product or ratio of any two is a float."""
        values = numbers(name, theta, above=0)
        with np.errstate(over="ignore"):
            q = np.asarray(self.Q(values), dtype=float)
        if (beyond := values[~((q > 1e-150) & (q < 1e150))]).size:
            refuse(name, beyond[0], "such that its Q is between 1e-150 and 1e150 (try another unit of time)")
        return q

    def _mean(self, q: float) -> float:
        """Compute the mean life at that Q(θ)."""
        return self._area(lambda exposure: -exposure / q)

    def _predictive_mean(self, a: float, b: float) -> float:
        """Compute the mean life when Q is inverse gamma (a, b)."""
        return self._area(lambda exposure: -a * np.log1p(exposure / b))

    def _area(self, log_reliability: Curve) -> float:
        """Integrate a reliability, by the trapezoid rule in log t with a power-law tail."""
        step = 1 / 64
        log_t = np.arange(-400, 400, step)
        with np.errstate(all="ignore"):
            logs = log_t + log_reliability(self.H(np.exp(log_t)))
            logs = logs[np.isfinite(logs)]
            decay = logs[-2] - logs[-1]
            if decay < 1e-9:
                return math.inf
            return float(step * (np.exp(logs).sum() + np.exp(logs[-1]) / np.expm1(decay)))


@dataclass(frozen=True, kw_only=True)
class Weibull(Life):
    """H(t) = t ** shape and Q(θ) = θ ** shape, so θ is the characteristic life (Example 2.1).

    >>> round(Weibull(shape=2).mean(1000), 1)
    886.2
    """

    shape: float

    def __post_init__(self) -> None:
        shape = number("shape", self.shape, above=0)
        settle(self, shape=shape, power=shape, wears_out=shape >= 1)

    def H(self, t: Any) -> Any:
        return self.Q(t)

    def H_inverse(self, exposure: Any) -> Any:
        return self.Q_inverse(exposure)

    def _mean(self, q: float) -> float:
        return float(gamma(1 + 1 / self.shape) * self.Q_inverse(q))

    def _predictive_mean(self, a: float, b: float) -> float:
        return self._mean(b) * float(poch(a, -1 / self.shape)) if a * self.shape > 1 else math.inf

    def __str__(self) -> str:
        return {1.0: "exponential", 2.0: "Rayleigh"}.get(self.shape, f"Weibull, shape {show(self.shape)}")


@dataclass(frozen=True, kw_only=True)
class Exponential(Weibull):
    """The failure rate is constant: θ is the mean life, and exposure is total test time."""

    shape: float = field(default=1.0, init=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Rayleigh(Weibull):
    """This is the Weibull of shape 2."""

    shape: float = field(default=2.0, init=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Pareto(Life):
    """H(t) = ln(1 + t) (Example 2.4). The mean life is infinite once Q(θ) ≥ 1.

    >>> Pareto().mean([0.5, 1])
    array([ 1., inf])
    """

    power: float = 1.0

    def __post_init__(self) -> None:
        settle(self, power=number("power", self.power, above=0))

    def H(self, t: Any) -> Any:
        return np.log1p(t)

    def H_inverse(self, exposure: Any) -> Any:
        with np.errstate(over="ignore"):
            return np.expm1(exposure)

    def _mean(self, q: float) -> float:
        return q / (1 - q) if q < 1 else math.inf

    def _predictive_mean(self, a: float, b: float) -> float:
        return math.inf

    def __str__(self) -> str:
        return "Pareto"


@dataclass(frozen=True, kw_only=True)
class CompetingWeibull(Life):
    """A unit fails by the first of two Weibull modes: H(t) = t ** shapes[0] + t ** shapes[1] (Example 2.2)."""

    shapes: tuple[float, float]
    power: float = 1.0

    def __post_init__(self) -> None:
        shapes = numbers("shapes", self.shapes, above=0)
        if shapes.shape != (2,):
            refuse("shapes", self.shapes, "two numbers")
        power = number("power", self.power, above=0)
        settle(self, shapes=tuple(shapes.tolist()), power=power, wears_out=bool(shapes.min() >= 1))

    def H(self, t: Any) -> Any:
        return np.power(t, self.shapes[0]) + np.power(t, self.shapes[1])

    def __str__(self) -> str:
        return f"competing Weibull, shapes {show(self.shapes[0])} and {show(self.shapes[1])}"


@dataclass(frozen=True, kw_only=True)
class ExtremeValue(Life):
    """The truncated extreme value (Gompertz) life has H(t) = exp(rate t) - 1 (Example 2.3)."""

    rate: float
    power: float = 1.0

    def __post_init__(self) -> None:
        rate, power = number("rate", self.rate, above=0), number("power", self.power, above=0)
        settle(self, rate=rate, power=power, wears_out=True)

    def H(self, t: Any) -> Any:
        with np.errstate(over="ignore"):
            return np.expm1(self.rate * np.asarray(t))

    def H_inverse(self, exposure: Any) -> Any:
        return np.log1p(exposure) / self.rate

    def __str__(self) -> str:
        return f"extreme value, rate {show(self.rate)}"


class CustomLife(Life):
    """Give your own H and Q: rising functions of an array, with H(0) = 0. They are inverted numerically.

    Set `wears_out` if H is convex, to get the lower bound on the expected time.

    >>> life = CustomLife(H=lambda t: t + t**2, Q=lambda theta: 3 * theta)
    >>> float(life.H_inverse(6))
    2.0
    """

    def __init__(self, *, H: Curve, Q: Curve, wears_out: bool = False) -> None:
        probe = np.append(0, np.geomspace(1e-12, 1e12, 97))
        for name, function in ("H", H), ("Q", Q):
            try:
                with np.errstate(all="ignore"):
                    values = np.asarray(function(probe), dtype=float).reshape(probe.shape)
            except (TypeError, ValueError):
                refuse(name, function, "a function that takes a numpy array and returns one")
            if not ((values[2:] >= values[1:-1]).all() and values[-1] > values[1] >= 0):
                refuse(name, function, "positive and rising")
            if name == "H" and values[0] != 0:
                refuse("H(0)", values[0], "0")
        self._H, self._Q, self.wears_out = H, Q, bool(wears_out)

    def H(self, t: Any) -> Any:
        return self._H(np.asarray(t, dtype=float))

    def Q(self, theta: Any) -> Any:
        return self._Q(np.asarray(theta, dtype=float))

    def Q_inverse(self, q: Any) -> Any:
        return invert(self.Q, q)

    def __str__(self) -> str:
        return "your own H and Q"


EXPONENTIAL = Exponential()


def is_exponential(life: Life) -> bool:
    return isinstance(life, Weibull) and life.shape == 1


def exposure_name(life: Life) -> str:
    return "total time" if is_exponential(life) else "exposure"


def assumed_life(life: Life) -> float | Curve:
    """Give the life as `evidence` takes it: a Weibull shape, or else its cumulative hazard."""
    return life.shape if isinstance(life, Weibull) else life.H

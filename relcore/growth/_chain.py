"""The posterior is a chain of one-dimensional integrals.

Stage k removes a share W ~ Beta(a, b) of the unreliability: 1 - R_k = (1 - R_{k-1}) (1 - W).
So what the earlier stages say of R_k is one integral over R_{k-1}, and what the later ones say is
one over R_{k+1}. Each is kept as a logarithm, up to a constant, on the axis z = logit R. There the
end points' powers are straight lines, and the far tails keep their digits, as they must when later
trials contradict earlier ones.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import Floats, Ints
from relcore.growth._panels import Curve, exp, integrate, softplus

FLAT = 45.0
"""Beyond this logit, R or 1 - R is lost in rounding even when multiplied by a count of trials."""
EDGES = np.array([-FLAT, -18, -8, -3, 0, 3, 8, 18, FLAT])
DEPTH = 36.0
"""A tail is followed until it has fallen by e to this power."""


def log_beta(z: Floats, a: ArrayLike, b: ArrayLike, rest: Floats | None = None) -> Floats:
    """Compute log(R^a (1 - R)^b), without cancellation at either end. `rest` is softplus(-|z|), if at hand."""
    rest = np.log1p(exp(-np.abs(z))) if rest is None else rest
    return np.multiply(a, np.minimum(z, 0) - rest) - np.multiply(b, np.maximum(z, 0) + rest)


@dataclass(frozen=True)
class Factor:
    """This is log(R^a (1 - R)^b) plus the sum of `curves`, as a function of z."""

    a: float = 0
    b: float = 0
    curves: tuple[Curve, ...] = ()

    def __call__(self, z: Floats, rest: Floats | None = None) -> Floats:
        return sum((curve(z) for curve in self.curves), log_beta(z, self.a, self.b, rest))

    def times(self, other: "Factor") -> "Factor":
        return Factor(self.a + other.a, self.b + other.b, self.curves + other.curves)

    @property
    def rise(self) -> float:
        """Near 0, the factor goes as R to this power."""
        return self.a + sum(curve.slopes[0] for curve in self.curves)

    @property
    def fall(self) -> float:
        """Near 1, the factor goes as 1 - R to this power."""
        return self.b - sum(curve.slopes[1] for curve in self.curves)


def improve(old: Factor, a: float, b: float, end: float) -> Factor:
    """Carry the density `old` of a stage on to the next, whose prior is (a, b), as far as z = `end`."""

    def convolve(z: Floats) -> Floats:
        # With R_{k-1} = R_k expit(v), the integrand is the old density times W^a (1 - W)^b.
        y, log_r = softplus(z), -softplus(-z)

        def integrand(row: Ints, v: Floats) -> Floats:
            log_w = log_r[row] - softplus(v - y[row])
            before = v + log_w
            rest = np.log1p(exp(-np.abs(before)))
            # Two forms of log(1 - W). The second is quicker, but a large b would magnify its rounding.
            log_kept = -softplus(z[row] - softplus(v)) if b > 1e3 else np.maximum(before, 0) + rest - y[row]
            return old(before, rest) + a * log_w + b * log_kept

        left = np.tile(-_tail(old.rise)[::-1], (len(z), 1))
        return integrate(integrand, np.hstack([left, y[:, None] / 2, y[:, None] + _tail(a)])).log

    # The last curve's panels are a good first guess at this one's.
    start = old.curves[0].edges if old.curves else EDGES
    edges = np.append(start[start <= FLAT], _ladder(end))
    return Factor(curves=(Curve.fit(convolve, edges, (old.rise + a, -min(old.fall, b))),))


def look_back(later: Factor, a: float, b: float) -> Factor:
    """Carry the likelihood `later` of a stage with prior (a, b) back to the stage before it."""

    def average(z: Floats) -> Floats:
        def integrand(row: Ints, v: Floats) -> Floats:  # v = logit W
            return later(v + softplus(z[row] + softplus(-v))) + log_beta(v, a, b)

        start = np.minimum(z, 0)[:, None]
        right = np.tile(_tail(b + later.fall), (len(z), 1))
        return integrate(integrand, np.hstack([start - _tail(a)[::-1], start / 2, right])).log

    return Factor(curves=(Curve.fit(average, EDGES, (0, -later.fall)),))


def _tail(rate: float) -> Floats:
    """Place the edges of panels along a tail that ends as exp(-rate x)."""
    return np.array([1, 4, 10, 30 + DEPTH / rate] if rate > 0.9 else [1, 4, 10, 40, 40 + DEPTH / rate])


def _ladder(end: float) -> Floats:
    return np.geomspace(FLAT, end, 1 + int(np.ceil(np.log2(end / FLAT))))[1:]


def edges_of(density: Factor, end: float) -> Floats:
    return np.concatenate([[-FLAT - DEPTH / density.rise], EDGES, _ladder(end)])


def ends(prior: Floats, failures: Floats) -> Floats:
    """Find for each stage a z beyond which neither it nor a later stage has mass, whatever its trials show.

    -log(1 - R) is a sum of steps, each near log(1 + a/b) with a tail of rate b, and every later
    failure adds one to that rate.
    """
    found = []
    for k in range(len(prior)):
        a, b = prior[: k + 1].T
        b = b + np.cumsum(np.append(0, failures[:k][::-1]))[::-1]
        found.append(FLAT + 1 + np.sum(np.log1p(a / b) + 3 / b) + DEPTH / b.min())
    return np.maximum.accumulate(found[::-1])[::-1]


def forward(prior: Floats, successes: Floats, failures: Floats) -> list[tuple[Factor, float]]:
    """Compute each stage's density given only the stages before it, and its end."""
    found: list[tuple[Factor, float]] = []
    for k, ((a, b), end) in enumerate(zip(prior, ends(prior, failures), strict=True)):
        if k == 0:
            found.append((Factor(a, b), end))
        else:
            old = found[-1][0].times(Factor(successes[k - 1], failures[k - 1]))
            found.append((improve(old, a, b, end), end))
    return found

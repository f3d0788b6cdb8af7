"""One stage's reliability has a distribution, which also predicts further trials."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaincc, expit, logit

from relcore.common.arguments import Floats, Ints, count, number, numbers, refuse, unwrap
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.words import Summary, chance_text
from relcore.growth._chain import Factor, edges_of, log_beta
from relcore.growth._panels import WEIGHTS, Integral, exp, integrate, nodes

MAX_PLANNED = 10**15
TIE = 1e-11
"""A probability this close to the confidence reaches it, so that an exact tie is not left to rounding."""


class _Mesh(NamedTuple):
    """These panels resolve a density. It has a probability `below` each edge, and `log` is that of its integral."""

    edges: Floats
    below: Floats
    log: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Reliability(Summary):
    """This is what is known of one stage's reliability. Get one from a `Posterior`.

    Examples
    --------
    >>> from relcore.growth import posterior
    >>> so_far = posterior(prior=[(1, 1), (4, 2), (1, 2)], trials=[9, 10, 12], successes=[6, 9, 11])
    >>> fourth = so_far.predict((2, 2))
    >>> fourth.required_trials(target=0.95, confidence=0.9), round(fourth.pass_probability(10), 3)
    (24, 0.7)
    """

    _density: Factor
    _end: float

    def pdf(self, reliability: ArrayLike) -> Any:
        """Evaluate the density. At 0 and 1 give its limit, or the nearest float's value if it diverges as a log."""
        r = numbers("reliability", reliability, at_least=0, at_most=1)
        inside = self._log_pdf(logit(np.clip(r.ravel(), 1e-300, 1 - 2.0**-53))).reshape(r.shape)
        power = np.select([r == 0, r == 1], [self._density.rise, self._density.fall], 1).round(12)
        return unwrap(np.select([power > 1, power < 1], [0, np.inf], np.exp(inside - self._mesh.log)))

    def cdf(self, reliability: ArrayLike) -> Any:
        r = numbers("reliability", reliability, at_least=0, at_most=1)
        return unwrap(np.where((r == 0) | (r == 1), r, self._cdf(logit(r).ravel())[0].reshape(r.shape)))

    def quantile(self, probability: ArrayLike) -> Any:
        """Find the reliability at which `cdf` is `probability`."""
        p = numbers("probability", probability, above=0, below=1)
        edges, below, _ = self._mesh
        panel = np.searchsorted(below[1:-1], wanted := p.ravel())
        low, high = edges[panel], edges[panel + 1]
        z = np.interp(wanted, below, edges).clip(low, high)
        for _ in range(100):  # Newton's method, bisecting where it would leave the bracket
            reached, density = self._cdf(z)
            excess = reached - wanted
            low, high = np.where(excess < 0, z, low), np.where(excess < 0, high, z)
            step = excess / density
            z = np.where((low <= z - step) & (z - step <= high), z - step, (low + high) / 2)
            # A step from within 1e-7 of the smaller tail leaves the square of that.
            close = np.abs(excess) < 1e-7 * np.minimum(wanted, 1 - wanted)
            if np.all(close | (high - low < 1e-12 * (1 + np.abs(z)))):
                break
        return unwrap(expit(z).reshape(p.shape))

    def lower_bound(self, confidence: ArrayLike) -> Any:
        """Find the reliability that is exceeded with probability `confidence`, as in (2.9)."""
        return self.quantile(1 - numbers("confidence", confidence, at_least=1e-12, below=1))

    def median(self) -> float:
        return self.quantile(0.5)

    def mean(self) -> float:
        return float(self._expect(lambda _, z: log_beta(z, 1, 0))[0])

    def variance(self) -> float:
        side = 1 if self.mean() < 0.5 else -1  # Of R and 1 - R, the smaller keeps more digits.
        centre = self._expect(lambda _, z: log_beta(side * z, 1, 0))[0]
        return float(self._expect(lambda _, z: np.log((expit(side * z) - centre) ** 2 + 1e-300))[0])

    def mode(self) -> float:
        """Find the density's peak: 0 or 1 if it is at that end, NaN if the density is flat or unbounded at both."""
        from scipy.optimize import brentq

        unbounded = np.isinf(self.pdf([0, 1]))
        if unbounded.any():
            return math.nan if unbounded.all() else float(unbounded[1])
        edges = self._mesh.edges
        z = np.unique(nodes(edges[:-1], edges[1:])[:-1])
        heights = self._log_pdf(z)
        at_end = heights[[0, -1]] > heights.max() - 1e-8
        if at_end.any():
            return math.nan if at_end.all() else float(at_end[1])
        around = z[heights.argmax() + np.array([-1, 1])]
        step = min(1e-4, np.ptp(around) / 10) * np.array([-1, 1])
        return float(expit(brentq(lambda x: np.diff(self._log_pdf(x + step))[0], *around, xtol=1e-12)))

    def first_failure(self, trial: ArrayLike) -> Any:
        """Compute by (2.11) the probability that the first failure of further trials comes at this `trial`."""
        n = _whole("trial", trial, at_least=1)
        return unwrap(
            self._expect(lambda row, z: log_beta(z, n.ravel()[row] - 1, 1), n.size).reshape(n.shape)
        )

    def pass_probability(self, trials: ArrayLike, failures: ArrayLike = 0) -> Any:
        """Compute the probability of at most `failures` in this many further `trials`."""
        shape, n, f = _further(trials, failures)

        def passes(row: Ints, z: Floats) -> Floats:
            a, b, r = np.broadcast_arrays(np.maximum(n - f, 1)[row], f[row] + 1, expit(-np.abs(z)))
            chance = np.where(f[row] >= n[row], 1.0, _binomial_tail(a, b, r, z > 0))
            return np.log(chance + 1e-300)

        return unwrap(np.minimum(self._expect(passes, len(n)), 1).reshape(shape))

    def confidence(self, target: float, trials: ArrayLike = 0, failures: ArrayLike = 0) -> Any:
        """Compute the chance that reliability is at least `target`, if further `trials` had this many `failures`."""
        cut = logit(number("target", target, above=0, below=1))
        shape, n, f = _further(trials, failures)
        if np.any(f > n):
            refuse("failures", failures, "at most trials")
        edges = np.union1d(self._mesh.edges, cut)
        parts = self._integrate(lambda row, z: log_beta(z, (n - f)[row], f[row]), len(n), edges)
        above = np.bincount(parts.row, parts.share * (parts.low >= cut))
        return unwrap(np.minimum(above, 1).reshape(shape))

    def required_trials(self, *, target: float, confidence: float, failures: int = 0) -> int:
        """Find the fewest further trials that put the lower bound at `target` even if `failures` of them fail."""
        wanted = number("confidence", confidence, above=0, below=1) - TIE
        failures = count("failures", failures, at_most=10**9)
        trials = least(lambda n: self.confidence(target, n, failures) >= wanted, failures, MAX_PLANNED)
        if trials is None:
            raise InputError(f"a target of {target} would take more than {MAX_PLANNED:.0e} trials")
        return trials

    @cached_property
    def _mesh(self) -> _Mesh:
        # Most mass lies within ±6. Panels laid there at once save several rounds of halving.
        start = np.union1d(edges_of(self._density, self._end), np.arange(-6, 6.5, 0.75))
        parts = integrate(lambda _, z: self._density(z), start[None], 1e-12)
        order = np.argsort(parts.low)
        edges = np.append(parts.low[order], parts.high.max())
        return _Mesh(edges, np.append(0, np.cumsum(parts.share[order])), parts.log[0])

    def _log_pdf(self, z: Floats) -> Floats:
        return self._density.times(Factor(-1, -1))(z)

    def _cdf(self, z: Floats) -> tuple[Floats, Floats]:
        """Give the cdf of z, and its density."""
        edges, below, log = self._mesh
        z = np.clip(z, edges[0], edges[-1])
        panel = np.searchsorted(edges[1:-1], z)
        heights = exp(self._density(nodes(edges[panel], z)) - log)
        return np.minimum(below[panel] + WEIGHTS @ heights * (z - edges[panel]), 1), heights[-1]

    def _integrate(self, factor: Callable[[Ints, Floats], Floats], rows: int, edges: Floats) -> Integral:
        return integrate(lambda row, z: self._density(z) + factor(row, z), np.tile(edges, (rows, 1)), 1e-12)

    def _expect(self, factor: Callable[[Ints, Floats], Floats], rows: int = 1) -> Floats:
        """Compute the means of `rows` functions of z, which are given by their logs."""
        return np.exp(self._integrate(factor, rows, self._mesh.edges).log - self._mesh.log)

    def _summary(self) -> tuple[str, dict[str, object]]:
        median, bound = self.quantile([0.5, 0.1])
        rows = {"Mean": self.mean(), "Median": median, "90% lower bound": bound}
        return "Reliability", {name: chance_text(value) for name, value in rows.items()}

    def __repr__(self) -> str:
        return str(self)


def _binomial_tail(a: Floats, b: Floats, r: Floats, flipped: Any) -> Floats:
    """Evaluate I(R; a, b), where `r` is R, or 1 - R if `flipped`."""
    tail = np.empty(r.shape)
    tail[flipped] = betaincc(b[flipped], a[flipped], r[flipped])
    tail[~flipped] = betainc(a[~flipped], b[~flipped], r[~flipped])
    return tail


def _whole(name: str, value: ArrayLike, at_least: int = 0) -> Floats:
    values = numbers(name, value, at_least=at_least, at_most=MAX_PLANNED)
    if np.any(values % 1):
        refuse(name, values[values % 1 > 0].flat[0], "a whole number")
    return values


def _further(trials: ArrayLike, failures: ArrayLike) -> tuple[tuple[int, ...], Floats, Floats]:
    n, f = np.broadcast_arrays(_whole("trials", trials), _whole("failures", failures))
    return n.shape, n.ravel(), f.ravel()

"""Compute the likelihood of a Weibull or lognormal life, and find its maximum.

With z = a + k (log t − centre) + g·x, a Weibull unit survives to the age t with chance S = exp(−exp z), and a
lognormal one with chance 1 − Φ(z). The covariates are x, and θ = (a, k, g). A timed failure contributes its density,
a survivor S, and a failure between inspections the difference of two S. Late entry divides by S at entry.
Without late entry the log likelihood is concave in θ, so a damped Newton's method finds its maximum.

This module serves `relcore.life` too, and is no part of the public API.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from relcore.common.arguments import Floats, number
from relcore.evidence.lives import Lives

LEAST, MOST = 1e-3, 1e4
"""The search for k stays between these."""
FAR = 600.0
"""The log of a life is searched this far, which is nearly to the end of the floats."""
NARROW = 1e-6
"""An interval shorter than this share of its age counts as a timed failure."""
FLAT = 1e-6
"""With less information than this in some direction, the log does not fix the parameters."""


class Law(NamedTuple):
    """These functions describe a standard distribution of z."""

    terms: Callable[[Floats, Any], tuple[Floats, Floats, Floats]]
    """From z and `failed`, it gives the log density (log S if unfailed), its slope, and minus its second derivative."""
    log_failed: Callable[[Any], Any]
    """It gives log(1 − S) at z."""
    quantile: Callable[[Any], Any]
    """It gives the z at which S has the given value."""


def _weibull_terms(z: Floats, failed: Any) -> tuple[Floats, Floats, Floats]:
    hazard = np.exp(z)
    return failed * z - hazard, failed - hazard, hazard


def _weibull_log_failed(z: Any) -> Any:
    return np.where(z < -36, z, np.log(-np.expm1(-np.exp(np.clip(z, -36, 300)))))


def _normal_terms(z: Floats, failed: Any) -> tuple[Floats, Floats, Floats]:
    hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
    logs = np.where(failed, -(z * z + math.log(2 * math.pi)) / 2, special.log_ndtr(-z))
    return logs, -np.where(failed, z, hazard), np.where(failed, 1, hazard * (hazard - z))


LAWS = {
    "weibull": Law(_weibull_terms, _weibull_log_failed, lambda surviving: np.log(-np.log(surviving))),
    "lognormal": Law(_normal_terms, special.log_ndtr, lambda surviving: -special.ndtri(surviving)),
}


class Point(NamedTuple):
    """A point has the log likelihood at `theta`, its gradient and information, and each row's term and score."""

    theta: Floats
    value: float
    gradient: Floats
    information: Floats
    logs: Floats
    scores: Floats


def pooled(columns: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Find the distinct rows of a table given by columns, sorted from the first column on, and their counts."""
    order = np.lexsort(columns[::-1])
    columns = columns[:, order]
    first = np.ones(columns.shape[1], bool)
    first[1:] = (columns[:, 1:] != columns[:, :-1]).any(axis=0)
    return columns[:, first], np.bincount(np.cumsum(first) - 1, counts[order]).astype(float)


class Likelihood:
    """Equal units are one row, with a weight. Failures between inspections are the rows from `split` on.

    `covariates` has a row for each unit, and its columns should span about 1. Units with no time on test are left out.
    """

    def __init__(
        self,
        lives: Lives,
        distribution: str = "weibull",
        covariates: Floats | None = None,
        counts: Floats | None = None,
    ) -> None:
        self.law = LAWS[distribution]
        between = lives.failed & (lives.latest > lives.time * (1 + NARROW))
        latest = np.where(between, lives.latest, lives.time)
        extra = () if covariates is None else covariates.T
        table = np.array([between, lives.time, latest, lives.failed, lives.entry, *extra], dtype=float)
        watched, counts = latest > lives.entry, np.ones(latest.size) if counts is None else counts
        table, self.weight = pooled(table[:, watched], counts[watched])
        self.split = split = int(np.searchsorted(table[0], 1))
        time, latest, failed, entry = table[1:5]
        self.failures = int(self.weight @ failed)
        self.centre = float(self.weight * failed @ np.log(latest)) / max(self.failures, 1)
        self.failed, self.late, self._left = failed[:split], np.flatnonzero(entry), time[split:] == 0

        def design(ages: Floats, rows: Any) -> Floats:
            return np.array([np.ones(ages.size), np.log(ages) - self.centre, *table[5:, rows]]).T

        self.design = design(np.where(time > 0, time, latest), slice(None))
        self._ends, self.entries = (
            design(latest[split:], slice(split, None)),
            design(entry[self.late], self.late),
        )
        self._log_ages = self.failed * np.log(time[:split])

    def at(self, theta: Floats) -> Point:
        design, weight = self.design[: self.split], self.weight
        logs, slopes, bends = self.law.terms(design @ theta, self.failed)
        logs += self.failed * math.log(theta[1]) - self._log_ages
        scores = design * slopes[:, None]
        scores[:, 1] += self.failed / theta[1]
        information = design.T * (weight[: self.split] * bends) @ design
        information[1, 1] += weight[: self.split] @ self.failed / theta[1] ** 2
        if self._ends.size:
            more_logs, more_scores, more = self._between(theta)
            logs, scores = np.concatenate([logs, more_logs]), np.concatenate([scores, more_scores])
            information += more
        if self.late.size:
            before, slopes, bends = self.law.terms(self.entries @ theta, 0.0)
            logs[self.late] -= before
            scores[self.late] -= self.entries * slopes[:, None]
            information -= self.entries.T * (weight[self.late] * bends) @ self.entries
        return Point(theta, float(weight @ logs), weight @ scores, information, logs, scores)

    def _between(self, theta: Floats) -> tuple[Floats, Floats, Floats]:
        """Compute the terms of failures between inspections. Each chance comes from the nearer tail, for its digits."""
        design, weight = np.array([self.design[self.split :], self._ends]), self.weight[self.split :]
        z = design @ theta
        z[0, self._left] = -1e9
        near, far = np.where(z[0] > 0, self.law.terms(z, 0.0)[0], self.law.log_failed(z)[::-1])
        logs = near + np.log(-np.expm1(far - near))
        densities, slopes, _ = self.law.terms(z, 1.0)
        pulls = np.exp(densities - logs) * [[-1], [1]]
        slopes[pulls == 0] = 0
        scores = (design * pulls[..., None]).sum(axis=0)
        bends = (design.mT * (weight * pulls * slopes)[:, None] @ design).sum(axis=0)
        return logs, scores, scores.T * weight @ scores - bends

    def start(self, k: float | None = None) -> Floats:
        """Choose a θ at which no term overflows. Unless given, k is such that z spans little."""
        logs, theta = self.design[:, 1], np.zeros(self.design.shape[1])
        theta[1] = 2 / max(np.ptp(logs), 1) if k is None else k
        powers = np.exp(theta[1] * (logs - logs.max()))
        theta[0] = math.log(self.failures / (self.weight @ powers)) - theta[1] * logs.max()
        return theta

    def climb(self, point: Point, free: Floats) -> Point:
        """Maximise the likelihood from `point` along the columns of `free`, with k within limits."""
        for _ in range(100):
            step, k = _newton(point, free), point.theta[1]
            if (k <= LEAST and step[1] < 0) or (k >= MOST and step[1] > 0):
                step = _newton(point, free[:, free[1] == 0])
            if not point.gradient @ step > 1e-12:
                break
            if step[1] and not LEAST <= k + step[1] <= MOST:
                step *= (min(max(k + step[1], LEAST * 0.999), MOST * 1.001) - k) / step[1]
            for halvings in range(60):
                trial = self.at(point.theta + step / 2**halvings)
                if trial.value >= point.value - 1e-13 * abs(point.value):
                    break
            else:
                break
            # A shortened step that gains nothing means that rounding has taken over.
            if halvings and trial.value < point.value + 1e-10:
                break
            point = trial
        return point

    @np.errstate(all="ignore")
    def highest(self) -> Point:
        """Find the maximum; or, if there is none, a point at which the likelihood is all but at its bound."""
        theta = self.start()
        return self.climb(self.at(theta), np.eye(theta.size))

    def maximum(self) -> Point | None:
        """Return the fit, or None if the likelihood has no finite maximum, or no single one."""
        if not self.failures:
            return None
        best = self.highest()
        if not (LEAST < best.theta[1] < MOST and np.isfinite(best.information).all()):
            return None
        units = np.where(np.arange(best.theta.size) == 1, best.theta[1], 1)
        fixed = np.linalg.eigvalsh(best.information * np.outer(units, units))[0] > FLAT
        return best if fixed and abs(self.centre - best.theta[0] / best.theta[1]) < FAR else None


def _newton(point: Point, free: Floats) -> Floats:
    """Compute Newton's step, turned uphill where late entry has made the likelihood convex."""
    information, gradient = free.T @ point.information @ free, point.gradient @ free
    if not math.isfinite(information.sum()):
        return np.zeros(len(free))
    if gradient.size == 1:
        return free @ (gradient / (abs(information[0]) + 1e-12))
    sizes, axes = np.linalg.eigh(information)
    return free @ (axes @ (gradient @ axes / (abs(sizes) + 1e-12)))


def free_directions(row: Floats) -> Floats:
    """Return as columns the ways in which θ can move with row·θ held."""
    pivot, free = _pivot(row), np.eye(row.size)
    free[pivot] -= row / row[pivot]
    return free[:, np.arange(row.size) != pivot]


def _pivot(row: Floats) -> int:
    """Pick the parameter that a hypothesis is solved for: a if it has a part in it, else one of g, else k."""
    return 0 if row[0] else int(np.flatnonzero(row)[-1])


class Profile:
    """A profile finds the best fits under hypotheses row·θ = value, each from the one before.

    A shape, a life, a reliability and a ratio of lives can each be held by such a hypothesis.
    """

    def __init__(self, likelihood: Likelihood, best: Point) -> None:
        self.likelihood, self.best, self._last = likelihood, best, best
        self.covariance = np.linalg.inv(best.information)

    @np.errstate(all="ignore")
    def root(self, row: Floats, value: float) -> tuple[float, Point]:
        """Return the signed root of twice the fall in log likelihood (positive if `value` is too high), and the fit."""
        likelihood, way, pivot = self.likelihood, self.covariance @ row, _pivot(row)
        theta = self._last.theta + way * (value - row @ self._last.theta) / (row @ way)
        starts = [likelihood.at(theta)] if LEAST < theta[1] < MOST else []
        starts = [start for start in starts if start.value > self.best.value - 50]
        # Late entry can give a second, lower maximum, so then both starts are climbed from.
        if likelihood.late.size or not starts:
            gentle = min(1 / (abs(row[1]) + 1e-9), self.best.theta[1])
            theta = likelihood.start(value if pivot == 1 else max(gentle, LEAST))
            theta[pivot] += (value - row @ theta) / row[pivot]
            starts.append(likelihood.at(theta))
        free = free_directions(row)
        point = max((likelihood.climb(start, free) for start in starts), key=lambda end: end.value)
        self._last = point if point.value > self.best.value - 10 and not likelihood.late.size else self.best
        fall = max(self.best.value - point.value, 0) if math.isfinite(point.value) else 1e300
        return math.copysign(math.sqrt(2 * fall), value - row @ self.best.theta), point


def likelihood_drop(confidence: float) -> float:
    """Return how far the log likelihood falls at two-sided bounds, which is half the chi-squared quantile."""
    return float(special.erfinv(number("confidence", confidence, above=0, below=1))) ** 2


def crossing(
    root: Callable[[float], float], target: float, start: float, error: float, limit: float
) -> float:
    """Find where `root`, which is 0 at `start` and grows by about 1 for each `error`, first reaches `target`.

    It is infinitely far if that is not within `limit` of 0.
    """
    side, near, distance = math.copysign(1, target), start, min(abs(target) * error, 3)
    known = {start: -abs(target)}

    def excess(x: float) -> float:
        if x not in known:
            known[x] = side * (root(x) - target)
        return known[x]

    while target and side * near < limit:
        far = side * min(side * start + distance, limit)
        if excess(far) >= 0:
            return float(optimize.brentq(excess, near, far, xtol=1e-8 * min(error, 1)))
        near, distance = far, distance * min(1.1 * abs(target) / max(excess(far) + abs(target), 1e-9), 3)
    return side * math.inf if target else start

"""One-sided bounds come from Barndorff-Nielsen's r*, which is very nearly standard normal even with three failures.

Let θ be the fit, θ₀ the best fit under a hypothesis, λ the directions that the hypothesis leaves free, j the observed
information, and r the signed root of twice the fall in log likelihood. Then r* = r + log(u / |r|) / r, where

    u = |det[φ(θ) − φ(θ₀), ∂φ/∂λ at θ₀] / det[∂φ/∂θ at θ]| × sqrt(det j(θ) / det j_λλ(θ₀)).

If every unit ended at a failure, its own or another's, φ is the slope of the log likelihood as the log ages move
with θ (Fraser, Reid and Wu, 1999). Otherwise φ sums each unit's log likelihood times its score at the fit
(Severini, 1999).
"""

import math
from collections.abc import Callable
from copy import copy

import numpy as np

from relcore.common.arguments import Floats
from relcore.common.errors import InputError
from relcore.common.words import failure_count
from relcore.evidence.likelihood import FAR, MOST, Likelihood, Point, Profile, crossing, free_directions

FEWEST = 3
"""A fit needs this many failures, and one more for each covariate. With fewer, no bound keeps its confidence."""
NEAR = 0.02
"""Below this r the correction is lost in rounding, and is left out. So no bound crosses its estimate."""
SURE = 40
"""Beyond this z a reliability is 0 or 1, to the precision of a float."""
PLENTY = 1000

Bound = Callable[[float], float]
"""This is the bound at a standard normal quantile: the estimate at 0, a lower bound below it, an upper one above."""


class NoFit(InputError):
    """The log does not fix a life. The message says why, and `limits` gives what can still be said."""


def exp(x: float) -> float:
    return math.exp(x) if x < FAR else math.inf


class Model:
    """This is a likelihood at its maximum. Its k is the Weibull shape, or one over the lognormal's sigma."""

    uses_wald = False

    def __init__(self, likelihood: Likelihood) -> None:
        needed = FEWEST + likelihood.design.shape[1] - 2
        if likelihood.failures < needed:
            raise NoFit(f"the log has {failure_count(likelihood.failures)}, and this fit needs {needed}")
        logs, failed = likelihood.design[: likelihood.split, 1], likelihood.failed > 0
        timed = likelihood.split == likelihood.weight.size
        if timed and np.ptp(logs[failed]) == 0:
            raise NoFit(
                "all the failures came at one age, so the log does not show how lives spread. "
                "If they were only found then, give the age at which each was last seen working"
            )
        if (best := likelihood.maximum()) is None:
            raise NoFit(f"the likelihood has no finite maximum: {_why_not(likelihood)}")
        self.likelihood, self.best = likelihood, best
        self.k, self._profile = float(best.theta[1]), Profile(likelihood, best)
        self._moves = self._movements() if timed and np.isin(logs[~failed], logs[failed]).all() else None
        self._phi, slopes = self._canonical(best)
        self._log_volume = np.linalg.slogdet(best.information)[1] / 2 - np.linalg.slogdet(slopes)[1]

    def quick(self) -> "Model":
        """Give a copy for a band or a simulation, where Wald's bounds serve if failures are plenty."""
        model = copy(self)
        model.uses_wald = self.likelihood.failures >= PLENTY
        return model

    def _movements(self) -> Floats:
        """Give how each log age moves with θ, if the hazard that its unit met since entry is held; but for a factor."""
        likelihood, late = self.likelihood, self.likelihood.late
        moves = likelihood.design.copy()
        before, after = (
            likelihood.law.terms(rows @ self.best.theta, 0.0)[1] for rows in (likelihood.entries, moves[late])
        )
        moves[late] -= likelihood.entries * (before / after)[:, None]
        return moves

    def _canonical(self, point: Point) -> tuple[Floats, Floats]:
        """Return φ, and its derivatives by θ as columns."""
        likelihood = self.likelihood
        if self._moves is None:
            weighted = self.best.scores.T * likelihood.weight
            return weighted @ point.logs, weighted @ point.scores
        weighted, k = self._moves.T * likelihood.weight, point.theta[1]
        _, slopes, bends = likelihood.law.terms(likelihood.design @ point.theta, likelihood.failed)
        derivatives = -k * (weighted * bends) @ likelihood.design
        derivatives[:, 1] += weighted @ slopes
        return k * weighted @ slopes, derivatives

    def error(self, row: Floats) -> float:
        """Give the standard error of row·θ."""
        return math.sqrt(row @ self._profile.covariance @ row)

    @np.errstate(all="ignore")
    def root(self, row: Floats, value: float) -> float:
        """Give the standard normal statistic of the hypothesis row·θ = `value`. It grows with `value`."""
        r, point = self._profile.root(row, value)
        if abs(r) < NEAR:
            return r
        free, (phi, slopes) = free_directions(row), self._canonical(point)
        spanned = np.linalg.slogdet(np.column_stack([self._phi - phi, slopes @ free]))[1]
        log_u = spanned + self._log_volume - np.log(np.linalg.det(free.T @ point.information @ free)) / 2
        return r + float(log_u - math.log(abs(r))) / r if math.isfinite(log_u) else r

    def _bound(self, root: Callable[[float], float], start: float, error: float, limit: float = FAR) -> Bound:
        if self.uses_wald:
            return lambda z: start + z * error
        return lambda z: crossing(root, z, start, error, limit)

    def shift(self, row: Floats, value: float = 0.0) -> Bound:
        """Bound the s at which row·θ + k s = `value`. The log of a life, or of a ratio of lives, is such an s."""
        along, start = np.eye(row.size)[1], float(value - row @ self.best.theta) / self.k
        error = self.error(row + start * along) / self.k
        return self._bound(lambda s: -self.root(row + s * along, value), start, error)

    def row(self, log_age: float, x: Floats | None) -> Floats:
        """Give the row for which row·θ is the standard variable at that age, with the covariates `x`."""
        return np.array([1, log_age - self.likelihood.centre, *(() if x is None else x)])

    def life(self, z: float, x: Floats | None = None) -> Bound:
        """Bound the age at which the standard variable is `z`, with the covariates `x`."""
        bound = self.shift(self.row(0, x), z)
        return lambda quantile: exp(bound(quantile))

    def reliability(self, age: float, x: Floats | None = None) -> Bound:
        row, law = self.row(math.log(age), x), self.likelihood.law
        bound = self._bound(lambda z: self.root(row, z), float(row @ self.best.theta), self.error(row), SURE)
        return lambda quantile: 0.0 - math.expm1(law.log_failed(bound(-quantile)))

    def factors(self, covariates: Floats) -> Floats:
        """Give how many times longer life is where the covariates are 0 than at each row of them."""
        return np.exp(np.clip(covariates @ self.best.theta[2:] / self.k, -300, 300))

    def shape(self) -> Bound:
        """Bound k."""
        row = np.eye(self.best.theta.size)[1]
        error = self.error(row) / self.k
        bound = self._bound(lambda s: self.root(row, math.exp(s)), math.log(self.k), error, math.log(MOST))
        return lambda quantile: exp(bound(quantile))


def _why_not(likelihood: Likelihood) -> str:
    if likelihood.split < likelihood.weight.size:
        return "the failures fall between too few inspections. Inspect more often, or for longer"
    if likelihood.late.size:
        return "the units entered late, and ever shorter lives fit them ever better"
    return "the failures show no spread of lives that can be measured"

"""The posterior loss and the decision boundary of a step-stress test, tabulated once for all plans.

Write b = β + w1. Apart from powers of b, the integral over the acceleration depends on the data only
through the failure counts and the ratio w2 / b. So one table in that ratio, for each pair of counts,
serves every plan. Along a ray of fixed ratio the boundary is the root of a polynomial in 1 / b.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from relcore._checks import Floats
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._splines import Ints, accelerations, ragged

POINTS = 6
"""Of a polynomial piece."""


class Tables:
    """A row for each pair of counts with up to `size` failures: at normal stress throughout, then raised."""

    def __init__(self, bayes: Bayes, largest: float, size: int) -> None:
        self.bayes, shape = bayes, bayes.prior.shape
        self.stretch = largest * max(shape, 1)
        self.width = min(0.25, 0.8 / math.sqrt(size))
        reach = math.log1p(self.stretch * size * bayes.required[size] / bayes.prior.rate)
        self.pieces = math.ceil(reach / self.width) + 1
        x = (1 - np.cos(np.pi * (np.arange(POINTS) + 0.5) / POINTS)) / 2
        ratios = np.expm1((np.arange(self.pieces) + x[:, None]) * self.width) / self.stretch

        total, second = ragged(np.arange(size + 1) + 1)
        self.pairs = total.size
        values = [self._integrals(top, size, total, second, ratios.ravel()) for top in (1, largest)]
        stacked = np.concatenate(values, axis=1).reshape(-1, 2 * self.pairs, POINTS, self.pieces)
        fit = np.linalg.inv(np.vander(x))
        self.coefficients = np.einsum("cp,krpj->kcrj", fit, stacked).reshape(len(stacked), POINTS, -1)

        along = np.linspace(0, self.pieces * self.width, 4 * self.pieces, endpoint=False)
        rows, ratios = np.arange(2 * self.pairs)[:, None], np.expm1(along) / self.stretch
        self.base = bayes.break_even([np.ones(1), *self._look_up(rows, ratios)[1:]])
        self.later = self.base * ratios

    def _integrals(self, largest: float, size: int, total: Ints, second: Ints, ratios: Floats) -> Floats:
        """The log of the mean of φ^d2 (1 + φ ratio)^−(α + d), then the posterior means of (b λ)^k."""
        shape, degree = self.bayes.prior.shape, len(self.bayes.loss) - 1
        factors, weights = accelerations(largest, size + min(shape, size) + degree)
        shrink = 1 / (1 + factors[:, None] * ratios)
        relative = shrink / shrink[0]
        values = np.empty((degree + 1, total.size, ratios.size))
        for d in range(size + 1):
            rows = total == d
            powers, kernel = weights * factors ** second[rows, None], relative ** (shape + d)
            mass = powers @ kernel
            values[0, rows] = np.log(mass) + (shape + d) * np.log(shrink[0])
            for k in range(1, degree + 1):
                kernel = kernel * shrink
                values[k, rows] = np.log(special.poch(shape + d, k) * (powers @ kernel) / mass)
        return values

    def row(self, raised: Any, first: Ints, second: Ints) -> Ints:
        return raised * self.pairs + (first + second) * (first + second + 1) // 2 + second

    def _look_up(self, row: Ints, ratio: Floats) -> list[Floats]:
        x = np.log1p(self.stretch * ratio) / self.width
        piece = np.minimum(x.astype(int), self.pieces - 1)
        x, cell = x - piece, row * self.pieces + piece
        values: list[Floats] = []
        for table in self.coefficients:
            value = table[0].take(cell)
            for coefficient in table[1:]:
                value *= x
                value += coefficient.take(cell)
            values.append(np.exp(value) if values else value)
        return values

    def evidence(self, row: Ints, base: Floats, later: Floats) -> tuple[Floats, Floats]:
        """The log of the integral over φ, and the posterior loss, at b = `base` and w2 = `later`."""
        logs, *moments = self._look_up(row, later / base)
        loss: Any = 0.0
        for a, moment in zip(self.bayes.loss[:0:-1], moments[::-1], strict=True):
            loss = (loss + a * moment) / base
        return logs, loss + self.bayes.loss[0]

    def base_needed(self, row: Ints, later: Floats) -> Floats:
        """The b from which the lot is accepted, at this w2."""
        return _follow(self.later, self.base, row, later)

    def later_needed(self, row: Ints, base: Floats) -> Floats:
        """The w2 from which the lot is accepted, at this b."""
        return np.where(base < self.base[row, 0], _follow(-self.base, self.later, row, -base), 0)


def _follow(xs: Floats, ys: Floats, row: Ints, x: Floats) -> Floats:
    """Cubic interpolation in the given row of `xs`, which rises, and `ys`."""
    length, xs, ys = xs.shape[1], xs.ravel(), ys.ravel()
    start = row * length
    x, at = np.clip(x, xs[start], xs[start + length - 1]), np.zeros(x.shape, int)
    for step in 2 ** np.arange(length.bit_length())[::-1]:
        trial = np.minimum(at + step, length - 3)
        at = np.where(xs.take(start + trial) <= x, trial, at)
    at = start + np.maximum(at - 1, 0)
    gaps, values = [xs.take(at + i) - x for i in range(4)], [ys.take(at + i) for i in range(4)]
    for level in 1, 2, 3:
        for i in range(4 - level):
            far, near = gaps[i + level], gaps[i]
            values[i] = values[i] - near * (values[i + 1] - values[i]) / np.maximum(far - near, 1e-300)
    return values[0]

"""The posterior loss and the decision boundary of a step-stress test are tabulated once for all plans.

Write b = β + w1. Apart from powers of b, the integral over the acceleration depends on the data only
through the failure counts and the ratio w2 / b. So one table in that ratio, for each pair of counts,
serves every plan. Along a ray of fixed ratio the boundary is the root of a polynomial in 1 / b.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from relcore.acceptance._bayes import Bayes
from relcore.acceptance._splines import CHEBYSHEV, FIT, POINTS, accelerations, piecewise
from relcore.acceptance._work import spend
from relcore.common.arguments import Floats, Ints

MOST_BYTES = 2e8
"""Rows are forgotten, to be made again if needed, rather than kept beyond this."""


class Tables:
    """There is a row for each pair of counts with up to `size` failures. A row is made when it is first asked for."""

    def __init__(self, bayes: Bayes, largest: float, size: int) -> None:
        self.bayes, self.largest, self.size = bayes, largest, size
        self.scale = largest * max(bayes.prior.shape, 1)
        # The pieces are even in log(1 + scale × ratio). The integral turns within 1 / √failures of that.
        self.width = min(0.25, 0.8 / math.sqrt(size))
        reach = math.log1p(self.scale * size * bayes.required[size] / bayes.prior.rate)
        self.pieces = math.ceil(reach / self.width) + 1
        self._forget()

    def _forget(self) -> None:
        # By total count and d2. The last column is for normal stress, where only the total matters.
        self._rows, self._used = np.full((self.size + 1, self.size + 2), -1), 0
        self.coefficients = np.empty((len(self.bayes.loss), POINTS, 0))
        self.base = self.later = np.empty((0, 4 * self.pieces))

    def row(self, raised: Any, first: Ints, second: Ints) -> Ints:
        """Find or make the rows of these pairs of counts. They hold until the next call."""
        total, column = first + second, np.where(raised, second, -1)
        if self.coefficients.nbytes + 2 * self.base.nbytes > MOST_BYTES:
            self._forget()
        missing = self._rows[total, column] < 0
        for d in np.unique(total[missing]):
            wanted = column[missing & (total == d)]
            if wanted.min() < 0:
                self._add(1, d, np.array([-1]))
            if wanted.max() >= 0:  # The rows of one total count share most of the work.
                self._add(self.largest, d, np.arange(d + 1))
        return self._rows[total, column]

    def _add(self, largest: float, total: int, seconds: Ints) -> None:
        start, self._used = self._used, self._used + seconds.size
        if self._used > len(self.base):
            more = self._used * 3 // 2 - len(self.base)
            self.coefficients = np.pad(self.coefficients, ((0, 0), (0, 0), (0, more * self.pieces)))
            self.base, self.later = (np.pad(x, ((0, more), (0, 0))) for x in (self.base, self.later))
        rows = self._rows[total, seconds] = np.arange(start, self._used)
        ratios = np.expm1((np.arange(self.pieces) + CHEBYSHEV[:, None]) * self.width) / self.scale
        spend(
            self.pieces
            * len(self.bayes.loss)
            * (50 * total + rows.size * (40 if len(self.bayes.loss) < 4 else 200))
        )
        values = self._integrals(largest, total, seconds, ratios.ravel())
        fitted = (FIT @ values.reshape(-1, rows.size, POINTS, self.pieces)).transpose(0, 2, 1, 3)
        self.coefficients[..., start * self.pieces : self._used * self.pieces] = fitted.reshape(
            len(values), POINTS, -1
        )
        # The boundary, at four points to a piece.
        ratios = np.expm1(np.arange(4 * self.pieces) * self.width / 4) / self.scale
        self.base[rows] = self.bayes.break_even([np.ones(1), *self._look_up(rows[:, None], ratios)[1:]])
        self.later[rows] = self.base[rows] * ratios

    def _integrals(self, largest: float, total: int, seconds: Ints, ratios: Floats) -> Floats:
        """Compute the log mean of φ^d2 (1 + φ ratio)^−(α + d), then the logs of the posterior means of (b λ)^k."""
        shape, degree = self.bayes.prior.shape + total, len(self.bayes.loss) - 1
        factors, weights = accelerations(largest, min(shape, total + self.size) + degree + 6)
        shrink = 1 / (1 + factors[:, None] * ratios)
        powers, kernel = weights * factors ** seconds[:, None], (shrink / shrink[0]) ** shape
        mass = powers @ kernel
        values = [np.log(mass) + shape * np.log(shrink[0])]
        for k in range(1, degree + 1):
            kernel = kernel * shrink
            values.append(np.log(special.poch(shape, k) * (powers @ kernel) / mass))
        return np.array(values)

    def _look_up(self, row: Ints, ratio: Floats) -> list[Floats]:
        x = np.log1p(self.scale * ratio) / self.width
        piece = np.minimum(x.astype(int), self.pieces - 1)
        x, cell = x - piece, row * self.pieces + piece
        logs, *moments = (piecewise(table, cell, x) for table in self.coefficients)
        return [logs, *map(np.exp, moments)]

    def evidence(self, row: Ints, base: Floats, later: Floats) -> tuple[Floats, Floats]:
        """Look up the log of the integral over φ, and the posterior loss, at b = `base` and w2 = `later`."""
        logs, *moments = self._look_up(row, later / base)
        loss: Any = 0.0
        for a, moment in zip(self.bayes.loss[:0:-1], moments[::-1], strict=True):
            loss = (loss + a * moment) / base
        return logs, loss + self.bayes.loss[0]

    def base_needed(self, row: Ints, later: Floats) -> Floats:
        """Find the b from which the lot is accepted, at this w2."""
        return _follow(self.later, self.base, row, later)

    def later_needed(self, row: Ints, base: Floats) -> Floats:
        """Find the w2 from which the lot is accepted, at this b."""
        return np.where(base < self.base[row, 0], _follow(-self.base, self.later, row, -base), 0)


def _follow(xs: Floats, ys: Floats, row: Ints, x: Floats) -> Floats:
    """Interpolate by a cubic in the given row of `xs`, which rises, and `ys`."""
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
            share = np.divide(near, far - near, out=np.zeros(x.shape), where=far > near)
            values[i] = values[i] - share * (values[i + 1] - values[i])
    return values[0]

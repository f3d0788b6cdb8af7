"""Integrals against the density of a sum of uniform times, for many sums at once.

Given the rate, the likelihood of m failures depends on their total time alone. The volume of failure
times with a given total is a cardinal B-spline of order m. Its Bernstein coefficients are sums of positive
terms, so it keeps its relative accuracy in the tails, where the likelihood magnifies it.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from relcore._checks import Floats

Ints = NDArray[np.int64]
MAX_PARTS = 48


class Precision(NamedTuple):
    nodes: int
    """Gauss nodes on a panel."""
    reach: float
    """The change in the integrand's log that one panel may span."""
    tolerance: float
    """The error allowed where a Fourier series is cut."""

    @property
    def rough(self) -> bool:
        return self.nodes <= 2


SCREEN, SIFT = Precision(2, 1.6, 1e-4), Precision(3, 1.5, 1e-5)
POLISH, EXACT = Precision(5, 2.5, 1e-6), Precision(9, 3.0, 1e-10)


def ragged(counts: Any) -> tuple[Ints, Ints]:
    """The pairs (i, j) with j below ``counts[i]``, as two flat arrays."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]


def totals(owner: Ints, values: Floats, size: int) -> Floats:
    """The sum of `values` for each of `size` owners. Any rows are added first."""
    return np.bincount(owner, np.atleast_2d(values).sum(axis=0), size).astype(float)


def batches(work: Any, limit: float) -> Iterator[slice]:
    """Consecutive slices with about `limit` of `work` each, to bound the memory in use."""
    starts = np.flatnonzero(np.diff(np.cumsum(work) // limit, prepend=-1))
    return map(slice, starts, [*starts[1:], len(work)])


@cache
def _gauss(nodes: int) -> tuple[Floats, Floats]:
    x, w = np.polynomial.legendre.leggauss(nodes)
    return (x[:, None] + 1) / 2, w[:, None] / 2


def gauss(edges: Floats, nodes: int) -> tuple[Floats, Floats]:
    """Nodes and weights, with a column for each panel between `edges`."""
    x, w = _gauss(nodes)
    return edges[:-1] + np.diff(edges) * x, np.diff(edges) * w


def accelerations(largest: float, steep: float, nodes: int = 12) -> tuple[Floats, Floats]:
    """Nodes and weights for φ uniform from 1 to `largest`, for functions as steep as φ^`steep`."""
    if largest == 1:
        return np.ones(1), np.ones(1)
    top = math.log(largest)
    logs, weights = gauss(np.linspace(0, top, math.ceil(top * (steep + 2) / 14) + 1), nodes)
    factors = np.exp(logs.ravel())
    return factors, weights.ravel() * factors / (largest - 1)


@cache
def _coefficients(size: int) -> Floats:
    """Entry [i, m (m − 1) / 2 + j] multiplies x^i (1 − x)^(m − 1 − i) on interval j of order m."""
    table = np.zeros((size, size * (size + 1) // 2))
    piece = np.ones((1, 1))
    for m in range(1, size + 1):
        table[:m, m * (m - 1) // 2 :][:, :m] = (piece * special.comb(m - 1, np.arange(m))).T
        following = np.zeros((m + 1, m + 1))
        following[:-1, 1:] += np.cumsum(piece, axis=1)
        following[1:, :-1] += np.cumsum(piece[:, ::-1], axis=1)[:, ::-1]
        piece = following / m
    return table


def _log_spline(order: Ints, interval: Ints, x: Floats) -> Floats:
    """The spline at ``interval + x``, for columns in rising `order`."""
    top = int(order[-1])
    table = _coefficients(16 * -(-top // 16))
    column = order * (order - 1) // 2 + interval
    value, power, rest = np.zeros_like(x) + table[0, column], np.ones_like(x), 1 - x
    for i, start in enumerate(np.searchsorted(order, np.arange(2, top + 1)), 1):
        power[:, start:] *= x[:, start:]
        value[:, start:] *= rest[:, start:]
        value[:, start:] += table[i, column[start:]] * power[:, start:]
    logs = np.log(np.maximum(value, 1e-305))
    if top > 16:  # The first piece is a pure power, which can underflow where it still matters.
        first = interval == 0
        logs[:, first] = special.xlogy(order[first] - 1, x[:, first]) - special.gammaln(order[first])
    return logs


def spline_rule(
    order: Ints,
    origin: Floats,
    width: Floats,
    limits: tuple[Any, Any],
    pole: Any,
    steep: Any,
    fine: Precision,
) -> tuple[Ints, Floats, Floats]:
    """Quadrature for z = `origin` + a sum of `order` times uniform on (0, `width`), with z within `limits`.

    The function to be averaged must be smooth in log(z + `pole`), changing at a rate of about `steep`.
    Returns the sum that each panel belongs to, and nodes and log weights with a column for each panel.
    """
    low, high = limits
    unit = np.where(order > 0, width, 1.0)
    start, stop = np.clip((low - origin) / unit, 0, order), np.clip((high - origin) / unit, 0, order)
    first = np.floor(start).astype(int)
    rising = np.argsort(order.astype(np.int16), kind="stable")
    owner, interval = ragged(np.where(stop > start, np.ceil(stop).astype(int) - first, 0)[rising])
    owner = rising[owner]
    interval += first[owner]

    left = np.maximum(start[owner] - interval, 0)
    distance = ((pole + origin) / unit)[owner] + interval + left
    length = np.log1p((np.minimum(stop[owner] - interval, 1) - left) / distance)
    parts = np.clip(np.ceil(length * steep[owner] / fine.reach), 1, MAX_PARTS).astype(int)
    panel, part = ragged(parts)
    owner, interval, distance, length = (
        owner[panel],
        interval[panel],
        distance[panel],
        (length / parts)[panel],
    )

    nodes, weights = _gauss(fine.nodes)
    v = (part + nodes) * length
    x = np.minimum(left[panel] + distance * np.expm1(v), 1)
    logs = v + np.log(weights) + np.log(np.maximum(distance * length, 1e-305))
    if owner.size:
        logs += _log_spline(order[owner], interval, x)
    z = origin[owner] + unit[owner] * (interval + x)

    atoms = np.flatnonzero((order == 0) & (low <= origin) & (origin < high))
    whole = np.zeros((fine.nodes, atoms.size))
    return (
        np.append(owner, atoms),
        np.hstack([z, whole + origin[atoms]]),
        np.hstack([logs, whole + np.log(weights)]),
    )

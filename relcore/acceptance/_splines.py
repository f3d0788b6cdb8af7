"""This module integrates against the density of a sum of uniform times, for many sums at once.

Given the rate, the likelihood of m failures depends on their total time alone. The volume of failure
times with a given total is a cardinal B-spline of order m. Its logarithm is tabulated, so it keeps its
relative accuracy in the tails, where the likelihood magnifies it.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special
from scipy.interpolate import BSpline

from relcore.acceptance._work import spend
from relcore.common.arguments import Floats, Ints

MAX_PARTS = 48
"""One cell has at most so many panels. An integrand that would ask for more has long since fallen to nothing."""


class Precision(NamedTuple):
    """This says how finely a risk is integrated."""

    nodes: int
    """A panel has so many Gauss nodes."""
    rise: float
    """One panel may span this change in the integrand's log."""
    span: float
    """One panel may span so many standard deviations of a spline, if that is more than lies between two knots."""
    tolerance: float
    """This error is allowed where a Fourier series is cut."""
    tail: float
    """This probability may be left out of a distribution."""

    @property
    def deviations(self) -> float:
        """So many standard deviations of a bell curve leave out `tail`."""
        return math.sqrt(-2 * math.log(self.tail))


# These serve a search's grids; its first steps, and charts; its last steps; and every figure that is reported.
SCREEN = Precision(nodes=3, rise=3.0, span=3.0, tolerance=1e-4, tail=1e-5)
SIFT = Precision(nodes=3, rise=2.5, span=2.5, tolerance=1e-5, tail=1e-6)
POLISH = Precision(nodes=6, rise=3.0, span=2.0, tolerance=1e-6, tail=1e-11)
EXACT = Precision(nodes=9, rise=3.0, span=2.0, tolerance=1e-10, tail=1e-16)


def ragged(counts: Ints) -> tuple[Ints, Ints]:
    """List the pairs (i, j) with j below ``counts[i]``, as two flat arrays."""
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(owner.size) - (counts.cumsum() - counts)[owner]


def totals(owner: Ints, values: Floats, size: int) -> Floats:
    """Sum the `values` for each of `size` owners. Any rows are added first."""
    return np.bincount(owner, np.atleast_2d(values).sum(axis=0), size).astype(float)


def batches(work: Any, limit: float) -> Iterator[slice]:
    """Cut `work` into consecutive slices of about `limit` each, to bound the memory in use."""
    if np.sum(work) < limit:
        return iter([slice(0, len(work))] if len(work) else [])
    starts = np.flatnonzero(np.diff(np.cumsum(work) // limit, prepend=-1))
    return map(slice, starts, [*starts[1:], len(work)])


@cache
def _gauss(nodes: int) -> tuple[Floats, Floats]:
    x, w = np.polynomial.legendre.leggauss(nodes)
    return (x[:, None] + 1) / 2, w[:, None] / 2


def gauss(edges: Floats, nodes: int) -> tuple[Floats, Floats]:
    """Return Gauss nodes and weights, with a column for each panel between `edges`."""
    (x, w), widths = _gauss(nodes), edges[1:] - edges[:-1]
    return edges[:-1] + widths * x, widths * w


def accelerations(largest: float, steep: float, nodes: int = 12) -> tuple[Floats, Floats]:
    """Return nodes and weights for φ uniform from 1 to `largest`, for functions as steep as φ^`steep`."""
    if largest == 1:
        return np.ones(1), np.ones(1)
    top = math.log(largest)
    logs, weights = gauss(np.linspace(0, top, math.ceil(top * (steep + 2) / 14) + 1), nodes)
    factors = np.exp(logs.ravel())
    return factors, weights.ravel() * factors / (largest - 1)


POINTS = 6
"""Each polynomial piece of a table is fitted at so many points."""
CHEBYSHEV = (1 - np.cos(np.pi * (np.arange(POINTS) + 0.5) / POINTS)) / 2
FIT = np.linalg.inv(np.vander(CHEBYSHEV))
"""This turns a piece's values at `CHEBYSHEV` into its coefficients, the highest power first."""


def piecewise(table: Floats, piece: Ints, x: Floats) -> Floats:
    """Evaluate the polynomials in these columns of `table`, at `x` from 0 to 1."""
    value = table[0].take(piece)
    for coefficient in table[1:]:
        value *= x
        value += coefficient.take(piece)
    return value


ORDERS = 8
"""The splines' table grows by so many orders at a time. A small search would spend much of its time on a larger one."""
PIECES = 192
"""A whole spline has at least so many. Half of them are kept."""


def _density(order: Any) -> Any:
    """Count the pieces from one knot to the next."""
    return -(-PIECES // np.maximum(order, 1))


@cache
def _spline_pieces(order: int) -> Floats:
    """Fit pieces of log(spline / x^(order − 1)) up to the spline's middle.

    Dividing by the power leaves a gentle function, which about 100 pieces follow to 1e-11.
    """
    density = _density(order)
    x = (np.arange((order + 1) // 2 * density) + CHEBYSHEV[:, None]) / density
    spline = BSpline.basis_element(np.arange(order + 1))
    logs = np.log(np.maximum(spline(x), 1e-305)) - (order - 1) * np.log(x)
    logs[:, :density] = -special.gammaln(order)  # The first interval is a pure power, which can underflow.
    pieces = FIT @ (logs - logs[0])
    pieces[-1] += logs[0]
    return pieces


@cache
def _spline_table(size: int) -> tuple[Floats, Ints, Ints]:
    """Return the pieces side by side; and by order, the first piece and the number of pieces to a knot."""
    tables = [np.zeros((POINTS, 1)), *map(_spline_pieces, range(1, size + 1))]
    density = _density(np.arange(size + 1))
    return np.hstack(tables), np.cumsum([0, *(table.shape[1] for table in tables[:-1])]), density


def _log_spline(order: Ints, x: Floats) -> Floats:
    """Evaluate the log density of a sum of `order` standard uniforms, which is symmetric about its middle."""
    table, first, density = _spline_table(ORDERS * -(-int(order.max()) // ORDERS))
    x = np.maximum(np.minimum(x, order - x), 1e-300)
    place = x * (density[order] * (1 - 1e-15))
    piece = place.astype(int)
    return piecewise(table, first[order] + piece, place - piece) + (order - 1) * np.log(x)


def cell_width(order: Ints, fine: Precision) -> Ints:
    """Count the knot intervals in one cell. A spline of high order is so smooth that a panel may pass over knots."""
    return np.maximum(fine.span * np.sqrt(order / 12), 1).astype(int)


def spline_rule(
    order: Ints,
    origin: Floats,
    width: Floats,
    limits: tuple[Any, Any],
    pole: Any,
    powers: Any,
    fine: Precision,
) -> tuple[Ints, Floats, Floats]:
    """Build a quadrature for z = `origin` + a sum of `order` times uniform on (0, `width`), with z within `limits`.

    The function to be averaged must be smooth in log(z + `pole`). Of the two `powers` of z + `pole`, the first is
    about how steep its product with the spline is, and the second bounds how fast the function itself falls.
    Returns the sum that each panel belongs to, and nodes and log weights with a column for each panel.
    """
    (low, high), (steep, falling) = limits, powers
    unit = np.where(order > 0, width, 1.0)
    offset = (pole + origin) / unit
    # A falling function draws the mass below the spline's middle, but no further than its steepest slope would.
    tilt, tails = falling / offset, fine.deviations * np.sqrt(order / 12)
    least = np.maximum(order * np.maximum(1 / 2 - tilt / 12, 1 / (2 + tilt)) - tails, 0)
    most = np.minimum(order / 2 + tails, order)
    start, stop = (np.minimum(np.maximum((z - origin) / unit, least), most) for z in (low, high))

    step = cell_width(order, fine)
    first = (start / step).astype(int)
    owner, cell = ragged(np.where(stop > start, np.ceil(stop / step).astype(int) - first, 0))
    cell += first[owner]
    left = np.maximum(start[owner], cell * step[owner])
    distance = offset[owner] + left
    length = np.log1p((np.minimum(stop[owner], (cell + 1) * step[owner]) - left) / distance)
    parts = np.minimum(np.maximum(np.ceil(length * steep[owner] / fine.rise), 1), MAX_PARTS).astype(int)
    panel, part = ragged(parts)
    owner, distance, length = owner[panel], distance[panel], (length / parts)[panel]

    nodes, weights = _gauss(fine.nodes)
    v = (part + nodes) * length
    x = left[panel] + distance * np.expm1(v)
    logs = v + np.log(weights) + np.log(np.maximum(distance * length, 1e-305))
    if owner.size:
        logs += _log_spline(order[owner], x)
    z = origin[owner] + unit[owner] * x
    spend(20_000 + 10 * order.size + 7 * z.size)

    atoms = np.flatnonzero((order == 0) & (low <= origin) & (origin < high))
    if not atoms.size:
        return owner, z, logs
    whole = np.zeros((fine.nodes, atoms.size))
    return (
        np.append(owner, atoms),
        np.hstack([z, whole + origin[atoms]]),
        np.hstack([logs, whole + np.log(weights)]),
    )

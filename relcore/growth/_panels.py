"""Functions that are known by their logarithms are integrated and interpolated adaptively.

Both split an interval into panels and halve a panel until the last Legendre coefficients of its
values are small. The nodes include a panel's ends, so the largest value seen always borders a
single peak, however narrow, and halving finds it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from relcore.common.arguments import Floats, Ints

Integrand = Callable[[Ints, Floats], Floats]
"""It takes each panel's row, and its nodes as a column, and returns the log of the integrand there."""

ORDER = 16
BLOCK = 1024
"""So many panels are evaluated together: few enough to stay in the processor's cache."""
MAX_HALVINGS = 80
NODES = np.r_[0, (1 + np.sort(legendre.Legendre.basis(ORDER - 1).deriv().roots().real)) / 2, 1]
"""These are the nodes of the Gauss-Lobatto rule on [0, 1]."""
TO_LEGENDRE = np.linalg.inv(legendre.legvander(2 * NODES - 1, ORDER - 1))
WEIGHTS = TO_LEGENDRE[0]
PIECES, TERMS = 64, 6
"""A fitted panel is stored as this many polynomials of this many terms, which are quicker to evaluate."""
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, TERMS))) / 2
TO_PIECES = np.einsum(
    "ts,psl->tlp",
    np.linalg.inv(np.vander(_SAMPLES)),
    legendre.legvander(2 * (np.arange(PIECES)[:, None] + _SAMPLES) / PIECES - 1, ORDER - 1),
)
TO_PIECES[:, 0] = np.eye(TERMS)[-1, :, None]  # A constant stays exactly constant.


def softplus(x: Floats) -> Floats:
    """Compute log(1 + e^x), at a third of the cost of ``np.logaddexp``."""
    return np.maximum(x, 0) + np.log1p(exp(-np.abs(x)))


def exp(x: Floats) -> Floats:
    """Compute e^x, but stay above underflow, which is slow."""
    return np.exp(np.maximum(x, -300.0))


def nodes(low: Floats, high: Floats) -> Floats:
    return low + (high - low) * NODES[:, None]


def _halves(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    middle = (low + high) / 2
    return np.concatenate([low, middle]), np.concatenate([middle, high])


class Integral(NamedTuple):
    """This has the log of each row's integral; and each panel's row, ends and share of that integral."""

    log: Floats
    row: Ints
    low: Floats
    high: Floats
    share: Floats


def integrate(integrand: Integrand, edges: Floats, tolerance: float = 1e-10) -> Integral:
    """Integrate over each row of ascending `edges`, to a relative `tolerance`."""
    rows = len(edges)
    new = np.repeat(np.arange(rows), edges.shape[1] - 1), edges[:, :-1].ravel(), edges[:, 1:].ravel()
    panels = _measure(integrand, *new)
    for _ in range(MAX_HALVINGS):
        row, low, high, top, mass, error = panels
        peak = np.full(rows, -np.inf)
        np.maximum.at(peak, row, top)
        scale = exp(top - peak[row])
        total = np.bincount(row, mass * scale)
        rough = error * scale > ((tolerance + 1e-14 * np.abs(peak)) * total)[row]
        if not rough.any():
            return Integral(peak + np.log(total), row, low, high, mass * scale / total[row])
        finer = _measure(integrand, np.tile(row[rough], 2), *_halves(low[rough], high[rough]))
        panels = tuple(np.concatenate([old[~rough], more]) for old, more in zip(panels, finer, strict=True))
    raise ArithmeticError("an integral over reliability did not converge")


def _measure(integrand: Integrand, row: Ints, low: Floats, high: Floats) -> tuple[NDArray, ...]:
    """Return the panels, each with its largest log value, and its integral and error as multiples of that value."""
    top, series = np.empty(len(row)), np.empty((5, len(row)))
    for start in range(0, len(row), BLOCK):
        part = slice(start, start + BLOCK)
        logs = integrand(row[part], nodes(low[part], high[part]))
        top[part] = logs.max(axis=0)
        series[:, part] = TO_LEGENDRE[[0, -4, -3, -2, -1]] @ exp(logs - top[part])
    # The rule is exact to twice the degree of the last coefficients, so its error is nearer their square.
    # Four are taken because two can be small by chance.
    mean = series[0]
    error = mean * (np.array([0.1, 0.3, 1, 1]) @ np.abs(series[1:]) / mean) ** 1.8
    return row, low, high, top, mean * (high - low), error * (high - low)


@dataclass(frozen=True)
class Curve:
    """A curve is a piecewise polynomial that goes on as a straight line beyond each end."""

    edges: Floats
    powers: Floats
    """Each piece has a column of its coefficients on [0, 1], the highest power first."""
    slopes: tuple[float, float]

    @classmethod
    def fit(cls, function: Callable[[Floats], Floats], edges: Floats, slopes: tuple[float, float]) -> "Curve":
        """Match `function`, a logarithm, to about 1e-9 plus its own rounding error."""
        low, high = edges[:-1], edges[1:]
        starts, pieces = [], []
        while len(low):
            values = function(nodes(low, high).ravel()).reshape(ORDER, -1)
            series = TO_LEGENDRE @ (values - values[0])
            series[0] += values[0]
            # The slack for very narrow panels stops the halving at a jump left by the quadrature.
            allowed = (2e-8 + 1e-12 * np.abs(values).min(axis=0)) * np.maximum(1, 0.01 / (high - low))
            rough = np.abs(series[-2:]).sum(axis=0) > allowed
            starts.append(low[~rough])
            pieces.append(series[:, ~rough])
            low, high = _halves(low[rough], high[rough])
            if len(low) > 500:
                raise ArithmeticError("a density of reliability could not be resolved")
        order = np.argsort(start := np.concatenate(starts))
        powers = (np.hstack(pieces).T[order] @ TO_PIECES).reshape(TERMS, -1)
        return cls(np.append(start[order], edges[-1]), powers, slopes)

    def __call__(self, x: Floats) -> Floats:
        t = np.interp(x, self.edges, np.arange(len(self.edges)) * PIECES)
        piece = np.minimum(t.astype(np.intp), self.powers.shape[1] - 1)
        t -= piece
        value = self.powers[0].take(piece)
        for coefficients in self.powers[1:]:
            value *= t
            value += coefficients.take(piece)
        for beyond, end in (x < self.edges[0], 0), (x > self.edges[-1], -1):
            value[beyond] += self.slopes[end] * (x[beyond] - self.edges[end])
        return value

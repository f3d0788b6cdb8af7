"""Newton's method, with differences for derivatives, takes a low point of a grid to the bottom of its basin.

Lengths are in *cells*: the spacing of the grid where the candidate is. A *stencil* is three points a side, its
*width* apart. The quadratic through a stencil's risks gives the next centre.
"""

import itertools
import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from relcore.acceptance._grid import TIE, LowPoint
from relcore.common.arguments import Floats

FINEST = 1e-3
"""This is the last width. The times' error goes as its square, and a narrower stencil would difference rounding."""
TRUST = 2
"""A quadratic is believed within so many widths of its centre."""


@cache
def _offsets(sides: int) -> Floats:
    return np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=sides)))


class Candidate:
    """A candidate has a size, an option, and times that move towards a local minimum of the risk.

    It starts at a `low` point of a grid, whose risks may be off by `error`. `risk` is the least that polishing has
    shown, at `times`. `lower_bound` is the least that it might yet reach, and `guess` the latest at any precision.
    """

    def __init__(self, units: int, axes: Sequence[Floats], low: LowPoint, error: float) -> None:
        self.units, self.option, self.axes = units, low.option, axes
        self.guess, self.lower_bound = low.risk, low.lower_bound - error
        self.risk, self.done = math.inf, False
        self.times = np.array([axis[i] for axis, i in zip(axes, low.at, strict=True)])
        self._first, self._last = (np.array([axis[i] for axis in axes]) for i in (0, -1))
        self._target, self._width, self._finest_steps = self.times, 0.5, 0

    @property
    def close(self) -> bool:
        """A close candidate is within a tenth of a cell of its minimum, and its risk within 1% of the cell's depth."""
        return self.done or self._width < 0.1 / 4

    def restart(self, error: float) -> None:
        """Forget the risks so far, which had this `error`, and go on from the same place."""
        self.risk, self.lower_bound = math.inf, min(self.lower_bound, self.risk) - error
        self.done, self._finest_steps = False, 0

    def stencil(self) -> Floats:
        """Return the times whose risks `advance` needs next, a row for each."""
        self._cell = np.array([_spacing(*both) for both in zip(self.axes, self._target, strict=True)])
        side = self._side = np.minimum(self._width * self._cell, (self._last - self._first) / 2)
        self._centre = np.minimum(np.maximum(self._target, self._first + side), self._last - side)
        self._points = self._within(self._centre + side * _offsets(side.size))
        return self._points

    def advance(self, risks: Floats) -> None:
        lowest = int(risks.argmin())
        # After an overshoot, go back, more narrowly.
        if risks[lowest] > self.risk * (1 + TIE) and self._width > FINEST:
            self._target, self._width = self.times, max(self._width / 3, FINEST)
            return
        self.risk, self.times = float(risks[lowest]), self._points[lowest]
        self.guess = self.risk
        if not self.times.size:
            self.lower_bound, self.done = self.risk, True
            return
        slope, curve = _quadratic(risks)
        low, high = ((edge - self._centre) / self._side for edge in (self._first, self._last))
        step, change = _box_minimum(slope, curve, np.maximum(low, -TRUST), np.minimum(high, TRUST))
        target = self._within(self._centre + self._side * step)
        moved, self._target = float(np.max(abs(target - self._target) / self._cell)), target
        gain = self.risk - (risks[risks.size // 2] + change)
        if abs(step).max() >= TRUST and gain > 1e-12 * self.risk:  # Still falling, by more than rounding.
            self._width = min(2 * self._width, 1)
            return
        # Allow three times the promised gain, and for the cubic term, which is below a third of the curve in a cell.
        self.lower_bound = self.risk - 3 * max(gain, 0) - self._width * abs(curve).max() / 3
        self._finest_steps += self._width == FINEST
        # Three steps at the last width reach rounding, and one does if it hardly moves.
        self.done = self._finest_steps >= 3 or (self._finest_steps > 0 and moved < 10 * FINEST**2)
        # The error left is well within the last move. Narrowing over 30 times at once risks losing the minimum.
        self._width = max(min(moved, self._width) / 4, self._width / 30, FINEST)
        if self.done:
            self.times = target

    def _within(self, times: Floats) -> Floats:
        """Times that reach an end of their axis, to rounding, are put on it: a switch at 0 is a plan of its own."""
        near = 1e-9 * self._cell
        return np.where(
            times < self._first + near, self._first, np.where(times > self._last - near, self._last, times)
        )


def _spacing(axis: Floats, time: float) -> float:
    i = min(max(int(axis.searchsorted(time)), 1), axis.size - 1)
    return axis[i] - axis[i - 1]


def _quadratic(risks: Floats) -> tuple[Floats, Floats]:
    """Take the first and second differences at the centre of a stencil of one or two sides."""
    grid = risks.reshape(-1, 3)
    lines = np.array([risks] if risks.size == 3 else [grid[:, 1], grid[1]])
    curve = np.diag(lines[:, 2] - 2 * lines[:, 1] + lines[:, 0])
    if risks.size == 9:
        curve[0, 1] = curve[1, 0] = (grid[0, 0] + grid[2, 2] - grid[0, 2] - grid[2, 0]) / 4
    return (lines[:, 2] - lines[:, 0]) / 2, curve


def _box_minimum(slope: Floats, curve: Floats, low: Floats, high: Floats) -> tuple[Floats, float]:
    """Minimise a quadratic in a box of one or two sides: at a corner, on an edge, or inside."""
    scale = max(abs(slope).max(), abs(curve).max(), 1e-300)
    slope, curve = slope / scale, curve / scale
    corners = np.array(list(itertools.product(*zip(low, high, strict=True))))
    points = [np.zeros((1, slope.size)), corners]
    for i in range(slope.size):
        if curve[i, i] > 0:
            points.append(corners.copy())
            points[-1][:, i] -= (slope[i] + corners @ curve[i]) / curve[i, i]
    if slope.size == 2 and curve[0, 0] > 0 and np.linalg.det(curve) > 0:
        points.append(-np.linalg.solve(curve, slope)[None])
    inside = np.minimum(np.maximum(np.concatenate(points), low), high)
    values = inside @ slope + (inside @ curve * inside).sum(axis=1) / 2
    return inside[values.argmin()], scale * float(values.min())

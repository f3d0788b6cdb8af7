"""The search for the plan of least risk: over sample sizes, up to two times, and a whole-number option.

A test of n units costs at least n times the net cost of a unit, and decides no better than n complete
lifetimes would. That floor rules out all but a few sizes. The risk has several local minima in the
times, so each size is screened on a grid, and every local minimum that could win is polished.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from relcore._checks import Floats
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._splines import POLISH, SCREEN, SIFT, Ints, Precision

SCREEN_ERROR, SIFT_ERROR = 2e-3, 3e-4
"""Allowed for a risk at those precisions, as a share of the most that a test could gain."""
TIE = 1e-9
"""Risks closer than this share are equal, and the smaller test wins."""
FINEST = 1e-3
"""The last stencil, in grid cells."""


def axis(low: float, high: float, knee: float, step: float, ripple: Callable[[float], float]) -> Floats:
    """The grid of one time. Its spacing is `step` times the distance from `knee` below `low`, or less.

    While few units fail, the risk dips each time that one more failure can be accepted. `ripple` gives the
    spacing that follows those dips, at a time.
    """
    times, knee = [low], min(knee, high - low)
    while times[-1] < high:
        reach = times[-1] - low + knee
        times.append(times[-1] + min(step * reach, max(ripple(times[-1]), 0.01 * step * reach)))
    return np.append(low + (np.array(times[:-1]) - low) * (high - low) / (times[-1] - low), high)


def ripple(bayes: Bayes, units: int, time: float, spread: float, points: float) -> float:
    """The spacing of `points` to a dip, widened as the scatter of the total time smooths the dips away."""
    life = (bayes.prior.rate + bayes.required[units]) / (bayes.prior.shape + units)
    scatter = units * (min(time / life, 10) ** 3 + min(spread / life, 10) ** 2) / 12
    return life / (units * points) * (1 + (scatter / 0.1) ** 2)


class Family(NamedTuple):
    """The plans to choose from."""

    axes: Callable[[int, float], Sequence[Floats] | None]
    """The times to search at a size, given what a test may cost beyond its floor; None if there are none."""
    options: Callable[[int, float], Sequence[int]]
    risks: Callable[[Ints, Floats, Ints, Precision, float], Floats]
    """From sizes, and a row of times and a row of options for each: the risk of each option. Where that is
    above the last argument, a lower estimate that is also above it will do."""


class Found(NamedTuple):
    risk: float
    units: int = 0
    times: tuple[float, ...] = ()
    option: int = 0


class _Candidate:
    """A local minimum under polish: Newton steps on a stencil of three points a side, within a box."""

    def __init__(self, units: int, option: int, axes: Sequence[Floats], at: Any, hope: float) -> None:
        self.units, self.option, self.axes, self.hope = units, option, axes, hope
        self.top = np.array([grid.size - 1 for grid in axes], float)
        self.at = self.best = np.array(at, float)
        self.risk, self.width, self.settled, self.done = math.inf, 0.5, 0, False

    def times(self, positions: Floats) -> Floats:
        times = [
            np.interp(x, np.arange(grid.size), grid) for grid, x in zip(self.axes, positions.T, strict=True)
        ]
        return np.reshape(times, positions.T.shape).T

    def stencil(self, offsets: Floats) -> Floats:
        self.centre = np.clip(self.at, self.width, self.top - self.width)
        self.points = np.clip(self.centre + self.width * offsets, 0, self.top)
        return self.times(self.points)

    def advance(self, values: Floats) -> None:
        size, lowest = self.at.size, int(values.argmin())
        if values[lowest] > self.risk * (1 + TIE) and self.width > FINEST:
            self.at, self.width = self.best, max(self.width / 3, FINEST)
            return
        self.risk, self.best = float(values[lowest]), self.points[lowest]
        if not size:
            self.hope, self.done = self.risk, True
            return
        grid = values.reshape((3,) * size)
        lines = [grid] if size == 1 else [grid[:, 1], grid[1]]
        slope = np.array([(line[2] - line[0]) / 2 for line in lines])
        curve = np.diag([line[2] - 2 * line[1] + line[0] for line in lines])
        if size == 2:
            curve[0, 1] = curve[1, 0] = (grid[0, 0] + grid[2, 2] - grid[0, 2] - grid[2, 0]) / 4
        low, high = (
            np.maximum(-self.centre / self.width, -2),
            np.minimum((self.top - self.centre) / self.width, 2),
        )
        step, change = _box_minimum(slope, curve, low, high)
        target = self.centre + self.width * step
        target = np.where(target < 1e-9, 0, np.where(target > self.top - 1e-9, self.top, target))
        moved, self.at = abs(target - self.at).max(), target
        gain = self.risk - (grid[(1,) * size] + change)
        if abs(step).max() >= 2 and gain > TIE * 1e-3 * self.risk:
            self.width = min(2 * self.width, 1)
            return
        self.hope = self.risk - 3 * max(gain, 0) - 0.3 * self.width * abs(curve).max()
        self.settled += self.width == FINEST
        self.done = self.settled >= 3 or (self.settled > 0 and moved < 1e-3 * FINEST)
        self.width = max(min(moved / 2, self.width / 2), self.width / 16, FINEST)


def _box_minimum(slope: Floats, curve: Floats, low: Floats, high: Floats) -> tuple[Floats, float]:
    """The least value of a quadratic in a box of one or two sides: at a corner, on an edge, or inside."""
    points = [np.array(corner) for corner in itertools.product(*zip(low, high, strict=True))]
    for corner, i in itertools.product(points[:], range(slope.size)):
        if curve[i, i] > 0:
            points.append(corner.copy())
            points[-1][i] -= (slope + curve @ corner)[i] / curve[i, i]
    if slope.size == 2 and curve[0, 0] > 0 and np.linalg.det(curve) > 0:
        points.append(-np.linalg.solve(curve, slope))
    inside = np.clip([np.zeros(slope.size), *points], low, high)
    values = inside @ slope + np.sum(inside @ curve * inside, axis=1) / 2
    return inside[values.argmin()], float(values.min())


def _screen(
    family: Family, units: int, budget: float, ceiling: float, error: float
) -> tuple[float, list[_Candidate]]:
    """The least risk on the grid of one size, and its local minima."""
    axes, options = family.axes(units, budget), family.options(units, budget)
    if axes is None or not options:
        return math.inf, []
    shape = [grid.size for grid in axes]
    count = math.prod(shape)
    grids = np.meshgrid(*axes, indexing="ij")
    times = np.reshape(grids, (len(axes), count)).T
    # A small test has few panels, whose errors do not average out.
    fine = SCREEN if units > 6 else SIFT
    risks = family.risks(np.full(count, units), times, np.tile(options, (count, 1)), fine, ceiling)
    risks = risks.reshape(*shape, -1)
    lowest, depth = np.ones(risks.shape, bool), np.zeros(risks.shape)
    for i, length in enumerate(shape):
        around = np.arange(length)
        before, after = (risks.take(np.clip(around + k, 0, length - 1), axis=i) - risks for k in (-1, 1))
        # Of equal neighbours only the first counts, so that a plateau gives one candidate.
        edge = np.expand_dims(around == 0, tuple(j for j in range(risks.ndim) if j != i))
        lowest &= ((before > TIE * risks) | edge) & (after >= -TIE * risks)
        depth += np.maximum(before, after) / 2
    # Options that give one plan here part ways nearby. The first two stand for the rest.
    lowest[..., 2:] &= abs(risks[..., 2:] - risks[..., :-2]) > TIE * risks[..., 2:]
    hopes = risks - depth - error
    return float(risks.min()), [
        _Candidate(units, options[at[-1]], axes, at[:-1], hopes[tuple(at)])
        for at in np.argwhere(lowest & (hopes < risks.min() + error) & (risks < ceiling))
    ]


def _polish(
    family: Family, candidates: list[_Candidate], best: float, fine: Precision, error: float = 0
) -> list[_Candidate]:
    """Advance all candidates together, dropping each as soon as it cannot win."""
    for _ in range(40):
        candidates = [c for c in candidates if min(c.hope, c.risk) <= best * (1 + TIE) + error]
        active = [c for c in candidates if not c.done and (fine == POLISH or c.width > 0.1)]
        if not active or (fine != POLISH and len(candidates) <= 3):
            break
        offsets = np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=active[0].at.size)))
        units, options = np.repeat([(c.units, c.option) for c in active], len(offsets), axis=0).T
        risks = family.risks(
            units, np.vstack([c.stencil(offsets) for c in active]), options[:, None], fine, math.inf
        )
        for candidate, values in zip(active, risks.reshape(len(active), -1), strict=True):
            candidate.advance(values)
            best = min(best, candidate.risk)
    return candidates


def floors(bayes: Bayes, net_cost: float) -> Floats:
    """The least risk that any test of 0, 1, ... units can have."""
    return net_cost * np.arange(bayes.complete_risks.size) + bayes.complete_risks


def may_be_larger(bayes: Bayes, net_cost: float, max_units: int, risk: float) -> bool:
    """Whether a test of more than `max_units` might have less than `risk`."""
    least = floors(bayes, net_cost)
    beyond = least.size * net_cost + bayes.informed_risk
    return bool(least[max_units + 1 :].min(initial=beyond) < risk * (1 - TIE))


def search(bayes: Bayes, net_cost: float, sizes: Sequence[int], family: Family, rival: Found) -> Found:
    """The best plan of `family` with one of `sizes`, or `rival` if none is better."""
    least, bound, candidates = floors(bayes, net_cost), rival.risk, []
    for units in sorted(sizes, key=least.__getitem__):
        if least[units] >= bound * (1 - TIE):
            break
        error = SCREEN_ERROR * (bayes.untested_risk - bayes.complete_risks[units]) + 1e3 * TIE * least[units]
        risk, minima = _screen(family, units, bound - least[units], bound + 4 * error, error)
        bound = min(bound, risk + error)
        candidates += minima
    # From here on, only risks of one precision are compared with each other.
    best, candidates = rival, [c for c in candidates if c.hope <= bound]
    if candidates and candidates[0].axes:
        error = SIFT_ERROR * (bayes.untested_risk - bayes.informed_risk)
        candidates = _polish(family, candidates, rival.risk, SIFT, error)
        for c in candidates:
            c.risk, c.hope, c.settled, c.done = math.inf, min(c.hope, c.risk) - error, 0, False
    for c in sorted(
        _polish(family, candidates, rival.risk, POLISH), key=lambda c: (c.units, c.option, *c.at)
    ):
        if c.risk < best.risk * (1 - TIE):
            best = Found(c.risk, c.units, tuple(c.times(c.at[None])[0].tolist()), c.option)
    return best

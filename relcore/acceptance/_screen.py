"""Screening reduces all the sizes and their grids of times to the few candidates that could be the best plan.

A ladder of sizes is screened first. Each basin of the risk moves smoothly with the size, so between two screened sizes
the least risk can lie only a small *deviation* below their chord. A size between is screened only if that could
beat the best so far. The *lower bound* of a size or a candidate is the least risk that it might reach.
Last, the candidates with two times get a closer look.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from relcore.acceptance._family import Family
from relcore.acceptance._grid import TIE, LowPoint, low_points, neighbourhood, refined, thinned
from relcore.acceptance._polish import Candidate
from relcore.acceptance._splines import SCREEN
from relcore.common.arguments import Floats, Ints
from relcore.common.words import plural

RUNGS = 1.6
"""Each size of the ladder is this many times the last. That sets the speed only: wider gaps are filled in more."""
CURVATURE = 4
"""This bounds the second derivative of the least risk in n, as a multiple of a unit's cost over n. What a test leaves
unknown falls as 1 / n, which makes the multiple 2 at the best size. Twice that is allowed."""
DEEPEST = 6e-3
"""A grid point lies above the bottom of its basin by at most this share of the gain. About 1e-3 is usual."""
STEEPEST = 0.04
"""This bounds that height by a share of the slack. Where time is dear, the first basins are deep and narrow:
a cell there spans a factor of two in time, and has been seen to hide 3% of the slack."""
SMALL = 12
"""So many of the smallest sizes are quick to screen and unlike their neighbours, and are not screened by them."""
TINY = 5
"""Up to this size, a coarse grid first would save no time."""
FINER = 3
"""A cell is cut into so many parts for a closer look."""

Box = tuple[slice, ...]


class _Size(NamedTuple):
    """A settled size has a lower bound, a risk that it surely reaches, and its local minima near the best."""

    lower_bound: float
    sure: float = math.inf
    candidates: Sequence[Candidate] = ()


def _error(family: Family, units: int) -> float:
    """Bound a screened risk's error. The tails that it leaves out matter if the test can gain next to nothing."""
    return family.error * family.gain(units) + SCREEN.tail * family.floors[units]


def _look(
    family: Family, units: int, axes: Sequence[Floats], boxes: Sequence[Box], best: float, margin: float
) -> tuple[float, list[LowPoint]]:
    """Find the least risk in these boxes of a grid, and its low points within `margin` of that and of `best`."""
    options = family.options(units, best - family.floors[units])
    wanted = np.zeros([axis.size for axis in axes], bool)
    for box in boxes:
        wanted[box] = True
    times = np.argwhere(wanted).astype(float)
    for axis, column in zip(axes, times.T, strict=True):
        column[:] = axis[column.astype(int)]
    risks = np.full((*wanted.shape, len(options)), np.nan)
    risks[wanted] = family.risks(units, times, np.array(options), SCREEN, best + margin)
    least = float(np.nanmin(risks))
    lows = low_points(risks, options, min(best, least) + margin)
    return least, [low for low in lows if low.option != family.covered_option]


def _screen(family: Family, units: int, best: float, near: Sequence[Candidate] | None) -> _Size:
    """Screen one size: all of its grid, or only `near` some candidates of other sizes."""
    slack = best - family.floors[units]
    if near == [] or not family.options(units, slack) or (axes := family.axes(units, slack)) is None:
        return _Size(best)
    error = _error(family, units)
    depth = max(DEEPEST * family.gain(units), STEEPEST * min(slack, family.gain(units))) + error
    boxes: list[Box] = [()]
    if near:
        boxes = [
            tuple(neighbourhood(*x, c.units / units) for x in zip(axes, c.times, strict=True)) for c in near
        ]
    elif family.is_slow and axes and units > TINY:
        # A coarse grid first, whose cells are twice as wide and so hide up to four times the depth.
        kept = [thinned(axis) for axis in axes]
        coarse = [axis[places] for axis, places in zip(axes, kept, strict=True)]
        least, lows = _look(family, units, coarse, boxes, best, 4 * depth)
        boxes = [
            tuple(map(_cells, kept, low.at)) for low in lows if low.lower_bound < min(best, least) + depth
        ]
        if not boxes:
            return _Size(min((low.lower_bound - depth for low in lows), default=least), least + error)
    # One depth for this size, and one for what a neighbour may need to know.
    least, lows = _look(family, units, axes, boxes, best, 2 * depth)
    candidates = [Candidate(units, axes, low, error) for low in lows]
    elsewhere = max(least - depth, min(least, best))
    return _Size(min((c.lower_bound for c in candidates), default=elsewhere), least + error, candidates)


def _closer(family: Family, near: Sequence[Candidate], best: float) -> _Size:
    """Screen again, on a finer grid, around some candidates of one size.

    With two times, the risk has a long valley with shallow basins along it, and one low point can stand for several.
    """
    units, error = near[0].units, _error(family, near[0].units)
    axes = [refined(axis, FINER) for axis in near[0].axes]
    boxes = [tuple(neighbourhood(*x, 1, FINER + 2) for x in zip(axes, c.times, strict=True)) for c in near]
    least, lows = _look(family, units, axes, boxes, best, DEEPEST * family.gain(units) / FINER + error)
    candidates = [Candidate(units, axes, low, error) for low in lows]
    return _Size(min((c.lower_bound for c in candidates), default=least), least + error, candidates)


def _cells(kept: Ints, i: int) -> slice:
    """Slice out the part of an axis that lies between the neighbours of point `i` of its coarse one."""
    return slice(kept[max(i - 1, 0)], kept[min(i + 1, kept.size - 1)] + 1)


def _between(
    family: Family, sizes: Ints, settled: dict[int, _Size], unsettled: Ints, best: float
) -> tuple[int, list[Candidate] | None] | None:
    """Pick the `unsettled` place in `sizes` that could fall most below `best`, and say where to look in its grid."""
    if not unsettled.size:
        return None
    known = np.array(sorted(settled))
    right = np.searchsorted(known, unsettled)
    below, above = known[right - 1], known[right]
    # Counting from the least size allows for a test that must see a set failure: near that size, its time soars.
    cost = family.gross_cost + (family.gain(sizes[-1]) / sizes[unsettled] if family.has_given_time else 0)
    deviations = CURVATURE * cost / (unsettled + 1) * (unsettled - below) * (above - unsettled) / 2
    lower_bounds = np.interp(unsettled, known, [settled[i].lower_bound for i in known]) - deviations
    if lower_bounds[k := lower_bounds.argmin()] >= best:
        return None
    i = int(unsettled[k])
    if i < SMALL or family.has_given_time or deviations[k] > DEEPEST * family.gain(sizes[i]):
        return i, None
    # A minimum that wins here is within the deviation of winning on one side. That is so little that it was kept there.
    return i, [
        c for j in (below[k], above[k]) for c in settled[j].candidates if c.lower_bound < best + deviations[k]
    ]


def survey(
    family: Family, sizes: Ints, best: float, go_on: Callable[[str], bool]
) -> tuple[list[Candidate], bool]:
    """Find the candidates of all `sizes` that could beat `best`, and say if work ran out before all were settled."""
    floors, settled, cut_short = family.floors[sizes], dict[int, _Size](), False
    ladder = np.unique(np.minimum(RUNGS ** np.arange(12), sizes.size).astype(int)) - 1
    # Floors leave out the cost of time, so the best size tends to be about half the one of least floor.
    rungs = sorted(ladder, key=lambda i: abs(math.log(2 * sizes[i] / sizes[floors.argmin()])))
    while not cut_short:
        if rungs:
            i, near = rungs.pop(0), None
        else:
            unsettled = floors < best * (1 - TIE)
            unsettled[list(settled)] = False
            if not (following := _between(family, sizes, settled, np.flatnonzero(unsettled), best)):
                break
            i, near = following
        if floors[i] >= best * (1 - TIE):
            settled[i] = _Size(floors[i])
        elif go_on(f"searching {plural(int(sizes[i]), 'unit')}") or all(
            size.sure == math.inf for size in settled.values()
        ):
            settled[i] = _screen(family, int(sizes[i]), best, near)
            best = min(best, settled[i].sure)
        else:
            cut_short = True
    for i in sorted(settled, key=lambda i: settled[i].sure):
        near = [c for c in settled[i].candidates if c.lower_bound <= best and c.times.size == 2]
        if near and not cut_short and go_on(f"searching {plural(int(sizes[i]), 'unit')}"):
            settled[i] = _closer(family, near, best)
            best = min(best, settled[i].sure)
    return [c for size in settled.values() for c in size.candidates if c.lower_bound <= best], cut_short

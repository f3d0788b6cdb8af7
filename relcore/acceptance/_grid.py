"""This module lays the grid of times on which one size of test is screened, and finds the risk's low points on it.

While few units fail, the total time on test is nearly the units times the clock. So the risk has a *basin* each time
that the test becomes long enough to accept one more failure, and the grid must put a few points in every basin.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from relcore.acceptance._bayes import Bayes
from relcore.common.arguments import Floats, Ints

TIE = 1e-9
"""Risks closer than this share are equal, and the smaller test wins. It is the error of a polished risk."""


def axis(
    low: float, high: float, scale: float, growth: float, basins: Callable[[Floats], Floats], most: int
) -> Floats:
    """Lay out up to `most` times from `low` to `high`, evenly over the first `scale` and geometrically beyond.

    Each spacing is larger than the last by the share `growth`, except where `basins` gives a smaller one for that time.
    """
    scale = min(scale, high - low)
    end = np.log1p((high - low) / scale)
    logs = np.linspace(0, end + np.log1p(growth), 100)
    reach = scale * np.exp(logs)
    # A hundredth of the usual spacing is the least, since so many basins are each too shallow to matter.
    density = 1 / np.log1p(np.clip(basins(low + reach - scale) / reach, growth / 100, growth))
    counts = np.append(0, np.cumsum(density[1:] + density[:-1])) * logs[1] / 2
    # Whole steps until past the end, which are then shrunk to fit.
    steps = int(np.ceil(np.interp(end, logs, counts)))
    times = np.expm1(np.interp(np.linspace(0, steps, min(steps + 1, most))[1:], counts, logs))
    return np.concatenate([[low], low + (high - low) * times[:-1] / times[-1], [high]])


def basin_length(bayes: Bayes, units: int, time: Any, spread: Any = 0) -> Any:
    """Estimate the time from one basin to the next, lengthened without limit as the total time's scatter blurs them.

    One more failure needs one more `life` of total time, shared among the units. In such lives, the total's variance
    is units × time³ / 12 from the failures, and units × spread² / 12 from random censoring. A variance of 0.1 leaves
    exp(−2π² × 0.1), a seventh, of a basin's depth.
    """
    life = (bayes.prior.rate + bayes.required[units]) / (bayes.prior.shape + units)
    variance = units * (np.minimum(time / life, 10) ** 3 + np.minimum(spread / life, 10) ** 2) / 12
    return life / units * (1 + (variance / 0.1) ** 2)


def thinned(times: Floats) -> Ints:
    """Pick the places of a coarse axis: every other point at most, each 1.6 times as far from the first."""
    places, reach = [0], times - times[0]
    while places[-1] < times.size - 1:
        following = max(int(np.searchsorted(reach, 1.6 * reach[places[-1]])), places[-1] + 2)
        places.append(min(following, times.size - 1))
    return np.array(places)


def refined(times: Floats, parts: int) -> Floats:
    """Cut each cell of the axis into equal `parts`."""
    return np.interp(np.arange((times.size - 1) * parts + 1) / parts, np.arange(times.size), times)


def neighbourhood(times: Floats, seen: float, ratio: float, more: int = 3) -> slice:
    """Choose the part of an axis in which to look for a minimum that was `seen` with `ratio` times as many units.

    A minimum's time stays as it is if most units fail, and goes as 1 / units if few do. Some `more` points are added
    on each side: three are most of a basin.
    """
    first, last = np.searchsorted(times, sorted([seen, seen * ratio]))
    return slice(max(first - more, 0), last + more)


class LowPoint(NamedTuple):
    at: list[int]
    option: int
    risk: float
    lower_bound: float
    """The risk may fall this low between the point's neighbours."""


def low_points(risks: Floats, options: Sequence[int], ceiling: float) -> list[LowPoint]:
    """Find the local minima below `ceiling`.

    `risks` has an axis for each time, then one for the options. Of equal risks only the first counts.
    NaN marks points that were not looked at.
    """
    at = np.argwhere(risks < ceiling)
    if not at.size:
        return []
    sides, last = risks.ndim - 1, np.array(risks.shape) - 1
    moves = np.eye(risks.ndim, dtype=int)
    cross = np.vstack([0 * moves[:1], -moves[:sides], moves[:sides]])

    def around(points: Any) -> Floats:
        places = np.minimum(np.maximum(points + cross[:, None], 0), last)
        return risks[tuple(places.transpose(2, 0, 1))]

    values = around(at)
    rises, tie = values - values[0], TIE * values[0]
    before, after = rises[1 : 1 + sides], rises[1 + sides :]
    lowest = (~(before <= tie) | (at.T[:sides] == 0)).all(axis=0) & ~(after < -tie).any(axis=0)
    # An option is beaten if the one beside it is as good here and at every neighbour.
    lowest &= (at[:, -1] == 0) | (around(at - moves[-1]) > values + tie).any(axis=0)
    lowest &= (around(at + moves[-1]) >= values - tie).any(axis=0)
    # A parabola falls by at most an eighth of the larger rise. Twice that allows for other shapes.
    falls = np.fmax(np.fmax(before, after), 0).sum(axis=0) / 4
    found = (x[lowest].tolist() for x in (at, values[0], values[0] - falls))
    return [LowPoint(place[:-1], options[place[-1]], *rest) for place, *rest in zip(*found, strict=True)]

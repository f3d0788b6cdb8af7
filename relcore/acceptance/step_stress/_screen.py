"""Ruling out step-stress plans on a search grid without their two-dimensional integrals."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from relcore._checks import Floats
from relcore.acceptance import _fixed_end
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._splines import SIFT


def revealed(bayes: Bayes, largest: float, units: int, before: Floats, after: Floats) -> Floats:
    """A floor on the decision's risk: the stress is raised, and its factor is then revealed.

    That is a Type-I test, to the time that has the same effect at normal stress.
    """
    exposure = before[:, None] + after[:, None] * np.linspace(1, largest, 33)[1:]
    longest = min(exposure.max(), bayes.required[units])
    ends = np.geomspace(min(bayes.first_scale(units), longest) / 4, longest, 48)
    sizes = np.full(ends.size, units)
    curve = bayes.decision_risk(*_fixed_end.accepted(bayes, sizes, ends, sizes + 1, SIFT))
    return curve[np.searchsorted(ends[:-1], exposure)].mean(axis=1)


def screened(
    decision: Callable[[Any], Floats], floor: Floats, room: Floats, columns: int, stride: int
) -> Floats:
    """The decision's risk on a grid of times, or a lower estimate where even that exceeds the `room` for it.

    The risk's excess over the `floor` is what not knowing the acceleration costs, and changes slowly. So it
    is computed at every `stride`-th point first, and a point between is credited with most of its corners' least.
    """
    values = floor + 0 * room
    hopeful = np.flatnonzero((values < room).any(axis=1))
    if not hopeful.size:
        return values
    sides = [
        (at // stride * stride, np.minimum(-(-at // stride) * stride, size - 1))
        for at, size in zip(np.divmod(hopeful, columns), (len(room) // columns, columns), strict=True)
    ]
    corners = np.array([i * columns + j for i, j in itertools.product(*sides)])
    known = np.unique(corners)
    values[known] = exact = decision(known)
    values[hopeful] = floor[hopeful] + 0.8 * (values - floor)[corners].min(axis=0)
    values[known] = exact
    if (rest := np.setdiff1d(np.flatnonzero((values < room).any(axis=1)), known)).size:
        values[rest] = decision(rest)
    return values

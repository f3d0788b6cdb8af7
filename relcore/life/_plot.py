"""The points, line and band of a probability plot."""

from copy import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relcore.common.arguments import Floats
from relcore.evidence.lives import Lives
from relcore.life._bounds import PLENTY, Model
from relcore.life._sample import coarse, part

MOST_POINTS = 400
LINE_POINTS = 11


def _empty() -> Floats:
    return np.zeros(0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Series:
    """This is one population on a probability plot. Shares are of units failed.

    Attributes
    ----------
    stresses : tuple of float
        The level of each stress; empty without stresses.
    in_use : bool
        Whether those are the stresses in use, or there are none.
    units, failures : int
    ages, shares : array
        The points: what the log shows without the fit. A long log's are thinned.
    line_shares, line, lower, upper : array
        At each of `line_shares`, the fitted age and its one-sided bounds, which may be 0 or infinite. They are
        empty where there is no fit.
    """

    stresses: tuple[float, ...] = ()
    in_use: bool = True
    units: int
    failures: int
    ages: Floats
    shares: Floats
    line_shares: Floats = field(default_factory=_empty)
    line: Floats = field(default_factory=_empty)
    lower: Floats = field(default_factory=_empty)
    upper: Floats = field(default_factory=_empty)


def _ranks(lives: Lives) -> tuple[Floats, Floats]:
    """Give Johnson's adjusted ranks, as Benard's median ranks unless some units entered later than others."""
    ages = np.sort(lives.time[lives.failed])
    # Tied failures leave one after another.
    at_risk = lives.at_risk(ages) - (np.arange(ages.size) - np.searchsorted(ages, ages))
    shares, units = -np.expm1(-np.cumsum(np.log1p(1 / at_risk))), lives.time.size
    return ages, shares if np.ptp(lives.entry) else (shares * (units + 1) - 0.3) / (units + 0.4)


def _turnbull(lives: Lives) -> tuple[Floats, Floats]:
    """Give Turnbull's estimate at each age where failures were found, by EM on the hazards between the log's ages."""
    grid = np.unique([lives.entry, lives.time, lives.latest])
    entered, left = (
        np.bincount(np.searchsorted(grid, x), minlength=grid.size)
        for x in (lives.entry, lives.time[~lives.failed])
    )
    last = np.searchsorted(grid, lives.latest[lives.failed])
    first = np.minimum(np.searchsorted(grid, lives.time[lives.failed]), last - 1)
    spans, counts = np.unique(first * grid.size + last, return_counts=True)
    first, last = np.divmod(spans, grid.size)
    surviving = np.linspace(1, 0.5, grid.size)
    for _ in range(2000):
        # Each failure is shared out over the steps of its interval, in proportion to their chances.
        rates = counts / np.maximum(surviving[first] - surviving[last], 1e-300)
        covering = np.cumsum(np.bincount(first, rates, grid.size) - np.bincount(last, rates, grid.size))
        failures = np.append(0, np.maximum(covering[:-1], 0) * -np.diff(surviving))
        at_risk = np.cumsum(entered - left - failures)[:-1]
        hazards = np.minimum(failures[1:] / np.maximum(at_risk, 1e-9), 1 - 1e-6)
        before, surviving = surviving, np.append(1, np.cumprod(1 - hazards))
        if abs(surviving - before).max() < 1e-8:
            break
    found = np.unique(last)
    # An estimate of all units, or of none, has no place on the paper.
    found = found[(surviving[found] > 2e-6) & (surviving[found] < 1 - 1e-8)]
    return grid[found], 1 - surviving[found]


def points(lives: Lives, model: Model | None = None, x: Floats | None = None) -> Series:
    """Give the share failed by each age of failure.

    If no unit was seen from new, the fit gives the share before any was. With no fit, that share is taken as 0.
    """
    units, failures = lives.time.size, int(lives.failed.sum())
    lives = part(lives, lives.latest > lives.entry)
    if not lives.failed.any():
        return Series(units=units, failures=failures, ages=_empty(), shares=_empty())
    if lives.exact:
        ages, shares = _ranks(lives)
    else:
        lives = coarse(lives)
        ages, shares = _turnbull(part(lives, lives.latest > lives.entry))
    if model and (start := lives.entry.min()):
        shares = 1 - model.reliability(start, x)(0) * (1 - shares)
    if ages.size > MOST_POINTS:
        # Half are spread on the log scale, so that the few early failures of a long log all show.
        ranks = np.array([spread(1, ages.size, MOST_POINTS // 2) for spread in (np.geomspace, np.linspace)])
        kept = np.unique(ranks.round().astype(int)) - 1
        ages, shares = ages[kept], shares[kept]
    return Series(units=units, failures=failures, ages=ages, shares=shares)


def band(model: Model, x: Floats, shares: Floats, quantile: float) -> dict[str, Any]:
    """Give the line and its bounds, over a little more than the range of `shares`, and at least from 1% to 50%."""
    law = model.likelihood.law
    if model.likelihood.failures >= PLENTY:
        model = copy(model)
        model.method = "wald"
    low, high = law.quantile(1 - np.array([shares.min(initial=0.02) / 2, (1 + shares.max(initial=0)) / 2]))
    zs = np.linspace(low, high, LINE_POINTS)
    line, lower, upper = (np.array([model.life(z, x)(q) for z in zs]) for q in (0, -quantile, quantile))
    return {"line_shares": np.exp(law.log_failed(zs)), "line": line, "lower": lower, "upper": upper}

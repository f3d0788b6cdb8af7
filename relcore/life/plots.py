"""This gives the studies the numbers of a probability plot, and of life against stress. It is not public."""

from dataclasses import dataclass, field, replace

import numpy as np

from relcore.common.arguments import Flags, Floats
from relcore.evidence.lives import Lives
from relcore.life._answers import Estimate, estimate, quantile
from relcore.life._bounds import Model
from relcore.life._fit import LifeFit
from relcore.life._limits import Limits
from relcore.life._sample import coarse, part

MOST_SERIES = 12
"""With more levels of stress, a plot shows all units at the stress in use."""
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


def _with_band(series: Series, model: Model, x: Floats, shares: Floats, confidence: float) -> Series:
    """Add the line and its bounds, over a little more than the range of `shares`, and at least from 1% to 50%."""
    law, side = model.likelihood.law, quantile(confidence)
    low, high = law.quantile(1 - np.array([shares.min(initial=0.02) / 2, (1 + shares.max(initial=0)) / 2]))
    zs = np.linspace(low, high, LINE_POINTS)
    line, lower, upper = (np.array([model.life(z, x)(q) for z in zs]) for q in (0, -side, side))
    return replace(series, line_shares=np.exp(law.log_failed(zs)), line=line, lower=lower, upper=upper)


def probability_plot(found: LifeFit | Limits, confidence: float = 0.9) -> list[Series]:
    """Give one series for each level of stress, and last the one in use. Each edge of a band has that confidence."""
    if isinstance(found, Limits):
        return [points(found._sample.lives)]
    conditions, model = found._conditions, found._model.quick()
    use = tuple(law.use for law in conditions.laws)
    parts = {use: (conditions.use, found._in_use)}
    if use and conditions.level.max() < MOST_SERIES:
        parts = {}
        for level, i in enumerate(np.unique(conditions.level, return_index=True)[1]):
            lives = part(found._sample.lives, conditions.level == level)
            parts[tuple(conditions.stresses[i].tolist())] = conditions.covariates[i], lives
        parts[use] = parts.pop(use, (conditions.use, part(found._in_use, slice(0))))
    drawn = [
        (replace(points(lives, model, x), stresses=stresses, in_use=stresses == use), x)
        for stresses, (x, lives) in parts.items()
    ]
    shares = np.concatenate([series.shares for series, _ in drawn])
    return [_with_band(series, model, x, shares, confidence) for series, x in drawn]


def units_against(fit: LifeFit, stress: int) -> tuple[Floats, Floats, Flags]:
    """Give each unit's level of the stress in that place, the age that it reached, and whether it then failed.

    With two stresses, the ages are what they are worth with the other one as in use.
    """
    conditions, lives = fit._conditions, fit._sample.lives
    others = conditions.covariates.copy()
    others[:, stress] = 0
    return conditions.stresses[:, stress], lives.latest * fit._model.factors(others), lives.failed


def life_against(fit: LifeFit, stress: int, level: float, reliability: float) -> Estimate:
    """Give a life at that `level` of the stress in that place, with any other stress as in use."""
    conditions, z = fit._conditions, float(fit._model.likelihood.law.quantile(reliability))
    x = conditions.use.copy()
    x[stress] = conditions.laws[stress].severity(level) / conditions.spans[stress]
    return estimate("", fit._model.life(z, x))

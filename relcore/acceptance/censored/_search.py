"""The search for the best censored plan chooses one time, at which censoring starts: the end less the spread."""

import math
from typing import Literal

import numpy as np

from relcore.acceptance._family import Family
from relcore.acceptance._fixed_end import SCREEN_ERROR
from relcore.acceptance._grid import axis, basin_length
from relcore.acceptance._search import Found, search
from relcore.acceptance._splines import Precision
from relcore.acceptance.censored import _model
from relcore.acceptance.censored._model import CensoredLot
from relcore.acceptance.censored._plan import CensoredPlan
from relcore.common.arguments import Floats, Ints

GROWTH, POINTS_TO_A_BASIN, MOST_POINTS = 0.14, 4, 500
"""This spaces the grid of times. On random lots, no finer grid found a better plan."""
RANDOM_ERROR = 1e-3
"""Under random censoring, a screened risk may be off by this share of what a test could gain."""


def best_plan(
    lot: CensoredLot,
    end: float | None,
    spread: float | None,
    units: int | None,
    failures: int | Literal["best"] | None,
    max_units: int,
) -> CensoredPlan:
    """The arguments are those of `CensoredTest.optimize`, already checked."""
    stop = None if failures == "best" else failures
    if spread is None and (end is None or end == 0 or failures):
        spread = 0.0
    rival = Found(math.inf if units else lot._bayes.untested_risk)
    given = [units] if units else []
    sizes = range(stop or 1, max_units + 1) if units is None else given
    best, family = rival, _family(lot, end, spread, failures, stop)
    if not units or 0 < lot._bayes.required[units] < math.inf:
        best = search(family, sizes, rival)
    capped = units is None and family.may_be_larger(max_units, best.risk)
    if best.units:
        ends, spreads = _times(lot, best.units, np.array([best.times]), end, spread)
        end, spread, stop = ends[0], spreads[0], best.option
    elif units:  # These units cannot change the decision.
        end = (spread or 0.0) if end is None else end
        spread, stop = end if spread is None else spread, stop or 1
    else:
        end, spread, stop = 0.0, 0.0, None
    return CensoredPlan(
        test=lot,
        units=units or best.units,
        end=end,
        spread=spread,
        failures=stop if failures else None,
        capped=capped,
        cut_short=best.cut_short,
    )


def _by_the_clock(lot: CensoredLot, time: Floats) -> Floats:
    """Convert from the scale on which life is exponential, and stay short of the 1e100 that a plan refuses."""
    return np.minimum(time, 1e99 ** min(lot.shape, 1)) ** (1 / lot.shape)


def _settling_time(lot: CensoredLot, units: int) -> float:
    """A unit that runs this long is enough to accept, so a longer test shows nothing more."""
    return float(_by_the_clock(lot, lot._bayes.required[units]))


def _times(
    lot: CensoredLot, units: int, chosen: Floats, end: float | None, spread: float | None
) -> tuple[Floats, Floats]:
    """Derive the ends and spreads from the time that the search chooses, which is when censoring starts."""
    each = np.ones(len(chosen))
    if end is not None and spread is not None:
        return end * each, spread * each
    start = chosen[:, 0] if chosen.size else each * min(_settling_time(lot, units), end or math.inf)
    return (end * each, end - start) if end is not None else (start + (spread or 0), (spread or 0) * each)


def _family(
    lot: CensoredLot, end: float | None, spread: float | None, failures: object, stop: int | None
) -> Family:
    def axes(units: int, slack: float) -> list[Floats] | None:
        affordable = slack / lot.time_cost if lot.time_cost and not failures else math.inf
        if end is not None and spread is not None:
            return [] if end - spread / (units + 1) < affordable else None
        if not lot.time_cost:
            return []
        if end is None:
            low = max(float(_by_the_clock(lot, lot._bayes.required[0] / units)) - (spread or 0), 0)
            high = min(_settling_time(lot, units), affordable - (spread or 0) * units / (units + 1))
        else:
            low, high = 0, min(end, affordable * (units + 1) - units * end)
        if high <= low:
            return None
        # The risk changes over the time to the first failure, or over the gaps between the censoring times.
        scale = float(_by_the_clock(lot, low**lot.shape + lot._bayes.first_scale(units))) - low
        scale = max(scale / max(lot.shape, 1), (spread or 0) / (2 * units), 1e-9 * low, 1e-100 * high)
        # With a given number of units, the best of a bad set may be to stop at once.
        low = low if math.isfinite(slack) else 0
        return [axis(low, high, scale, GROWTH, lambda start: spacing(units, start), MOST_POINTS)]

    def spacing(units: int, start: Floats) -> Floats:
        first, last = start**lot.shape, (end or start + (spread or 0)) ** lot.shape
        step = basin_length(lot._bayes, units, last, np.maximum(last - first, 0)) / POINTS_TO_A_BASIN
        return np.maximum(_by_the_clock(lot, first + step) - start, 1e-9 * start)

    def options(units: int, slack: float) -> list[int]:
        if failures != "best":
            return [stop or units + 1]
        forgone = lot._bayes.complete_risks[: units + 1] - lot._bayes.complete_risks[units]
        return [r for r in range(1, units + 1) if forgone[r] < slack]

    def risks(units: int, chosen: Floats, stops: Ints, fine: Precision, ceiling: float) -> Floats:
        return _model.risks(lot, units, *_times(lot, units, chosen, end, spread), stops, fine, ceiling)

    return Family(
        bayes=lot._bayes,
        axes=axes,
        options=options,
        risks=risks,
        error=SCREEN_ERROR if spread == 0 else RANDOM_ERROR,
        net_cost=lot.unit_cost,
        gross_cost=lot.unit_cost,
        has_given_time=end is not None or bool(spread),
        is_slow=spread != 0 and (end is None or spread is None),
    )

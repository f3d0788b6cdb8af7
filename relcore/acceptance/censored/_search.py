"""The search for the best censored plan."""

import math
from typing import Literal, NamedTuple

import numpy as np

from relcore._checks import Floats
from relcore.acceptance._search import Family, Found, axis, may_be_larger, ripple, search
from relcore.acceptance._splines import Ints, Precision
from relcore.acceptance.censored._model import CensoredModel


class Best(NamedTuple):
    """The fields of the plan that a search chose."""

    units: int
    end: float
    spread: float
    failures: int | None
    capped: bool
    cut_short: bool = False


def best_plan(
    model: CensoredModel,
    end: float | None,
    spread: float | None,
    units: int | None,
    failures: int | Literal["best"] | None,
    max_units: int,
) -> Best:
    """The arguments are those of `CensoredTest.optimize`, already checked."""
    stop = None if failures == "best" else failures
    if spread is None and (end is None or end == 0 or failures):
        spread = 0.0
    rival = Found(math.inf if units else model.bayes.untested_risk)
    sizes = range(stop or 1, max_units + 1) if units is None else [units] * (units > 0)
    best = rival
    if not units or 0 < model.bayes.required[units] < math.inf:
        best = search(model.bayes, model.unit_cost, sizes, _family(model, end, spread, failures, stop), rival)
    capped = units is None and may_be_larger(model.bayes, model.unit_cost, max_units, best.risk)
    if best.units:
        ends, spreads = _times(model, np.array([best.units]), np.array([best.times]), end, spread)
        return Best(best.units, ends[0], spreads[0], best.option if failures else None, capped)
    if not units:
        return Best(0, 0.0, 0.0, None, capped)
    # A given number of units that cannot change the decision.
    latest = (spread or 0.0) if end is None else end
    return Best(
        units, latest, latest if spread is None else spread, (stop or 1) if failures else None, capped
    )


def _settling_time(model: CensoredModel, units: Ints | int) -> Floats:
    """A unit that runs this long is enough to accept, so a longer test shows nothing more."""
    return model.bayes.required[units] ** (1 / model.shape)


def _times(
    model: CensoredModel, units: Ints, chosen: Floats, end: float | None, spread: float | None
) -> tuple[Floats, Floats]:
    """The ends and spreads, from the time that the search chooses: when censoring starts."""
    each = np.ones(units.size)
    if end is not None and spread is not None:
        return end * each, spread * each
    start = chosen[:, 0] if chosen.size else np.minimum(_settling_time(model, units), end or math.inf)
    return (end * each, end - start) if end is not None else (start + (spread or 0), (spread or 0) * each)


def _family(
    model: CensoredModel, end: float | None, spread: float | None, failures: object, stop: int | None
) -> Family:
    def axes(units: int, budget: float) -> list[Floats] | None:
        affordable = budget / model.time_cost if model.time_cost and not failures else math.inf
        if end is not None and spread is not None:
            return [] if end - spread / (units + 1) < affordable else None
        if not model.time_cost:
            return []
        if end is None:
            low = max((model.bayes.required[0] / units) ** (1 / model.shape) - (spread or 0), 0)
            high = min(float(_settling_time(model, units)), affordable - (spread or 0) * units / (units + 1))
        else:
            low, high = 0, min(end, affordable * (units + 1) - units * end)
        knee = (low**model.shape + model.bayes.first_scale(units)) ** (1 / model.shape) - low
        knee = max(knee / max(model.shape, 1), (spread or 0) / (2 * units))
        if high <= low:
            return None
        # With a given number of units, the best of a bad set may be to stop at once.
        low = low if math.isfinite(budget) else 0
        return [axis(low, high, knee, 0.14, lambda start: spacing(units, start))]

    def spacing(units: int, start: float) -> float:
        first, last = start**model.shape, (end or start + (spread or 0)) ** model.shape
        return (first + ripple(model.bayes, units, last, max(last - first, 0), 4)) ** (
            1 / model.shape
        ) - start

    def options(units: int, budget: float) -> list[int]:
        if failures != "best":
            return [stop or units + 1]
        forgone = model.bayes.complete_risks[: units + 1] - model.bayes.complete_risks[units]
        return [r for r in range(1, units + 1) if forgone[r] < budget]

    def risks(units: Ints, chosen: Floats, stops: Ints, fine: Precision, ceiling: float) -> Floats:
        return model.risks(units, *_times(model, units, chosen, end, spread), stops, fine, ceiling)

    return Family(axes, options, risks)

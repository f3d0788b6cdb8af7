"""A life test under random, Type-I or hybrid censoring (Huang and Wu, 2004), and its best plan."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from relcore._checks import Floats, count, number, settle
from relcore.acceptance import _fixed_end
from relcore.acceptance._censored_plan import CensoredPlan, accepted, check_times
from relcore.acceptance._lot import MAX_UNITS, Lot
from relcore.acceptance._search import Family, Found, axis, may_be_larger, ripple, search
from relcore.acceptance._splines import Ints, Precision


@dataclass(frozen=True, kw_only=True)
class CensoredTest(Lot):
    """A lot to accept or reject after a censored life test, and what each step costs.

    Parameters
    ----------
    prior : Gamma
        Of the failure rate λ. A unit survives to time x with probability exp(−λ x^shape).
    loss : sequence of float
        The loss on accepting the lot, as the coefficients of 1, λ, λ², ... It must not fall as λ rises.
    unit_cost, time_cost, rejection_cost : float
        The paper's C1, C2 and C3.
    shape : float
        The known Weibull shape; 1 is the exponential life.

    References
    ----------
    Huang and Wu (2004), report on project NSC92-2213-E-032-009, Tamkang University. It derives the
    exponential life under random censoring. The other cases are derived here.

    Examples
    --------
    >>> from relcore.acceptance import Gamma
    >>> lot = CensoredTest(prior=Gamma(shape=3, rate=2), loss=(20, 5, 10),
    ...                    unit_cost=0.5, time_cost=0.5, rejection_cost=50)
    >>> round(lot.evaluate(units=2, end=2, spread=1).risk, 5)
    46.97309
    >>> lot.optimize().rule
    'Test 3 units for 1.465.'
    """

    shape: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, shape=number("shape", self.shape, at_least=0.2, at_most=10))

    def evaluate(
        self, *, units: int, end: float, spread: float = 0, failures: int | None = None
    ) -> CensoredPlan:
        """The plan that tests `units`, each until a time drawn uniformly from ``end - spread`` to `end`.

        With no `spread` this is Type-I censoring. With `failures`, the test also stops at that failure.
        """
        return CensoredPlan(test=self, units=units, end=end, spread=spread, failures=failures)

    def optimize(
        self,
        *,
        end: float | None = None,
        spread: float | None = None,
        units: int | None = None,
        failures: int | Literal["best"] | None = None,
        max_units: int = 100,
    ) -> CensoredPlan:
        """The plan of least risk, which may be no test at all. `end`, `spread` and `units` are chosen if None.

        `failures` asks for hybrid censoring: at that failure, or at the "best" one.

        Notes
        -----
        If `end` and `spread` are both free, the best spread is 0. Running every unit until the last
        censoring time costs the same and shows more, and is a mixture of Type-I tests.
        """
        max_units = count("max_units", max_units, at_least=1, at_most=MAX_UNITS)
        if units is not None:
            units = count("units", units, at_most=MAX_UNITS)
        stop = (
            None
            if failures in (None, "best")
            else count("failures", failures, at_least=1, at_most=units or max_units)
        )
        end, spread = check_times(end, spread, failures)
        if spread is None and (end is None or end == 0 or failures):
            spread = 0.0
        rival = Found(math.inf if units else self.untested_risk)
        sizes = range(stop or 1, max_units + 1) if units is None else [units] * (units > 0)
        best = rival
        if not units or 0 < self._required[units] < math.inf:
            best = search(self, self.unit_cost, sizes, self._family(end, spread, failures, stop), rival)
        if not best.units:  # No test at all, or a given number of units that cannot change the decision.
            latest = (spread or 0.0) if end is None else end
            times = {"end": latest, "spread": latest if spread is None else spread} if units else {"end": 0.0}
            plan = self.evaluate(
                units=units or 0, failures=(stop or 1) if units and failures else None, **times
            )
        else:
            ends, spreads = self._times(np.array([best.units]), np.array([best.times]), end, spread)
            stop = best.option if failures else None
            plan = self.evaluate(units=best.units, end=ends[0], spread=spreads[0], failures=stop)
        return replace(
            plan, capped=units is None and may_be_larger(self, self.unit_cost, max_units, best.risk)
        )

    def bounds(self) -> tuple[float, float]:
        """The paper's Theorem 2.3: its upper bounds on the best `units` and the best `end`.

        The second adds 2 whatever the unit of time, and can fail if a long `spread` is given.
        `optimize` uses neither.
        """
        units = (self.untested_risk + self.time_cost) / self.unit_cost if self.unit_cost else math.inf
        return units, self.untested_risk / self.time_cost + 2 if self.time_cost else math.inf

    def _settling_time(self, units: Ints | int) -> Floats:
        """A unit that runs this long is enough to accept, so a longer test shows nothing more."""
        return self._required[units] ** (1 / self.shape)

    def _times(
        self, units: Ints, chosen: Floats, end: float | None, spread: float | None
    ) -> tuple[Floats, Floats]:
        """The ends and spreads, from the time that the search chooses: when censoring starts."""
        each = np.ones(units.size)
        if end is not None and spread is not None:
            return end * each, spread * each
        start = chosen[:, 0] if chosen.size else np.minimum(self._settling_time(units), end or math.inf)
        return (end * each, end - start) if end is not None else (start + (spread or 0), (spread or 0) * each)

    def _risks(
        self,
        units: Ints,
        end: Floats,
        spread: Floats,
        stops: Ints,
        fine: Precision,
        ceiling: float = math.inf,
    ) -> Floats:
        """`stops` has a row for each plan. Under a `ceiling` the plans are of one size, each longer than the last."""
        duration = np.zeros(stops.shape) + (end - spread / (units + 1))[:, None]
        for n in np.unique(units[(stops[:, 0] <= units) & (end > 0)]):
            rows = units == n
            table = _fixed_end.hybrid_durations(self.prior, self.shape, n, end[rows], stops[rows].max(), fine)
            duration[rows] = np.take_along_axis(table, stops[rows] - 1, axis=1)
        costs, decision = self.unit_cost * units[:, None] + self.time_cost * duration, np.zeros(stops.shape)
        if ceiling < math.inf and stops.size > 40:
            # The decision is no better than a longer test's, nor than that on as many complete lives as failures.
            longer, index = np.unique(
                np.minimum(np.arange(units.size) // 6 * 6 + 5, units.size - 1), return_inverse=True
            )
            sums = accepted(self, units[longer], end[longer], spread[longer], units[longer] + 1, fine)
            complete = self._complete_risks[np.minimum(stops, units[0])]
            decision = np.maximum(self._decision_risk(*sums)[index, None], complete)
            if stops.shape[1] > 1:  # Waiting for failures beyond hope only adds time.
                decision[stops > _fixed_end.hopeless(self, units, end**self.shape)[:, None] + 1] = ceiling
        i, j = np.nonzero(costs + decision < ceiling)
        decision[i, j] = self._decision_risk(*accepted(self, units[i], end[i], spread[i], stops[i, j], fine))
        return costs + decision

    def _family(self, end: float | None, spread: float | None, failures: object, stop: int | None) -> Family:
        def axes(units: int, budget: float) -> list[Floats] | None:
            affordable = budget / self.time_cost if self.time_cost and not failures else math.inf
            if end is not None and spread is not None:
                return [] if end - spread / (units + 1) < affordable else None
            if not self.time_cost:
                return []
            if end is None:
                low = max((self._required[0] / units) ** (1 / self.shape) - (spread or 0), 0)
                high = min(
                    float(self._settling_time(units)), affordable - (spread or 0) * units / (units + 1)
                )
            else:
                low, high = 0, min(end, affordable * (units + 1) - units * end)
            knee = (low**self.shape + self._first_scale(units)) ** (1 / self.shape) - low
            knee = max(knee / max(self.shape, 1), (spread or 0) / (2 * units))
            if high <= low:
                return None
            # With a given number of units, the best of a bad set may be to stop at once.
            low = low if math.isfinite(budget) else 0
            return [axis(low, high, knee, 0.14, lambda start: spacing(units, start))]

        def spacing(units: int, start: float) -> float:
            first, last = start**self.shape, (end or start + (spread or 0)) ** self.shape
            return (first + ripple(self, units, last, max(last - first, 0), 4)) ** (1 / self.shape) - start

        def options(units: int, budget: float) -> list[int]:
            if failures != "best":
                return [stop or units + 1]
            forgone = self._complete_risks[: units + 1] - self._complete_risks[units]
            return [r for r in range(1, units + 1) if forgone[r] < budget]

        def risks(units: Ints, chosen: Floats, stops: Ints, fine: Precision, ceiling: float) -> Floats:
            return self._risks(units, *self._times(units, chosen, end, spread), stops, fine, ceiling)

        return Family(axes, options, risks)

    def _summary(self) -> tuple[str, dict[str, object]]:
        life = "exponential" if self.shape == 1 else f"Weibull, shape {self.shape:g}"
        return "Censored life test", {"Life": life, **self._rows()}

"""This module makes the plans of a life test under random, Type-I or hybrid censoring (Huang and Wu, 2004)."""

import math
from dataclasses import dataclass
from typing import Literal

from relcore.acceptance.censored import _stopping
from relcore.acceptance.censored._early_plan import StopEarlyPlan, stop_early_plan
from relcore.acceptance.censored._model import CensoredLot
from relcore.acceptance.censored._plan import CensoredPlan, check_times
from relcore.acceptance.censored._search import best_plan
from relcore.acceptance.limits import MAX_EARLY_UNITS, MAX_UNITS
from relcore.common.arguments import count, refuse


@dataclass(frozen=True, kw_only=True)
class CensoredTest(CensoredLot):
    """A lot is to be accepted or rejected after a censored life test, at these costs.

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
    acceleration : float
        How many times faster units age on test than in use. The prior, the loss and every life are those
        in use; a plan's times and a log's are those on test.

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

    def evaluate(
        self, *, units: int, end: float, spread: float = 0, failures: int | None = None
    ) -> CensoredPlan:
        """Make the plan that tests `units`, each until a time drawn uniformly from ``end - spread`` to `end`.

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
        """Find the plan of least risk, which may be no test at all. `end`, `spread` and `units` are chosen if None.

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
        end, spread = check_times(end, spread, failures, self.shape)
        return best_plan(self, end, spread, units, "best" if failures == "best" else stop, max_units)

    def stop_early(self, units: int | None = None, *, max_units: int = MAX_EARLY_UNITS) -> StopEarlyPlan:
        """Make the plan that stops as soon as more testing is not worth its cost. `units` is chosen if None.

        No way of testing as many units has a lower risk. This is our derivation, for exponential lives.

        Examples
        --------
        >>> from relcore.acceptance import Gamma
        >>> lot = CensoredTest(prior=Gamma(shape=2, rate=80_000), loss=(0, 6e9),
        ...                    unit_cost=150, time_cost=4, rejection_cost=200_000)
        >>> plan = lot.stop_early()
        >>> plan.units, round(plan.saving)
        (41, 3323)
        """
        if self.shape != 1:
            refuse(
                "shape", self.shape, "1 for a test that stops early, whose rule needs a constant failure rate"
            )
        most = count("max_units", max_units, at_least=1, at_most=MAX_EARLY_UNITS)
        if units is not None:
            return stop_early_plan(self, count("units", units, at_most=MAX_EARLY_UNITS))
        best = _stopping.best_size(self._bayes, self.unit_cost, self.time_cost, most)
        # Below the limit, a least risk has been passed. With no test found, one may lie beyond it.
        could_pay = (most + 1) * self.unit_cost + self._bayes.informed_risk < self.untested_risk
        return stop_early_plan(self, best, capped=best == most or (could_pay and not best))

    def bounds(self) -> tuple[float, float]:
        """Return the upper bounds on the best `units` and the best `end`, by the paper's Theorem 2.3.

        The second adds 2 whatever the unit of time, and can fail if a long `spread` is given.
        `optimize` uses neither.
        """
        units = (self.untested_risk + self.time_cost) / self.unit_cost if self.unit_cost else math.inf
        return units, self.untested_risk / self.time_cost + 2 if self.time_cost else math.inf

    def _summary(self) -> tuple[str, dict[str, object]]:
        life = "exponential" if self.shape == 1 else f"Weibull, shape {self.shape:g}"
        faster = {"Acceleration": self.acceleration} if self.acceleration != 1 else {}
        return "Censored life test", {"Life": life, **faster, **self._rows()}

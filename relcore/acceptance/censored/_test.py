"""A life test under random, Type-I or hybrid censoring (Huang and Wu, 2004), and its best plan."""

import math
from dataclasses import dataclass
from typing import Literal

from relcore._checks import count
from relcore.acceptance.censored._lot import CensoredLot
from relcore.acceptance.censored._plan import CensoredPlan, check_times
from relcore.acceptance.censored._search import best_plan
from relcore.acceptance.limits import MAX_UNITS


@dataclass(frozen=True, kw_only=True)
class CensoredTest(CensoredLot):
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
        best = best_plan(self._model, end, spread, units, "best" if failures == "best" else stop, max_units)
        return CensoredPlan(test=self, **best._asdict())

    def bounds(self) -> tuple[float, float]:
        """The paper's Theorem 2.3: its upper bounds on the best `units` and the best `end`.

        The second adds 2 whatever the unit of time, and can fail if a long `spread` is given.
        `optimize` uses neither.
        """
        units = (self.untested_risk + self.time_cost) / self.unit_cost if self.unit_cost else math.inf
        return units, self.untested_risk / self.time_cost + 2 if self.time_cost else math.inf

    def _summary(self) -> tuple[str, dict[str, object]]:
        life = "exponential" if self.shape == 1 else f"Weibull, shape {self.shape:g}"
        return "Censored life test", {"Life": life, **self._rows()}

"""This module makes the plans of an adaptive step-stress life test.

The model is a reconstruction from the abstract of Das and Pradhan (2024). It has not been compared
with the paper.
"""

from dataclasses import dataclass

from relcore.acceptance.limits import MAX_STRESS_UNITS
from relcore.acceptance.step_stress._model import StepStressLot
from relcore.acceptance.step_stress._plan import StepStressPlan
from relcore.acceptance.step_stress._search import Stress, best_plan
from relcore.common.arguments import choice, count


@dataclass(frozen=True, kw_only=True)
class StepStressTest(StepStressLot):
    """A lot is to be accepted or rejected after a life test in which the stress may be raised once.

    Parameters
    ----------
    prior : Gamma
        Of the exponential failure rate λ at normal stress.
    max_acceleration : float
        Raising the stress multiplies the rate by an unknown factor, uniform from 1 to this (l).
    loss : sequence of float
        The loss on accepting the lot, as the coefficients of 1, λ, λ², ... It must not fall as λ rises.
    unit_cost, salvage, stress_cost : float
        For each unit tested (Cs), recovered for each that survives (vs), and for each that is stressed (Ca).
    time_cost, rejection_cost : float
        Ct and Cr.

    References
    ----------
    Das and Pradhan (2024), Bayesian reliability acceptance sampling plans under adaptive simple step
    stress partial accelerated life test, arXiv:2408.00734. Only its abstract was available.

    Examples
    --------
    >>> from relcore.acceptance import Gamma
    >>> lot = StepStressTest(prior=Gamma(shape=3, rate=1), max_acceleration=10, loss=(2, 3, 2),
    ...                      unit_cost=0.5, salvage=0.2, stress_cost=0.1, time_cost=5, rejection_cost=30)
    >>> round(lot.evaluate(units=3, switch=0.169, end=0.238, threshold=2).risk, 4)
    27.704
    >>> lot.optimize(stress="never").units
    4
    """

    def evaluate(self, *, units: int, switch: float, end: float, threshold: int) -> StepStressPlan:
        """Make the plan that starts `units` at normal stress, and stops at `end` or at the last failure.

        At `switch` the stress is raised if fewer than `threshold` have failed: never if that is 0, and
        always if it is `units`.
        """
        return StepStressPlan(test=self, units=units, switch=switch, end=end, threshold=threshold)

    def optimize(
        self, *, stress: Stress = "adaptive", units: int | None = None, max_units: int = MAX_STRESS_UNITS
    ) -> StepStressPlan:
        """Find the plan of least risk, which may be no test at all. `units` is chosen if None.

        An "adaptive" plan may have any threshold, so it is never worse than one that "always" or "never"
        raises the stress.
        """
        choice("stress", stress, ("adaptive", "always", "never"))
        max_units = count("max_units", max_units, at_least=1, at_most=MAX_STRESS_UNITS)
        units = None if units is None else count("units", units, at_most=MAX_STRESS_UNITS)
        return best_plan(self, stress, units, max_units)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {
            "Largest acceleration": self.max_acceleration,
            "Salvage": self.salvage,
            "Cost of stressing a unit": self.stress_cost,
        }
        return "Adaptive step-stress test", {**rows, **self._rows()}

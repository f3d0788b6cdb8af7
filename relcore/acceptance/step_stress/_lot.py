"""What a plan needs to know of a step-stress test."""

from dataclasses import dataclass
from functools import cached_property

from relcore.acceptance._lot import Lot
from relcore.acceptance.step_stress._model import StressModel
from relcore.common.arguments import number, refuse, settle


@dataclass(frozen=True, kw_only=True)
class StepStressLot(Lot):
    max_acceleration: float
    salvage: float = 0.0
    stress_cost: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(
            self,
            max_acceleration=number("max_acceleration", self.max_acceleration, at_least=1, at_most=1000),
            salvage=number("salvage", self.salvage, at_least=0),
            stress_cost=number("stress_cost", self.stress_cost, at_least=0),
        )
        if self.salvage >= self.unit_cost:
            refuse("salvage", self.salvage, f"below unit_cost, which is {self.unit_cost:g}")

    @cached_property
    def _model(self) -> StressModel:
        return StressModel(
            self._bayes, self.max_acceleration, self.unit_cost, self.salvage, self.stress_cost, self.time_cost
        )


def model(lot: StepStressLot) -> StressModel:
    """Return the model that computes the risks of the lot's plans. It keeps its tables from one plan to the next."""
    return lot._model

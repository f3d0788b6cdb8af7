"""What a plan needs to know of a censored test."""

from dataclasses import dataclass
from functools import cached_property

from relcore.acceptance._lot import Lot
from relcore.acceptance.censored._model import CensoredModel
from relcore.common.acceleration import LEAST, MOST
from relcore.common.arguments import number, settle


@dataclass(frozen=True, kw_only=True)
class CensoredLot(Lot):
    shape: float = 1.0
    acceleration: float = 1.0

    def __post_init__(self) -> None:
        settle(
            self,
            shape=number("shape", self.shape, at_least=0.2, at_most=10),
            acceleration=number("acceleration", self.acceleration, at_least=LEAST, at_most=MOST),
        )
        super().__post_init__()

    @cached_property
    def _model(self) -> CensoredModel:
        return CensoredModel(self._bayes, self.shape, self.unit_cost, self.time_cost)


def model(lot: CensoredLot) -> CensoredModel:
    """Return the model that computes the risks of the lot's plans. It keeps its tables from one plan to the next."""
    return lot._model

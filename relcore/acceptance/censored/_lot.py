"""What a plan needs to know of a censored test."""

from dataclasses import dataclass
from functools import cached_property

from relcore._checks import number, settle
from relcore.acceptance._lot import Lot
from relcore.acceptance.censored._model import CensoredModel


@dataclass(frozen=True, kw_only=True)
class CensoredLot(Lot):
    shape: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, shape=number("shape", self.shape, at_least=0.2, at_most=10))

    @cached_property
    def _model(self) -> CensoredModel:
        return CensoredModel(self._bayes, self.shape, self.unit_cost, self.time_cost)


def model(lot: CensoredLot) -> CensoredModel:
    """What computes the risks of the lot's plans. It keeps its tables from one plan to the next."""
    return lot._model

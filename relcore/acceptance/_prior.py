"""A lot's failure rate has a gamma distribution, before and after a test."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike
from scipy import special

from relcore.common.arguments import number, numbers, settle, unwrap
from relcore.common.words import Summary, show


@dataclass(frozen=True, kw_only=True)
class Gamma(Summary):
    """The failure rate is known as well as if `shape` failures had been seen in a total time of `rate`.

    Examples
    --------
    >>> Gamma(shape=3, rate=2).mean()
    1.5
    """

    shape: float
    rate: float

    def __post_init__(self) -> None:
        settle(self, shape=number("shape", self.shape, above=0), rate=number("rate", self.rate, above=0))

    def mean(self) -> float:
        return self.shape / self.rate

    def quantile(self, probability: ArrayLike) -> Any:
        """Find the failure rate that is not exceeded with this probability."""
        levels = numbers("probability", probability, at_least=0, at_most=1)
        return unwrap(special.gammaincinv(self.shape, levels) / self.rate)

    def _above(self, rate: float) -> float:
        """Compute the chance that the failure rate is above `rate`."""
        return float(special.gammaincc(self.shape, rate * self.rate))

    @property
    def _words(self) -> str:
        return f"gamma, with shape {show(self.shape)} and rate {show(self.rate)}"

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Failure rate", {"Distribution": self._words, "Mean failure rate": self.mean()}

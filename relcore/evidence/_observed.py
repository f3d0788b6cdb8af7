"""If the shape is known, a log's life is its total time over its failures, with chi-squared bounds."""

import math
from dataclasses import dataclass, field
from typing import Any

from scipy import special

from relcore.common.arguments import number
from relcore.common.words import Summary
from relcore.evidence.lives import ended_at_failure, lives_of


@dataclass(frozen=True, kw_only=True)
class ObservedLife(Summary):
    """The life is the mean; or, under a Weibull `shape` other than 1, the age by which 63% of units fail.

    Attributes
    ----------
    units, failures : int
    total_time : float
        Summed over the units, each from its entry.
    life : float
        Infinite if nothing failed. `lower` is then all that can be said.
    reach : float
        The greatest age at which a unit was seen working. Beyond it the log is silent.
    """

    units: int
    failures: int
    total_time: float
    life: float
    reach: float
    shape: float
    _single: float = field(repr=False)
    """At this age one unit would have the exposure of them all."""
    _ended_at_failure: bool = field(default=False, repr=False)

    def lower(self, confidence: float = 0.9) -> float:
        """Give the one-sided lower bound 2T / χ²(2r + 2), or 2T / χ²(2r) if the record says `ended_at_failure`."""
        confidence = number("confidence", confidence, above=0, below=1)
        failures = self.failures if self._ended_at_failure else self.failures + 1
        return self._single / float(special.gammaincinv(failures, confidence)) ** (1 / self.shape)

    def upper(self, confidence: float = 0.9) -> float:
        """Give the one-sided upper bound 2T / χ²(2r)."""
        confidence = number("confidence", confidence, above=0, below=1)
        if not self.failures:
            return math.inf
        return self._single / float(special.gammainccinv(self.failures, confidence)) ** (1 / self.shape)

    def _summary(self) -> tuple[str, dict[str, object]]:
        kind = "mean life" if self.shape == 1 else f"63% life, at a shape of {self.shape:g}"
        return f"Observed {kind}", {
            "Failures": self.failures,
            "Total time": self.total_time,
            "Estimate": self.life if self.failures else "none, with no failure",
            "At least, with 90% confidence": self.lower(),
            "At most, with 90% confidence": self.upper(),
            "Greatest age seen": self.reach,
        }


def observed_life(data: Any, *, shape: float = 1.0) -> ObservedLife:
    """Estimate the life that `data` show, if the Weibull `shape` is known; 1 is a constant failure rate.

    A failure known only between two inspections counts at the earlier one.

    Examples
    --------
    >>> from relcore.logs import LifeData
    >>> seen = observed_life(LifeData(time=[400, 700, 1000, 1000], failed=[1, 1, 0, 0]))
    >>> round(seen.life), round(seen.lower(0.9))
    (1550, 582)
    """
    lives, shape = lives_of(data), number("shape", shape, at_least=0.05, at_most=100)
    failures, longest = int(lives.failed.sum()), lives.reach or 1.0
    exposure = ((lives.time / longest) ** shape - (lives.entry / longest) ** shape).sum()
    single = longest * float(exposure) ** (1 / shape)
    return ObservedLife(
        units=lives.time.size,
        failures=failures,
        total_time=float((lives.time - lives.entry).sum()),
        life=single / failures ** (1 / shape) if failures else math.inf,
        reach=lives.reach,
        shape=shape,
        _single=single,
        _ended_at_failure=ended_at_failure(data),
    )

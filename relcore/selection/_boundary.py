"""By the stopping inequality (6), the sum of ratio ** -lead over the trailing processes is at most a limit.

A *lead* is the failures of another process, less those of the process that has had fewest.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from relcore.common.arguments import Flags

TOLERANCE = 1e-11
"""The inequality has this relative tolerance, so that ln 4 / ln 2 counts as 2."""


@dataclass(frozen=True)
class Boundary:
    ratio: float
    confidence: float

    @property
    def limit(self) -> float:
        return (1 - self.confidence) / self.confidence

    def lead(self, rivals: int = 1, spent: float = 0.0, final: bool = True) -> int:
        """Find the smallest common lead over `rivals` that fits the limit, of which `spent` is used.

        The tolerance is for rounding only. Terms that are not `final` must leave real room for the
        next: however small, that term would otherwise break the inequality.
        """
        room = self.limit * (1 + TOLERANCE if final else 1 - TOLERANCE) - spent
        return max(1, math.ceil(math.log(rivals / room) / math.log(self.ratio)))

    def reached(self, leads: NDArray[Any]) -> Flags:
        """Tell whether each row of ascending leads stops the test."""
        terms = self.ratio ** -leads.astype(float)
        before = terms[:, :-1].sum(axis=1)
        return (before < self.limit * (1 - TOLERANCE)) & (
            before + terms[:, -1] <= self.limit * (1 + TOLERANCE)
        )

    def rows(self, rivals: int, start: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
        """Yield the paper's systematic list of stopping rows, which holds every minimal one."""
        spent = sum(self.ratio**-lead for lead in start)
        previous = start[-1] if start else 1
        enough = max(previous, self.lead(rivals, spent))
        if rivals > 1:
            for lead in range(max(previous, self.lead(1, spent, final=False)), enough):
                yield from self.rows(rivals - 1, (*start, lead))
        yield *start, *[enough] * rivals

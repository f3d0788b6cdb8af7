"""A search counts the arithmetic that it has done, so that it can be cut short at the same point on every run.

A *step* is what takes about 10 ns on one core of an ordinary machine. Each routine reports its steps from the sizes
of its arrays, with weights that bring the count within a factor of about two of the time taken. No clock is read.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

SECOND = 1e8
"""A second has roughly so many steps."""


@dataclass
class Allowance:
    allowed: float
    spent: float = 0.0

    @property
    def left(self) -> float:
        """This is in seconds of work, and never below 0."""
        return max(self.allowed - self.spent, 0)


_open: ContextVar[tuple[Allowance, ...]] = ContextVar("allowances", default=())


def spend(steps: float) -> None:
    for allowance in _open.get():
        allowance.spent += float(steps) / SECOND


def exhausted() -> bool:
    """Tell whether the innermost budget is spent."""
    return any(not allowance.left for allowance in _open.get()[-1:])


@contextmanager
def budget(seconds: float) -> Iterator[Allowance]:
    """Allow the block so many seconds of work, or what is left of any budget around it, and count what it spends.

    Only searches heed it. One that finds nothing left screens one size and polishes it once, which is soon done.
    """
    outer = _open.get()
    allowance = Allowance(min([seconds, *(other.left for other in outer)]))
    token = _open.set((*outer, allowance))
    try:
        yield allowance
    finally:
        _open.reset(token)

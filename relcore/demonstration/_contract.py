"""A test is asked to tell a product at the minimum from one at the goal, within two risks.

Those four numbers are its *contract*.
"""

from typing import Any

from scipy.special import gammainc, gammainccinv

from relcore.common.arguments import number, refuse
from relcore.common.errors import TooLarge
from relcore.common.least import least
from relcore.demonstration._life import Life

MAX_FAILURES = 10_000


def too_large() -> TooLarge:
    return TooLarge(
        f"the plan could run to more than the limit of {MAX_FAILURES:,} failures; "
        "move minimum and goal further apart, or allow larger risks"
    )


def required_q(life: Life, minimum: Any, goal: Any) -> tuple[float, float]:
    """Check the minimum and the goal, and return Q at each."""
    if not isinstance(life, Life):
        refuse("life", life, "a lifetime, such as Exponential() or Weibull(shape=2)")
    low, high = (float(life._q(key, number(key, x))) for key, x in (("minimum", minimum), ("goal", goal)))
    if low >= high:
        refuse("minimum", minimum, f"below the goal, {goal:.12g}, or the test may never end")
    return low, high


def fixed_size(low: float, high: float, consumer: float, producer: float) -> tuple[int, float]:
    """Find the rejecting failure and the exposure of the shortest fixed-length test, between two values of Q."""

    def exposure(failures: int) -> float:
        return low * float(gammainccinv(failures, consumer))

    failures = least(lambda n: gammainc(n, exposure(n) / high) <= producer, 1, MAX_FAILURES)
    if failures is None:
        raise too_large()
    return failures, exposure(failures)

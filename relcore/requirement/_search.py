"""Search for the least time, and the least pair of counts, that will do."""

from collections.abc import Callable

from relcore.common.least import least
from relcore.requirement._limits import LONGEST, SHORTEST


def least_time(enough: Callable[[float], bool]) -> float | None:
    """Find the least time that is enough, to the last few digits; 0 if the shortest is, and None if none is."""
    low, high = SHORTEST, LONGEST
    if enough(low):
        return 0.0
    if not enough(high):
        return None
    while high > low * (1 + 1e-14):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high


def least_pair(
    first: Callable[[int, int], bool], second: Callable[[int, int], bool], most: tuple[int, int]
) -> tuple[int, int] | None:
    """Find the least x ≥ 1 and y ≥ 0 at which both conditions hold.

    A greater x helps the `first` and harms the `second`, and a greater y does the reverse. So raising each in turn,
    only as far as its own condition needs, never passes a pair that meets both.
    """
    x, y = 1, 0
    while True:
        new_x = least(lambda value, y=y: first(value, y), x, most[0])  # type: ignore[misc]
        if new_x is None:
            return None
        new_y = least(lambda value, x=new_x: second(x, value), y, most[1])  # type: ignore[misc]
        if new_y is None:
            return None
        if new_y == y:
            return new_x, y
        x, y = new_x, new_y

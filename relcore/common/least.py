"""Search for the least whole number that will do."""

from bisect import bisect_left
from collections.abc import Callable


def least(enough: Callable[[int], bool], start: int, most: int) -> int | None:
    """Find the least number from `start` to `most` that is enough, or None. All above it must be enough too.

    Its steps double, so it tries nothing far above the answer, where a try may be slow.
    """
    low, step = start - 1, 1
    while low < most:
        high = min(low + step, most)
        if enough(high):
            return bisect_left(range(high), True, lo=low + 1, key=enough)
        low, step = high, 2 * step
    return None

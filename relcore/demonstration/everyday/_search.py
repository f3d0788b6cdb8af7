"""The limits on a plan, and the searches for the least that will do."""

from collections.abc import Callable
from typing import Any, NoReturn

from relcore._checks import number
from relcore._errors import InputError
from relcore._words import listed

MAX_UNITS = 10**7
MAX_FAILURES = 10**5
SHORTEST, LONGEST = 1e-12, 1e18
"""The times allowed, in any unit. Within them no power or product overflows."""
SLACK = 1 + 1e-10
"""A risk may exceed its limit by this factor, so that rounding cannot add a unit where the two are equal."""


class TooLarge(InputError):
    """No test within the limits shows the requirement."""


def chance(name: str, value: Any) -> float:
    """Short of 0 and 1 by enough that the logarithms of it and of its complement keep some digits."""
    number(name, value, above=0, below=1)
    return number(name, value, at_least=1e-9, at_most=1 - 1e-12)


def span(name: str, value: Any) -> float:
    return number(name, value, at_least=SHORTEST, at_most=LONGEST)


def too_large(what: str, remedy: str, **given: float | None) -> NoReturn:
    named = listed(f"{key} {value:.12g}" for key, value in given.items() if value is not None)
    raise TooLarge(f"with {named}, the test needs {what}; {remedy}")


def least(enough: Callable[[int], bool], start: int, most: int) -> int | None:
    """The least whole number from `start` to `most` that is enough, given that all above it are too."""
    low, step = start - 1, 1
    while low < most:
        high = min(low + step, most)
        if enough(high):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if enough(middle) else (middle, high)
            return high
        low, step = high, 2 * step
    return None


def least_time(enough: Callable[[float], bool], most: float = LONGEST) -> float | None:
    """The least time up to `most` that is enough, to the last few digits; 0 if the shortest is."""
    low, high = SHORTEST, most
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
    """The least x ≥ 1 and y ≥ 0 at which both conditions hold.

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

"""Check a plan's arguments against their limits."""

from typing import Any, NoReturn

from relcore.common import acceleration as laws
from relcore.common.arguments import count, number, numbers, refuse
from relcore.common.errors import InputError, TooLarge
from relcore.common.words import listed

MAX_UNITS = 10**7
MAX_FAILURES = 10**5
SHORTEST, LONGEST = 1e-12, 1e18
"""Times must be within these, in any unit, so that no power or product overflows."""
ROUNDING = 1 + 1e-10
"""A risk may exceed its limit by this factor, so that rounding cannot add a unit where the two are equal."""


def chance(name: str, value: Any) -> float:
    """Check a chance: it must be far enough from 0 and 1 that its log, and its complement's, keep some digits."""
    number(name, value, above=0, below=1)
    return number(name, value, at_least=1e-9, at_most=1 - 1e-12)


def span(name: str, value: Any) -> float:
    return number(name, value, at_least=SHORTEST, at_most=LONGEST)


def too_large(what: str, remedy: str, **given: float | None) -> NoReturn:
    named = listed(f"{key} {value:.12g}" for key, value in given.items() if value is not None)
    raise TooLarge(f"with {named}, the test needs {what}; {remedy}")


def size(units: Any, test_time: Any) -> tuple[int | None, float | None]:
    """Check that at most one of the two is given, since a plan finds the other."""
    if units is not None and test_time is not None:
        raise InputError(
            f"give units or test_time, and the other is found; got both, {units!r} and {test_time!r}"
        )
    return (
        None if units is None else count("units", units, at_least=1, at_most=MAX_UNITS),
        None if test_time is None else span("test_time", test_time),
    )


def allowed(failures: Any) -> int:
    return 0 if failures is None else count("failures", failures, at_most=MAX_FAILURES)


def factor(acceleration: Any) -> float:
    return number("acceleration", acceleration, at_least=laws.LEAST, at_most=laws.MOST)


def pair(
    prior: Any, words: str, least: tuple[float, float], most: tuple[float, float]
) -> tuple[float, float] | None:
    """Check the two numbers of a prior, named by `words`, each from its `least` to its `most`."""
    if prior is None:
        return None
    if numbers("prior", prior).shape != (2,):
        refuse("prior", prior, f"a pair: ({words})")
    first, second = (
        number(f"the prior's {name}", x, at_least=low, at_most=high)
        for name, x, low, high in zip(words.split(", "), prior, least, most, strict=True)
    )
    return first, second

"""These checks guard every argument. A refusal names the argument, the value given and what is allowed."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any, NoReturn, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relcore.common.errors import InputError
from relcore.common.words import describe_range

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def refuse(name: str, value: object, allowed: str) -> NoReturn:
    shown = value.item() if isinstance(value, np.generic) else value
    raise InputError(f"{name} must be {allowed}; got {shown!r}")


def numbers(
    name: str,
    value: ArrayLike,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    infinite: bool = False,
) -> Floats:
    """Return `value` as a float array of the same shape, every entry within the limits."""
    allowed = describe_range("a number" if infinite else "a finite number", above, at_least, below, at_most)
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufO":
            raise TypeError
        array = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        refuse(name, value, allowed)
    good = ~np.isnan(array) if infinite else np.isfinite(array)
    tests = (above, np.greater), (at_least, np.greater_equal), (below, np.less), (at_most, np.less_equal)
    for limit, holds in tests:
        if limit is not None:
            good = good & holds(array, limit)
    if not good.all():
        refuse(name, given[~good].flat[0], allowed)
    return array


def number(name: str, value: Any, **limits: Any) -> float:
    """Return `value` as one float, within the limits that `numbers` takes."""
    array = numbers(name, value, **limits)
    if array.ndim:
        refuse(name, value, "a single number")
    return float(array)


def count(name: str, value: Any, *, at_least: int = 0, at_most: int | None = None) -> int:
    """Return `value` as an int. A float counts if it is whole."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not float(value).is_integer()
        or not at_least <= float(value) <= (math.inf if at_most is None else at_most)
    ):
        refuse(name, value, describe_range("a whole number", None, at_least, None, at_most))
    return int(cast(float, value))


def choice(name: str, value: Any, options: Collection[Any]) -> None:
    if value not in list(options):
        refuse(name, value, "one of " + ", ".join(map(repr, options)))


def settle(instance: object, **fields: object) -> None:
    """Store checked values on a frozen dataclass, from its ``__post_init__``."""
    for name, value in fields.items():
        object.__setattr__(instance, name, value)


def unwrap(array: ArrayLike) -> Any:
    """Return a float for a scalar result, and the array otherwise."""
    values = np.asarray(array, dtype=float)
    return values if values.ndim else float(values)

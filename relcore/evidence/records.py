"""A ``decide`` needs these parts of a log. The records of ``relcore.logs`` fit, and so does a DataFrame."""

from typing import Any, Protocol

import numpy as np

from relcore.common.arguments import Flags, Floats, numbers, refuse
from relcore.common.errors import InputError


class Timed(Protocol):
    @property
    def time(self) -> Any: ...


class LifeData(Timed, Protocol):
    @property
    def failed(self) -> Any: ...


class FailureLog(Timed, Protocol):
    @property
    def process(self) -> Any: ...


class StageData(Protocol):
    @property
    def stage(self) -> Any: ...
    @property
    def trials(self) -> Any: ...
    @property
    def successes(self) -> Any: ...


def time_and_failed(data: Any) -> tuple[Floats, Flags]:
    """Check and return the two columns that every timed record has."""
    if not (hasattr(data, "time") and hasattr(data, "failed")):
        refuse(
            "data", type(data).__name__, "a record with time and failed, as the readers in relcore.logs give"
        )
    time, failed = numbers("time", data.time, at_least=0), np.asarray(data.failed)
    if time.ndim != 1 or failed.shape != time.shape:
        raise InputError(f"time and failed must be lists of one length; got {time.shape} and {failed.shape}")
    if failed.dtype != bool and not (valid := np.isin(failed, (0, 1))).all():
        refuse("failed", failed[~valid][0], "true or false in each row")
    return time, failed.astype(bool)


def column_of(data: Any, name: str, default: Floats) -> Floats:
    """Check and return a column of times, or `default` if the record lacks it."""
    if (given := getattr(data, name, None)) is None:
        return default
    values = numbers(name, given, at_least=0)
    if values.ndim and values.shape != default.shape:
        raise InputError(
            f"time and {name} must be lists of one length; got {default.shape} and {values.shape}"
        )
    return np.broadcast_to(values, default.shape)

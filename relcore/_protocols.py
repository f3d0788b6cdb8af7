"""What ``decide`` needs of a log. The records of ``relcore.logs`` fit, and so does a DataFrame."""

from typing import Any, Protocol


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

"""This module records what a log leaves open, and the settings that might settle it.

No step of a reading words advice. It raises a `Question` or records a `Doubt`, with `Answer`s; `_readings` carries
those out, and shows only the ones that work.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from relcore.common.errors import InputError
from relcore.logs._options import Options


class Answer(NamedTuple):
    cost: float
    """The cost is 0 if the log all but says so, 1 if it is one of a few, and 3 or more if it is far-fetched."""
    keys: dict[str, Any]


NARROWER = 5
"""This is the cost of an answer that asks about less than the whole log, such as one stress level."""


def answer(cost: float, **given: Any) -> Answer:
    """Make an answer of settings by their keys, and of roles with their columns. A role with None has no column."""
    keys = {key: value for key, value in given.items() if key in Options.__annotations__}
    roles = {role: _header(column) for role, column in given.items() if role not in keys}
    if roles:
        keys = {"columns": roles | keys.pop("columns", {})} | keys
    return Answer(cost, keys)


def _header(column: Any) -> str | list[str]:
    if isinstance(column, list):
        return [x.header.text for x in column]
    return "none" if column is None else column.header.text


def either(key: str, *values: Any) -> list[Answer]:
    """Make an answer for each value of a setting, the likeliest first."""
    return [answer(place / 2, **{key: value}) for place, value in enumerate(values)]


class Question(InputError):
    """A question says why a table cannot be read as it stands.

    It is `lost` if that is not even the right kind of log.
    """

    def __init__(self, problem: str, answers: Iterable[Answer] = (), *, lost: bool = False) -> None:
        super().__init__(problem)
        self.answers, self.lost = answers, lost


@dataclass(frozen=True)
class Doubt:
    text: str
    """The text is for anyone who reads the report, so it names no key."""
    answers: Iterable[Answer] = ()
    header: str | None = None
    """This is the unused column that it is about, which the user may dismiss."""

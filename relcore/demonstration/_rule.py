"""A rule is a plan as plain data: all that is needed to judge a log by it, or to simulate it."""

from typing import NamedTuple

from relcore.common.arguments import Floats
from relcore.demonstration._life import Life


class Rule(NamedTuple):
    """n failures are accepted at the exposure ``accept[n]``, and failure n rejects if it comes by ``reject[n]``.

    `reject` has one entry more, at which the two meet. `untested` is the action, if it needs no test.
    """

    life: Life
    stations: int | None
    accept: Floats
    reject: Floats
    untested: str | None

"""Every decision answers in this one way for what it assumed.

Whatever a decision rests on was *told* by the user, *seen* in the log, or *assumed* by us. For each thing assumed, the
method decides again under its plausible opposites, and the decision is doubted if the verdict changes. A user who
states it has taken it over, so the method then lists no assumption.

This module is the methods' interface. Only `Assumption` is public, through ``relcore.evidence``.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, NamedTuple, TypedDict

import numpy as np

from relcore.common.words import some_names, timed, with_unit
from relcore.evidence.checks import Check, doubt, gathered, ok
from relcore.evidence.clocks import logged_clocks, stood_idle

Decide = Callable[[Any], str]
"""Such a function gives the verdict on another record, with no checks."""
COLUMNS = (
    "time",
    "failed",
    "entry",
    "latest",
    "earliest",
    "station",
    "process",
    "unfailed_process",
    "unfailed_time",
)
SETTINGS = "replaced", "own_clocks", "ended_at_failure", "lists_all"
"""These and `COLUMNS` are all that any method reads of a record."""


DECISION = "the decision is “{}”"
"""A verdict is put into a sentence so, unless a method says otherwise."""


class Opposite(NamedTuple):
    """Under another `condition`, such as "If they stood idle", the decision would be `verdict`."""

    condition: str
    verdict: str


@dataclass(frozen=True)
class Assumption:
    """A decision takes this to be so, though the user did not state it and the log does not show it.

    Attributes
    ----------
    name : str
        The check that doubts it.
    text : str
        What is assumed, in a sentence.
    holds : bool
        Whether the verdict is the same under each plausible opposite that was tried.
    """

    name: str
    text: str
    holds: bool
    _check: Check = field(repr=False, compare=False)
    _marked: str = field(default="", repr=False, compare=False)
    """This is `text` with the marks of ``words.timed``."""


def assumed(
    name: str,
    text: str,
    verdict: str,
    opposites: Sequence[Opposite],
    *,
    remedy: str = "",
    advice: str = "",
    keys: Sequence[str] = (),
    wording: str = DECISION,
) -> Assumption:
    """Weigh one assumption. `remedy` is for anyone who reads the report, and `advice` names the `keys` for it."""
    # Of the opposites that give one verdict, the first is enough.
    others = {x.verdict: x for x in reversed(opposites) if x.verdict != verdict}.values()
    if not others:
        same = "The answer does not depend on that." if opposites else ""
        return Assumption(name, with_unit(text), True, ok(name, f"{text} {same}".strip()), text)
    sentences = [text, *(f"{x.condition}, {wording.format(x.verdict)}." for x in reversed(others)), remedy]
    check = doubt(name, " ".join(filter(None, sentences)), advice, keys)
    return Assumption(name, with_unit(text), False, check, text)


def check_of(assumption: Assumption) -> Check:
    return assumption._check


def text_in_unit(assumption: Assumption, unit: str) -> str:
    return with_unit(assumption._marked or assumption.text, unit)


def altered(data: Any, **changes: Any) -> Any:
    """Copy a record, with those columns or settings changed."""
    kept = {name: getattr(data, name) for name in (*COLUMNS, *SETTINGS) if hasattr(data, name)}
    return SimpleNamespace(**kept | changes)


def _failed_at_the_earliest(data: Any, verdict: str, decide: Decide, wording: str) -> Assumption | None:
    if getattr(data, "latest", None) is None or np.array_equal(data.latest, data.time):
        return None
    return assumed(
        "design",
        "Failures that are known only between inspections are counted at the earliest.",
        verdict,
        [Opposite("At the latest", decide(altered(data, time=data.latest, latest=None)))],
        remedy="Find when they failed, or test further.",
        wording=wording,
    )


def stations_ran_on(
    data: Any, verdict: str, decide: Decide, wording: str, *, by_default: bool = True
) -> Assumption | None:
    """Weigh whether stations that end in a failure ran on. `by_default` says whether the method takes it so."""
    if not hasattr(data, "station") or getattr(data, "replaced", None) is not None:
        return None
    clocks = logged_clocks(data)
    if not clocks.idle.any() or (by_default and stood_idle(data)):
        return None
    names, end = some_names(clocks.names[clocks.station[clocks.idle]].tolist()), timed(clocks.end.max(), 7)
    if by_default:
        text = (
            f"Stations whose last row is a failure ({names}) are taken to have run on until {end}, which the log "
            "does not show."
        )
        condition = f"If they stood idle, which leaves {timed(clocks.total_time, 7)} on test in all"
    else:
        text = f"Systems whose last row is a failure ({names}) are counted only until that failure."
        condition = f"If they ran on until {end}"
    # A log that lists nothing but failures leaves out its running rows as a matter of course. It is held to the
    # opposite only where the time that it does not show could carry a pass.
    tried = verdict not in ("continue", "reject") or not np.all(data.failed)
    return assumed(
        "design",
        text,
        verdict,
        [Opposite(condition, decide(altered(data, replaced=not by_default)))] if tried else [],
        remedy="Say whether the failed units were replaced, or log when each station last ran.",
        advice="Set replaced: true or false.",
        keys=["replaced"],
        wording=wording,
    )


def of_any_log(data: Any, verdict: str, decide: Decide, wording: str) -> Iterator[Assumption]:
    """Yield what every method assumes of a log that leaves it open."""
    for weigh in _failed_at_the_earliest, stations_ran_on:
        if assumption := weigh(data, verdict, decide, wording):
            yield assumption


def turning_point(holds: Callable[[float], bool], start: float, limit: float) -> float | None:
    """Find the last value at which a verdict `holds`, from `start` towards `limit`; None if it holds all the way.

    Both are above 0. The way is taken in steps of about a quarter, since a verdict may turn and turn back.
    """
    steps = max(math.ceil(abs(math.log(limit / start)) / 0.25), 1)
    near = start
    for far in np.geomspace(start, limit, steps + 1)[1:].tolist():
        if not holds(far):
            while abs(far / near - 1) > 1e-7:
                middle = math.sqrt(near * far)
                near, far = (middle, far) if holds(middle) else (near, middle)
            return near
        near = far
    return None


class Qualified(TypedDict):
    """Every decision has these two fields."""

    checks: tuple[Check, ...]
    assumptions: tuple[Assumption, ...]


def qualify(
    data: Any, verdict: str, decide: Decide, *own: Check | Assumption | None, wording: str = DECISION
) -> Qualified:
    """Gather a decision's checks and assumptions: the method's `own`, and those that any log brings with it.

    `decide` gives the verdict on another record. It is called only where the log leaves something open.
    """
    parts = [*getattr(data, "checks", ()), *of_any_log(data, verdict, decide, wording), *filter(None, own)]
    return Qualified(
        checks=gathered(check_of(part) if isinstance(part, Assumption) else part for part in parts),
        assumptions=tuple(part for part in parts if isinstance(part, Assumption)),
    )

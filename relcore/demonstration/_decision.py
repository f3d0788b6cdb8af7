"""Apply a plan to the log of a test: at each failure in turn, and then at the log's end.

A log may leave the order of events open. This module settles it in one way, and `_assumptions` tries the others.
"""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from relcore.common.errors import InputError
from relcore.common.words import Summary, plural, show
from relcore.demonstration._life import invert, is_exponential
from relcore.demonstration._rule import Rule
from relcore.demonstration._units import Units, station_units
from relcore.evidence.assumptions import Assumption
from relcore.evidence.checks import Check, with_doubts
from relcore.evidence.clocks import clocks_of, stood_idle
from relcore.evidence.lives import lives_of

_ROUNDING = 1e-12
"""A log that is on a boundary but for rounding is on it."""


@dataclass(frozen=True, kw_only=True)
class Decision(Summary):
    """A decision says what the log of a test shows.

    Attributes
    ----------
    action : "accept", "reject" or "continue"
    time : float or None
        The clock time at which a boundary was first crossed; else the end of the log. None if the data
        do not fix it.
    failures, exposure
        N and V at that time. For exponential lives, exposure is total test time.
    remaining_exposure, remaining_time, running
        To accept, the test needs that much more exposure with no failure: that much clock time on
        `running` units. All are 0 once it is decided.
    ignored : int
        Failures logged after the decision.
    notes : tuple of str
        What was assumed, and what in the data goes against the plan.
    assumptions : tuple of evidence.Assumption
        What it takes to be so, and whether the action depends on that.
    checks : tuple of evidence.Check
        Whether the whole log bears out what the decision rests on. Read them before acting on it.
    """

    action: str
    time: float | None
    failures: int
    exposure: float
    remaining_exposure: float = 0.0
    remaining_time: float = 0.0
    running: int = 0
    ignored: int = 0
    notes: tuple[str, ...] = ()
    checks: tuple[Check, ...] = field(default=(), repr=False, compare=False)
    assumptions: tuple[Assumption, ...] = field(default=(), repr=False, compare=False)
    _path: tuple[float, ...] | None = field(default=None, repr=False, compare=False)
    """This has the exposure at each failure up to the decision, if their order is known."""
    _logged: float = field(default=0.0, repr=False, compare=False)
    """This is the exposure of the whole log."""

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {"Time": self.time, "Failures": self.failures, "Exposure": self.exposure}
        if self.action == "continue":
            rows["To accept"] = (
                f"{show(self.remaining_time)} more on {plural(self.running, 'unit')}, with no failure"
            )
        rows |= {f"Note {i}": note for i, note in enumerate(self.notes, 1)}
        return with_doubts(self.action.capitalize(), rows, self.checks)


class Replay(NamedTuple):
    """A replay holds where the rule stops on a log, and that log's units.

    `running` units would be on test if it went on. `in_turn` says that some of a log of lives were replacements.
    """

    decision: Decision
    units: Units
    running: int
    in_turn: bool = False


def first_crossing(rule: Rule, units: Units) -> Decision:
    """The time of an acceptance takes a search, so it is left to `completed`."""
    accept, reject = rule.accept, rule.reject
    if rule.untested:
        return Decision(action=rule.untested, time=0.0, failures=0, exposure=0.0, _path=())
    path: list[float] = []
    for time in units.failures[: accept.size].tolist():
        exposure = units.exposure(time)
        if exposure > accept[len(path)] * (1 + _ROUNDING):
            break
        path.append(exposure)
        if len(path) == accept.size or exposure <= reject[len(path)] * (1 + _ROUNDING):
            return Decision(action="reject", time=time, failures=len(path), exposure=exposure, _path=(*path,))
    needed, total = float(accept[len(path)]), units.total
    if total < needed * (1 - _ROUNDING):
        return Decision(action="continue", time=units.end, failures=len(path), exposure=total, _path=(*path,))
    return Decision(action="accept", time=None, failures=len(path), exposure=needed, _path=(*path,))


def by_totals(rule: Rule, units: Units) -> Decision | None:
    """Decide on the log's failures and exposure, in whatever order. Return None if both lie past the plan's end."""
    accept, reject = rule.accept, rule.reject
    n, total = units.failures.size, units.total
    if n >= accept.size and total > accept[-1] * (1 + _ROUNDING):
        return None
    if n >= accept.size or total <= reject[n] * (1 + _ROUNDING):
        action = "reject"
    else:
        action = "accept" if total >= accept[n] * (1 - _ROUNDING) else "continue"
    return Decision(action=action, time=None, failures=n, exposure=total)


def one_clock_advice(rule: Rule) -> str:
    """At a constant failure rate only the total time counts, so any bench decides as one station would."""
    if is_exponential(rule.life):
        return (
            "If the clock shows the total time of all stations, set stations: 1. If it shows the bench's own time, "
            "first multiply its readings by the number of stations that ran."
        )
    return "If one unit ran at a time, set stations: 1. Otherwise log each station, with a row for when it last ran."


def _from_stations(rule: Rule, data: Any) -> Replay:
    clocks = clocks_of(data)
    running = named = clocks.names.size
    is_unreplaced = stood_idle(data)
    is_other_bench = bool(named and rule.stations and rule.stations != named)
    if not clocks.timed and (is_unreplaced or (is_other_bench and named == 1)):
        raise InputError(
            "the log only counts its failures by period or in total, so it does not show when each came, or on which "
            "stations the test then went on. This plan is applied at each failure in turn: give each unit's own ages, "
            "or judge the totals with notebook: requirement"
        )
    if is_other_bench and named == 1:
        raise InputError(
            f"the log has one clock, but the plan has {rule.stations} stations. {one_clock_advice(rule).rstrip('.')}"
        )
    if rule.stations and is_other_bench:
        advice = ", or add a row for each one that is still running" if named < rule.stations else ""
        raise InputError(
            f"the log names {plural(named, 'station')}, but the plan has {rule.stations}. Correct stations{advice}"
        )
    if is_unreplaced:
        running = int((clocks.last & ~clocks.ends_in_failure).sum())
    units = station_units(rule.life, clocks)
    return Replay(first_crossing(rule, units), units, running or rule.stations or named or 1)


def _from_lives(rule: Rule, data: Any) -> Replay:
    lives, replaced = lives_of(data), getattr(data, "replaced", None)
    units = Units(rule.life, np.zeros(lives.time.size), lives.time - lives.entry, lives.failed, lives.entry)
    survivors = units.ages.size
    if rule.stations and survivors > rule.stations:
        raise InputError(
            f"the data have {plural(survivors, 'unit')} still running, but the plan has only "
            f"{plural(rule.stations, 'station')}. Correct stations, or leave it empty"
        )
    if replaced is False and rule.stations and units.size > rule.stations:
        raise InputError(
            f"replaced is false, but the data have {plural(units.size, 'unit')} for "
            f"{plural(rule.stations, 'station')}. Correct one of them, or leave stations empty"
        )
    running = survivors if replaced is False and survivors else rule.stations or survivors or 1
    in_turn = units.size > (rule.stations or (running if replaced else units.size))
    totals = by_totals(rule, units) if in_turn and not rule.untested else None
    return Replay(totals or first_crossing(rule, units), units, running, in_turn)


def replay(rule: Rule, data: Any) -> Replay:
    return _from_stations(rule, data) if hasattr(data, "station") else _from_lives(rule, data)


def completed(rule: Rule, replayed: Replay) -> Decision:
    """Add the time of an acceptance, and the failures that came too late or the running that is still needed."""
    decision, units, running, in_turn = replayed
    decision = replace(decision, _logged=units.total)
    if decision.time is None and decision._path is not None:
        decision = replace(decision, time=float(invert(units.exposure, min(decision.exposure, units.total))))
    if in_turn:
        decision = replace(decision, _path=None)
    if ignored := units.failures.size - decision.failures:
        note = f"The log has {plural(ignored, 'failure')} after the test should have ended, not counted."
        return replace(decision, ignored=ignored, notes=(note,))
    if decision.failures > rule.accept.size:
        return replace(decision, notes=(f"The plan ends by failure {rule.accept.size}, but the data go on.",))
    if decision.action != "continue":
        return decision
    # The running units go on ageing, and any other place gets a new one. Only a log with windows has more ages
    # than places, and it has a constant failure rate, at which ages do not matter.
    ages = np.append(units.ages, np.zeros(running))[:running]
    needed = float(rule.accept[decision.failures]) - decision.exposure
    have = rule.life.H(ages)
    more = float(invert(lambda t: (rule.life.H(ages + t) - have).sum(), needed))
    return replace(decision, remaining_exposure=needed, remaining_time=more, running=running)

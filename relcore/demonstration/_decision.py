"""Applying a plan to the log of a test: at each failure in turn, and then at the log's end.

A log may leave the order of events open. Each assumption that settles it is a note, and it raises a `design`
doubt if another reading of the same log would decide otherwise.
"""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from relcore.common.errors import InputError
from relcore.common.words import Summary, isolate, plural, show
from relcore.demonstration._life import invert
from relcore.demonstration._rule import Rule
from relcore.demonstration._units import Units, checked_stations, station_units
from relcore.evidence.assumptions import Assumption
from relcore.evidence.checks import Check, doubt, ok, unchecked, with_doubts
from relcore.evidence.lives import Stations, lives_of

_SLACK = 1e-12
"""A log that is on a boundary but for rounding is on it."""

TOGETHER = (
    "Unit lives do not say when each unit went on test: all are taken to have started together. If failed "
    "units were replaced, give the number of stations, or a log of stations and clock times."
)
TOTALS = (
    "There are more units than stations, so some were replacements, and their lives do not fix the order of "
    "events. The totals are judged, which assumes that no boundary was crossed earlier. A log of stations and "
    "clock times would settle that."
)
OVERRUN = (
    "The totals lie past the end of the plan, and unit lives do not fix the order of events: all units are taken "
    "to have started together, although some were replacements. Confirm this decision from a log of stations "
    "and clock times."
)


@dataclass(frozen=True, kw_only=True)
class Decision(Summary):
    """What the log of a test shows.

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
    """The exposure at each failure up to the decision, if their order is known."""
    _logged: float = field(default=0.0, repr=False, compare=False)
    """The exposure of the whole log."""

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {"Time": self.time, "Failures": self.failures, "Exposure": self.exposure}
        if self.action == "continue":
            rows["To accept"] = (
                f"{show(self.remaining_time)} more on {plural(self.running, 'unit')}, with no failure"
            )
        rows |= {f"Note {i}": note for i, note in enumerate(self.notes, 1)}
        return with_doubts(self.action.capitalize(), rows, self.checks)


class Replay(NamedTuple):
    """Where the rule stops on a log, that log's units, and the `design` checks of how it was read."""

    decision: Decision
    units: Units
    design: list[Check]


def _first_crossing(rule: Rule, units: Units) -> Decision:
    accept, reject = rule.accept, rule.reject
    if rule.untested:
        return Decision(action=rule.untested, time=0.0, failures=0, exposure=0.0, _path=())
    path: list[float] = []
    for time in units.failures[: accept.size].tolist():
        exposure = units.exposure(time)
        if exposure > accept[len(path)] * (1 + _SLACK):
            break
        path.append(exposure)
        if len(path) == accept.size or exposure <= reject[len(path)] * (1 + _SLACK):
            return Decision(action="reject", time=time, failures=len(path), exposure=exposure, _path=(*path,))
    needed, total = float(accept[len(path)]), units.total
    if total < needed * (1 - _SLACK):
        return Decision(action="continue", time=units.end, failures=len(path), exposure=total, _path=(*path,))
    time = float(invert(units.exposure, min(needed, total)))
    return Decision(action="accept", time=time, failures=len(path), exposure=needed, _path=(*path,))


def _by_totals(rule: Rule, units: Units) -> Decision | None:
    """The decision on the log's failures and exposure, in whatever order; None if both lie past the plan's end."""
    accept, reject = rule.accept, rule.reject
    n, total = units.failures.size, units.total
    if n >= accept.size and total > accept[-1] * (1 + _SLACK):
        return None
    if n >= accept.size or total <= reject[n] * (1 + _SLACK):
        action = "reject"
    else:
        action = "accept" if total >= accept[n] * (1 - _SLACK) else "continue"
    return Decision(action=action, time=None, failures=n, exposure=total)


def _some(names: Any) -> str:
    return ", ".join(map(isolate, names[:5])) + ", …" * (len(names) > 5)


def _from_stations(rule: Rule, log: Stations) -> Replay:
    if log.names.size and rule.stations not in (None, log.names.size):
        advice = ", or add a row for each one that is still running" * (log.names.size < (rule.stations or 0))
        raise InputError(
            f"the log names {plural(log.names.size, 'station')}, but the plan has {rule.stations}. "
            f"Correct stations{advice}"
        )
    units = station_units(rule.life, log)
    decision, end = _first_crossing(rule, units), show(units.end, 7)
    early = log.last & (log.end < units.end)
    # Each assumption is doubted only where it is the one that would have to be wrong for a verdict to be wrong.
    # A log that lists nothing but failures leaves out its running rows as a matter of course.
    assumptions = (
        (
            log.names[log.station[early & log.failed]],
            f"Stations whose last row is a failure are taken to run on until {end}",
            {"replaced": False} if not log.only_failures or decision.action == "accept" else None,
        ),
        (
            log.names[log.station[early & ~log.failed]],
            f"Stations last seen running before {end} are counted only until then",
            {"run_on": True} if decision.action == "reject" else None,
        ),
    )
    notes, checks = [], []
    for names, text, reading in assumptions:
        if names.size:
            notes.append(f"{text}: {_some(names)}.")
            other = _first_crossing(rule, station_units(rule.life, log, **reading)) if reading else decision
            remedy = f"If that is not so, the decision is “{other.action}”. Log when each station last ran."
            same = other.action == decision.action
            checks.append(ok("design", notes[-1]) if same else doubt("design", f"{notes[-1]} {remedy}"))
    sound = ok("design", f"The log fixes the order of events on {plural(log.names.size, 'station')}.")
    return Replay(replace(decision, notes=tuple(notes)), units, checks or [sound])


def _together(rule: Rule, units: Units) -> Replay:
    decision = _first_crossing(rule, units)
    if units.size < 2 or rule.untested:
        return Replay(decision, units, [])
    text = "All units are taken to have gone on test together."
    check = ok("design", text)
    # Survivors that ran for different times, or no survivor at all, are what replacements would leave.
    if units.staggered or (not units.ages.size and rule.stations is None):
        totals = _by_totals(rule, units)
        if totals and totals.action != decision.action:
            check = doubt(
                "design",
                f"{text} Their times do not show that, and the order of events matters: by its totals the log "
                f"says “{totals.action}”. Confirm the decision from a log of stations and clock times.",
            )
    return Replay(replace(decision, notes=(TOGETHER,)), units, [check])


def _from_lives(rule: Rule, data: Any) -> Replay:
    lives = lives_of(data)
    units = Units(rule.life, np.zeros(lives.time.size), lives.time - lives.entry, lives.failed, lives.entry)
    if rule.stations is not None and units.ages.size > rule.stations:
        raise InputError(
            f"the data have {plural(units.ages.size, 'unit')} still running, but the plan has only "
            f"{plural(rule.stations, 'station')}. Correct stations, or leave it empty"
        )
    if rule.untested or units.size <= (rule.stations or units.size):
        return _together(rule, units)
    if not (decision := _by_totals(rule, units)):
        return Replay(
            replace(_first_crossing(rule, units), notes=(OVERRUN,)), units, [doubt("design", OVERRUN)]
        )
    if decision.failures <= rule.accept.size:
        return Replay(replace(decision, notes=(TOTALS,)), units, [unchecked("design", TOTALS)])
    notes = TOTALS, f"The plan ends by failure {rule.accept.size}, but the data go on."
    return Replay(replace(decision, notes=notes), units, [doubt("design", f"{notes[1]} {TOTALS}")])


def replay(rule: Rule, data: Any) -> Replay:
    if hasattr(data, "station"):
        return _from_stations(rule, checked_stations(data))
    return _from_lives(rule, data)


def completed(rule: Rule, decision: Decision, units: Units) -> Decision:
    """With the failures that came too late, or the running that is still needed."""
    decision = replace(decision, _logged=units.total)
    if ignored := units.failures.size - decision.failures:
        note = f"The log has {plural(ignored, 'failure')} after the test should have ended, not counted."
        return replace(decision, ignored=ignored, notes=(*decision.notes, note))
    if decision.action != "continue":
        return decision
    # The running units go on ageing, and any idle station gets a new one.
    ages = np.append(units.ages, np.zeros(max((rule.stations or 1) - units.ages.size, 0)))
    needed = float(rule.accept[decision.failures]) - decision.exposure
    have = rule.life.H(ages)
    more = float(invert(lambda t: (rule.life.H(ages + t) - have).sum(), needed))
    return replace(decision, remaining_exposure=needed, remaining_time=more, running=ages.size)

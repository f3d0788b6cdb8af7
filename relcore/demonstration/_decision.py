"""Applying a plan to the log of a test.

Either kind of record becomes a list of units, each with the clock times at which it went on test and came
off. The exposure (9) at any time follows from that, and the plan is applied at each failure in turn.
"""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats, numbers, refuse
from relcore._errors import InputError
from relcore._protocols import LifeData
from relcore._words import Summary, plural, show
from relcore.demonstration._life import Life, invert

if TYPE_CHECKING:
    from relcore.demonstration._plan import Plan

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
    _path: tuple[float, ...] | None = field(default=None, repr=False, compare=False)
    """The exposure at each failure up to the decision, if their order is known."""

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {"Time": self.time, "Failures": self.failures, "Exposure": self.exposure}
        if self.action == "continue":
            rows["To accept"] = (
                f"{show(self.remaining_time)} more on {plural(self.running, 'unit')}, with no failure"
            )
        return self.action.capitalize(), rows | {f"Note {i}": note for i, note in enumerate(self.notes, 1)}


class _Units:
    """Each unit's time on test. The exposure of many that start together costs one pass, not one a failure."""

    def __init__(self, life: Life, start: Floats, end: Floats, failed: NDArray[np.bool_]) -> None:
        self.life = life
        self.failures, self.ages = np.sort(end[failed]), (end - start)[~failed]
        self.end = float(end.max(initial=0))
        self._first = np.sort(end[start == 0])
        self._spent = np.append(0, np.cumsum(life.H(self._first)))
        later = np.flatnonzero(start > 0)
        later = later[np.argsort(start[later])]
        self._starts, self._ends = start[later], end[later]

    def exposure(self, time: Any) -> float:
        time = min(time, self.end)
        over, begun = np.searchsorted(self._first, time), np.searchsorted(self._starts, time)
        replacements = self.life.H(np.minimum(self._ends[:begun], time) - self._starts[:begun]).sum()
        running = self._first.size - over
        return float(self._spent[over] + (running and running * self.life.H(time)) + replacements)


def _from_stations(
    plan: "Plan", labels: Any, time: Floats, failed: NDArray[np.bool_]
) -> tuple[_Units, list[str]]:
    names, station = np.unique(np.asarray(labels, dtype=str), return_inverse=True)
    if station.shape != time.shape:
        raise InputError(f"the log has {station.size} station names for {time.size} times")
    if time.size and plan.stations not in (None, names.size):
        advice = "Correct stations" + ", or add a row for each one that is still running" * (
            names.size < (plan.stations or 0)
        )
        raise InputError(
            f"the log names {plural(names.size, 'station')}, but the plan has {plan.stations}. {advice}"
        )
    order = np.lexsort((~failed, time, station))
    station, time, failed = station[order], time[order], failed[order]
    last = np.diff(station, append=-1) != 0
    end = time.max(initial=0)
    open_ended, early = last & failed, last & ~failed & (time < end)
    notes = [
        f"{text}: {', '.join(names[station[rows]][:5])}{', …' * bool(rows.sum() > 5)}."
        for rows, text in (
            (
                open_ended & (time < end),
                f"Stations whose last row is a failure are taken to run on until {show(end, 7)}",
            ),
            (early, f"Stations last seen running before {show(end, 7)} are counted only until then"),
        )
        if rows.any()
    ]
    # A unit ends at each failure and at its station's last row, and starts where the one before ended.
    keep = failed | last
    station, time, failed = station[keep], time[keep], failed[keep]
    start = np.where(np.diff(station, prepend=-1) == 0, np.roll(time, 1), 0)
    fresh = time[open_ended[keep]]
    return _Units(
        plan.life,
        np.append(start, fresh),
        np.append(time, np.full(fresh.size, end)),
        np.append(failed, np.zeros(fresh.size, dtype=bool)),
    ), notes


def _first_crossing(plan: "Plan", units: _Units) -> Decision:
    accept, reject = plan._boundaries
    if plan._untested:
        return Decision(action=plan._untested, time=0.0, failures=0, exposure=0.0, _path=())
    path: list[float] = []
    for time in units.failures[: accept.size].tolist():
        exposure = units.exposure(time)
        if exposure > accept[len(path)] * (1 + _SLACK):
            break
        path.append(exposure)
        if len(path) == accept.size or exposure <= reject[len(path)] * (1 + _SLACK):
            return Decision(action="reject", time=time, failures=len(path), exposure=exposure, _path=(*path,))
    needed, total = float(accept[len(path)]), units.exposure(units.end)
    if total < needed * (1 - _SLACK):
        return Decision(action="continue", time=units.end, failures=len(path), exposure=total, _path=(*path,))
    time = float(invert(units.exposure, min(needed, total)))
    return Decision(action="accept", time=time, failures=len(path), exposure=needed, _path=(*path,))


def _by_totals(plan: "Plan", units: _Units) -> Decision | None:
    accept, reject = plan._boundaries
    n, total = units.failures.size, units.exposure(units.end)
    if n >= accept.size and total > accept[-1] * (1 + _SLACK):
        return None
    if n >= accept.size or total <= reject[n] * (1 + _SLACK):
        action = "reject"
    else:
        action = "accept" if total >= accept[n] * (1 - _SLACK) else "continue"
    return Decision(action=action, time=None, failures=n, exposure=total)


def _from_lives(plan: "Plan", time: Floats, failed: NDArray[np.bool_]) -> tuple[_Units, Decision, list[str]]:
    units = _Units(plan.life, np.zeros(time.size), time, failed)
    if plan.stations is not None and units.ages.size > plan.stations:
        raise InputError(
            f"the data have {plural(units.ages.size, 'unit')} still running, but the plan has only "
            f"{plural(plan.stations, 'station')}. Correct stations, or leave it empty"
        )
    if plan._untested or time.size <= (plan.stations or time.size):
        return units, _first_crossing(plan, units), [TOGETHER] * (time.size > 1 and not plan._untested)
    if decision := _by_totals(plan, units):
        late = decision.failures > plan.max_failures
        return (
            units,
            decision,
            [TOTALS] + [f"The plan ends by failure {plan.max_failures}, but the data go on."] * late,
        )
    return units, _first_crossing(plan, units), [OVERRUN]


def decide(plan: "Plan", data: LifeData) -> Decision:
    if not (hasattr(data, "time") and hasattr(data, "failed")):
        refuse(
            "data",
            type(data).__name__,
            "a record with time and failed, as logs.read_demonstration_data gives",
        )
    time, failed = numbers("time", data.time, at_least=0), np.asarray(data.failed)
    if time.ndim != 1 or failed.shape != time.shape or not np.isin(failed, (0, 1)).all():
        raise InputError("the data must have one time, and one failed that is true or false, in each row")
    if hasattr(data, "station"):
        units, notes = _from_stations(plan, data.station, time, failed.astype(bool))
        decision = _first_crossing(plan, units)
    else:
        units, decision, notes = _from_lives(plan, time, failed.astype(bool))
    if ignored := units.failures.size - decision.failures:
        notes.append(
            f"The log has {plural(ignored, 'failure')} after the test should have ended, not counted."
        )
    decision = replace(decision, ignored=ignored, notes=tuple(notes))
    if decision.action != "continue":
        return decision
    # The running units go on ageing, and any idle station gets a new one.
    ages = np.append(units.ages, np.zeros(max((plan.stations or 1) - units.ages.size, 0)))
    needed = float(plan._boundaries[0][decision.failures]) - decision.exposure
    have = plan.life.H(ages)
    more = float(invert(lambda t: (plan.life.H(ages + t) - have).sum(), needed))
    return replace(decision, remaining_exposure=needed, remaining_time=more, running=ages.size)

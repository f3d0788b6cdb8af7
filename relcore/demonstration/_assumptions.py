"""Weigh what a replay assumes about the order of events, by deciding again under each opposite."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from relcore.common.arguments import Floats
from relcore.common.words import plural, some_names, timed
from relcore.demonstration._decision import Replay, by_totals, first_crossing, one_clock_advice
from relcore.demonstration._life import is_exponential
from relcore.demonstration._rule import Rule
from relcore.demonstration._units import Units, in_turn, station_units
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.checks import Check, ok
from relcore.evidence.clocks import Clocks, clocks_of, logged_clocks, stood_idle
from relcore.evidence.lives import Lives, lives_of

ORDERS, PLAUSIBLE = 24, 1 / 3
"""Lives of unknown order are replayed in this many orders. A verdict is plausible if this share of them gives it."""
MOST_PLACED = 50_000
"""A longer log gets fewer orders, so that about this many units are put on stations in all."""
SEVERAL = 10
"""A single clock is also read as that of a bench with this many stations."""
USE_CLOCKS = "Confirm the decision from a log of stations and clock times."


def _own_clocks(clocks: Clocks) -> Clocks:
    """Give each station a clock that starts at 0, and runs only while that station is watched."""
    before = np.cumsum(clocks.end - clocks.start) - (clocks.end - clocks.start)
    start = before - before[np.searchsorted(clocks.station, clocks.station)]

    def moved(times: Any, window: Any) -> Any:
        return times - clocks.start[window] + start[window]

    return clocks._replace(
        start=start,
        end=moved(clocks.end, slice(None)),
        earliest=moved(clocks.earliest, clocks.window),
        time=moved(clocks.time, clocks.window),
    )


def _shared_out(clocks: Clocks, pace: float) -> Clocks:
    """Read one clock as `SEVERAL` stations that fail in turn, with its readings multiplied by `pace`."""
    window = clocks.window * SEVERAL + np.arange(clocks.window.size) % SEVERAL
    order = np.argsort(window, kind="stable")
    return clocks._replace(
        start=pace * np.repeat(clocks.start, SEVERAL),
        end=pace * np.repeat(clocks.end, SEVERAL),
        ends_in_failure=np.zeros(clocks.end.size * SEVERAL, dtype=bool),
        window=window[order],
        earliest=pace * clocks.earliest[order],
        time=pace * clocks.time[order],
    )


def _of_stations(rule: Rule, data: Any, verdict: str) -> Iterator[Assumption]:
    def under(condition: str, clocks: Clocks) -> list[Opposite]:
        return [Opposite(condition, first_crossing(rule, station_units(rule.life, clocks)).action)]

    clocks = clocks_of(data)
    end = clocks.end.max(initial=0)
    if clocks.names.size == 1 and rule.stations is None:
        bench = f"If it is the time of a bench on which {SEVERAL} stations ran"
        opposites = under(bench, _shared_out(clocks, 1))
        taken = "the total time on test"
        if not is_exponential(rule.life):
            taken = "the time of one unit after another"
            opposites += under(f"If it is the total of {SEVERAL} stations", _shared_out(clocks, 1 / SEVERAL))
        yield assumed(
            "design",
            f"The log has one clock, which is taken to show {taken}.",
            verdict,
            opposites,
            remedy="Say how many stations ran, and what the clock counts.",
            advice=one_clock_advice(rule),
            keys=["stations"],
        )
    if (stopped := clocks.last & ~clocks.ends_in_failure & (clocks.end < end)).any():
        names = some_names(clocks.names[clocks.station[stopped]].tolist())
        yield assumed(
            "design",
            f"Stations last seen running before {timed(end, 7)} ({names}) are counted only until then.",
            verdict,
            # More time without a failure is in the product's favour, so only a rejection can be unjust for want of it.
            under("If they ran on", clocks.running_on(stopped)) if verdict == "reject" else [],
            remedy="Log when each station last ran.",
        )
    if clocks.start.any() and clocks.names.size > 1:
        own = _own_clocks(logged_clocks(data))
        if not stood_idle(data):
            own = own.running_on(own.idle)
        yield assumed(
            "design",
            "The stations were not watched throughout, and their readings are taken to be those of one clock.",
            verdict,
            under("If each has its own clock, and they ran side by side", own),
            remedy="Log all stations by the test's clock.",
        )
    if not clocks.timed:
        yield assumed(
            "design",
            "Failures that were only counted by period are taken to have come at its start.",
            verdict,
            under("If they came at its end", clocks._replace(earliest=clocks.time)),
            remedy="Find when they failed.",
        )


def _other_orders(rule: Rule, data: Any, stations: int, condition: str) -> list[Opposite]:
    """The seed is fixed and the lives are sorted, so that the same lives always get the same answer."""
    lives, random = lives_of(data), np.random.default_rng(0)
    order = np.lexsort((lives.entry, lives.time))
    lives = Lives(lives.entry[order], lives.time[order], lives.failed[order], lives.latest[order])
    orders = min(ORDERS, MOST_PLACED // order.size + 1)
    verdicts = Counter(
        first_crossing(rule, in_turn(rule.life, lives, stations, random)).action for _ in range(orders)
    )
    return [Opposite(condition, action) for action, count in verdicts.items() if count >= PLAUSIBLE * orders]


def _ended_together(rule: Rule, data: Any, units: Units) -> Opposite:
    """Each survivor joined so late that it was still running at the end. The failed units ran from the start."""
    lives = lives_of(data)
    span = lives.time - lives.entry
    start = np.where(lives.failed, 0, units.end - span)
    moved = Units(rule.life, start, start + span, lives.failed, lives.entry)
    condition = "If the survivors with less time were added later, and all ended together"
    return Opposite(condition, first_crossing(rule, moved).action)


def _with_survivors(rule: Rule, data: Any, start: Floats, end: float) -> str:
    """Give the verdict with a further unit put on at each `start`, which ran to the `end` with no failure."""
    lives = lives_of(data)
    filled = Units(
        rule.life,
        np.append(np.zeros(lives.time.size), start),
        np.append(lives.time - lives.entry, np.full(start.size, end)),
        np.append(lives.failed, np.zeros(start.size, dtype=bool)),
        np.append(lives.entry, np.zeros(start.size)),
    )
    return first_crossing(rule, filled).action


def _unlisted_stations(rule: Rule, data: Any, replayed: Replay) -> Iterator[Assumption]:
    verdict, units = replayed.decision.action, replayed.units
    if (missing := (rule.stations or 0) - units.size) <= 0 or not units.size:
        return
    opposites = []
    # More time without a failure cannot undo a pass, and a log that lists survivors is not likely to lack some.
    if verdict == "reject" or (verdict == "continue" and not units.ages.size):
        ran_on = _with_survivors(rule, data, np.zeros(missing), units.end)
        opposites = [Opposite("If all stations ran until the log's end", ran_on)]
    yield assumed(
        "design",
        f"The log lists only {plural(units.size, 'unit')} for {plural(rule.stations or 0, 'station')}, so the other "
        "stations are taken to have stood empty.",
        verdict,
        opposites,
        remedy="List the units that did not fail too, with their times.",
        advice="If there were none, correct stations.",
        keys=["stations"],
    )


def _of_lives(rule: Rule, data: Any, replayed: Replay) -> Assumption:
    verdict, units = replayed.decision.action, replayed.units
    totals, stations = by_totals(rule, units), rule.stations or units.ages.size or 1
    if replayed.in_turn:
        taken = "no boundary is taken to have been crossed before the end of the log"
        if totals is None:
            taken = "since their totals lie past the end of the plan, all are taken to have started together"
        return assumed(
            "design",
            f"Some units were replacements, and their lives do not give the order of events: {taken}.",
            verdict,
            _other_orders(rule, data, stations, "In another likely order"),
            remedy=USE_CLOCKS,
        )
    if getattr(data, "replaced", None) and (units.failures < units.end).any():
        filled = _with_survivors(rule, data, units.failures, units.end)
        return assumed(
            "design",
            "The log has no more units than stations, so the replacements are taken to be missing from it, and their "
            "time is not counted.",
            verdict,
            [Opposite("If they ran to the end with no failure", filled)],
            remedy=USE_CLOCKS,
        )
    # Survivors that ran for different times, or no survivor at all, are what replacements would leave.
    all_failed = not units.ages.size and rule.stations is None and getattr(data, "replaced", None) is None
    opposites = []
    if units.staggered or all_failed:
        if totals:
            opposites = [Opposite("Their times do not show that; by the totals alone", totals.action)]
        else:
            opposites = _other_orders(rule, data, stations, "If some were replacements")
    if units.staggered:
        opposites.append(_ended_together(rule, data, units))
    return assumed(
        "design",
        "All units are taken to have gone on test together.",
        verdict,
        opposites,
        remedy=USE_CLOCKS,
        advice="If failed units were replaced, set stations or replaced: true.",
        keys=["stations", "replaced"],
    )


def order_of_events(rule: Rule, data: Any, replayed: Replay) -> list[Assumption | Check]:
    """If a log of stations leaves nothing open, a check says so."""
    if not hasattr(data, "station"):
        if rule.untested:
            return []
        order = [_of_lives(rule, data, replayed)] if replayed.units.size > 1 else []
        return [*_unlisted_stations(rule, data, replayed), *order]
    found: list[Assumption | Check] = [*_of_stations(rule, data, replayed.decision.action)]
    clocks = logged_clocks(data)
    if found or (clocks.idle.any() and getattr(data, "replaced", None) is None and not stood_idle(data)):
        return found
    where = "its one clock" if clocks.names.size == 1 else plural(clocks.names.size, "station")
    return [ok("design", f"The log fixes the order of events on {where}.")]

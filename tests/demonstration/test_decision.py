"""Decisions from logs, against cases worked on paper and against a plain replay of the test."""

from dataclasses import replace

import numpy as np
import pytest

from relcore import demonstration as d
from relcore.logs import LifeData, StationLog

TABLE = d.TabulatedPlan(accept=[1720, 3100, 4500, None], reject=[None, None, 1000, 4500])
PRIOR = d.InverseGamma(a=3, b=3)
CONTRACT = {
    "minimum": 0.8,
    "goal": 1.3,
    "consumer_risk": 0.1,
    "producer_risk": 0.1,
    "life": d.Weibull(shape=1.7),
}


def log(*rows):
    station, time, failed = zip(*rows, strict=True)
    return StationLog(station=station, time=time, failed=failed)


def outcome(decision):
    return decision.action, decision.time, decision.failures, decision.exposure


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([("A", 900, 0), ("B", 900, 0)], ("accept", 860, 0, 1720)),
        ([("A", 860, 0), ("B", 860, 0)], ("accept", 860, 0, 1720)),
        ([("A", 860, 1), ("B", 860, 0)], ("continue", 860, 1, 1720)),
        ([("A", 500, 1), ("B", 500, 1)], ("reject", 500, 2, 1000)),
        ([("A", 300, 1), ("B", 700, 1)], ("continue", 700, 2, 1400)),
        ([("A", 100, 0), ("A", 300, 0), ("B", 700, 1)], ("continue", 700, 1, 1000)),
        ([("A", 0, 1), ("A", 3000, 1), ("A", 4500, 1)], ("reject", 4500, 3, 4500)),
    ],
)
def test_station_logs(rows, expected):
    """Total time is the clock times the stations. A failure on the accept boundary counts first."""
    assert outcome(TABLE.decide(log(*rows))) == (
        expected[0],
        *(pytest.approx(x, rel=1e-12) for x in expected[1:]),
    )


def test_what_goes_against_the_plan_is_named():
    late = TABLE.decide(log(("A", 2000, 1), ("A", 2100, 1)))
    assert (outcome(late), late.ignored) == (("accept", 1720, 0, 1720), 2)
    assert "2 failures after the test should have ended" in late.notes[-1]
    two = log(("A", 5, 1), ("B", 9, 0))
    assert "(A) are taken to have run on until 9" in TABLE.decide(two).notes[0]
    for stations in 1, 3:
        with pytest.raises(ValueError, match=f"names 2 stations, but the plan has {stations}"):
            replace(TABLE, stations=stations).decide(two)
    with pytest.raises(ValueError, match="2 units still running, but the plan has only 1 station"):
        replace(TABLE, stations=1).decide(LifeData(time=[1, 2], failed=[0, 0]))
    with pytest.raises(ValueError, match="data must be a record"):
        TABLE.decide([1, 2])


def test_unit_lives():
    """Started together, the second failure comes at 100 + 2 × 200 = 500. As replacements, the totals decide."""
    lives = LifeData(time=[100, 200, 4400], failed=[1, 1, 0])
    together, replaced = TABLE.decide(lives), replace(TABLE, stations=1).decide(lives)
    assert outcome(together) == ("reject", 200, 2, 500)
    assert "on test together" in together.notes[0]
    assert outcome(replaced) == ("accept", None, 2, 4700)
    assert "do not give the order of events" in replaced.notes[0]
    overrun = replace(TABLE, stations=1).decide(LifeData(time=[2000] * 4, failed=[1] * 4))
    assert outcome(overrun) == ("accept", 430, 0, 1720)
    assert "past the end of the plan" in overrun.notes[0]


def test_idle_stations_get_new_units():
    decision = replace(TABLE, stations=4).decide(LifeData(time=[100, 200], failed=[1, 0]))
    assert (decision.remaining_exposure, decision.remaining_time, decision.running) == pytest.approx(
        (2800, 700, 4)
    )


@pytest.mark.parametrize("empty", [LifeData(time=[], failed=[]), StationLog(station=[], time=[], failed=[])])
def test_an_empty_log(empty):
    decision = replace(TABLE, stations=2).decide(empty)
    assert (decision.action, decision.remaining_time) == ("continue", 860)


def test_the_prior_alone_decides():
    plan = d.BayesPlan(prior=PRIOR, minimum=0.1, goal=0.2, accept_risk=0.1, reject_risk=0.1)
    assert outcome(plan.decide(log(("A", 1, 1)))) == ("accept", 0, 0, 0)


def exposure(life, failures, t):
    """(9), station by station."""
    return sum(life.H(np.diff([0, *own[own <= t], t])).sum() for own in failures)


def replay(plan, failures, end):
    accept, reject = plan.boundaries()
    times = sorted(t for own in failures for t in own)
    for n, t in enumerate([*times, end]):
        if exposure(plan.life, failures, t) >= accept[n]:
            return "accept", n
        if t < end and exposure(plan.life, failures, t) <= reject[n + 1]:
            return "reject", n + 1
    return "continue", len(times)


def logged(failures, end):
    return log(*[(i, t, t < end) for i, own in enumerate(failures) for t in [*own, end]])


@pytest.mark.parametrize(
    "plan",
    [
        d.BayesPlan.meeting(prior=PRIOR, **CONTRACT),
        d.wald_plan(**CONTRACT),
        d.fixed_plan(**CONTRACT),
    ],
)
def test_against_a_replay(plan):
    random, seen = np.random.default_rng(8), set()
    for _ in range(60):
        end = random.uniform(0.5, 6)
        clocks = np.cumsum(random.uniform(0.6, 1.5) * random.weibull(1.7, (3, 40)), axis=1)
        failures = [own[own < end] for own in clocks]
        decision = plan.decide(logged(failures, end))
        assert (decision.action, decision.failures) == replay(plan, failures, end)
        assert decision.exposure == pytest.approx(exposure(plan.life, failures, decision.time), rel=1e-11)
        seen.add(decision.action)
        if decision.action == "continue":
            later = [
                plan.decide(logged(failures, end + x * decision.remaining_time)).action for x in (0.999, 1)
            ]
            assert later == ["continue", "accept"]
    assert seen == {"accept", "reject", "continue"}


def test_a_hundred_thousand_rows():
    """Exponential lives, so the exposure is the plain sum, and the clock times the stations."""
    random = np.random.default_rng(2)
    plan = d.fixed_plan(minimum=1, goal=1.04, consumer_risk=0.1, producer_risk=0.1)
    lives = random.exponential(0.9, 100_000)
    decision = plan.decide(LifeData(time=lives, failed=lives > 0))
    assert (decision.action, decision.ignored) == ("reject", 100_000 - plan.max_failures)
    assert decision.exposure == pytest.approx(np.minimum(lives, decision.time).sum(), rel=1e-11)
    clock = np.cumsum(lives.reshape(50, -1), axis=1).ravel()
    decision = plan.decide(StationLog(station=np.arange(100_000) // 2000, time=clock, failed=clock > 0))
    assert decision.exposure == pytest.approx(50 * decision.time, rel=1e-11)

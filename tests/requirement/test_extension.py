"""A pass keeps its confidence whenever the owner looks and however the test is extended.

The limits are found by asking `decide` itself. The chance of ever reaching one is then worked out exactly, for a
product at the very limit whose owner stops at the first pass that is not doubted.
"""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, stats

from relcore.common.least import least
from relcore.demonstration import mtbf_test, success_run
from relcore.logs import LifeData, StageData, StationLog
from tests.studies import doubts

FURTHEST = 25
"""The failures up to which the owner goes on. The risks beyond add up to at most a / 260."""


def clean(decision):
    return decision.action == "accept" and all(
        check.status != "doubt" for check in decision.checks if check.name == "design"
    )


def trial_limits(plan):
    return [
        least(lambda n, k=k: clean(plan.decide(units=n, failures=k)), k + 1, 10**5) for k in range(FURTHEST)
    ]


@pytest.mark.parametrize(
    ("reliability", "confidence", "first", "risk"),
    [(0.9, 0.9, [22, 72, 102], 0.1005), (0.95, 0.95, [59, 161, 225], 0.0498)],
)
def test_trials_against_the_reference_values(reliability, confidence, first, risk):
    limits = trial_limits(success_run(reliability=reliability, confidence=confidence))
    assert limits[:3] == first
    assert chance_of_passing_trials(limits, reliability) == pytest.approx(risk, abs=5e-5)


def chance_of_passing_trials(limits, reliability):
    """In whole numbers: the paths that first reach each limit, weighted by exact fractions."""
    good = Fraction(str(reliability))
    paths, passed = [1] + [0] * (len(limits) - 1), 0
    for n in range(1, max(limits) + 1):
        paths = [here + fewer for here, fewer in zip(paths, [0, *paths], strict=False)]
        for k, limit in enumerate(limits):
            if n >= limit and paths[k]:
                passed += paths[k] * good ** (n - k) * (1 - good) ** k
                paths[k] = 0
    return float(passed)


@pytest.mark.parametrize(
    ("reliability", "confidence", "failures"), [(0.5, 0.6, 0), (0.8, 0.8, 1), (0.9, 0.9, 2), (0.7, 0.99, 5)]
)
def test_trials_keep_the_risk(reliability, confidence, failures):
    plan = success_run(reliability=reliability, confidence=confidence, failures=failures)
    risk = chance_of_passing_trials(trial_limits(plan), reliability)
    assert plan.acceptance_probability(reliability) <= risk + 1e-12 <= (1.1 - 1 / 260) * (1 - confidence)


def least_time(enough):
    return least(lambda n: enough(n / 1000), 1, 10**6) / 1000


def chance_of_passing_in_time(limits):
    """Failures are Poisson at the rate 1. With k of them the test passes on reaching ``limits[k]``."""
    alive, now, passed = np.eye(len(limits))[0], 0, 0
    for k, limit in enumerate(limits):
        alive = np.convolve(alive, stats.poisson.pmf(range(len(limits)), limit - now))[: len(limits)]
        passed, now = passed + alive[k], limit
        alive[k] = 0
    return passed


@pytest.mark.parametrize(("confidence", "failures"), [(0.9, 0), (0.6, 0), (0.95, 3)])
def test_an_mtbf_keeps_the_risk(confidence, failures):
    plan = mtbf_test(mtbf=50_000, confidence=confidence, failures=failures)
    limits = [
        least_time(lambda t, k=k: clean(plan.decide(time=50_000 * t, failures=k))) for k in range(FURTHEST)
    ]
    assert 0.99 * (1 - confidence) < chance_of_passing_in_time(limits) <= (1.1 - 1 / 260) * (1 - confidence)


def test_a_timed_test_keeps_the_risk_on_any_mix_of_units():
    plan, hazard = success_run(reliability=0.9, mission_time=50_000, shape=2), -math.log(0.9)

    def log(wear, k, units):
        """The failures come at once, and the survivors share the wear unevenly."""
        shares = np.arange(1, units + 1) / (units * (units + 1) / 2)
        ages = 50_000 * np.sqrt(shares * wear / hazard)
        return LifeData(time=[1e-3] * k + ages.tolist(), failed=[True] * k + [False] * units)

    limits = [least_time(lambda w, k=k: clean(plan.decide(log(w, k, 5)))) for k in range(2)]
    assert limits == [least_time(lambda w, k=k: clean(plan.decide(log(w, k, 60)))) for k in range(2)]
    wide = [stats.gamma.isf(0.01 / (k * (k + 1)), k + 1) for k in range(1, FURTHEST)]
    assert limits == pytest.approx([math.log(10), wide[0]], abs=2e-3)
    assert chance_of_passing_in_time([limits[0], *wide]) <= 0.11 - 0.1 / 260


@pytest.mark.parametrize("units", [2, 5, 17, 60])
def test_choosing_between_the_plans_count_and_the_total_wear_gains_little(units):
    """One failure is allowed. Having seen its age, the owner takes whichever way of counting passes sooner."""
    plan = success_run(reliability=0.9, mission_time=1000, shape=1, units=units, failures=1)
    rate, end = -math.log(0.9) / 1000, plan.test_time

    def soonest(first):
        def passes(now):
            # One survivor is stopped a moment early, so that the log is judged by its total wear.
            uneven = np.append([now] * (units - 2), [now * (1 - 1e-6), 1e-9])
            log = LifeData(time=[first, *uneven], failed=np.arange(units + 1) == 0)
            return now >= first and clean(plan.decide(log))

        return end * (least(lambda n: passes(end * n / 4096), 1, 4096) or 4096) / 4096

    firsts = np.linspace(0, end, 17)
    survive = np.exp(-rate * (firsts + (units - 1) * np.array([soonest(first) for first in firsts])))
    risk = integrate.simpson(units * rate * survive, x=firsts) + math.exp(-units * rate * end)
    # Passes by a wide margin add at most a / 20 to a plan that allows one failure.
    assert 0.099 < risk <= 0.105


def lives(failures, survivors):
    return LifeData(time=[*failures, *survivors], failed=[1] * len(failures) + [0] * len(survivors))


B10 = {"reliability": 0.9, "mission_time": 1000, "shape": 2}


@pytest.mark.parametrize(
    ("size", "failures", "survivors", "doubted"),
    [
        ({"units": 12}, [1300], [1800] * 11, True),  # The plan runs for 1,350.
        ({"units": 12}, [1400], [1800] * 11, False),
        ({"units": 12}, [1400], [1360] * 11, False),
        ({}, [900], [1000] * 37, True),  # Sixteen of them may have been added after the failure.
        ({"units": 38}, [900], [1000] * 37, False),
        ({"test_time": 1000}, [999], [1400] * 21, True),
        ({}, [1200], [1300] * 21, False),
        ({}, [1300], [1400] * 10 + [1000] * 11, True),
        ({}, [100], [2000] * 21, False),  # A wide margin.
    ],
)
def test_failures_beyond_the_allowance(size, failures, survivors, doubted):
    decision = success_run(**B10, **size).decide(lives(failures, survivors))
    assert (decision.action, "design" in doubts(decision)) == ("accept", doubted)


def test_a_log_in_order_shows_whether_the_agreed_test_had_passed():
    plan = success_run(reliability=0.9)
    for successes, doubted in ([22, 19], []), ([21, 20], ["design"]):
        decision = plan.decide(StageData(stage=["1", "2"], trials=[22, 20], successes=successes))
        assert (decision.action, doubts(decision)) == ("accept", doubted)
    plan = mtbf_test(mtbf=1000, failures=0)
    for failure, doubted in (2400, []), (2200, ["design"]):
        decision = plan.decide(StationLog(station=["a", "a"], time=[failure, 4000], failed=[1, 0]))
        assert (decision.action, doubts(decision)) == ("accept", doubted)


def test_advice_leads_to_a_pass_with_no_doubt():
    random = np.random.default_rng(3)
    assert success_run(reliability=0.9).decide(units=22, failures=1).more_units == 50
    for _ in range(15):
        units, allowed = int(random.integers(4, 40)), int(random.integers(0, 3))
        plan = success_run(**B10, units=units, failures=allowed)
        failures = plan.test_time * random.uniform(0.3, 1, random.integers(0, 4))
        survivors = plan.test_time * random.uniform(0.5, 1, units - failures.size)
        advice = plan.decide(lives(failures, survivors))
        assert clean(plan.decide(lives(failures, survivors + advice.more_time * (1 + 1e-9))))
        assert not clean(plan.decide(lives(failures, survivors + advice.more_time * 0.99)))
        assert clean(plan.decide(lives(failures, [*survivors, *[plan.test_time] * advice.more_units])))

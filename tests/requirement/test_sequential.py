"""The sequential pass/fail plan, against a walk unit by unit and against running the test."""

import math
import random
from types import SimpleNamespace

import numpy as np
import pytest

from relcore.demonstration import pass_fail_plan
from relcore.requirement._sequential import band


def unit_by_unit(plan, reliability):
    """The chance of accepting and the expected units, from the plan's published table alone."""
    accept, reject = plan.boundaries()
    alive, accepted, units = np.eye(1, accept.size)[0], 0.0, 0.0
    for n in range(1, plan.units + 1):
        units += alive.sum()
        alive = alive * reliability + np.append(0, alive[:-1]) * (1 - reliability) * ~(n <= reject)
        accepted += alive[accept == n].sum()
        alive[accept == n] = 0
    assert not alive.any()
    return accepted, units


def test_exact_risks_are_within_the_limits_and_the_test_is_shorter():
    draw = random.Random(3)
    for _ in range(25):
        minimum = draw.uniform(0.3, 0.98)
        goal = 1 - (1 - minimum) / draw.uniform(1.8, 12)
        asked = {"minimum": minimum, "goal": goal}
        asked |= {"consumer_risk": draw.uniform(0.01, 0.3), "producer_risk": draw.uniform(0.01, 0.3)}
        plan = pass_fail_plan(**asked, sequential=True)
        for level in minimum, goal, 0.05, 0, 1:
            found = plan.acceptance_probability(level), plan.expected_units(level)
            assert found == pytest.approx(unit_by_unit(plan, level), rel=1e-10)
        assert plan.risks().consumer <= plan.consumer_risk
        assert plan.risks().producer <= plan.producer_risk
        assert plan.expected_units(goal) < pass_fail_plan(**asked).units
        assert plan.acceptance_probability(plan.level_to_pass(0.7)) == pytest.approx(0.7)


def test_walds_nominal_band_misses_its_risks():
    """surpyval 0.30's figures for 0.9 against 0.95, cut at the fixed test of 187 units and 13 failures."""
    bad, good = -math.log(0.9), -math.log(0.95)
    wald = band(bad, good, math.log(9), math.log(9), 187 - 13, 13)
    assert (wald.walk(bad)[0], 1 - wald.walk(good)[0]) == pytest.approx((0.125283, 0.103362), abs=5e-7)


def test_decide_on_simulated_trials_follows_the_table():
    plan = pass_fail_plan(minimum=0.8, goal=0.95, sequential=True)
    accept, reject = plan.boundaries()
    for passed in np.random.default_rng(4).random((60, plan.units)) < 0.88:
        failures, n = np.cumsum(~passed).clip(max=accept.size - 1), np.arange(1, plan.units + 1)
        accepts, rejects = n >= accept[failures], n <= reject[failures]
        stop = np.flatnonzero(accepts | rejects)[0]
        decision = plan.decide(SimpleNamespace(trials=np.ones(plan.units), successes=passed.astype(int)))
        assert (decision.action, decision.units) == ("accept" if accepts[stop] else "reject", stop + 1)


def test_millions_of_units_cost_no_more():
    plan = pass_fail_plan(minimum=1 - 3e-6, goal=1 - 1.5e-6, sequential=True)
    small = pass_fail_plan(minimum=1 - 3e-4, goal=1 - 1.5e-4, sequential=True)
    assert 5e6 < plan.units <= 1e7
    assert max(plan.risks().consumer, plan.risks().producer) <= 0.1
    # Both are near the Poisson limit, in which only the scale differs.
    assert plan.expected_units(plan.goal) == pytest.approx(100 * small.expected_units(small.goal), rel=0.01)

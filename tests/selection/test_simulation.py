"""Simulations are seeded, and must come within four standard errors."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from relcore import selection
from relcore.papers.sobel import formulas
from relcore.selection import (
    AdjustedPlan,
    FixedPlan,
    GuaranteePlan,
    SequentialPlan,
    TwoLivesPlan,
    internals,
    simulate,
)

FIELDS = "correct_selection", "expected_failures", "expected_time"


@pytest.mark.parametrize(
    "plan",
    [
        FixedPlan(units=6, failures=4),
        FixedPlan(units=2, failures=5, replace=True),
        FixedPlan(units=6, failures=4, processes=4),
        FixedPlan(units=3, failures=4, replace=True, processes=3),
        AdjustedPlan(ratio=2, confidence=0.8, units=4),
        SequentialPlan(ratio=2, confidence=0.9, units=3),
        SequentialPlan(ratio=3, confidence=0.8, units=3, processes=5),
    ],
)
def test_exact_results_agree_with_the_simulator(plan):
    result = simulate(plan, lives=[1.6, *[1] * (getattr(plan, "processes", 2) - 1)])
    for field in FIELDS:
        assert getattr(result, field) == pytest.approx(
            getattr(plan, field)(1.6), abs=4 * getattr(result.error, field)
        )


@pytest.mark.parametrize(
    "plan",
    [
        GuaranteePlan(ratio=2, rate_gap=0.5, confidence=0.85, guarantee=0.5, units=4, processes=3),
        TwoLivesPlan(good_life=2, poor_life=1, confidence=0.8, units=8, guarantee=0.5),
        SequentialPlan(ratio=2, confidence=0.85, units=4),
    ],
)
def test_simulator_agrees_with_deciding_on_drawn_lifetimes(plan):
    """The simulator draws events from rates. This draws each unit's life, and reads the log."""
    lives, random, rows = np.array([2, *[1] * (plan.processes - 1)]), np.random.default_rng(3), []
    for _ in range(600):
        shape = plan.processes, plan.units, 1 if isinstance(plan, TwoLivesPlan) else 40
        times = np.cumsum(0.5 + lives[:, None, None] * random.standard_exponential(shape), axis=2)
        process = np.repeat(np.arange(plan.processes), times[0].size)
        log = SimpleNamespace(process=process, time=times.ravel())
        decision = internals.judge(plan, internals.groups_of(plan, log, None, 0))  # decide, less its checks
        rows.append([decision.selected == "0", sum(decision.failures.values()), decision.time])
    result = simulate(plan, lives=lives, guarantee=0.5)
    for field, sample in zip(FIELDS, np.transpose(rows), strict=True):
        assert getattr(result, field) == pytest.approx(
            sample.mean(), abs=4 * sample.std() / math.sqrt(sample.size)
        )


def test_approximations_hold_for_a_short_guarantee_and_fail_for_a_long_one():
    def error(g):
        plan = GuaranteePlan(ratio=2, rate_gap=0.5, confidence=0.95, guarantee=g, units=10)
        return (
            simulate(plan, lives=[2, 1]).expected_time
            / selection.approximate(plan, lives=[2, 1]).expected_time
            - 1
        )

    assert abs(error(0.002)) < 0.02
    assert error(0.5) > 0.5


def test_with_no_guarantee_the_approximations_and_bounds_are_exact():
    plan = SequentialPlan(ratio=2, confidence=0.9, units=3)
    exact = plan.expected_time(1.5)
    assert selection.approximate(plan, lives=[1, 1.5]).expected_time == pytest.approx(exact)
    low, high, simple = selection.time_bounds(plan, lives=[1, 1.5])
    assert (low, high) == pytest.approx((exact, exact))
    assert simple > exact


def test_a_seed_fixes_the_result():
    plan = SequentialPlan(ratio=2, confidence=0.8)
    first, again, other = (simulate(plan, lives=[2, 1], runs=100, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(("units", "lives"), [(1, 1), (2, 1), (5, 3), ((1, 1), (10, 1)), ((3, 2), (2, 1))])
def test_gaps_agree_with_simulation_and_keep_their_bounds(units, lives):
    setting = {"units": units, "lives": lives, "guarantee": 0.4}
    mean, error = selection.simulate_gaps(8, **setting)
    for j in range(8):
        low, high = selection.gap_bounds(j, **setting)
        assert low - 4 * error[j] <= mean[j] <= high + 4 * error[j]
        if j < 3:
            assert selection.mean_gap(j, **setting) == pytest.approx(mean[j], abs=4 * error[j])


def test_gaps_equal_the_papers_closed_forms():
    def gap(j, units, lives=2):
        return selection.mean_gap(j, units=units, lives=lives, guarantee=0.7)

    found = [gap(1, 5), gap(2, 5), gap(2, 2), gap(1, (3, 2), (4, 1))]
    forms = formulas.gap_44(5, 2, 0.7), formulas.gap_48(5, 2, 0.7), formulas.gap_49(2, 0.7)
    assert found == pytest.approx([*forms, formulas.gap_52((3, 2), (4, 1), 0.7)], rel=1e-12)


def test_an_endless_guarantee_is_a_test_without_replacement():
    setting = {"units": (3, 2), "lives": (2, 1)}
    mean, error = selection.simulate_gaps(5, **setting, guarantee=1e3)
    for j in range(1, 5):
        assert selection.mean_gap(j, **setting, guarantee=math.inf) == pytest.approx(
            mean[j], abs=4 * error[j]
        )

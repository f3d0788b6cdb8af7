import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relcore.papers.sobel import formulas
from relcore.selection import (
    AdjustedPlan,
    FixedPlan,
    SequentialPlan,
    _race,
    efficiency,
    required_failures,
)


def test_reference_values():
    """From separate prototype code, to the digits that it gave."""
    small, large = FixedPlan(units=4, failures=4), FixedPlan(units=60, failures=40)
    assert small.correct_selection(2) == pytest.approx(0.80202, abs=5e-6)
    assert small.expected_time([1, 2, math.inf]) == pytest.approx([1.4488, 1.8537, 2.0833], abs=5e-5)
    assert large.correct_selection(1.25) == pytest.approx(0.8285661818, abs=1e-10)
    assert large.expected_time(1.25) == pytest.approx(1.0563898916, abs=1e-10)


@pytest.mark.parametrize(("n", "r"), [(1, 1), (4, 3), (10, 4), (20, 4), (30, 30), (60, 40)])
def test_walk_equals_the_papers_sums_in_exact_fractions(n, r):
    plan, ratio = FixedPlan(units=n, failures=r), Fraction(5, 4)
    assert plan.correct_selection(1.25) == pytest.approx(
        formulas.probability_63(n, r, ratio, inverted=False), rel=1e-13
    )
    assert plan.expected_time(1.25) == pytest.approx(formulas.time_65(n, r, ratio, power=2), rel=1e-13)
    assert plan.expected_time(math.inf) == pytest.approx(formulas.time_66(n, r), rel=1e-13)


@pytest.mark.parametrize("replace", [False, True])
@pytest.mark.parametrize("ratio", [1, 1.02, 1.3, 40, math.inf])
def test_largest_promised_size_against_integration_over_time(replace, ratio):
    plan = FixedPlan(units=1000, failures=500, replace=replace)
    found = [plan.correct_selection(ratio), plan.expected_failures(ratio), plan.expected_time(ratio)]
    assert found == pytest.approx(_race.integrals(1000, 500, 2, replace, ratio), rel=1e-10)


def test_replacement_at_100000_failures_against_a_30_digit_sum():
    r, ratio = 100_000, 1.004
    with mpmath.workdps(30):
        p = mpmath.mpf(ratio) / (1 + mpmath.mpf(ratio))
        wins, losses, correct, failures = p**r, (1 - p) ** r, 0, 0
        for j in range(r):
            correct, failures = correct + wins, failures + (r + j) * (wins + losses)
            wins, losses = wins * (r + j) / (j + 1) * (1 - p), losses * (r + j) / (j + 1) * p
    plan = FixedPlan(units=7, failures=r, replace=True)
    assert plan.correct_selection(ratio) == pytest.approx(float(correct), rel=1e-11)
    assert plan.expected_failures(ratio) == pytest.approx(float(failures), rel=1e-11)
    assert plan.expected_time(ratio) == pytest.approx(float(failures * p / 7), rel=1e-11)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(1.3, 8), st.floats(0.55, 0.98), st.sampled_from([None, 400]), st.integers(2, 4))
def test_required_failures_is_the_smallest_that_is_enough(ratio, confidence, units, processes):
    r = required_failures(ratio=ratio, confidence=confidence, units=units, processes=processes)
    less, enough = (
        FixedPlan(units=units or 1, failures=count, replace=not units, processes=processes).correct_selection(
            ratio
        )
        for count in (r - 1, r)
    )
    assert less < confidence <= enough + 1e-12


def test_an_exact_tie_meets_the_confidence():
    assert required_failures(ratio=3, confidence=0.75) == required_failures(ratio=1.5, confidence=0.6) == 1
    assert required_failures(ratio=2, confidence=0.5) == 0


def test_adjusted_plan_meets_the_specification_exactly():
    plan = AdjustedPlan(ratio=2, confidence=0.8, units=4)
    assert plan.correct_selection(2) == pytest.approx(0.8, abs=1e-14)
    sequential = SequentialPlan(ratio=2, confidence=0.8, units=4)
    found = efficiency(plan, relative_to=sequential, ratio=[1, 2, math.inf])
    assert [plan.weight, *found] == pytest.approx([0.109, 0.365, 0.342, 0.253], abs=5e-4)  # prototype


@pytest.mark.parametrize("processes", [2, 3])
def test_curves_keep_the_shape_of_their_argument(processes):
    plan = FixedPlan(units=5, failures=3, processes=processes)
    assert plan.expected_time(np.full((2, 3), 1.5)).shape == (2, 3)
    assert plan.expected_time([]).shape == (0,)
    assert plan.correct_selection(1) == pytest.approx(1 / processes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: FixedPlan(units=3, failures=4), "failures .* at most 3; got 4"),
        (lambda: FixedPlan(units=2.5, failures=1), "units must be a whole number"),
        (lambda: FixedPlan(units=3, failures=1).expected_time([2, 0.5]), "ratio .* at least 1; got 0.5"),
        (lambda: FixedPlan(units=3, failures=1).expected_time(math.nan), "ratio .* got nan"),
        (lambda: required_failures(ratio=2, confidence=0.8, units=3), "test more units"),
        (lambda: required_failures(ratio=1 + 1e-9, confidence=0.9), "too close to 1"),
        (lambda: required_failures(ratio="2", confidence=0.9), "ratio must be a number"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()

"""An MTBF test's real risk, if lives are Weibull and failed units are replaced."""

import math

import numpy as np
import pytest

from relcore import demonstration
from relcore.requirement.internals import passes_at_shape


@pytest.mark.parametrize(("failures", "units"), [(0, 1), (2, 3), (5, 60), (12, 1), (10**4, 10**6)])
def test_at_a_constant_rate_it_is_the_promised_risk(failures, units):
    plan = demonstration.mtbf_test(
        mtbf=50_000, confidence=0.9, failures=failures, units=units, acceleration=7
    )
    assert passes_at_shape(plan, 1) == pytest.approx(0.1, abs=2e-4)  # Reports show three decimals.


@pytest.mark.parametrize(("shape", "failures", "units"), [(0.5, 2, 3), (0.5, 9, 1), (2, 5, 8), (3, 5, 7)])
def test_against_a_simulation_of_the_test(shape, failures, units):
    plan = demonstration.mtbf_test(mtbf=50_000, confidence=0.9, failures=failures, units=units)
    runs, scale = 40_000, 50_000 / math.gamma(1 + 1 / shape)
    lives = scale * np.random.default_rng(5).weibull(shape, (runs, units, failures + 1))
    passed = np.mean(np.sum(lives.cumsum(axis=2) <= plan.test_time, axis=(1, 2)) <= failures)
    assert passed > 0.01
    assert passes_at_shape(plan, shape) == pytest.approx(
        passed, abs=4 * math.sqrt(passed * (1 - passed) / runs)
    )


def test_a_run_of_too_many_lives_gets_no_figure():
    assert passes_at_shape(demonstration.mtbf_test(mtbf=100, failures=30, units=1), 2) is None

"""Risks of step-stress plans and the joint posterior, each against a second method."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate

from relcore.acceptance import CensoredTest, Gamma, JointPosterior
from relcore.acceptance.internals import boundary
from relcore.acceptance.step_stress import _model
from tests.acceptance import references
from tests.acceptance.references import STEP_STRESS, decision_risk, random_step_stress


def evaluate(lot, *plan):
    return lot.evaluate(**dict(zip(("units", "switch", "end", "threshold"), plan, strict=True)))


@pytest.mark.parametrize(
    ("plan", "risk", "means"),
    [
        ((3, 0.169, 0.238, 2), 27.70397, (2.01300961, 0.21986048, 1.62829715)),
        ((3, 0.162, 0.238, 3), 27.72256, (2.16279795, 0.21252223, 1.91206596)),
        ((4, 0.193, 0.193, 0), 27.83703, (1.64419868, 0.18969566, 0)),
        ((6, 0.1, 0.3, 3), 28.80030, (4.99775840, 0.25279589, 3.98828505)),
    ],
)
def test_reference_plans(plan, risk, means):
    """From a separate prototype, to the digits that it gave."""
    ours = evaluate(STEP_STRESS, *plan)
    assert ours.risk == pytest.approx(risk, abs=6e-6)
    assert (ours.expected_failures, ours.expected_duration, ours.expected_stressed) == pytest.approx(
        means, abs=6e-9
    )


@pytest.mark.parametrize(
    ("seed", "units"), [*enumerate([1, 2, 2, 3, 3, 4, 5, 8]), (11, 20), (12, 20), (17, 20)]
)
def test_risks_match_a_fine_grid(seed, units):
    """The grid ignores the kink, which costs it up to 2e-7 on these problems."""
    random = np.random.default_rng(seed)
    lot, life = random_step_stress(seed)
    switch = life * 10 ** random.uniform(-1.5, 0.3)
    plan = units, switch, switch + life * 10 ** random.uniform(-2, 0), int(random.integers(1, units + 1))
    assert decision_risk(evaluate(lot, *plan)) == pytest.approx(references.tensor_grid(lot, *plan), rel=3e-7)


@pytest.mark.parametrize(
    "plan",
    [
        (5, 0.1, 0.25, 2),
        (2, 0, 0.1, 1),
        (3, 0.2, 0.2, 3),
        (20, 0.05, 0.1, 4),
        (3, 5, 50, 2),
        (100, 0.05, 0.07, 15),
    ],
)
def test_plans_match_a_simulation_of_the_test(plan):
    """Within four standard errors; for the counts and times, of a bound on their deviation."""
    ours = evaluate(STEP_STRESS, *plan)
    check = ours.simulate(150_000 if ours.units < 100 else 40_000, seed=5)
    error = 4 / math.sqrt(check.runs) / 2
    assert ours.risk == pytest.approx(check.risk, abs=4 * check.error)
    assert ours.acceptance == pytest.approx(check.acceptance, abs=error)
    assert ours.expected_failures == pytest.approx(check.expected_failures, abs=error * ours.units)
    assert ours.expected_duration == pytest.approx(check.expected_duration, abs=error * ours.end)


@pytest.mark.parametrize("rejection_cost", [30, 60])
@pytest.mark.parametrize(("units", "threshold"), [(20, 0), (20, 4), (20, 20), (100, 25)])
def test_no_acceleration_is_a_censored_test(units, threshold, rejection_cost):
    """That test is integrated in one dimension, by other code."""
    lot = replace(STEP_STRESS, max_acceleration=1, salvage=0, stress_cost=0, rejection_cost=rejection_cost)
    plain = CensoredTest(
        prior=lot.prior, loss=lot.loss, unit_cost=0.5, time_cost=5, rejection_cost=rejection_cost
    )
    expected, ours = (
        plain.evaluate(units=units, end=0.3, failures=units),
        evaluate(lot, units, 0.1, 0.3, threshold),
    )
    assert ours.risk == pytest.approx(expected.risk, rel=1e-9)
    assert ours.acceptance == pytest.approx(expected.acceptance, abs=1e-7)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(scale):
    lot = replace(
        STEP_STRESS, prior=Gamma(shape=3, rate=scale), loss=(2, 3 * scale, 2 * scale**2), time_cost=5 / scale
    )
    expected = evaluate(STEP_STRESS, 12, 0.1, 0.3, 5).risk
    assert evaluate(lot, 12, 0.1 * scale, 0.3 * scale, 5).risk == pytest.approx(expected, rel=1e-10)


def test_the_joint_density_is_the_prior_times_the_likelihood():
    posterior = JointPosterior(
        prior=Gamma(shape=3, rate=1), max_acceleration=10, failures=(1, 2), total_time=(0.4, 0.1)
    )

    def product(rate, factor):
        return rate**5 * factor**2 * math.exp(-rate * (1.4 + 0.1 * factor))

    total = integrate.dblquad(product, 1, 10, 0, 60, epsrel=1e-10)[0]
    assert posterior.density(2, [4, 11]) == pytest.approx([product(2, 4) / total, 0], rel=1e-8)


@pytest.mark.parametrize("failures", [(0, 2), (1, 1), (1, 2)])
def test_the_drawn_boundary_is_where_the_losses_are_equal(failures):
    """The tables that the risk uses, and the curve that is drawn, come by different routes."""
    first, second = boundary(STEP_STRESS, failures, np.array([0.01, 0.05]))
    tables = _model.tables(STEP_STRESS, 3)
    assert tables.later_needed(tables.row(1, *np.transpose([failures] * 2)), 1 + first) == pytest.approx(
        second, rel=1e-5
    )
    for times in zip(first, second, strict=True):
        posterior = JointPosterior(
            prior=STEP_STRESS.prior, max_acceleration=10, failures=failures, total_time=times
        )
        assert np.dot(STEP_STRESS.loss, posterior._moments(2)) == pytest.approx(30, rel=1e-10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: evaluate(STEP_STRESS, 3, 0.3, 0.2, 1), r"switch \(t1\) must be at most end"),
        (lambda: evaluate(STEP_STRESS, 3, 0.1, 0.2, 4), r"threshold \(m\) must be at most units"),
        (lambda: evaluate(STEP_STRESS, 101, 0.1, 0.2, 4).risk, "units must be at most 100"),
        (lambda: replace(STEP_STRESS, max_acceleration=0.9), "max_acceleration must be .* at least 1"),
        (lambda: replace(STEP_STRESS, salvage=0.5), "salvage must be below unit_cost"),
        (lambda: replace(STEP_STRESS, stress_cost=-1), "stress_cost must be"),
        (lambda: STEP_STRESS.optimize(stress="sometimes"), "stress must be one of"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()

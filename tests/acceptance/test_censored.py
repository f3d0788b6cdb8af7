"""Risks under random, Type-I and hybrid censoring, each against a second method."""

import math
from dataclasses import replace

import numpy as np
import pytest

from relcore.acceptance import Gamma
from tests.acceptance import references
from tests.acceptance.references import CENSORED, decision_risk, random_censored

KINDS = {"random": {"spread": 0.7}, "Type-I": {}, "hybrid": {"failures": 3}}


def test_reference_risks():
    """From a separate prototype, given to five decimals."""
    risks = [CENSORED.evaluate(units=n, end=2, spread=1).risk for n in range(6)]
    assert risks == pytest.approx([50, 47.78239, 46.97309, 46.77725, 46.78303, 46.90603], abs=6e-6)
    example = replace(CENSORED, prior=Gamma(shape=2.5, rate=2))
    assert example.evaluate(units=2, end=2, spread=1).risk == pytest.approx(43.75366, abs=6e-6)
    lot = replace(CENSORED, prior=Gamma(shape=2.5, rate=0.8), loss=(2, 2, 2), rejection_cost=30)
    assert lot.evaluate(units=3, end=0.725).risk == pytest.approx(25.27770, abs=6e-6)
    assert replace(lot, time_cost=0).evaluate(units=4, end=1.3125).risk == pytest.approx(24.84186, abs=6e-6)


@pytest.mark.parametrize("seed", range(24))
def test_small_plans_match_the_alternating_sum(seed):
    """The sum is exact in mpmath. 1e-9 is a thousandth of the promised error."""
    random = np.random.default_rng(seed)
    lot, life = random_censored(seed)
    if seed % 3 == 0:
        shape = 10 ** random.uniform(-1.5, 3)
        lot = replace(lot, prior=Gamma(shape=shape, rate=shape * life))
    n, end = int(random.integers(1, 6)), life * 10 ** random.uniform(-2, 2.5)
    if seed % 4 == 1:  # The hardest case for the Fourier series: a threshold beside a knot.
        end = references.threshold(lot, 1) / n * 1.0001 or end
    spread, stop = end * random.choice([1, random.random(), 1e-3, 1e-8]), int(random.integers(1, n + 1))
    for e, r in (spread, None), (0, None), (0, stop):
        ours = decision_risk(lot.evaluate(units=n, end=end, spread=e, failures=r))
        assert ours == pytest.approx(references.alternating_sum(lot, n, end, e, r), rel=1e-9)


@pytest.mark.parametrize(
    ("units", "end", "stop"), [(100, 30, None), (100, 12, 60), (24, 0.1, 9), (24, 0.1, None)]
)
def test_large_fixed_plans_match_the_alternating_sum(units, end, stop):
    lot = replace(CENSORED, prior=Gamma(shape=3.3, rate=2), rejection_cost=60)
    ours = decision_risk(lot.evaluate(units=units, end=end, failures=stop))
    assert ours == pytest.approx(references.alternating_sum(lot, units, end, 0, stop), rel=1e-10)


@pytest.mark.parametrize(
    ("shape", "first", "last"), [(1, 1, 2), (1, 2, 2), (1, 0, 2), (2, 1, 4), (0.5, 1, 2)]
)
def test_a_hundred_units_match_a_direct_convolution(shape, first, last):
    """The lattice's own error is about 2e-8 at this spacing, and falls 64-fold when that is halved."""
    lot = replace(CENSORED, prior=Gamma(shape=30, rate=20), shape=shape)
    end = last ** (1 / shape)
    plan = lot.evaluate(units=100, end=end, spread=end - first ** (1 / shape))
    assert decision_risk(plan) == pytest.approx(references.lattice(lot, 100, first, last, 32), rel=5e-8)


@pytest.mark.parametrize("shape", [0.2, 0.5, 1.5, 3, 10])
@pytest.mark.parametrize("share", [1, 0.99, 0.4, 1e-3])
def test_one_weibull_unit_matches_quadrature(shape, share):
    """One unit is the roughest case, and a window that starts at 0 makes it singular."""
    lot, end = replace(CENSORED, shape=shape), 2 ** (1 / shape)
    ours = decision_risk(lot.evaluate(units=1, end=end, spread=share * end))
    assert ours == pytest.approx(references.one_unit(lot, end, share * end), rel=1e-8)


@pytest.mark.parametrize("shape", [0.6, 1, 2.5])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_matches_a_simulation_of_the_test(kind, shape):
    """Within four standard errors; for the counts and times, of a bound on their deviation."""
    plan = replace(CENSORED, shape=shape).evaluate(units=5, end=1.2, **KINDS[kind])
    check = plan.simulate(200_000, seed=3)
    error = 4 / math.sqrt(check.runs)
    assert plan.risk == pytest.approx(check.risk, abs=4 * check.error)
    assert plan.acceptance == pytest.approx(check.acceptance, abs=error / 2)
    assert plan.expected_failures == pytest.approx(check.expected_failures, abs=error * 5 / 2)
    assert plan.expected_duration == pytest.approx(check.expected_duration, abs=error * 1.2 / 2)


def test_the_hybrid_duration_has_its_closed_form():
    """The first of n failures is Lomax with scale β / n, so its truncated mean is elementary."""
    plan = CENSORED.evaluate(units=40, end=0.3, failures=1)
    assert plan.expected_duration == pytest.approx(2 / 40 / 2 * (1 - (1 + 40 * 0.3 / 2) ** -2), rel=1e-10)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("shape", [1, 2.5])
@pytest.mark.parametrize("kind", KINDS)
def test_the_unit_of_time_does_not_matter(kind, shape, scale):
    lot, u = replace(CENSORED, shape=shape), scale**shape
    scaled = replace(
        lot, prior=Gamma(shape=3, rate=2 * u), loss=(20, 5 * u, 10 * u**2), time_cost=0.5 / scale
    )
    options = {key: x * scale if key == "spread" else x for key, x in KINDS[kind].items()}
    expected = lot.evaluate(units=30, end=1.2, **KINDS[kind]).risk
    assert scaled.evaluate(units=30, end=1.2 * scale, **options).risk == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("shape", [1, 2])
@pytest.mark.parametrize("kind", KINDS)
def test_the_operating_characteristic_averages_to_the_chance_of_acceptance(kind, shape):
    """The trapezoid rule in log λ converges geometrically, so 1e-7 tests the curve."""
    plan = replace(CENSORED, shape=shape).evaluate(units=5, end=1.2, **KINDS[kind])
    rates = np.exp(np.arange(-7, 3, 0.25))
    chances = plan.acceptance_probability(rates ** (-1 / shape) * math.gamma(1 + 1 / shape))
    assert chances @ (0.25 * 4 * rates**3 * np.exp(-2 * rates)) == pytest.approx(plan.acceptance, abs=1e-7)
    assert (np.diff(chances) < 1e-7).all()
    assert plan.acceptance_probability([1e-30, 1e30]) == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize("loss", [(20, 15), (5, 1, 2, 3), (10, 9, -3, 2), (0, 0, 0, 0, 1)])
def test_any_increasing_polynomial(loss):
    lot = replace(CENSORED, loss=loss)
    assert lot.required_time(range(5)) == pytest.approx(
        [references.threshold(lot, m) for m in range(5)], rel=1e-11
    )
    ours = decision_risk(lot.evaluate(units=3, end=1, spread=0.5))
    assert ours == pytest.approx(references.alternating_sum(lot, 3, 1, 0.5), rel=1e-9)


@pytest.mark.parametrize("cost", [0, 19, 20])
def test_a_cheap_rejection_needs_no_test(cost):
    lot = replace(CENSORED, rejection_cost=cost)
    plan = lot.optimize()
    assert (plan.units, plan.risk, plan.rule) == (0, cost, "Reject without testing.")
    assert lot.evaluate(units=2, end=2, spread=1).risk == pytest.approx(cost + 1 + 0.5 * (2 - 1 / 3))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: CENSORED.evaluate(units=2, end=1, spread=2), r"spread \(ε\) must be at most end"),
        (lambda: CENSORED.optimize(end=1, spread=2), r"spread \(ε\) must be at most end"),
        (lambda: CENSORED.evaluate(units=2, end=1, spread=1, failures=1), "spread must be 0"),
        (lambda: CENSORED.evaluate(units=2, end=1, failures=3), "failures must be .* at most 2"),
        (lambda: CENSORED.evaluate(units=2.5, end=1), "units must be a whole number"),
        (lambda: CENSORED.evaluate(units=2, end=None), "end must be"),
        (lambda: CENSORED.evaluate(units=151, end=1).risk, "units must be at most 150"),
        (lambda: replace(CENSORED, unit_cost=-1), "unit_cost must be .* at least 0.*; got -1"),
        (lambda: replace(CENSORED, time_cost=-1), "time_cost must be"),
        (lambda: replace(CENSORED, rejection_cost=math.nan), "rejection_cost must be"),
        (lambda: replace(CENSORED, loss=(20, -5, 10)), "loss must be a polynomial"),
        (lambda: replace(CENSORED, loss=(1, 1, -3, 1)), "loss must be a polynomial"),
        (lambda: replace(CENSORED, loss=()), "loss must be a list"),
        (lambda: replace(CENSORED, prior=(3, 2)), "prior must be"),
        (lambda: Gamma(shape=0, rate=1), "shape must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()

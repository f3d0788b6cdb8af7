"""Plans, against published ones and against tests that are simulated here."""

import math

import numpy as np
import pytest
from scipy import special, stats

from relcore import life
from relcore.common.errors import InputError
from relcore.life import _guess

VOLTS = {"Volts": {"model": "inverse power", "use": 10, "highest": 60, "exponent": 2}}


@pytest.fixture
def _few_runs(monkeypatch):
    monkeypatch.setattr(_guess, "RUNS", 10)


def test_the_units_are_surpyvals_and_the_real_precision_is_that_of_real_fits():
    plan = life.plan(scale=1000, shape=2, test_time=600, precision=1.5)
    assert plan.units == 30
    assert plan.chance_no_fit == pytest.approx(stats.binom.cdf(2, 30, -math.expm1(-0.36)))
    factors = []
    for lives in 1000 * np.random.default_rng(1).weibull(2, (100, 30)):
        b10 = life.fit({"time": np.minimum(lives, 600), "failed": lives < 600}).life()
        factors.append(math.sqrt(b10.upper(0.95) / b10.lower(0.95)))
    # The standard error of the difference of the two medians is about 0.03.
    assert plan.real_precision == pytest.approx(np.median(factors), abs=0.09)
    assert plan.precision < 1.5 < plan.real_precision
    assert plan.checks[0].status == "ok"
    # A median of 200 has a standard error of about 0.015, and the advice rests on another such median.
    larger = life.plan(scale=1000, shape=2, test_time=600, units=plan.enough_units, seed=2)
    assert larger.real_precision == pytest.approx(1.5, abs=0.04)


@pytest.mark.usefixtures("_few_runs")
def test_units_that_fall_well_short_of_the_precision_are_doubted():
    plan = life.plan(scale=1000, shape=2, units=10, precision=1.3)
    assert (plan.checks[0].status, plan.enough_units > 30) == ("doubt", True)


@pytest.mark.usefixtures("_few_runs")
def test_two_levels_are_surpyvals():
    plan = life.plan(scale=10_000, shape=2, test_time=1000, units=40, confidence=0.95, stress=VOLTS, levels=2)
    assert plan.allocation == (31, 9)
    assert (*plan.stresses, plan.precision) == pytest.approx((24.885, 60, 2.0595), abs=1e-3)


@pytest.mark.usefixtures("_few_runs")
def test_the_adhesive_bond_plan_of_meeker_and_escobar():
    """Their chapter 20, at second hand: about 212 units at 95 °C and 88 at 120 °C."""
    heat = {"Celsius": {"model": "arrhenius", "use": 50, "highest": 120, "activation_energy": 0.726}}
    guess = {"scale": 183 / (-math.log(0.999)) ** 0.6, "shape": 1.667, "test_time": 183, "units": 300}
    two, three = (life.plan(**guess, stress=heat, levels=levels) for levels in (2, 3))
    assert two.allocation == (212, 88)
    assert two.stresses == pytest.approx((95, 120), abs=0.5)
    assert (three.allocation[1], three.units) == (60, 300)
    assert three.precision > two.precision


def test_complete_lognormal_lives_need_the_textbooks_units():
    plan = life.plan(scale=50_000, sigma=0.8, distribution="lognormal", precision=1.02)
    variance = 0.8**2 * (1 + special.ndtri(0.1) ** 2 / 2)
    assert plan.units == math.ceil(variance * (special.ndtri(0.95) / math.log(1.02)) ** 2)
    assert plan.checks[0].status == "ok"


def test_a_test_too_short_to_fit_is_doubted():
    plan = life.plan(scale=50_000, shape=2, test_time=5000, units=60)
    assert plan.real_precision == math.inf
    assert "98% of such tests cannot be fitted" in plan.checks[0].text


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "precision or units"),
        ({"units": 30, "sigma": 1}, "not both"),
        ({"precision": 1}, "above 1"),
        ({"precision": 1.1, "test_time": 1}, "over 1,000,000 units"),
        ({"units": 30, "stress": {"Volts": VOLTS["Volts"] | {"highest": 5}}}, "highest must be"),
        ({"units": 30, "stress": {"Volts": {"model": "arrhenius", "use": 5}}}, "activation_energy"),
    ],
)
def test_a_bad_plan_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        life.plan(scale=1000, shape=2, **given)

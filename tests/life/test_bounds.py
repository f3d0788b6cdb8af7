"""Fits and their r* bounds, against SciPy's laws, Lawless's exact method, and simulation."""

import math
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, special, stats

from relcore import evidence, life
from relcore.logs import LifeData

EIGHT = [3900, 4700, 5400, 5900, 6400, 7000, 7600, 8300]
HEAT = {"Celsius": {"model": "arrhenius", "use": 55}}


def mixed_log(seed, units=40):
    """Survivors, timed failures, inspections and late entries, at three temperatures."""
    random = np.random.default_rng(seed)
    celsius = random.choice([85, 105, 125], units)
    scale = 50_000 * np.exp(0.6 * 11604.518 * (1 / (celsius + 273.15) - 1 / 328.15))
    entry = random.choice([0, 0, 400], units)
    lives = scale * ((entry / scale) ** 2 + random.exponential(size=units)) ** 0.5
    failed = lives < 6000
    seen, found = np.minimum(lives, 6000), failed & (random.uniform(size=units) < 0.5)
    time = np.where(found, np.maximum(seen // 1000 * 1000, entry), seen)
    latest = np.where(found, (seen // 1000 + 1) * 1000, seen)
    return pd.DataFrame(
        {"time": time, "failed": failed, "entry": entry, "latest": latest, "Celsius": celsius}
    )


def unit_logs(log, distribution, log_scale, log_shape, energy):
    """Each unit's log likelihood, from SciPy's laws."""
    time, failed, entry, latest, celsius = log.to_numpy(float).T
    scale = np.exp(log_scale + energy * 11604.518 * (1 / (celsius + 273.15) - 1 / 328.15))
    law, shape = (stats.weibull_min, log_shape) if distribution == "weibull" else (stats.lognorm, -log_shape)
    start, end, before = law.sf([time, latest, entry], math.exp(shape), scale=scale)
    timed = law.pdf(latest, math.exp(shape), scale=scale)
    return np.log(np.where(failed, np.where(latest > time, start - end, timed), start) / before)


def slopes(function, x, step=1e-4):
    return np.array([(function(x + d) - function(x - d)) / (2 * step) for d in step * np.eye(len(x))]).T


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_the_fit_and_its_bound_are_those_of_numerical_derivatives(distribution):
    log = mixed_log(1)
    fit = life.fit(log, distribution, stress=HEAT)
    energy = fit.effects["Celsius"]
    best = np.array([math.log(fit.scale), math.log(fit.shape), energy.value])

    def logs(x):
        return unit_logs(log, distribution, *x)

    def information(x):
        return -slopes(lambda y: slopes(logs, y).sum(axis=0), x)

    scores = slopes(logs, best)
    assert fit.log_likelihood == pytest.approx(logs(best).sum(), abs=1e-6)
    assert scores.sum(axis=0) == pytest.approx(0, abs=1e-3)
    # Severini's r* at the lower bound on the activation energy, in other parameters than the library's.
    low = energy.lower(0.9)
    held = np.append(optimize.minimize(lambda x: -logs([*x, low]).sum(), best[:2]).x, low)
    r = math.sqrt(2 * (logs(best).sum() - logs(held).sum()))
    spanned = scores.T @ np.column_stack([logs(best) - logs(held), slopes(logs, held)[:, :2]])
    u = abs(np.linalg.det(spanned) / np.linalg.det(scores.T @ scores))
    u *= math.sqrt(np.linalg.det(information(best)) / np.linalg.det(information(held)[:2, :2]))
    assert r + math.log(u / r) / r == pytest.approx(special.ndtri(0.9), abs=1e-3)


@pytest.mark.parametrize(
    ("distribution", "value", "lower"), [("weibull", 4313.20, 2980.88), ("lognormal", 4424.19, 3433.19)]
)
def test_eight_units_give_the_figures_of_a_separate_program(distribution, value, lower):
    b10 = life.fit(EIGHT, distribution).life(0.9)
    assert (b10.value, b10.lower(0.9)) == pytest.approx((value, lower), abs=0.006)


def lawless(time, failed, age):
    """The exact conditional confidence that the B10 is above `age` (Lawless, 1978), for a test stopped at a failure."""
    fit = evidence.weibull(LifeData(time=time, failed=failed))
    a, r = fit.shape * np.log(time / fit.scale), failed.sum()
    t = fit.shape * math.log(age / fit.scale)

    def weight(z):
        return math.exp((r - 2) * math.log(z) + z * a[failed].sum() - r * special.logsumexp(a * z))

    def part(z):
        return weight(z) * special.gammainc(
            r, -math.log(0.9) * math.exp(min(special.logsumexp((a - t) * z), 99))
        )

    return integrate.quad(part, 0, 15, epsabs=0)[0] / integrate.quad(weight, 0, 15, epsabs=0)[0]


@pytest.mark.parametrize(("units", "failures"), [(3, 3), (8, 8), (12, 3), (60, 10)])
def test_the_bounds_are_nearly_lawlesss_exact_ones(units, failures):
    lives = np.sort(50_000 * np.random.default_rng(units).weibull(2, units))
    time, failed = np.minimum(lives, lives[failures - 1]), np.arange(units) < failures
    b10 = life.fit({"time": time, "failed": failed}).life(0.9)
    # The goal is a miss in 8% to 13% of tests.
    assert 0.87 < lawless(time, failed, b10.lower(0.9)) < 0.92
    assert 0.08 < lawless(time, failed, b10.upper(0.9)) < 0.13


def test_the_lognormal_bound_is_nearly_the_noncentral_t_one():
    logs, b10 = np.log(EIGHT), life.fit(EIGHT, "lognormal").life(0.9)
    t = (logs.mean() - math.log(b10.lower(0.9))) / logs.std(ddof=1) * math.sqrt(8)
    assert stats.nct.cdf(t, 7, special.ndtri(0.9) * math.sqrt(8)) == pytest.approx(0.9, abs=0.01)


def test_a_test_stopped_at_a_time_misses_one_time_in_ten():
    random, truth, missed = np.random.default_rng(2), (-math.log(0.99)) ** 0.5, []
    for lives in random.weibull(2, (500, 50)):
        with suppress(life.NoFit):
            fit = life.fit({"time": np.minimum(lives, 0.325), "failed": lives < 0.325})
            missed.append(fit.life(0.99).lower(0.9) > truth)
    # Three standard errors are 0.043. Wald's bound misses over 20% of these.
    assert np.mean(missed) == pytest.approx(0.1, abs=0.043)


@pytest.mark.parametrize("seed", range(6))
def test_bounds_widen_with_confidence_and_agree_between_life_and_reliability(seed):
    fit = life.fit(mixed_log(seed, 9), stress=HEAT) if seed % 2 else life.fit(EIGHT[seed : seed + 3])
    b10, levels = fit.life(0.9), [0.5001, 0.55, 0.7, 0.8, 0.9, 0.99]
    ends = [*map(b10.lower, levels[::-1]), b10.value, *map(b10.upper, levels)]
    # Near r = 0 a bound stays at the edge of the estimate, which is found to about this share.
    assert np.all(np.diff(np.log(ends)) > -1e-6)
    assert fit.reliability(b10.lower(0.9)).lower(0.9) == pytest.approx(0.9, abs=1e-5)
    assert fit.reliability(b10.value).value == pytest.approx(0.9)


@pytest.mark.parametrize("factor", [1e-100, 1e100])
def test_the_unit_of_time_does_not_matter(factor):
    assert life.fit(np.array(EIGHT) * factor).life().lower() / factor == pytest.approx(2980.88, abs=0.01)


def test_ages_far_from_the_log_have_bounds_too():
    fit = life.fit(EIGHT)
    assert fit.reliability(1e-30).lower() == fit.reliability(1e-30).upper() == 1
    assert fit.reliability(1e30).lower() == fit.reliability(1e30).upper() == 0


def test_the_parameters_have_bounds():
    sigma = life.fit(EIGHT, "lognormal").parameters["sigma"]
    exact = np.sqrt(8 * np.log(EIGHT).var() / stats.chi2.ppf([0.9, 0.1], 7))
    assert (sigma.lower(), sigma.upper()) == pytest.approx(exact, rel=0.01)
    fit = life.fit(EIGHT)
    assert [x.value for x in fit.parameters.values()] == pytest.approx([fit.shape, fit.scale])

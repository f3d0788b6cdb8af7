"""The points of a probability plot, against textbook ranks, SciPy's estimate and the true life."""

import numpy as np
import pytest
from scipy import stats

from relcore import life
from relcore.life.plots import probability_plot


def test_complete_lives_have_their_median_ranks_and_the_band_is_the_bounds():
    fit = life.fit([3900, 4700, 5400, 5900, 6400, 7000, 7600, 8300])
    (series,) = probability_plot(fit)
    # Benard's formula is within 0.002 of the exact medians.
    assert series.shares == pytest.approx(stats.beta.median(np.arange(1, 9), np.arange(8, 0, -1)), abs=0.002)
    assert series.lower[3] == pytest.approx(fit.life(1 - series.line_shares[3]).lower())
    assert series.line == pytest.approx(stats.weibull_min.ppf(series.line_shares, fit.shape, scale=fit.scale))


def test_survivors_adjust_the_ranks():
    (series,) = probability_plot(life.fit({"time": [10, 20, 30, 40, 50], "failed": [1, 0, 1, 0, 1]}))
    # By Johnson's rule, the ranks are 1, 1 + 5/4 and 2.25 + 3.75/2.
    assert series.shares == pytest.approx((np.array([1, 2.25, 4.125]) - 0.3) / 5.4)


def test_units_tried_once_give_the_shares_found_failed():
    ages, failed = np.repeat([10, 20, 30, 40], 10), np.concatenate([np.arange(10) < n for n in (1, 5, 3, 8)])
    (series,) = probability_plot(
        life.fit({"time": np.where(failed, 0, ages), "failed": failed, "latest": ages})
    )
    # The estimate cannot fall, so it pools the second age with the third.
    assert series.shares == pytest.approx([0.1, 0.4, 0.4, 0.8], abs=1e-5)


@pytest.mark.parametrize("inspected", [False, True])
def test_late_entries_follow_the_true_life(inspected):
    random = np.random.default_rng(1)
    entry = random.choice([0.4, 0.7, 1.0], 8000)
    lives = np.sqrt(entry**2 + random.exponential(size=entry.size))
    failed, time = lives < entry + 0.6, np.minimum(lives, entry + 0.6)
    log = {"time": time, "failed": failed, "entry": entry}
    if inspected:
        time = np.where(failed, entry + (lives - entry) // 0.2 * 0.2, time)
        log |= {"time": time, "latest": time + 0.2 * failed}
    (series,) = probability_plot(life.fit(log))
    assert series.ages.size <= 400
    # About three standard errors.
    assert series.shares == pytest.approx(-np.expm1(-(series.ages**2)), abs=0.035)


def test_each_level_of_stress_has_a_series_and_use_comes_last():
    volts = np.repeat([20, 40, 80], 5)
    lives = 1e6 / volts**2 * np.tile([0.3, 0.6, 0.8, 1.1, 1.5], 3)
    log = {"time": np.minimum(lives, 700), "failed": lives < 700, "Volts": volts}
    plot = probability_plot(life.fit(log, stress={"Volts": {"model": "inverse power", "use": 10}}))
    assert [(x.stresses, x.in_use, x.ages.size) for x in plot] == [
        ((20,), False, 0),
        ((40,), False, 4),
        ((80,), False, 5),
        ((10,), True, 0),
    ]
    assert all(np.all((x.lower < x.line) & (x.line < x.upper)) for x in plot)

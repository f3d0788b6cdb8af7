"""The fits, against SciPy's own, a brute-force likelihood, and simulation."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import optimize, stats

from relcore import evidence
from relcore.evidence.lives import lives_of
from relcore.logs import LifeData, StationLog


def sample(random, units, shape, scale, end, entry=0.0):
    """Units that had reached their entry age, watched until `end`."""
    life = scale * ((entry / scale) ** shape + random.exponential(size=units)) ** (1 / shape)
    return LifeData(time=np.minimum(life, end), failed=life <= end, entry=entry + np.zeros(units))


def log_likelihood(data, shape, scale):
    law = stats.weibull_min(shape, scale=scale)
    ends = law.logpdf(data.time[data.failed]).sum() + law.logsf(data.time[~data.failed]).sum()
    return ends - law.logsf(data.entry).sum()


@pytest.mark.parametrize("shape", [0.4, 1, 3.5])
def test_the_fit_is_scipys(shape):
    data = sample(np.random.default_rng(1), 60, shape, 50_000, 40_000)
    theirs, _, scale = stats.weibull_min.fit(
        stats.CensoredData.right_censored(data.time, ~data.failed), floc=0
    )
    fit = evidence.weibull(data)
    # SciPy's simplex stops at about 1e-4.
    assert (fit.shape, fit.scale) == pytest.approx((theirs, scale), rel=1e-3)


@pytest.mark.parametrize("late", [0, 20_000])
def test_the_likelihood_is_flat_at_the_fit_and_has_fallen_by_half_chi_squared_at_each_bound(late):
    random = np.random.default_rng(2)
    data = sample(random, 60, 2, 50_000, 45_000, random.uniform(0, late, 60))
    fit = evidence.weibull(data)
    top = log_likelihood(data, fit.shape, fit.scale)
    for step in 1.0001, 0.9999:
        assert log_likelihood(data, step * fit.shape, fit.scale) < top
        assert log_likelihood(data, fit.shape, step * fit.scale) < top

    def fall(function, around):
        return top + optimize.minimize_scalar(lambda x: -function(around * math.exp(x)), (-0.1, 0.1)).fun

    falls = [fall(lambda x, k=k: log_likelihood(data, k, x), fit.scale) for k in fit.shape_bounds(0.9)]
    falls += [fall(lambda x, s=s: log_likelihood(data, x, s), fit.shape) for s in fit.scale_bounds(0.9)]
    assert falls == pytest.approx([stats.chi2.ppf(0.9, 1) / 2] * 4, abs=1e-6)


def test_the_bounds_cover_the_truth_as_often_as_they_say():
    random, runs, covered = np.random.default_rng(3), 400, np.zeros(2)
    for _ in range(runs):
        data = sample(random, 60, 2, 50_000, 35_000, random.uniform(0, 10_000, 60))
        low, high = evidence.weibull(data).shape_bounds(0.9)
        covered += low < 2 < high, evidence.observed_life(data, shape=2).lower(0.9) < 50_000
    # Three standard errors of 400 runs are 0.045. The chi-squared bound errs on the safe side.
    assert covered[0] / runs == pytest.approx(0.9, abs=0.045)
    assert 0.9 - 0.045 < covered[1] / runs < 0.98


def test_the_mean_lifes_bounds_are_the_chi_squared_ones():
    seen = evidence.observed_life(LifeData(time=[900, 1500, 2000], failed=[1, 1, 0], entry=[0, 500, 1000]))
    assert (seen.total_time, seen.life, seen.reach) == (2900, 1450, 2000)
    assert seen.lower(0.9) == pytest.approx(2 * 2900 / stats.chi2.ppf(0.9, 6), rel=1e-12)
    assert seen.upper(0.9) == pytest.approx(2 * 2900 / stats.chi2.ppf(0.1, 4), rel=1e-12)


def test_a_station_log_is_its_units_lives():
    log = StationLog(station=list("aaabb"), time=[100, 250, 600, 50, 400], failed=[1, 1, 0, 1, 1])
    lives = LifeData(time=[100, 150, 350, 50, 350, 200], failed=[1, 1, 0, 1, 1, 0])
    assert evidence.weibull(log).shape == pytest.approx(evidence.weibull(lives).shape, rel=1e-9)
    assert evidence.observed_life(log).total_time == 1200


@pytest.mark.parametrize(
    ("time", "failed"),
    [([], []), ([500, 500], [0, 0]), ([500], [1]), ([500, 500, 500], [1, 1, 0]), ([0, 0], [1, 0])],
    ids=["empty", "no failure", "one unit", "all tied at the end", "no time on test"],
)
def test_a_log_that_does_not_fix_the_shape_says_so(time, failed):
    data = LifeData(time=time, failed=failed)
    fit = evidence.weibull(data)
    assert math.isnan(fit.shape)
    assert fit.shape_bounds() == fit.scale_bounds() == (0, math.inf)
    assert "not fixed" in str(fit)
    assert "nan" not in str(evidence.observed_life(data))


def inspected(*rows):
    """Each row is the last age seen working, the age found failed or None, and a count."""
    time, latest, counts = zip(*rows, strict=True)
    failed = np.repeat([end is not None for end in latest], counts)
    latest = np.repeat([end or start for start, end in zip(time, latest, strict=True)], counts)
    return LifeData(time=np.repeat(time, counts), failed=failed, latest=latest)


def test_inspections_count_as_intervals():
    data = inspected((0, 250, 39), (250, 500, 12), (500, 750, 7), (750, 1000, 5), (1000, None, 37))
    spans = np.column_stack([data.time, data.latest])[data.failed]
    censored = stats.CensoredData(interval=spans, right=data.time[~data.failed])
    theirs = stats.weibull_min.fit(censored, 1, floc=0, scale=1000)
    fit = evidence.weibull(data)
    assert (fit.shape, fit.scale) == pytest.approx(theirs[::2], rel=1e-3)
    assert fit.shape == pytest.approx(0.502605, abs=1e-6)


def test_units_that_were_each_tried_once():
    working = zip([2, 4, 6, 8, 10, 12, 13], [None] * 7, [150, 210, 180, 120, 60, 25, 6], strict=True)
    fit = evidence.weibull(inspected(*working, *[(0, age, 1) for age in (11, 13, 14, 15)]))
    # From a separate program, to the figures that it gave.
    assert (fit.shape, *fit.shape_bounds()) == pytest.approx((19.9, 9.1, 40.5), abs=0.05)


@pytest.mark.parametrize(
    "rows",
    [
        [(0, 500, 4), (500, None, 20)],
        [(250, 500, 4), (500, None, 20)],
        [(250, 500, 4)],
        [(0, 250, 4), (1000, None, 20)],
        [(0, 250, 4), (250, 500, 20)],
    ],
    ids=["one inspection", "all at the last", "all at one", "all at the first", "all by the second"],
)
def test_inspections_that_do_not_fix_the_shape(rows):
    assert math.isnan(evidence.weibull(inspected(*rows)).shape)


def test_no_failure_still_bounds_the_life():
    seen = evidence.observed_life(LifeData(time=[1000] * 60, failed=[0] * 60))
    assert (seen.life, seen.upper()) == (math.inf, math.inf)
    assert seen.lower(0.9) == pytest.approx(60_000 / math.log(10))


def test_one_failure_and_ties_give_wide_bounds():
    for time, failed in ([300, 1000, 1000], [1, 0, 0]), ([250, 250, 500, 500, 1000], [1, 1, 1, 1, 0]):
        fit = evidence.weibull(LifeData(time=time, failed=failed))
        low, high = fit.shape_bounds()
        assert low < fit.shape < high
        assert high > 3 * low
        assert fit.scale_bounds()[0] < fit.scale < fit.scale_bounds()[1]


def test_a_million_units():
    fit = evidence.weibull(sample(np.random.default_rng(4), 10**6, 1.5, 50_000, 10_000))
    low, high = fit.shape_bounds(0.999)
    assert 1.45 < low < 1.5 < high < 1.55


@pytest.mark.parametrize("factor", [1e-200, 1e-3, 1e200])
def test_the_unit_of_time_does_not_matter(factor):
    data = sample(np.random.default_rng(5), 20, 8, 1, 1.1)
    scaled = LifeData(time=data.time * factor, failed=data.failed)
    assert evidence.weibull(scaled).shape_bounds() == pytest.approx(evidence.weibull(data).shape_bounds())
    assert evidence.observed_life(scaled, shape=8).life / factor == pytest.approx(
        evidence.observed_life(data, shape=8).life
    )


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"failed": [1, 2]}, "true or false"),
        ({"failed": [1]}, "one length"),
        ({"entry": [0, 9]}, "entry must be at most"),
        ({"latest": [0, 9]}, "latest must be at least"),
    ],
)
def test_a_bad_record_is_refused(columns, words):
    with pytest.raises(ValueError, match=words):
        lives_of(SimpleNamespace(**{"time": [1, 2], "failed": [1, 0]} | columns))

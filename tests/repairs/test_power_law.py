"""The power law against reference values, surpyval, quadrature and simulation; and what it refuses or doubts."""

import numpy as np
import pytest
from scipy import integrate, stats

from relcore.common.errors import InputError
from relcore.evidence.checks import doubt, doubts
from relcore.growth import power_law
from relcore.growth.internals import fit_behind, history
from relcore.growth.repairs._doubts import critical_value
from relcore.logs import LifeData, read_log
from tests.repairs.made_logs import COUNTS, ENDS, WORSENING, counted, fleet

HANDBOOK = np.fromstring(
    "2.6 16.5 16.5 17.0 21.4 29.1 33.3 56.5 63.1 70.6 73.0 77.7 93.9 95.5 98.1 101.1 132.0 142.2 147.7 149.0 167.2 "
    "190.7 193.0 198.7 251.9 282.5 286.1",
    sep=" ",
)
"""MIL-HDBK-189's 27 failures in 300 hours, second-hand."""


def even(n, end, beta=1.0):
    """Failures at the power law's quantiles."""
    return end * ((np.arange(n) + 0.5) / n) ** (1 / beta)


def doubted(result):
    return " ".join(check.text for check in doubts(result.checks))


@pytest.mark.parametrize(
    ("end", "stop", "figures"),
    [(300, None, (0.716339, 15.51096, 10.81702)), (None, True, (0.741540, 14.28959, 10.85166))],
)
def test_the_handbooks_log(end, stop, figures):
    """The figures were computed apart from this library, to the digits shown."""
    fit = power_law(fleet(("A", 0, HANDBOOK, end), ended_at_failure=stop))
    assert (fit.beta, fit.mtbf, fit.lower(0.9)) == pytest.approx(figures, rel=1e-6)
    assert (fit_behind(fit).exact, fit.assumptions, doubted(fit)) == (True, (), "")


@pytest.mark.parametrize("n", [3, 27])
@pytest.mark.parametrize("end", [300, None])
def test_crows_bounds_are_surpyvals(n, end):
    recurrent = pytest.importorskip("surpyval.recurrent")
    times = np.delete(HANDBOOK, 1)[-n:]
    rows = np.append(times, [end] if end else [])
    theirs = recurrent.CrowAMSAA.fit(rows, c=(np.arange(rows.size) >= times.size).astype(int))
    fit = power_law(fleet(("A", 0, times, end), ended_at_failure=end is None))
    for tail in 0.2, 0.01:
        bounds = theirs.mtbf_cb(rows[-1], alpha_ci=2 * tail, method="crow")
        assert (fit.lower(1 - tail), fit.upper(1 - tail)) == pytest.approx(np.ravel(bounds), rel=1e-4)


def test_the_general_bounds_join_the_exact_ones():
    """An instant's late start, or very short periods, take the other road to nearly the same log."""
    exact = power_law(fleet(("A", 0, HANDBOOK, 300)))
    fine = np.linspace(0, 300, 3001)
    for log in fleet(("A", 1e-9, HANDBOOK, 300)), counted(fine[1:], np.histogram(HANDBOOK, fine)[0]):
        fit = power_law(log)
        assert not fit_behind(fit).exact
        assert (fit.lower(), fit.upper()) == pytest.approx((exact.lower(), exact.upper()), rel=0.01)
        assert fit.beta_bounds() == pytest.approx(exact.beta_bounds(), rel=0.02)


def test_a_fleets_bound_by_adaptive_quadrature():
    ends, times = np.array([100.0, 400, 900]), [[10, 60], [35, 150, 390], [5, 220, 700]]
    fit, logs = power_law(fleet(*zip("ABC", [0] * 3, times, ends, strict=True))), np.log(ends / 900)

    def exposure(b):
        return 900 * np.exp(b * logs).sum() / b

    def weight(b):
        information = 1 / b**2 + np.cov(logs, aweights=np.exp(b * logs), ddof=0)
        return (
            np.sqrt(information)
            * np.prod((np.concatenate(times) / 900) ** b * 900 / exposure(b))
            / exposure(b) ** 0.5
        )

    lower = fit.lower(0.9)
    below = integrate.quad(lambda b: weight(b) * stats.gamma.sf(exposure(b) / lower, 9), 0, 9, epsabs=0)[0]
    assert below / integrate.quad(weight, 0, 9, epsabs=0)[0] == pytest.approx(0.1, abs=1e-6)


@pytest.mark.parametrize(
    ("log", "trend"),
    [
        (fleet(("A", 0, WORSENING, None)), "wearing out"),
        (counted(ENDS, COUNTS), "improving"),
        (fleet(("A", 0, even(200, 50_000), 50_000)), "steady"),
        (fleet(("A", 0, even(12, 50_000), 50_000)), "cannot tell"),
        (fleet(("A", 50_000, 50_000 + np.arange(1, 12) ** 2, 51_000)), "improving"),
        # A weak system that was retired early makes the pooled beta small, though neither system changed.
        (fleet(("A", 0, even(30, 100), 100), ("B", 0, even(10, 5000), 5000)), "cannot tell"),
    ],
)
def test_the_trend_in_words(log, trend):
    fit = power_law(log)
    assert fit.trend == trend
    assert fit.lower() < fit.mtbf < fit.upper()
    assert f"Trend: {trend}" in str(fit)


def test_a_target_is_judged_by_the_bounds():
    fit = power_law(fleet(("A", 0, HANDBOOK, 300)))
    actions = [
        fit.decide(mtbf=target).action for target in (10.8, 10.83, fit.upper() - 0.01, fit.upper() + 0.01)
    ]
    assert actions == ["target met", "continue", "continue", "target missed"]
    assert doubted(fit.decide(mtbf=10)) == ""
    later = power_law(fleet(("A", 0, HANDBOOK, 300)), age=900)
    assert "extrapolation" in doubted(later)
    assert "extrapolation" in doubted(later.decide(mtbf=10))


def test_an_unstated_ending_is_the_safe_one_and_is_doubted_only_if_it_matters():
    unstated, by_clock, stopped = (
        power_law(fleet(("A", 0, HANDBOOK, None), ended_at_failure=stop)) for stop in (None, False, True)
    )
    assert unstated.lower() == by_clock.lower() < 10.5 < stopped.lower()
    assert [assumption.holds for assumption in unstated.decide(mtbf=9).assumptions] == [True]
    assert "set to stop at that failure, the decision is “target met”" in doubted(unstated.decide(mtbf=10.5))
    assert by_clock.decide(mtbf=10.5).assumptions == ()


def test_each_system_is_counted_to_its_last_row_unless_it_ran_on():
    systems = ("A", 0, even(10, 300), None), ("B", 0, even(10, 1000), 1000)
    unstated, ran_on = power_law(fleet(*systems), age=1000), power_law(fleet(*systems, replaced=True))
    assert [fit_behind(x).clocks.total_time for x in (unstated, ran_on)] == [1285, 2000]
    assert "If they ran on until 1,000" in doubted(unstated.decide(mtbf=ran_on.lower()))


def test_a_fleet_that_was_read_keeps_that_assumption_until_it_is_stated():
    rows = {"System": ["A"] * 10 + ["B"] * 10, "Cumulative time": [*even(10, 300), *even(10, 1000)]}
    assert "If they ran on until 950" in doubted(power_law(read_log(rows)))
    assert "ran on" not in doubted(power_law(read_log(rows, replaced=False)))


def test_the_oldest_system_does_not_speak_for_a_young_fleet():
    young = [(str(k), 0, even(3, 500, 0.5), 500) for k in range(9)]
    log = fleet(*young, ("old", 0, even(30, 50_000, 0.5), 50_000))
    fit = power_law(log)
    assert fit.decide(mtbf=1500).action == "target met"
    assert "median age of 500, the decision is “target missed”" in doubted(fit.decide(mtbf=1500))
    assert doubted(power_law(log, age=50_000).decide(mtbf=1500)) == ""


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (fleet(("A", 0, [*even(20, 100), *(900 + even(20, 100))], 1000)), "Cramér-von Mises"),
        (fleet(("A", 0, [*even(60, 1000, 0.6), 996, 997, 998, 999], 1000)), "bends upward"),
        (counted([100, 200, 300, 400, 500], [20, 3, 2, 20, 5]), "chi-squared"),
        (fleet(("A", 0, even(4, 90), 90), ("B", 0, even(20, 90), 90), ("C", 0, even(5, 90), 90)), "B had 20"),
    ],
)
def test_a_broken_model_is_doubted(log, words):
    fit = power_law(log)
    assert words in doubted(fit)
    assert words in doubted(fit.decide(mtbf=1))


def test_a_met_target_is_doubted_if_the_latest_stretch_misses_it():
    fit = power_law(fleet(("A", 0, [*even(20, 800, 0.15), 810, 830, 870, 920, 970], 1000)))
    assert fit.decide(mtbf=80).action == "target met"
    assert "reading of 800 there were 5 failures, an average MTBF of 40" in doubted(fit.decide(mtbf=80))


def test_the_latest_stretch_is_whole_periods():
    decision = power_law(counted([1000, 50_000], [20, 45])).decide(mtbf=1800)
    assert "reading of 1,000 there were 45 failures" in doubted(decision)


EARLY = [10, 40, 100, 220, 500, 900, 1500, 2600, 4000, 7000, 12_000]
YOUNG = [(str(k), 0, even(80, 5000, 0.4)[k::40], 5000) for k in range(40)]


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (counted(10_000 * np.arange(1, 6), [12, 1, 0, 0, 4]), "4 failures between the clock readings 40,000"),
        (
            fleet(("A", 0, [*EARLY, 44_000, 47_000, 49_000], 50_000)),
            "3 failures between the clock readings 44,000",
        ),
        (fleet(*YOUNG, ("old", 0, [900, 41_000, 46_000, 49_000], 50_000)), "readings 41,000 and 50,000"),
    ],
)
def test_the_failures_near_now_are_held_against_the_curve(log, words):
    fit = power_law(log)
    assert words in doubted(fit)
    assert words in doubted(power_law(log, age=50_000).decide(mtbf=4000))


def test_so_are_those_near_another_age_that_is_judged():
    fit = power_law(fleet(*YOUNG, ("old", 0, [900, 29_000, 30_500, 31_000], 50_000)), age=30_000)
    for result in fit, fit.decide(mtbf=4000):
        assert "3 failures between the clock readings 29,000 and 31,000" in doubted(result)


def test_with_no_target_an_ending_is_doubted_if_it_moves_the_mtbf():
    def fit(last):
        return power_law(fleet(("A", 0, even(6, last), None), ("B", 0, even(10, 50_000), 50_000)), age=50_000)

    assert "If they ran on until 50,000, the MTBF at 50,000 is about" in doubted(fit(35_000))
    assert doubted(fit(35_000).decide(mtbf=100)) == doubted(fit(53_000)) == ""


def test_the_critical_value_holds_on_other_draws():
    """The limit is about three standard errors of the two simulations."""
    shares = np.sort(np.random.default_rng(2).random((5000, 12)) ** 3)
    fitted = shares ** (11 / -np.log(shares).sum(axis=1, keepdims=True))
    statistic = stats.cramervonmises(fitted, "uniform", axis=1).statistic
    assert np.mean(statistic > critical_value(12, 0.1)) == pytest.approx(0.1, abs=0.02)


def test_extrapolation():
    fit = power_law(fleet(("A", 0, even(40, 1000, 0.5), 1000)))
    forecast, random = fit.forecast(3000), np.random.default_rng(3)
    assert forecast.expected == pytest.approx(40 * (4**fit.beta - 1))
    so_far, beta = random.gamma(40, size=(2, 100_000)) * [[1], [fit.beta / 40]]
    drawn = random.poisson(so_far * (4**beta - 1))
    assert (forecast.low, forecast.high) == pytest.approx(np.quantile(drawn, [0.05, 0.95]), abs=1)
    assert fit_behind(fit).mtbf(1000 + fit.time_to(80)) == pytest.approx(80)
    assert fit.time_to(10) == 0
    assert power_law(fleet(("A", 0, even(8, 1000, 0.8), 1000))).time_to(500) is None


def test_the_history_of_a_fleet_with_a_gap():
    fit = power_law(fleet(("A", 0, [10], 20), ("A", 50, [60], 100), ("B", 0, [30, 70], 80)))
    past = history(fit_behind(fit))
    assert past.age.tolist() == [10, 30, 60, 70, 100]
    assert past.total_time.tolist() == [20, 50, 90, 110, 150]
    assert past.mcf.tolist() == [0.5, 1.5, 2, 2.5, 2.5]
    assert past.fitted_failures[-1] == pytest.approx(past.failures[-1])


def test_the_band_is_lawless_and_nadeaus_for_unlike_systems():
    """With equal ends, their variance is that of the mean of the systems' counts."""
    counts = np.array([1, 2, 14, 3, 20])
    past = history(fit_behind(power_law(fleet(*((str(n), 0, even(n, 100), 100) for n in counts)))), 0.95)
    assert past.mcf_upper[-1] == pytest.approx(8 * np.exp(stats.norm.ppf(0.975) * counts.std() / 5**0.5 / 8))


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (fleet(("A", 0, [], 100)), "at least 3 failures .* no failure"),
        (fleet(("A", 0, [0, 5, 9], 100)), "has 2 failures"),
        (LifeData(time=[5, 9, 30, 44], failed=[1] * 4), "order is lost"),
        (counted([100], [9]), "no power law fits"),
        (counted([100, 200], [9, 0]), "no power law fits"),
        (counted([100, 200], [0, 9]), "no power law fits"),
        (fleet(("A", 0, [7, 7, 7], None)), "no power law fits"),
        ([1, 2, 3], "a record with time and failed"),
    ],
)
def test_refusals_name_the_cause(log, words):
    with pytest.raises(InputError, match=words):
        power_law(log)


def test_the_logs_own_checks_are_kept():
    own = doubt("columns", "A column was not used.")
    fit = power_law(fleet(("A", 0, HANDBOOK, 300), checks=(own,)))
    assert own in fit.checks
    assert own in fit.decide(mtbf=10).checks


def test_odd_fleets_have_ordered_bounds_that_scale_with_the_unit():
    random = np.random.default_rng(4)
    for _ in range(15):
        starts = random.choice([0, 1, 1000], 3)
        ends = starts + 10 ** random.uniform(0, 4, 3)
        times = [random.uniform(*window, random.integers(1, 6)) for window in zip(starts, ends, strict=True)]
        fit, scaled = (
            power_law(fleet(*zip("ABC", starts * unit, [t * unit for t in times], ends * unit, strict=True)))
            for unit in (1, 3600)
        )
        assert fit.lower(0.99) < fit.lower() < fit.mtbf < fit.upper()
        assert scaled.lower() == pytest.approx(3600 * fit.lower(), rel=1e-5)


def test_a_steep_fall_in_a_late_window_forecasts_few_failures():
    fit = power_law(fleet(("A", 50_000, [50_001, 50_020, 50_050], 51_000)))
    assert fit.beta < 0
    assert fit.forecast(50_000).expected < 1


def test_early_faults_and_then_a_steady_rate_are_not_taken_for_growth_that_goes_on():
    """The later rate is one in 1,400 hours, and the power law's lower bound is above that."""
    later = np.linspace(1000, 9400, 7)
    fit = power_law(fleet(("A", 0, [1, 3, 4, 9, 12, 17, *later], 10_000)))
    assert fit.lower(0.9) > 1500
    assert "After the first 6 failures" in doubted(fit.decide(mtbf=1500))
    assert not doubted(power_law(fleet(("A", 0, even(13, 10_000, fit.beta), 10_000))))

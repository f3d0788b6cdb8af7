"""The power law's beta and the test of a steady rate."""

import numpy as np
import pytest
from scipy import optimize, stats

from relcore.evidence.checks import plain_text
from relcore.evidence.clocks import logged_clocks
from relcore.evidence.trend import fitted_beta, trend_check, trend_test
from tests.repairs.made_logs import COUNTS, ENDS, WORSENING, counted, fleet


def test_one_clock_has_the_closed_forms():
    w = np.log(5030 / WORSENING).sum()
    clocks = logged_clocks(fleet(("A", 0, WORSENING, None)))
    assert fitted_beta(clocks) == pytest.approx(30 / w)
    assert trend_test(clocks).p_value == pytest.approx(2 * stats.chi2.cdf(2 * w, 58), rel=1e-9, abs=0)
    later = logged_clocks(fleet(("A", 0, WORSENING, 9000)))
    assert trend_test(later).p_value == pytest.approx(
        2 * stats.chi2.cdf(2 * np.log(9000 / WORSENING).sum(), 60)
    )


def test_a_doubt_says_which_way_and_where_to_go():
    worse, better = trend_check(fleet(("A", 0, WORSENING, None))), trend_check(counted(ENDS, COUNTS))
    assert worse.status == better.status == "doubt"
    assert all(words in plain_text(worse) for words in ("getting worse", "6.57", "overstates"))
    assert all(words in plain_text(better) for words in ("improving", "0.499", "understates"))
    assert "notebook: repairs" in worse.text
    assert "notebook" not in plain_text(worse)


def test_beta_of_windows_maximises_the_likelihood_written_out():
    windows = ("A", 0, [5, 40], 100), ("A", 300, [310, 700], 900), ("B", 50, [60, 75, 400], None)
    times, start, end = (
        np.array([5, 40, 310, 700, 60, 75, 400]),
        np.array([0, 300, 50]),
        np.array([100, 900, 400]),
    )
    found = optimize.minimize_scalar(
        lambda b: -np.log(b * times ** (b - 1) / (end**b - start**b).sum()).sum(), bounds=(0.1, 5)
    )
    assert fitted_beta(logged_clocks(fleet(*windows))) == pytest.approx(found.x, abs=1e-4)


@pytest.mark.parametrize(
    "log",
    [
        fleet(("A", 0, [], 100)),
        fleet(("A", 0, [0, 0, 0], None)),
        fleet(("A", 0, [1, 2], 100)),
        fleet(*((str(k), 0, [k + 1], None) for k in range(9))),
        counted([100], [40]),
        counted([100, 200], [4, 0]),
    ],
)
def test_too_little_is_not_checked(log):
    assert trend_check(log).status == "not checked"


def test_a_narrow_late_window_can_show_improvement():
    check = trend_check(fleet(("A", 50_000, 50_000 + np.arange(1, 12) ** 2, 51_000)))
    assert "improving" in check.text
    assert "beta" not in check.text


def test_steady_logs_are_doubted_one_time_in_twenty():
    """The weak system is retired early, and one log stops at its last failure. The limits are three standard errors."""
    random = np.random.default_rng(1)

    def window(name, start, end, rate, logged=True):
        return (
            name,
            start,
            random.uniform(start, end, random.poisson(rate * (end - start))),
            end if logged else None,
        )

    fleets = [
        fleet(
            window("A", 0, 10, 1),
            window("B", 5, 30, 0.1),
            window("B", 60, 90, 0.1),
            window("C", 0, 50, 0.1, False),
        )
        for _ in range(500)
    ]
    counts = [counted(ENDS, random.poisson(np.diff([0, *ENDS]) / 60)) for _ in range(500)]
    for logs in fleets, counts:
        assert 0.02 < np.mean([trend_check(log).status == "doubt" for log in logs]) < 0.08


def test_systems_that_are_retired_at_a_failure_show_no_false_trend():
    retired = [(str(k), 0, [100 * (k + 0.5) / 30, 100], 100) for k in range(30)]
    assert trend_check(fleet(*retired)).status == "ok"

"""Searches at the sizes of real lots: their short cuts, their floors, their limit of work, and extreme values."""

import math
from dataclasses import replace

import numpy as np
import pytest

from relcore.acceptance import CensoredTest, Gamma, StepStressTest, _screen, _work
from relcore.acceptance._splines import POLISH, SCREEN
from relcore.acceptance.internals import bayes, censored_risks
from relcore.acceptance.step_stress import _model
from relcore.common import progress
from relcore.common.errors import InputError
from tests.acceptance.references import random_step_stress, real_lot

COSTLY = {
    "prior": Gamma(shape=2, rate=80_000),
    "loss": (0, 6e9),
    "unit_cost": 150,
    "time_cost": 4,
    "rejection_cost": 200_000,
}
COSTLY_STRESS = StepStressTest(**COSTLY, max_acceleration=20, stress_cost=10)


def test_the_costly_lot_ends_with_a_proof():
    """The plans are those of the release, which searched every size on its full grid."""
    plan = COSTLY_STRESS.optimize(max_units=100)
    assert (plan.units, plan.switch, plan.capped, plan.cut_short) == (18, 0, False, False)
    assert (plan.end, plan.risk) == pytest.approx((594.1225, 144186.7822), rel=1e-6)
    hybrid = CensoredTest(**COSTLY).optimize(failures="best")
    assert (hybrid.units, hybrid.failures, hybrid.end) == pytest.approx((39, 3, 1546.8666), rel=1e-6)


@pytest.mark.parametrize(("seed", "stress"), [(0, False), (1, False), (2, False), (1, True)])
def test_the_short_cuts_lose_nothing(seed, stress, monkeypatch):
    """Against the same search, made to screen every size that the floors leave, on all of its grid."""
    costs, extra = real_lot(seed)
    lot = StepStressTest(**costs, **extra) if stress else CensoredTest(**costs)
    options = {"max_units": 26} if stress else {"failures": "best", "max_units": 70}
    plan = lot.optimize(**options)
    monkeypatch.setattr(_screen, "SMALL", 1000)
    monkeypatch.setattr(_screen, "TINY", 1000)
    monkeypatch.setattr(_screen, "CURVATURE", 1e6)
    assert plan.units > 12
    assert plan.risk <= replace(lot).optimize(**options).risk * (1 + 3e-9)


@pytest.mark.parametrize(("seed", "risk"), [(30, 18.27729748), (68, 32.106017903), (70, 22.139435366)])
def test_estimates_of_plans_that_cannot_win_hide_no_winner(seed, risk):
    """On these lots the estimate for a long test of few units is far too low. The risks are the last release's."""
    assert random_step_stress(seed)[0].optimize(stress="always").risk == pytest.approx(risk, rel=1e-8)


def test_the_deeper_of_two_dips_in_one_cell_is_found():
    """Each stated plan lies in the deeper dip, and beats the bottom of the one beside it by 3e-5."""
    small = random_step_stress(182)[0]
    assert small.optimize().risk <= small.evaluate(units=6, switch=0.541, end=0.6485, threshold=3).risk
    costs, extra = real_lot(39)
    large = StepStressTest(**costs, **extra)
    stated = large.evaluate(units=24, switch=13.44, end=16.85, threshold=24)
    assert large.optimize(stress="always").risk <= stated.risk


def test_a_given_end_finds_the_best_of_all_sizes():
    """With no time to choose, the risk dips in the units instead."""
    lot = CensoredTest(**COSTLY | {"unit_cost": 20})
    best = min(lot.evaluate(units=n, end=2500).risk for n in range(1, 101))
    assert lot.optimize(end=2500, spread=0).risk == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_quick_risks_match_the_exact_ones(seed):
    """The search decides each count of failures as a whole, and a plan integrates them all."""
    lot = CensoredTest(**real_lot(seed)[0], shape=[1, 2, 0.7][seed])
    end, stops = (0.5 / lot.prior.mean()) ** (1 / lot.shape), [1, 9, 17, 25, 40]
    exact = [lot.evaluate(units=40, end=end, failures=r).risk for r in stops]
    gain = lot.untested_risk - bayes(lot).complete_risks[40]
    for fine, error in (SCREEN, 3e-5 * gain + 1e-5 * lot.untested_risk), (POLISH, 1e-9 * lot.untested_risk):
        quick = censored_risks(lot, 40, np.array([end]), np.zeros(1), np.array(stops), fine)
        assert quick[0] == pytest.approx(exact, abs=error)


@pytest.mark.parametrize("units", [3, 18, 40])
def test_no_plan_beats_the_timed_floor(units):
    """Free stress, raised at once, is what comes nearest to it."""
    lot = replace(COSTLY_STRESS, stress_cost=0)
    floor = units * lot.unit_cost + _model.timed_floor(lot, units, lot.max_acceleration)
    ends = np.geomspace(1e3, 1e5, 8) / units
    assert floor < min(lot.evaluate(units=units, switch=0, end=t, threshold=units).risk for t in ends)
    assert floor > units * lot.unit_cost + bayes(lot).complete_risks[units]


def test_a_search_that_is_cut_short_says_so_and_repeats(monkeypatch):
    heard = []
    monkeypatch.setattr(progress, "report", lambda share, words: heard.append(words))
    plans = []
    for _ in range(2):
        with _work.budget(0.01) as tally:
            plans.append(CensoredTest(**COSTLY).optimize(failures="best"))
        assert tally.spent < 0.02
    assert plans[0].cut_short
    assert plans[0].saving > 0
    assert plans[0] == plans[1]
    assert any(words.startswith("searching") for words in heard)


def extreme_plan(seed):
    random = np.random.default_rng(seed)

    def pick(*values):
        return values[random.integers(len(values))]

    def wild():
        return 10.0 ** pick(-300, -99, -30, -6, 6, 30, 99, 300) if random.random() < 0.15 else pick(0.7, 1.3)

    shape, life, units = pick(0.01, 1, 3, 1e4), wild(), pick(1, 3, 12)
    costs = {
        "prior": Gamma(shape=shape, rate=shape * life),
        "loss": (0.1 * wild(), life * wild(), *[0.1] * pick(0, 0, 3)),
        "unit_cost": 0.02 * wild(),
        "time_cost": 0.1 / life * wild(),
        "rejection_cost": wild(),
    }
    end = life * wild()
    part = end * pick(0, 1e-300, 0.5, 1)
    if seed % 2:
        lot = StepStressTest(**costs, max_acceleration=pick(1, 10, 1000), stress_cost=0.01 * wild())
        if seed % 4 == 1:
            return lot.optimize(max_units=3)
        return lot.evaluate(units=units, switch=part, end=end, threshold=pick(1, units))
    lot = CensoredTest(**costs, shape=pick(1, 0.2, 10))
    if seed % 4:
        return lot.optimize(**pick({}, {"failures": "best"}, {"end": end}, {"spread": end}), max_units=4)
    return lot.evaluate(units=units, end=end, **pick({"spread": part}, {"failures": 1}))


@pytest.mark.filterwarnings("error")
def test_extreme_values_give_a_sound_risk_or_a_refusal():
    results = 0
    for seed in range(100):
        try:
            plan = extreme_plan(seed)
        except InputError:
            continue
        decision, results = plan.costs["acceptance"] + plan.costs["rejection"], results + 1
        assert math.isfinite(plan.risk), seed
        assert bayes(plan.test).complete_risks[plan.units] <= decision * (1 + 1e-6), seed
        assert decision <= plan.test.untested_risk * (1 + 1e-6), seed
    assert results > 50

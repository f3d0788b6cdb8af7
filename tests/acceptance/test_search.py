"""Best plans, against reference optima and brute-force grids."""

from dataclasses import replace

import numpy as np
import pytest

from relcore.acceptance import CensoredTest, Gamma
from relcore.acceptance._splines import SIFT
from relcore.acceptance.internals import bayes, censored_risks, stress_risks
from tests.acceptance.references import CENSORED, STEP_STRESS, random_censored, random_step_stress

SLACK = 1 + 3e-9
"""The search calls risks within 1e-9 a tie."""
STEP_SEEDS = 0, 1, 3, 4, 6, 8, 10, 18, 33, 36
KINDS = "never", "always", "adaptive"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"end": 2, "spread": 1}, (3, 2, 1, 46.7773)),
        ({"spread": 1}, (3, 1.997, 1, 46.7772)),
        ({"end": 2}, (4, 2, 0.29, 46.7209)),
        ({}, (3, 1.465, 0, 46.5916)),
    ],
)
def test_the_four_schemes(given, expected):
    """From a separate prototype, to the digits that it gave."""
    plan = CENSORED.optimize(**given)
    assert (plan.units, plan.end, plan.spread) == pytest.approx(expected[:3], abs=6e-3)
    assert plan.risk == pytest.approx(expected[3], abs=6e-5)
    assert not plan.capped


def test_the_three_step_stress_plans():
    """From a separate prototype, whose times have three decimals."""
    expected = (4, 0.193, 0.193, 0), (3, 0.162, 0.238, 3), (3, 0.169, 0.238, 2), (1, 0, 0.0786, 1)
    plans = [
        *(STEP_STRESS.optimize(stress=kind) for kind in KINDS),
        replace(STEP_STRESS, time_cost=10).optimize(),
    ]
    for plan, values in zip(plans, expected, strict=True):
        assert (plan.units, plan.switch, plan.end, plan.threshold) == pytest.approx(values, abs=6e-4)
    assert plans[-1].switch == 0
    assert plans[-1].risk == pytest.approx(28.2684, abs=6e-5)


def best_on_grid(lot, sizes, ends, spreads, hybrid=False):
    """Each size's best grid point is found at low precision, and then evaluated in full."""
    risks = [lot.untested_risk]
    for n in sizes:
        stops = np.arange(1, n + 1) if hybrid else np.array([n + 1])
        rough = censored_risks(lot, n, ends, spreads, stops, SIFT)
        i, j = np.unravel_index(rough.argmin(), rough.shape)
        risks.append(
            lot.evaluate(units=n, end=ends[i], spread=spreads[i], failures=stops[j] if hybrid else None).risk
        )
    return min(risks)


@pytest.mark.parametrize("seed", [0, 1, 6, 8, 12, 18, 19, 20, 91, 95])
def test_no_censored_grid_does_better(seed):
    lot, life = random_censored(seed, shape=[1, 1, 1, 2.5, 0.6][seed % 5])
    times, shares = life * np.geomspace(1e-2, 20, 240), np.linspace(0, 1, 50)
    both = np.repeat(times[::12], 3)
    for given, ends, spreads in (
        ({}, times, 0 * times),
        ({}, both, both * np.tile([0.1, 0.5, 1], 20)),
        ({"spread": 0.4 * life}, 0.4 * life + times[::4], np.full(60, 0.4 * life)),
        ({"end": life}, np.full(50, life), life * shares),
        ({"failures": "best"}, times[::2], 0 * times[::2]),
    ):
        plan = lot.optimize(**given)
        sizes = range(max(plan.units - 3, 1), plan.units + 4)
        assert plan.risk <= SLACK * best_on_grid(lot, sizes, ends, spreads, "failures" in given)


@pytest.mark.parametrize("seed", [1, 4, 13])
def test_the_deepest_of_many_dips_is_found(seed):
    """With cheap units and dear time, the risk dips at each failure that can be accepted."""
    lot, life = random_censored(seed)
    money = bayes(lot).prior_loss
    lot = replace(lot, unit_cost=1e-3 * money, time_cost=0.2 * money / life, rejection_cost=money)
    plan = lot.optimize()
    ends = plan.end * np.linspace(0.5, 2, 300)
    assert plan.units > 15
    assert plan.risk <= SLACK * best_on_grid(lot, range(plan.units - 6, plan.units + 7), ends, 0 * ends)


def test_a_narrow_first_dip_is_found():
    """With dear time, the best plan of three units lies between grid points that are worse than the best of four."""
    lot, life = random_step_stress(212)
    inside = lot.evaluate(units=3, switch=0, end=0.055 * life, threshold=3)
    assert lot.optimize(stress="always", max_units=10).risk <= inside.risk


def test_no_step_stress_grid_does_better():
    found = []
    for seed in STEP_SEEDS:
        lot, life = random_step_stress(seed)
        plans = {kind: lot.optimize(stress=kind) for kind in KINDS}
        axes = (life * np.append(0, np.geomspace(low, high, 32)) for low, high in ((1e-2, 10), (3e-3, 3)))
        times = np.reshape(np.meshgrid(*axes), (2, -1)).T
        assert all(plan.risk <= lot.untested_risk for plan in plans.values())
        for n in range(1, max(plan.units for plan in plans.values()) + 3):
            rough = stress_risks(lot, n, times, np.arange(n + 1), SIFT)
            for m, i in enumerate(rough.argmin(axis=0)):
                risk = lot.evaluate(units=n, switch=times[i, 0], end=times[i].sum(), threshold=m).risk
                for kind in "adaptive", {0: "never", n: "always"}.get(m, "adaptive"):
                    assert plans[kind].risk <= SLACK * risk, (seed, kind, n, m)
        found.append(plans["adaptive"])
    assert any(plan.units == 0 for plan in found)
    assert any(plan.units and plan.switch == 0 for plan in found)
    assert any(0 < plan.switch < plan.end for plan in found)


@pytest.mark.parametrize("seed", range(6))
def test_no_plan_beats_the_floor_that_ends_the_search(seed):
    lot, life = random_step_stress(seed)
    for n in 1, 4, 9:
        plan = lot.evaluate(units=n, switch=0.5 * life, end=3 * life, threshold=(n + 1) // 2)
        assert plan.risk >= n * (lot.unit_cost - lot.salvage) + bayes(lot).complete_risks[n]
        complete = lot.evaluate(units=n, switch=1e6 * life, end=1e6 * life, threshold=0).costs
        assert complete["acceptance"] + complete["rejection"] == pytest.approx(
            bayes(lot).complete_risks[n], rel=1e-8
        )


@pytest.mark.parametrize("rate", [1e-6, 1e-12])
def test_a_floor_keeps_its_digits_under_a_vague_prior(rate):
    """One life exceeds z with the chance (1 + z / rate)^−shape, which is far from 0 though the ratio is vast."""
    lot = CensoredTest(
        prior=Gamma(shape=0.01, rate=rate), loss=[0, 6e9], rejection_cost=2e5, unit_cost=1, time_cost=1
    )
    share = rate / (6e9 * 1.01 / 2e5)
    by_formula = 2e5 * (1 - share**0.01) + 6e9 * 0.01 / rate * share**1.01
    assert bayes(lot).complete_risks[1] == pytest.approx(by_formula, rel=1e-10)


def test_the_best_plan_follows_the_unit_of_time():
    """Reports are compared across machines to 1e-6, so rounding must move an optimum by far less."""
    k = 1e7
    scaled = replace(
        STEP_STRESS, prior=Gamma(shape=3, rate=k), loss=(2, 3 * k, 2 * k**2), time_cost=5 / k
    ).optimize()
    plan = STEP_STRESS.optimize()
    assert (scaled.switch / k, scaled.end / k) == pytest.approx((plan.switch, plan.end), rel=1e-8)


def test_a_limit_on_units_is_reported():
    cheap = replace(CENSORED, unit_cost=0.01)
    assert (cheap.optimize(max_units=5).units, cheap.optimize(max_units=5).capped) == (5, True)
    assert STEP_STRESS.optimize(max_units=2).capped


def test_given_units_are_kept():
    plan = CENSORED.optimize(units=8)
    assert plan.units == 8
    assert plan.risk <= min(CENSORED.evaluate(units=8, end=t).risk for t in np.linspace(0, 4, 41))
    assert STEP_STRESS.optimize(units=6).units == 6
    assert replace(CENSORED, time_cost=1000).optimize(units=2).end == 0


def test_free_time_ends_when_nothing_more_can_be_learnt():
    lot = replace(CENSORED, time_cost=0)
    plan = lot.optimize()
    assert plan.end == lot.required_time(plan.units)
    assert plan.risk == pytest.approx(lot.evaluate(units=plan.units, end=100).risk, rel=1e-12)

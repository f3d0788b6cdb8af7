"""The fixed plans, against published values, exact fractions, quadrature and surpyval."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, stats

from relcore.common.errors import InputError
from relcore.demonstration import mtbf_test, pass_fail_plan, success_run

AT_100 = {"reliability": 0.9, "mission_time": 100}


def at_most(failures, units, reliability):
    r = Fraction(str(reliability))
    return sum(math.comb(units, k) * (1 - r) ** k * r ** (units - k) for k in range(failures + 1))


@pytest.mark.parametrize(
    ("arguments", "units"),
    [
        ({"reliability": 0.9}, 22),
        ({"reliability": 0.95, "confidence": 0.95}, 59),
        # ReliaSoft's worked examples.
        (AT_100 | {"test_time": 150, "shape": 2}, 10),
        (AT_100 | {"test_time": 150, "shape": 3}, 7),
        ({"reliability": 0.9, "confidence": 0.8, "failures": 1, "prior": (127.0794, 20.40153)}, 103),
        # From separate prototype code; and the same wear, ten times as fast.
        (AT_100 | {"confidence": 0.95, "test_time": 48, "shape": 1.5}, 86),
        (AT_100 | {"confidence": 0.95, "test_time": 4.8, "shape": 1.5, "acceleration": 10}, 86),
        # A risk that equals its limit: 0.1 cubed.
        ({"reliability": 0.1, "confidence": 0.999}, 3),
    ],
)
def test_known_sample_sizes(arguments, units):
    assert success_run(**arguments).units == units


def test_known_times():
    assert success_run(**AT_100, confidence=0.95, shape=1.5, units=20).test_time == pytest.approx(
        126.43, abs=0.005
    )
    # ReliaSoft: 85% at 500 hours, with two failures.
    assert round(mtbf_test(mtbf=-500 / math.log(0.85), failures=2).total_time) == 16374
    # NIST's e-Handbook, 8.4.6.
    decision = mtbf_test(mtbf=500, failures=2, prior=(2, 1400)).decide(failures=2, time=1909)
    assert (round(decision.lower(0.9)), round(decision.lower(0.8))) == (495, 600)


def test_sample_sizes_are_the_least_in_exact_fractions():
    draw = random.Random(1)
    for _ in range(40):
        r, c, failures = draw.randint(50, 97) / 100, draw.randint(50, 99) / 100, draw.randint(0, 6)
        plan = success_run(reliability=r, confidence=c, failures=failures)
        assert at_most(failures, plan.units, r) <= 1 - Fraction(str(c)) < at_most(failures, plan.units - 1, r)
        assert plan.acceptance_probability(0.99) == pytest.approx(float(at_most(failures, plan.units, 0.99)))
        assert plan.acceptance_probability(plan.level_to_pass(0.8)) == pytest.approx(0.8)


def test_a_simulated_weibull_test_passes_as_often_as_stated():
    plan = success_run(reliability=0.9, mission_time=50_000, units=12, failures=2, shape=2.5, acceleration=8)
    scale = 50_000 / (-math.log(0.9)) ** (1 / 2.5) / 8
    lives = scale * np.random.default_rng(1).weibull(2.5, (100_000, 12))
    # Four standard errors.
    assert ((lives <= plan.test_time).sum(1) <= 2).mean() == pytest.approx(0.1, abs=0.004)


def test_two_risk_plans_are_the_smallest_of_all():
    for minimum, goal, consumer, producer in (
        (0.9, 0.95, 0.1, 0.1),
        (0.5, 0.7, 0.05, 0.2),
        (0.8, 0.99, 0.2, 0.01),
    ):
        n, c = np.mgrid[1:300, 0:100]
        meets = (stats.binom.cdf(c, n, 1 - minimum) <= consumer) & (
            stats.binom.sf(c, n, 1 - goal) <= producer
        )
        plan = pass_fail_plan(minimum=minimum, goal=goal, consumer_risk=consumer, producer_risk=producer)
        assert (plan.units, plan.failures) == (n[meets][0], c[meets][0])
        assert plan.risks().consumer == pytest.approx(float(at_most(plan.failures, plan.units, minimum)))
        assert plan.expected_units(goal) == plan.units


@pytest.mark.parametrize(
    ("prior", "failures", "shape", "units"),
    [((20, 1), 1, 2, 8), ((0.5, 0.5), 3, 1, 5), ((300, 25), 2, 0.7, 400), ((5, 0.02), 1, 3, 2)],
)
def test_a_beta_prior_with_other_wear_agrees_with_quadrature(prior, failures, shape, units):
    plan = success_run(**AT_100, prior=prior, failures=failures, shape=shape, units=units, confidence=0.99)
    wear, (a, b) = (plan.test_time / 100) ** shape, prior

    def mass(weight, low):
        """Of the prior times `weight`, above the reliability `low`. QUADPACK takes a pole at 1 as a weight."""
        pole = min(b - 1, 0)

        def rest(r):
            return r ** (a - 1) * (1 - r) ** (b - 1 - pole) * weight(r**wear) if r else 0

        return integrate.quad(rest, low, 1, weight="alg", wvar=(0, pole), epsabs=0, epsrel=1e-9, limit=200)[0]

    def worst(s):
        return s ** (units - failures) * (1 - s) ** failures

    def passes(s):
        return sum(math.comb(units, k) * (1 - s) ** k * s ** (units - k) for k in range(failures + 1))

    assert mass(worst, 0.9) / mass(worst, 0) == pytest.approx(0.99, rel=1e-7)
    assert plan.acceptance_probability() == pytest.approx(mass(passes, 0) / mass(lambda s: 1, 0), rel=1e-7)


def test_the_chance_of_passing_under_a_prior():
    plan = success_run(reliability=0.95, failures=2, prior=(30, 1.5))
    assert plan.units < success_run(reliability=0.95, failures=2).units
    assert plan.acceptance_probability() == pytest.approx(
        stats.betabinom.cdf(2, plan.units, 1.5, 30), rel=1e-9
    )
    plan = mtbf_test(mtbf=500, failures=2, prior=(2, 1400), acceleration=3)
    expected = stats.nbinom.cdf(2, 2, 1400 / (1400 + 3 * plan.total_time))
    assert plan.acceptance_probability() == pytest.approx(expected, rel=1e-9)


def test_a_prior_that_suffices_needs_no_test_and_the_log_is_still_judged():
    for plan in success_run(reliability=0.9, prior=(100, 1)), success_run(**AT_100, prior=(100, 1), units=5):
        assert plan.units * (plan.test_time if plan.mission_time else 1) == 0
        assert plan.decide(units=30, failures=12).action == "reject"
    assert mtbf_test(mtbf=100, prior=(2, 1400)).total_time == 0


@pytest.mark.parametrize(
    "plan",
    [success_run(**AT_100, shape=1.5, failures=2), mtbf_test(mtbf=900, failures=1)],
    ids=["B10", "MTBF"],
)
def test_the_cheapest_choice_is_the_cheapest_of_the_trade(plan):
    costs = {"unit_cost": 40, "time_cost": 9}
    every = plan.trade(units=range(1, 200), failures=[plan.failures])
    assert plan.cheapest(**costs) == min(every, key=lambda other: other.cost(**costs))
    assert [other.failures for other in plan.trade()] == [0, 1, 2, 3]


def test_plans_reach_ten_million_units():
    plan = success_run(reliability=1 - 2.4e-7)
    assert plan.units == math.ceil(math.log(0.1) / math.log(1 - 2.4e-7)) > 9.5e6


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        (success_run, {"reliability": 1 - 2e-7}, "reliability 0.9999998, confidence 0.9 .*10,000,000 units"),
        (success_run, AT_100 | {"units": 5, "test_time": 9}, "units or test_time"),
        (success_run, AT_100 | {"units": 2, "failures": 2}, "units 2 and failures 2"),
        (success_run, {"reliability": 0.9, "test_time": 9}, "test_time needs mission_time"),
        (success_run, {"reliability": 95}, "reliability must be"),
        (success_run, {"reliability": 0.9, "prior": 3}, "prior must be a pair"),
        (mtbf_test, {"mtbf": 5, "fit": 5}, "one of mtbf and fit"),
        (mtbf_test, {"fit": 1, "test_time": 10}, "test_time 10, .*10,000,000 units"),
        (pass_fail_plan, {"minimum": 0.9, "goal": 0.8}, "below the goal"),
        (pass_fail_plan, {"minimum": 0.999999, "goal": 0.9999991}, "goal 0.9999991.*10,000,000 units"),
        (pass_fail_plan, {"minimum": 0.9, "goal": 0.905, "sequential": True}, "1,000 failures"),
        (pass_fail_plan, {"minimum": 0.9, "goal": 0.91, "mission_time": 1, "units": 9}, "more units"),
    ],
)
def test_refusals_name_their_cause(call, arguments, message):
    with pytest.raises(InputError, match=message):
        call(**arguments)


def test_agreement_with_surpyval():
    theirs = pytest.importorskip("surpyval.test_planning")
    draw, close = random.Random(2), {"rel": 1e-9}
    for _ in range(25):
        r, alpha, c = 1 - 10 ** draw.uniform(-4, -0.5), draw.uniform(0.01, 0.4), draw.randint(0, 8)
        k, multiple, n = draw.uniform(0.5, 4), draw.uniform(0.5, 3), draw.randint(9, 5000)
        ours = {"reliability": r, "confidence": 1 - alpha, "failures": c, "mission_time": 70, "shape": k}
        long, risk = {"test_multiple": multiple, "shape": k}, {"alpha_ci": alpha}
        plan, good = success_run(**ours, test_time=70 * multiple), 1 - (1 - r) / 3
        assert plan.units == theirs.demonstration_sample_size(r, c, **risk, **long)
        passes = theirs.demonstration_pass_probability(good, plan.units, c, **long)
        assert plan.acceptance_probability(good) == pytest.approx(passes, **close)
        shown = theirs.demonstrated_reliability(n, c, **risk, **long)
        assert plan.decide(units=n, failures=c).demonstrated == pytest.approx(shown, **close)
        time = theirs.demonstration_test_time(r, n, c, mission_time=70, shape=k, **risk)
        assert success_run(**ours, units=n).test_time == pytest.approx(time, **close)

        test = mtbf_test(mtbf=n, confidence=1 - alpha, failures=c)
        assert test.total_time == pytest.approx(theirs.mtbf_test_time(n, c, **risk), **close)
        passes = theirs.mtbf_pass_probability(2 * n, test.total_time, c)
        assert test.acceptance_probability(2 * n) == pytest.approx(passes, **close)
        shown = theirs.demonstrated_mtbf(777, c, **risk)
        assert test.decide(time=777, failures=c).demonstrated == pytest.approx(shown, **close)

        both = {"minimum": r, "goal": good, "consumer_risk": alpha, "producer_risk": 0.1}
        plan, other = pass_fail_plan(**both), theirs.demonstration_plan(r, good, producer_risk=0.1, **risk)
        assert (plan.units, plan.failures) == (other.n, other.failures)
        assert plan.risks().producer == pytest.approx(other.producer_risk, **close)
        plan = pass_fail_plan(**both, mission_time=1, shape=k, units=n + 30)
        other = theirs.demonstration_plan(r, good, producer_risk=0.1, n=n + 30, shape=k, **risk)
        assert (plan.test_time, plan.failures) == pytest.approx(
            (other.test_multiple, other.failures), **close
        )

"""The plan that stops early, against a prototype's values, a plain grid, simulation and the other plans."""

from dataclasses import replace

import numpy as np
import pytest

from relcore import logs
from relcore.acceptance import CensoredTest, Gamma


def lot(prior, loss, unit_cost, time_cost, rejection_cost):
    costs = {"unit_cost": unit_cost, "time_cost": time_cost, "rejection_cost": rejection_cost}
    return CensoredTest(prior=Gamma(shape=prior[0], rate=prior[1]), loss=loss, **costs)


PAPER = lot((3, 2), (20, 5, 10), 0.5, 0.5, 50)
SUPPLIES = lot((2, 8000), (2000, 1.2e8), 120, 1.5, 36000)
COSTLY = lot((2, 80000), (0, 6e9), 150, 4, 200000)


def random_lots(count, seed):
    """Rejection costs about what the prior expects of accepting, so that most are worth a test."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        shape, life = 10 ** random.uniform(-1, 1.3), 10 ** random.uniform(-3, 6)
        loss = [random.random() * life**k for k in range(random.integers(2, 5))]
        money = lot((shape, shape * life), loss, 0, 0, 1e90).untested_risk - loss[0]
        costs = money * 10 ** random.uniform(-3, -1.5), money / life * 10 ** random.uniform(-3, -0.5)
        yield lot((shape, shape * life), loss, *costs, loss[0] + money * random.uniform(0.6, 1.3))


def on_a_grid(test, units, step):
    """The same problem with no theory of where to stop: every point of a grid in log(β + z) may stop or go on.

    The error falls as the square of `step`. Each count of failures is solved within 300 of hazard of its break-even.
    """
    alpha, beta = test.prior.shape, test.prior.rate
    even = np.log1p(test.required_time(np.arange(units + 1)) / beta)
    u = np.arange(0, even[-1] + 2 * step, step)
    value, solved = np.zeros(u.size), slice(0, 0)

    def stopping(a, b):
        loss = sum(c * np.prod(a + np.arange(k)) / b**k for k, c in enumerate(test.loss))
        return np.minimum(loss, test.rejection_cost)

    for m in reversed(range(units)):
        a = alpha + m
        rows = slice(*np.searchsorted(u, [even[m] - 300 / a, even[m] + 300 / a]))
        b, decay = beta * np.exp(u[rows]), np.exp(-a * (u[rows] - even[m]))
        index = np.arange(rows.start, rows.stop)
        after = np.where((index >= solved.start) & (index < solved.stop), value[rows], stopping(a + 1, b))
        flow, x = after + test.time_cost / (units - m) * b / a, a * step
        far = (-np.expm1(-x) - x * np.exp(-x)) / x  # The flow is taken as linear over each step.
        pieces = decay[:-1] * ((-np.expm1(-x) - far) * flow[:-1] + far * flow[1:])
        tail = np.append(np.cumsum(pieces[::-1])[::-1], 0)
        value[rows] = (tail + np.minimum.accumulate((decay * stopping(a, b) - tail)[::-1])[::-1]) / decay
        solved = rows
    return units * test.unit_cost + value[0]


@pytest.mark.parametrize(
    ("test", "units", "risk", "digit"),
    [(PAPER, 4, 46.160216, 1e-6), (SUPPLIES, 11, 29608.183, 1e-3), (COSTLY, 41, 146677.3, 0.1)],
)
def test_the_best_plans_of_a_separate_prototype(test, units, risk, digit):
    plan = test.stop_early()
    assert (plan.units, plan.risk, plan.capped) == (units, pytest.approx(risk, abs=digit / 2), False)


def test_a_grid_that_may_stop_anywhere_does_no_better():
    tests = [*random_lots(12, seed=1), replace(PAPER, time_cost=0)]
    plans = [test.stop_early(units) for test, units in zip(tests, range(3, 40, 3), strict=True)]
    assert sum(plan.end > 0 for plan in plans) >= 10
    for plan in plans:
        assert plan.risk == pytest.approx(on_a_grid(plan.test, plan.units, 2e-4), rel=1e-7)


def test_a_thousand_units():
    test = replace(COSTLY, unit_cost=1, time_cost=1)
    plan = test.stop_early(1000)
    assert plan.accept_times.size > 500
    assert plan.risk == pytest.approx(on_a_grid(test, 1000, 1e-4), rel=1e-6)
    run = plan.simulate(4000)
    assert abs(run.risk - plan.risk) < 4 * run.error


@pytest.mark.parametrize("test", [PAPER, SUPPLIES, COSTLY])
def test_simulating_the_test_confirms_every_figure(test):
    """The duration and the failures have a deviation of about their mean, so 2% is four standard errors."""
    plan = test.stop_early()
    run = plan.simulate(60_000)
    assert abs(run.risk - plan.risk) < 4 * run.error
    assert run.acceptance == pytest.approx(plan.acceptance, abs=4 * 0.5 / 60_000**0.5)
    assert run.expected_duration == pytest.approx(plan.expected_duration, rel=0.02)
    assert run.expected_failures == pytest.approx(plan.expected_failures, rel=0.02)


def test_the_chance_of_accepting_a_known_life_and_the_longest_duration():
    plan, lives = SUPPLIES.stop_early(), np.array([1500, 3500, 9000])
    for life, chance in zip(lives, plan.acceptance_probability(lives), strict=True):
        run = plan._run(np.full(40_000, 1 / life), np.random.default_rng(2))
        assert run.accepted.mean() == pytest.approx(chance, abs=4 * 0.5 / 200)
        assert run.duration.max() <= plan.end
    assert plan.acceptance_probability([1e-300, 1e300]) == pytest.approx([0, 1], abs=1e-12)
    # Each failure comes just after its limit.
    totals = np.append(plan.reject_times[1:] + 1e-6, plan.accept_times[-1] + 1e-6)
    clock = np.cumsum(np.diff(totals, prepend=0) / (plan.units - np.arange(totals.size)))
    running = plan.units - clock.size + 1
    decision = plan.decide(log(clock[:-1], [clock[-1]] * running))
    assert (decision.action, clock[-1]) == ("accept", pytest.approx(plan.end))
    assert all(check.status != "doubt" for check in decision.checks if check.name == "later")


def test_the_size_is_the_best_of_all_and_no_other_plan_is_better():
    for test in random_lots(10, seed=2):
        best = test.stop_early(max_units=25)
        assert best.risk == pytest.approx(min(test.stop_early(units).risk for units in range(26)), rel=1e-12)
        units = min(max(best.units, 2), 6)
        others = test.optimize(units=units), test.optimize(units=units, failures="best")
        assert test.stop_early(units).risk <= min(other.risk for other in others) * (1 + 1e-9)


def log(failures, survivors):
    return logs.LifeData(
        time=[*failures, *survivors], failed=[True] * len(failures) + [False] * len(survivors)
    )


def test_a_running_test_is_told_how_long_to_go_on():
    plan = COSTLY.stop_early()
    going = plan.decide(log([640], [900] * 40))
    assert going.action == "continue"
    for share, action in (0.999, "continue"), (1.001, "accept"):
        assert plan.decide(log([640], [900 + share * going.remaining] * 40)).action == action
    assert plan.decide(log([10, 20, 30, 40], [40] * 37)).action == "reject"


def test_a_test_that_ran_on_is_judged_whole_and_doubted():
    decision = COSTLY.stop_early().decide(log(np.linspace(900, 1000, 8), [1000] * 33))
    (later,) = [check for check in decision.checks if check.name == "later"]
    assert (decision.action, decision.failures, later.status) == ("reject", 8, "doubt")
    assert "“accept”" in later.text


@pytest.mark.parametrize(("cost", "action"), [(20, "Reject"), (21, "Reject"), (1e4, "Accept")])
def test_where_no_test_pays(cost, action):
    plan = replace(PAPER, rejection_cost=cost).stop_early()
    assert (plan.units, plan.saving, plan.rule) == (0, 0, f"{action} without testing.")
    assert plan.simulate(10).acceptance == plan.acceptance_probability(1) == (action == "Accept")


def test_a_weibull_life_is_refused():
    with pytest.raises(ValueError, match="shape must be 1"):
        replace(PAPER, shape=2).stop_early()

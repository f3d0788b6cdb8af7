"""Decisions on logs."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from relcore import logs
from relcore.acceptance import Gamma, StepStressTest
from tests.acceptance.references import CENSORED, STEP_STRESS

SOLAR = Path(__file__).parents[2] / "params" / "examples" / "solar_lighting.csv"


def log(failures=(), survivors=()):
    return logs.LifeData(
        time=[*failures, *survivors], failed=[True] * len(failures) + [False] * len(survivors)
    )


def test_the_posterior_and_both_losses():
    """Gamma(3 + 2, 2 + 3) has the moments 1 and 1.2."""
    decision = CENSORED.evaluate(units=3, end=2, spread=1).decide(log([0.5, 1], [1.5]))
    assert decision.posterior == Gamma(shape=5, rate=5)
    assert (decision.accept_loss, decision.reject_loss) == pytest.approx((20 + 5 + 12, 50))
    assert (decision.action, decision.cautions) == ("accept", ())


@pytest.mark.parametrize(("nudge", "action"), [(1e-9, "accept"), (-1e-9, "reject")])
def test_the_decision_turns_at_the_threshold(nudge, action):
    each = CENSORED.required_time(3) / 3 + nudge
    assert CENSORED.evaluate(units=3, end=2).decide(log([each] * 3)).action == action


def test_the_solar_lighting_data():
    """From a separate prototype, to the digits that it gave."""
    lot = StepStressTest(
        prior=Gamma(shape=2, rate=10),
        max_acceleration=30,
        loss=(0, 1),
        unit_cost=1,
        time_cost=1,
        rejection_cost=0.1,
    )
    decision = lot.evaluate(units=35, switch=5, end=6, threshold=35).decide(logs.read_life_data(SOLAR))
    posterior = decision.posterior
    assert posterior.failures == (16, 15)
    assert posterior.total_time == pytest.approx((135.483, 8.196))
    assert (posterior.mean(), posterior.mean_acceleration()) == pytest.approx(
        (0.1188744246, 16.87245231), rel=1e-9
    )
    assert (decision.accept_loss, decision.action) == (posterior.mean(), "reject")


def test_the_stress_is_raised_only_below_the_threshold():
    data = log([0.1, 0.15, 0.2], [0.3])
    raised, kept = (
        STEP_STRESS.evaluate(units=4, switch=0.15, end=0.3, threshold=m).decide(data) for m in (3, 2)
    )
    assert (raised.posterior.failures, kept.posterior.failures) == ((2, 1), (3, 0))
    assert raised.posterior.total_time == pytest.approx((0.55, 0.2))
    assert kept.posterior.mean() == pytest.approx(6 / 1.75)
    assert kept.posterior.mean_acceleration() == pytest.approx(5.5)


def test_a_hundred_thousand_units_find_the_true_values():
    """The posterior's relative deviation is under 1% here, so 3% is a wide margin."""
    plan = STEP_STRESS.evaluate(units=100_000, switch=0.2, end=0.3, threshold=100_000)
    time, failed = plan._run_units(np.array([2.0]), np.array([4.0]), np.random.default_rng(0))
    posterior = plan.decide(logs.LifeData(time=time[:, 0], failed=failed[:, 0])).posterior
    assert (posterior.mean(), posterior.mean_acceleration()) == pytest.approx((2, 4), rel=0.03)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (log([1], [2, 2, 2]), "4 units, but the plan has 3"),
        (log([1]), "1 unit, but the plan has 3. Units that did not fail must be listed"),
        (log([1, 2.5], [2]), "1 failure after the plan's end at 2, the last at 2.5"),
        (log([1], [2, 3]), "1 surviving unit after the plan's end"),
        (SimpleNamespace(time=[1, 2, -1], failed=[1, 0, 1]), "time must be"),
        (SimpleNamespace(time=[1, 2, 2], failed=["F", "S", "S"]), "failed must be true or false"),
        ([1, 2, 2], "data must be a record"),
    ],
)
def test_a_log_of_another_plan_is_refused(data, message):
    for plan in (
        CENSORED.evaluate(units=3, end=2),
        STEP_STRESS.evaluate(units=3, switch=1, end=2, threshold=1),
    ):
        with pytest.raises(ValueError, match=message):
            plan.decide(data)


def test_a_hybrid_test_must_stop_at_its_failure():
    plan = CENSORED.evaluate(units=3, end=2, failures=2)
    assert plan.decide(log([0.4, 0.9], [0.9])).cautions == ()
    with pytest.raises(ValueError, match=r"stops at failure 2, which came at 0\.9"):
        plan.decide(log([0.4, 0.9], [2]))


def test_an_early_removal_is_named_and_a_rounded_end_is_not():
    plan = CENSORED.optimize()
    assert plan.decide(log([1], [1.465, 1.465])).cautions == ()
    (caution,) = plan.decide(log([1], [0.5, 1.465])).cautions
    assert "1 unit left the test unfailed" in caution

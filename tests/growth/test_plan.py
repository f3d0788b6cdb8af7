"""Planning the next stage, and deciding from a log."""

import math

import numpy as np
import pytest
from scipy import stats

from relcore import growth, logs

PRIOR = [(1, 1), (4, 2), (1, 2), (2, 2)]
PLAN = growth.GrowthPlan(prior=PRIOR, target=0.92, confidence=0.9)
UNIFORM = growth.posterior(prior=[(1, 1)], trials=[0], successes=[0])


def log(trials, successes, stage=None):
    return logs.StageData(stage=stage or list(range(1, len(trials) + 1)), trials=trials, successes=successes)


@pytest.mark.parametrize("target", [0.9, 0.9999, 0.9999999])
def test_success_run_under_a_uniform_prior(target):
    """After n successes the cdf is target^(n + 1), and n successes have probability 1 / (n + 1)."""
    n = UNIFORM.required_trials(target=target, confidence=0.9)
    assert n == math.ceil(math.log(0.1) / math.log(target)) - 1
    assert UNIFORM.pass_probability(n) == pytest.approx(1 / (n + 1), rel=1e-8)


def test_an_exact_tie_is_enough():
    """One success gives exactly 1 - 0.5² = 0.75."""
    assert UNIFORM.required_trials(target=0.5, confidence=0.75) == 1
    assert (
        growth.GrowthPlan(prior=[(1, 1)], target=0.5, confidence=0.75).decide(log([1], [1])).action
        == "target met"
    )


@pytest.mark.parametrize("failures", [0, 1, 2])
@pytest.mark.parametrize("target", [0.95, 0.99])
def test_required_trials_are_the_fewest_that_decide_accepts(exact, target, failures):
    trials, successes = [9, 10, 12], [6, 9, 11]
    fourth = growth.posterior(prior=PRIOR[:3], trials=trials, successes=successes).predict(PRIOR[3])
    n = fourth.required_trials(target=target, confidence=0.9, failures=failures)
    plan = growth.GrowthPlan(prior=PRIOR, target=target, confidence=0.9)
    short, enough = (plan.decide(log([*trials, k], [*successes, k - failures])) for k in (n - 1, n))
    assert (short.action, enough.action) == ("continue", "target met")
    assert short.lower_bounds[-1] < target <= enough.lower_bounds[-1]
    terms = exact.moments(PRIOR, [*trials, 0], [*successes, 0], [(n - f, f) for f in range(failures + 1)])
    chance = sum(math.comb(n, f) * term for f, term in enumerate(terms))
    assert fourth.pass_probability(n, failures) == pytest.approx(chance, rel=1e-8)


def test_pass_probability_is_beta_binomial_for_one_stage():
    post = growth.posterior(prior=[(2, 1)], trials=[10], successes=[7])
    n, f = np.array([[0], [5], [2000]]), np.array([0, 5, 700])
    assert post.pass_probability(n, f) == pytest.approx(stats.betabinom(n, 4, 9).cdf(f), rel=1e-8)


def test_example_2_is_met_at_its_last_stage():
    """The bounds are reference values from a separate prototype."""
    decision = PLAN.decide(log([9, 10, 12, 10], [6, 9, 11, 10]))
    assert (decision.action, decision.stage, decision.setbacks) == ("target met", 4, {})
    assert decision.lower_bounds[-1] == pytest.approx(0.9372879675, abs=1e-9)
    assert decision.probability == pytest.approx(1 - decision.posterior.cdf(0.92), abs=1e-10)


def test_an_untested_stage_earns_nothing():
    for data in log([9, 10, 12], [6, 9, 11]), log([9, 10, 12, 0], [6, 9, 11, 0]):
        decision = PLAN.decide(data)
        assert decision.posterior.lower_bound(0.9) > 0.92
        assert (decision.action, decision.stage, len(decision.lower_bounds)) == ("continue", 3, 3)
    sure = growth.GrowthPlan(prior=[(500, 1)], target=0.9, confidence=0.9).decide(log([0], [0]))
    assert (sure.action, sure.stage, sure.lower_bounds) == ("continue", 0, ())


def test_a_stage_that_got_worse_is_named():
    decision = PLAN.decide(log([500, 10], [499, 5], ["A", "B"]))
    assert decision.action == "target met"
    assert list(decision.setbacks) == [2]
    assert "Far worse than predicted" in str(decision)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (log([1] * 100_000, [1] * 100_000), "stage 5 has no prior: the log has 100,000 stages"),
        (log([5, 5], [4, 4], [1, 3]), "no stage 2"),
        (log([5, 5], [4, 3], ["A", "B"]), "stage B has 2 failures"),
    ],
)
def test_a_log_that_contradicts_the_plan_is_refused(data, message):
    plan = growth.GrowthPlan(prior=PRIOR, target=0.9, confidence=0.9, until_failure=True)
    with pytest.raises(ValueError, match=message):
        plan.decide(data)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: UNIFORM.lower_bound(90), "confidence must be"),
        (lambda: UNIFORM.cdf(np.nan), "reliability must be"),
        (lambda: UNIFORM.first_failure(0), "trial must be"),
        (lambda: UNIFORM.pass_probability(2.5), "trials must be a whole number"),
        (lambda: UNIFORM.confidence(0.9, 1, 2), "failures must be at most trials"),
        (lambda: UNIFORM.stage(2), "stage must be a whole number at least 1 and at most 1"),
        (lambda: UNIFORM.required_trials(target=1 - 2e-16, confidence=0.9), "would take more than"),
    ],
)
def test_bad_questions_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()

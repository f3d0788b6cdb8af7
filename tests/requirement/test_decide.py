"""Judging logs and counts: the action, what is shown, what is still needed, and the checks."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from relcore.common.errors import InputError
from relcore.demonstration import mtbf_test, pass_fail_plan, success_run
from relcore.logs import LifeData, StageData, StationLog
from tests.studies import doubts

B10 = {"reliability": 0.9, "mission_time": 2000, "shape": 1.5}


def log(failures=(), survivors=(), **columns):
    return LifeData(
        time=[*failures, *survivors], failed=[1] * len(failures) + [0] * len(survivors), **columns
    )


@pytest.mark.parametrize(
    ("units", "failures", "action", "more"),
    [(59, 0, "accept", 0), (58, 0, "continue", 1), (59, 1, "reject", 102)],
)
def test_one_shot_counts(units, failures, action, more):
    plan = success_run(reliability=0.95, confidence=0.95)
    decision = plan.decide(units=units, failures=failures)
    assert (decision.action, decision.more_units, decision.more_time) == (action, more, None)
    bound = stats.binomtest(units - failures, units, alternative="greater").proportion_ci(0.95).low
    assert decision.demonstrated == pytest.approx(bound)
    batches = StageData(stage=["a", "b"], trials=[9, units - 9], successes=[9 - failures, units - 9])
    assert plan.decide(batches).demonstrated == decision.demonstrated
    assert action in str(decision)


@pytest.mark.parametrize("failures", [0, 1, 3])
def test_the_planned_test_passes_just_as_planned(failures):
    plan = success_run(**B10, units=9, failures=failures, acceleration=3.7)
    early, rest = [plan.test_time / 2] * failures, 9 - failures
    assert plan.decide(log(early, [plan.test_time] * rest)).demonstrated == pytest.approx(0.9)
    assert plan.decide(log(early, [plan.test_time] * rest)).action == "accept"
    assert plan.decide(log(early, [plan.test_time * 0.999] * rest)).action == "continue"
    assert plan.decide(log([1, *early], [plan.test_time] * (rest - 1))).action == "reject"
    # One more unit, withdrawn early, cannot undo a pass.
    assert plan.decide(log(early, [1] + [plan.test_time] * rest)).action == "accept"


def test_units_count_for_the_time_that_each_ran():
    plan, times = success_run(**B10, units=7), np.array([4100, 4100, 4100, 3650, 2900, 2000, 500])
    decision = plan.decide(pd.DataFrame({"time": times, "failed": False}))
    assert decision.demonstrated == pytest.approx(0.1 ** (1 / ((times / 2000) ** 1.5).sum()))
    assert plan.decide(log([], times + decision.more_time)).demonstrated == pytest.approx(0.9)
    actions = [
        plan.decide(log([], [*times, *[plan.test_time] * (decision.more_units - k)])).action for k in (0, 1)
    ]
    assert actions == ["accept", "continue"]


def test_the_bound_for_unequal_times_keeps_its_confidence():
    plan, rng = success_run(**B10, failures=1, confidence=0.8), np.random.default_rng(5)
    ends, scale = np.linspace(1000, 9000, 12), 2000 / (-math.log(0.9)) ** (1 / 1.5)
    lives = scale * rng.weibull(1.5, (300, 12))
    bounds = [plan.decide(LifeData(time=np.minimum(x, ends), failed=x < ends)).demonstrated for x in lives]
    assert 0.03 < np.mean(np.array(bounds) > 0.9) <= 0.2


def test_late_entry_counts_only_the_time_on_test():
    data = log([900], [1000, 1000], entry=[800, 700, 0])
    assert mtbf_test(mtbf=300, failures=1).decide(data).demonstrated == pytest.approx(
        2800 / stats.chi2.ppf(0.9, 4)
    )
    late = log([], [2000] * 22, entry=[1900] * 22)
    assert success_run(**B10).decide(late).action == "continue"


def test_stations_and_acceleration():
    data = StationLog(station=["a", "a", "b"], time=[300, 1000, 1000], failed=[1, 0, 0])
    decision = mtbf_test(mtbf=6000, failures=1, acceleration=10).decide(data)
    assert decision.demonstrated == pytest.approx(2 * 20_000 / stats.chi2.ppf(0.9, 4))
    assert (decision.action, decision.estimate) == ("continue", pytest.approx(20_000))


def test_stopping_early_on_good_luck_is_not_a_pass():
    plan = mtbf_test(mtbf=2500, failures=2)
    decision = plan.decide(units=4, failures=0, time=2000)
    assert (decision.action, decision.demonstrated > 2500) == ("continue", True)
    assert 8000 + 4 * decision.more_time == pytest.approx(plan.total_time)


def test_a_larger_test_than_agreed_is_doubted():
    results = {"units": 93, "failures": 1}
    for allowed, doubted in (0, ["design"]), (None, ["design"]), (1, []):
        decision = success_run(reliability=0.95, confidence=0.95, failures=allowed).decide(**results)
        assert (decision.action, doubts(decision)) == ("accept", doubted)
        assert str(decision).startswith("In doubt" if doubted else "Decision: accept")
    long = mtbf_test(mtbf=1000, failures=0).decide(time=3500, failures=1)
    assert (long.action, doubts(long)) == ("reject", ["design"])


def test_a_failure_between_inspections_is_judged_at_the_worse_end():
    plan = success_run(**B10)
    straddles = plan.decide(log([1500], [2500] * 21, latest=[2500] * 22))
    assert (straddles.action, doubts(straddles)) == ("reject", ["design"])
    assert plan.decide(log([2000], [2500] * 21, latest=[2500] * 22)).action == "accept"


def test_failures_after_the_planned_time_do_not_fail_it_but_may_be_doubted():
    plan = success_run(reliability=0.9, mission_time=2000, test_time=500, shape=1)
    decision = plan.decide(log(np.linspace(600, 1900, 40), [2000] * (plan.units - 40)))
    assert (decision.action, decision.failures) == ("accept", 0)
    assert "later" in doubts(decision)


def test_wear_out_is_doubted():
    decision = mtbf_test(mtbf=5000, failures=5).decide(log([930, 950, 970, 990], [1000] * 56))
    assert (decision.action, doubts(decision)) == ("accept", ["shape"])
    short = {"units": 300, "failures": 0, "time": 200}
    assert doubts(success_run(reliability=0.9, mission_time=2000).decide(**short)) == ["shape"]
    assert doubts(success_run(reliability=0.9, mission_time=2000, shape=1).decide(**short)) == []


def test_long_runs_do_not_hide_an_early_failure():
    decision = success_run(reliability=0.9, mission_time=100).decide(log([20], [5000, 5000]))
    assert (decision.action, doubts(decision)) == ("accept", ["shape"])


def test_times_in_a_log_of_one_shot_trials_are_doubted():
    decision = success_run(reliability=0.9).decide(log([], range(1, 23)))
    assert (decision.action, doubts(decision)) == ("accept", ["design"])


@pytest.mark.parametrize(
    ("prior", "units", "failures", "doubted"),
    [((8, 1), 14, 0, None), ((21, 1), 2, 0, "prior decides"), ((400, 2), 30, 6, "does not describe")],
)
def test_a_prior_is_doubted_if_it_decides_or_is_contradicted(prior, units, failures, doubted):
    decision = success_run(reliability=0.9, prior=prior).decide(units=units, failures=failures)
    (check,) = [check for check in decision.checks if check.name == "prior"]
    assert (decision.action, check.status) == ("accept", "doubt" if doubted else "ok")
    assert (doubted or "prior supplies the rest") in check.text
    assert decision.confidence == pytest.approx(
        stats.beta.sf(0.9, prior[0] + units - failures, prior[1] + failures)
    )


def test_a_sequential_test_that_ran_on():
    plan = pass_fail_plan(minimum=0.9, goal=0.95, sequential=True)
    first = int(plan.boundaries()[0][0])
    assert plan.decide(units=10, failures=0).more_units == first - 10
    decision = plan.decide(StageData(stage=["a", "b"], trials=[first, 100], successes=[first, 70]))
    assert (decision.action, decision.units, doubts(decision)) == ("accept", first, ["later"])
    early, late = ({"trials": [4, 20, 6], "successes": x} for x in ([4, 16, 6], [3, 20, 6]))
    orders = [plan.decide(StageData(stage=["a", "b", "c"], **x)).checks[0].status for x in (early, late)]
    assert orders == ["doubt", "ok"]
    overrun = plan.decide(units=10_000, failures=300)
    assert (overrun.action, doubts(overrun)) == ("accept", ["design"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "needs a log, or the counts"),
        ({"units": 3, "failures": 4}, "failures must be"),
        ({"units": 3, "failures": 0, "time": 5}, "one-shot"),
        ({"data": log([1]), "units": 3}, "not both"),
    ],
)
def test_wrong_counts_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        success_run(reliability=0.9).decide(**arguments)

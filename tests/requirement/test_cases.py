"""Tests that drifted from their plans. The right results were worked out apart from this code."""

import pytest

from relcore import evidence
from relcore.common.errors import InputError
from relcore.demonstration import mtbf_test, success_run
from relcore.logs import LifeData, StationLog
from tests.studies import case_of, doubts, page_one


@pytest.mark.parametrize(
    ("name", "changes", "action", "doubted", "words"),
    [
        ("hinge", {}, "accept", ["design"], "The planned test failed"),
        ("fewer_longer", {}, "accept", ["design"], "The plan allows no failure"),
        ("extended", {}, "accept", ["design"], "No plan was stated"),
        ("extended", {"failures": 1}, "accept", [], "The plan was 38 trials"),
        ("one_failure", {}, "reject", [], "Run 50 more trials"),
        ("no_plan", {}, "accept", ["design"], "1 failure, at 400 hours"),
        ("results_only", {}, None, [], "140.3 FIT"),
        ("short_of_mission", {}, "accept", ["shape"], "shape of 3, the decision is “continue”"),
        ("two_units", {}, "accept", ["shape"], "shape of 0.5, the decision is “continue”"),
        ("two_units", {"shape": 1}, "accept", [], "shape of at least 0.998"),
        ("young_units", {}, "accept", [], "constant failure rate: no unit ran beyond 96 hours"),
        ("not_replaced", {}, "accept", ["design"], "5,324 hours"),
        ("not_replaced", {"replaced": True}, "accept", [], "5,324 hours"),
        ("not_replaced", {"replaced": False}, "continue", [], "3,862 hours"),
        ("cycles_twice", {}, "continue", [], "4 times as fast"),
        ("two_humps", {}, None, ["shape"], "26 of 50 were seen to outlive"),
        ("inspected", {}, "accept", ["shape"], "shape is 0.5 "),
        ("aged_firings", {}, "accept", ["design", "shape"], "9.1 to 40"),
        ("worsening", {}, "accept", ["trend"], "getting worse"),
        ("grouped_clock", {}, "accept", ["design", "trend"], "improving"),
        ("end_time", {}, None, [], "an MTBF of 78.43 hours"),
        ("date_then_downtime", {}, "reject", ["columns"], "3 failures in 384 hours"),
        ("ends_at_failure", {}, "reject", ["design"], "taken to have ended at a set time"),
        ("ends_at_failure", {"ended_at_failure": False}, "reject", [], "85.45"),
        ("ends_at_failure", {"ended_at_failure": True}, "accept", [], "97.03"),
        ("worn_out", {}, "continue", ["shape"], "notebook: life"),
        ("actuator", {}, "accept", [], "shape of at least 1.87"),
    ],
)
def test_a_study_that_drifted(name, changes, action, doubted, words):
    case = case_of(name, **changes)
    assert (case.results.get("decision"), doubts(case)) == (action, doubted)
    assert words in page_one(case)
    assert ("The plan was" in page_one(case)) <= bool(case.asked.given("units", "test_time", "failures"))


def test_worn_out_units_lead_to_a_fit_and_not_to_more_units():
    case = case_of("worn_out")
    page = case.brief.html(case.p, case.checks, sheet=True, live=False)
    assert "fit a life to these failures" in page
    assert "more units" not in page


def test_the_pass_turns_where_the_page_says():
    least = case_of("actuator").facts.result.least_shape
    actions = [case_of("actuator", shape=least * factor).decision.action for factor in (0.999, 1.001)]
    assert actions == ["continue", "accept"]
    counts = {"tested_for": 1000, "units": None, "mission_time": 3650}
    least = case_of("cycles_twice", **counts).facts.result.least_acceleration
    actions = [
        case_of("cycles_twice", **counts, acceleration=least * x).decision.action for x in (0.999, 1.001)
    ]
    assert actions == ["continue", "accept"]


def test_results_alone_are_a_statement_with_no_plan():
    case = case_of("results_only")
    assert case.brief.kind == "Statement of results"
    assert [case.exhibit(name) for name in ("chance of passing", "failures allowed", "trade")] == [None] * 3


def test_no_life_is_fitted_to_gaps_that_a_log_lacks():
    assert case_of("worsening").exhibit("observed life") is None
    periods = StationLog(station=["1"] * 3, time=[50, 50, 200], earliest=[0, 0, 50], failed=[1, 1, 1])
    assert mtbf_test(mtbf=20, failures=3).decide(periods).estimate == pytest.approx(200 / 3)
    for refused in evidence.weibull, success_run(reliability=0.9, mission_time=10).decide:
        with pytest.raises(InputError, match="age"):
            refused(periods)


def test_a_test_set_to_end_at_a_failure_has_two_degrees_of_freedom_for_each():
    log = LifeData(time=[120, 480, 900, 900, 900], failed=[1, 1, 1, 0, 0], ended_at_failure=True)
    decision = mtbf_test(mtbf=600).decide(log)
    bound = 2 * 3300 / 10.644641  # The 90% point of chi-squared on 6.
    assert (decision.action, decision.failures, decision.estimate) == ("accept", 3, pytest.approx(1100))
    assert [decision.demonstrated, evidence.observed_life(log).lower()] == pytest.approx([bound] * 2)
    assert mtbf_test(mtbf=700).decide(log).action == "reject"
    with pytest.raises(InputError, match="runs on after"):
        mtbf_test(mtbf=600).decide(LifeData(time=[120, 900], failed=[1, 0]), ended_at_failure=True)


@pytest.mark.parametrize(
    ("replaced", "action", "holds"),
    [(None, "accept", [False]), (True, "accept", []), (False, "continue", [True])],
)
def test_counts_assume_that_failed_units_were_replaced(replaced, action, holds):
    decision = mtbf_test(mtbf=1000, failures=2).decide(units=4, failures=2, time=1331, replaced=replaced)
    assert (decision.action, [x.holds for x in decision.assumptions]) == (action, holds)


def lives(*groups, entry=0):
    """Each group is an age, how many units reached it, and whether they failed then."""
    rows = [(age, failed) for age, count, failed in groups for _ in range(count)]
    return LifeData(time=[age for age, _ in rows], failed=[failed for _, failed in rows], entry=entry)


@pytest.mark.parametrize(
    ("keys", "log", "doubted"),
    [
        # Sixty units' hours, added up, are not the age of one.
        ({"units": 60, "shape": 2}, StationLog(station=["1"], time=[300_000], failed=[0]), ["design"]),
        ({"units": 1, "shape": 2}, StationLog(station=["1"], time=[300_000], failed=[0]), []),
        # The planned time, 36,424 hours, itself came from a constant rate.
        ({"units": 30}, lives((50_000, 28, 0), (37_000, 1, 1), (41_000, 1, 1)), ["shape"]),
        ({}, lives((200_000, 60, 0), entry=60_000), ["shape"]),
        # The plan's own test, which is a little short of the mission.
        ({"units": 22}, lives((49_669, 22, 0)), []),
        # What happens after every unit has outlived the mission is no matter.
        ({}, lives((100_000, 2, 0), (55_000, 20, 1), (75_000, 38, 1)), []),
        ({"units": 22}, lives((100_000, 15, 0), (60_000, 7, 1)), []),
    ],
)
def test_a_pass_is_doubted_just_where_it_needs_what_nobody_stated(keys, log, doubted):
    decision = success_run(reliability=0.9, mission_time=50_000, **keys).decide(log)
    assert (decision.action, doubts(decision)) == ("accept", doubted)

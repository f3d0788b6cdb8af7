"""Groups that are unequal or lose units, and the checks of a selection."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks.calibration.selection import correct, listed_log, replaced_log
from relcore import logs
from relcore.selection import FixedPlan, GuaranteePlan, SequentialPlan, TwoLivesPlan, internals

CASES = Path(__file__).parent / "cases"
PLAN = SequentialPlan(ratio=2, confidence=0.9, units=10)
PLANS = [
    PLAN,
    FixedPlan(units=10, failures=4),
    FixedPlan(units=10, failures=4, replace=True),
    GuaranteePlan(ratio=2, rate_gap=1e-4, confidence=0.9, guarantee=1, units=10),
    TwoLivesPlan(good_life=2000, poor_life=1000, confidence=0.9, units=10),
]


def check(decision, name):
    return next((x for x in decision.checks if x.name == name), None)


def log(failures, unfailed=(), times=None):
    """`unfailed` holds (process, units, time)."""
    rows = [(name, time) for name, units, time in unfailed for _ in range(units)]
    return logs.FailureLog(
        process=list(failures),
        time=times or list(range(1, len(failures) + 1)),
        unfailed_process=[name for name, _ in rows],
        unfailed_time=[time for _, time in rows],
    )


@pytest.mark.parametrize("plan", PLANS, ids=lambda plan: type(plan).__name__)
@pytest.mark.parametrize(
    ("name", "words"),
    [("unequal_groups", "200 of Alder and 20 of Birch"), ("early_withdrawals", "(9 of Oak)")],
)
def test_no_rule_selects_the_group_that_was_merely_small(plan, name, words):
    decision = plan.decide(logs.read_failure_log(CASES / f"{name}.csv"))
    assert decision.action == "continue"
    assert check(decision, "design").status == "doubt"
    assert words in check(decision, "design").text


def test_the_reference_chance():
    """From a separate prototype, to its five decimals."""
    groups = internals.groups_of(PLAN, logs.read_failure_log(CASES / "unequal_groups.csv"), None, 0)
    assert internals.chances(groups, 2)[-1, 0] == pytest.approx(0.64475, abs=5e-6)


def test_the_likelihood_rule_in_exact_fractions():
    random, plan = np.random.default_rng(0), SequentialPlan(ratio=2, confidence=0.8, processes=3)
    actions = set()
    for _ in range(40):
        data = listed_log(random, [4, 8, 12], [3, 1, 1], end=2)
        left, weights, expected = {"A": 4, "B": 8, "C": 12}, dict.fromkeys("ABC", Fraction(1)), None
        for name in data.process:
            for best in weights:
                weights[best] /= (1 + (best == name)) * (sum(left.values()) - Fraction(left[best], 2))
            left[name] -= 1
            if max(weights.values()) >= Fraction(4, 5) * sum(weights.values()):
                expected = max(weights, key=weights.get)
                break
        assert plan.decide(data).selected == expected
        actions.add(expected is None)
    assert actions == {True, False}


def test_a_fixed_plan_keeps_its_exact_chance_for_the_smaller_group():
    plan = FixedPlan(units=1, failures=3, replace=True)
    decided, right = correct(plan, [5, 50], best=0, runs=600)
    assert decided == 1
    assert right == pytest.approx(plan.correct_selection(2), abs=0.05)  # 3 standard errors


def test_a_fixed_plan_stops_when_the_leader_has_outlasted_the_others():
    """B reaches 2 failures after 1 + 2 + 2 × 8 = 19 units of time. A's 2 units pass that at 9.5."""
    plan = FixedPlan(units=2, failures=2)
    assert plan.decide(log("BB", [("A", 2, 9), ("B", 8, 9)])).action == "continue"
    decision = plan.decide(log("BB", [("A", 2, 12), ("B", 8, 12)]))
    assert (decision.selected, decision.time) == ("A", 9.5)


@pytest.mark.parametrize("plan", PLANS[:3], ids=["R3", "R1", "R2"])
def test_equal_groups_decide_as_their_failures_alone_do(plan):
    random = np.random.default_rng(1)
    for _ in range(30):
        data = listed_log(random, [10, 10], [2, 1], end=random.exponential())
        alone = logs.FailureLog(process=data.process, time=data.time)
        assert plan.decide(data) == plan.decide(alone, names=["A", "B"])


@pytest.mark.parametrize(
    ("unfailed", "status", "words"),
    [
        ([], "not checked", "taken to be as planned"),
        ([("A", 1, 9), ("B", 1, 9)], "doubt", "(9 of A and 9 of B)"),
        ([("A", 10, 9), ("B", 10, 9)], "ok", "as planned"),
        ([("A", 10, 9), ("B", 10, 5)], "ok", "as planned"),
        ([("A", 10, 9), ("B", 6, 9)], "doubt", "not replaced"),
        ([("A", 30, 9), ("B", 26, 9)], "doubt", "30 units of each process, not 10"),
    ],
)
def test_a_log_that_lists_units_shows_how_the_test_was_run(unfailed, status, words):
    decision = PLAN.decide(log("BBBB", unfailed), names=["A", "B"])
    assert (decision.selected, decision.time) == ("A", 4)
    assert check(decision, "design").status == status
    assert words in check(decision, "design").text


def test_units_withdrawn_from_a_log_that_omits_the_survivors():
    assert PLAN.decide(log("BBBB", [("A", 9, 0.5)])).action == "continue"


def test_dropping_a_process_as_the_plan_says_is_no_departure():
    plan = FixedPlan(units=5, failures=2, processes=3)
    decision = plan.decide(log("CCBB", [("A", 5, 4), ("B", 3, 4), ("C", 3, 2)]))
    assert (decision.selected, check(decision, "design").status) == ("A", "ok")


def test_a_data_frame_may_mark_its_unfailed_units_but_not_late_entry():
    frame = pd.DataFrame(
        {"process": [*"AAAAAAB"], "time": [1, 2, 3, 4, 9, 9, 9], "failed": [1] * 4 + [0] * 3}
    )
    assert PLAN.decide(frame).failures == {"A": 4, "B": 0}
    with pytest.raises(ValueError, match="entered late"):
        PLAN.decide(frame.assign(entry=0.5))


def test_a_winner_that_wears_out_is_doubted():
    plan = SequentialPlan(ratio=2, confidence=0.9, processes=3, units=20)
    decision = plan.decide(logs.read_failure_log(CASES / "winner_wears_out.csv"))
    assert decision.selected == "Wearout"
    assert [x.name for x in decision.checks if x.status == "doubt"] == ["shape", "later"]
    assert "Wearout came much later" in check(decision, "shape").text


@pytest.mark.parametrize(
    ("failures", "status"),
    [("BBBB", None), ("BBBBAB", "ok"), ("BBBBBBAAAAAAA", "not checked"), ("BBBBAAAAAA", "doubt")],
)
def test_later_failures(failures, status):
    assert getattr(check(PLAN.decide(log(failures)), "later"), "status", None) == status


def test_a_guarantee_period_is_not_taken_for_wear_out():
    data, plan = (
        log("ABABABAB", times=list(range(101, 109))),
        SequentialPlan(ratio=2, confidence=0.9, units=50),
    )
    assert "too late" in check(plan.decide(data), "shape").text
    assert check(plan.decide(data, guarantee=100), "shape").status == "ok"
    with pytest.raises(ValueError, match="failure at 101, inside the guarantee of 102"):
        plan.decide(data, guarantee=102)


def test_the_allowed_shapes_hold_the_true_one():
    plan, random = SequentialPlan(ratio=2, confidence=0.9, units=2000), np.random.default_rng(2)
    data = replaced_log(random, 2000, [1.3, 1], [3, 3], end=0.4)
    low, high = internals.allowed_shapes(internals.groups_of(plan, data, None, 0))
    assert 2 < low < 3 < high < 4


def test_failures_found_at_inspections_are_judged_at_both_ends():
    data = logs.FailureLog(process=[*"BBBBA"], time=[1, 2, 3, 4, 5], latest=[1, 2, 3, 6, 5])
    assert "“Continue the test”" in check(PLAN.decide(data), "design").text

"""Expected decisions are worked by hand from the rules."""

import math

import pytest

from relcore.logs import FailureLog
from relcore.selection import FixedPlan, GuaranteePlan, SequentialPlan, TwoLivesPlan

LEAD_OF_TWO = SequentialPlan(ratio=2, confidence=0.8, units=4)


def log(processes, times=None):
    return FailureLog(process=list(processes), time=times or list(range(1, len(processes) + 1)))


def test_the_first_crossing_decides_and_later_failures_are_counted():
    decision = LEAD_OF_TWO.decide(log("ABBBAAAAA"))
    assert (decision.action, decision.selected, decision.time) == ("select", "A", 4)
    assert (decision.failures, decision.ignored) == ({"A": 1, "B": 3}, 5)
    assert LEAD_OF_TWO.decide(log("AAAAABBBA", list(range(9, 0, -1)))) == decision


def test_simultaneous_failures_count_together():
    assert LEAD_OF_TWO.decide(log("BBA", [1, 2, 2])).action == "continue"
    assert FixedPlan(units=3, failures=1).decide(log("AB", [2, 2])).action == "tie"


def test_a_process_that_has_not_failed_can_win():
    assert LEAD_OF_TWO.decide(log("BB"), names=["A", "B"]).selected == "A"
    assert LEAD_OF_TWO.decide(log("BB")).selected == "the process not in the log"
    assert LEAD_OF_TWO.decide(log("")).action == "continue"


def test_rules_that_stop_between_failures():
    # (25) after one failure of B at time 2: ln 2 + (t - 2) = ln 4, while B's unit is in its guarantee.
    plan = GuaranteePlan(ratio=2, rate_gap=1, confidence=0.8, guarantee=1)
    assert plan.decide(log("B", [2]), now=9).time == pytest.approx(2 + math.log(2))
    assert plan.decide(log("B", [2]), now=2.5).action == "continue"
    # (42) with a lead of 1: (e^t - 1) / (e^(t/2) - 1) = e^(t/2) + 1 = 4.
    plan = TwoLivesPlan(good_life=2, poor_life=1, confidence=0.8, units=3)
    assert plan.decide(log("B", [1]), now=9).time == pytest.approx(2 * math.log(3))


@pytest.mark.parametrize(
    ("plan", "data", "options", "message"),
    [
        (LEAD_OF_TWO, log("ABC"), {}, "names 3 processes"),
        (LEAD_OF_TWO, log("AC"), {"names": ["A", "B"]}, "'C', which is not among"),
        (LEAD_OF_TWO, log("AB"), {"now": 1}, "now must be .* at least 2"),
        (
            FixedPlan(units=2, failures=2),
            log("AAA"),
            {},
            "'A' has 3 failures, but the plan tests only 2 units",
        ),
        (
            GuaranteePlan(ratio=2, rate_gap=1, confidence=0.9, guarantee=1),
            log("AA", [1, 1.5]),
            {},
            "by time 1.5, 'A'",
        ),
    ],
)
def test_contradictions_are_named(plan, data, options, message):
    with pytest.raises(ValueError, match=message):
        plan.decide(data, **options)

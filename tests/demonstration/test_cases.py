"""Logs that leave something open, and the page that a customer signs. Expected values were worked out on paper."""

from dataclasses import replace

import pytest

from relcore import demonstration as d
from relcore.common.errors import InputError
from relcore.logs import LifeData, StationLog
from relcore.parameters.sun_berger import Parameters
from relcore.studies.case import Case
from tests.studies import case_of, doubts, page_one

TABLE = d.TabulatedPlan(accept=[1720, 3100, 4500, None], reject=[None, None, 1000, 4500])


def outcome(decision):
    return decision.action, decision.exposure, [x.holds for x in decision.assumptions]


def study(log=None, **values):
    return Case(Parameters.checked({"notebook": "sun_berger", "minimum": 1000, "goal": 2000, **values}), log)


def test_radio():
    """Four failures in 4 × 1,900 hours are accepted at 9,940, which is 585 more on each station."""
    case = case_of("radio")
    page = page_one(case)
    assert (case.decision.action, doubts(case)) == ("continue", [])
    assert "585 hours more on each of 4 stations" in case.brief.answer
    assert "Accept after 4,400 hours of total test time with no failure, 5,790 with one" in page
    assert "<td>4,400</td>" in case.exhibit("boundaries").html()
    assert "1,100" not in page
    assert "8 units" not in page
    assert case.brief.risks.count("12.8%") == 2


def test_a_plans_page_and_its_table_round_alike():
    case = study(life="weibull", shape=2, stations=3)
    first = case.exhibit("boundaries").text("Accept on reaching", case.facts.plan.accept_at[0])
    assert f"an exposure of {first} with no failure" in case.brief.rule
    assert case.facts.plan.accept_at[0] <= float(first)
    assert f"passes after {case.brief.duration.split(': ')[1].split(' if')[0]}." in case.brief.answer


@pytest.mark.parametrize(
    ("replaced", "expected"),
    [(None, ("accept", 3100, [False])), (True, ("accept", 3100, [])), (False, ("continue", 1700, []))],
)
def test_a_station_whose_last_row_is_a_failure(replaced, expected):
    decision = TABLE.decide(
        StationLog(station=["A", "B"], time=[100, 1600], failed=[1, 0], replaced=replaced)
    )
    assert outcome(decision) == expected
    if replaced is False:
        assert (decision.running, decision.remaining_time) == (1, pytest.approx(1400))


def test_lives_that_are_stated_to_be_replacements_did_not_start_together():
    lives = {"time": [600, 700, 3300], "failed": [1, 1, 0]}
    assert TABLE.decide(LifeData(**lives)).time == pytest.approx(1720 / 3)
    assert TABLE.decide(LifeData(**lives, replaced=True)).time is None


def test_lives_that_do_not_fit_what_was_stated_of_replacements():
    lives, plan = {"time": [100, 1600], "failed": [1, 0]}, replace(TABLE, stations=2)
    assert outcome(plan.decide(LifeData(**lives, replaced=True))) == ("continue", 1700, [False])
    with pytest.raises(ValueError, match="2 units for 1 station"):
        replace(TABLE, stations=1).decide(LifeData(**lives, replaced=False))


def test_only_the_windows_count():
    log = StationLog(station=["A"] * 3, entry=[0, 0, 9000], time=[200, 500, 9600], failed=[1, 0, 0])
    decision = replace(TABLE, stations=1).decide(log)
    assert (*outcome(decision), decision.running) == ("continue", 1100, [], 1)
    with pytest.raises(ValueError, match="not watched throughout"):
        replace(TABLE, life=d.Rayleigh()).decide(log)


def test_windows_may_be_on_clocks_of_their_own():
    """On one clock A passes before B starts. Side by side, B's second failure comes at 400 hours in all."""
    rows = {"station": list("ABBB"), "entry": [0, 5000, 5000, 5000], "time": [2000, 5100, 5200, 7000]}
    decision = TABLE.decide(StationLog(**rows, failed=[0, 1, 1, 0]))
    assert outcome(decision) == ("accept", 1720, [True, False])


@pytest.mark.parametrize(
    ("earliest", "time", "expected"),
    [
        ([2000], [3000], ("accept", 1720, [True])),
        ([1000], [2000], ("continue", 2000, [False])),
        ([0, 0], [900, 900], ("reject", 0, [True])),
        ([0, 0], [1500, 1500], ("reject", 0, [False])),
    ],
)
def test_failures_counted_by_period(earliest, time, expected):
    rows = {"station": ["A"] * len(time), "earliest": earliest, "time": time, "failed": [1] * len(time)}
    assert outcome(replace(TABLE, stations=1).decide(StationLog(**rows))) == expected
    with pytest.raises(ValueError, match="only counted by period"):
        replace(TABLE, life=d.Rayleigh()).decide(StationLog(**rows))
    with pytest.raises(ValueError, match="does not show when each came"):
        TABLE.decide(StationLog(**rows, replaced=False))


def test_the_pass_turns_where_the_page_says():
    """Two units at 400 hours, aged 5 times as fast, need 2 (0.4 factor)^shape to reach 3."""
    log, table = LifeData(time=[400, 400], failed=[0, 0]), {"accept_at": [3, None], "reject_at": [None, 3]}
    case = study(log, plan="tabulated", **table, life="weibull", shape=2, acceleration=5)
    seen = case.facts.observed
    assert (2**seen.least_shape, 0.4 * seen.least_acceleration) == pytest.approx((1.5, 1.5**0.5))
    assert "shape of at least 0.585. An acceleration factor of at least 3.07" in case.brief.margin


def test_no_life_is_given_by_a_rate_that_the_page_doubts(cases):
    case = case_of(cases / "wear_out_after_stop.yml")
    assert "shape" in doubts(case)
    assert "90% confidence" not in page_one(case)
    # One failure is accepted at 3,100 hours. The log shows 2,700, and 5,200 if station A ran on.
    table = {"plan": "tabulated", "accept_at": [1.72, 3.1, None], "reject_at": [None, None, 3.1]}
    idle = study(StationLog(station=["A", "B"], time=[100, 2600], failed=[1, 0]), **table)
    assert (doubts(idle), idle.facts.observed.bound) == (["design"], None)


def test_a_default_is_never_worded_as_told():
    brief = study(LifeData(time=[100] * 60, failed=[0] * 60)).brief
    assert not brief.stated
    assert "no unit passed an age of 100 hours" in brief.answer
    assert all(
        words in brief.assumptions[0] for words in ("our own prior", "our default", "rate is constant")
    )


WALD = {"minimum": 50_000, "goal": 100_000, "consumer_risk": 0.1, "producer_risk": 0.1, "plan": "exact wald"}


def lives(failures, survivors, **conduct):
    time = [*failures, *survivors]
    return LifeData(time=time, failed=[i < len(failures) for i in range(len(time))], **conduct)


def test_one_clock_is_not_taken_for_one_station():
    log = StationLog(station=["1"] * 4, time=[900, 2100, 3000, 8000], failed=[True, True, True, False])
    case = study(log, **WALD)
    assert (case.decision.action, doubts(case)) == ("reject", ["design"])
    assert "10 stations ran, the decision is “continue”" in page_one(case)
    assert "from one clock" in case.brief.test
    assert doubts(study(log, **WALD, stations=1)) == []
    with pytest.raises(InputError, match=r"has one clock.*multiply its readings"):
        page_one(study(log, **WALD, stations=60))


def test_the_total_time_of_many_units_is_not_the_age_of_one():
    """As one unit's age, these hours would pass under any wear-out. As those of 60 young units, they would not."""
    brief = study(StationLog(station=["1"], time=[300_000], failed=[False]), **WALD, stations=1).brief
    assert brief.answer.startswith("Accept")
    assert brief.answer.endswith("It holds for a constant failure rate.")
    assert not brief.margin


def test_stations_that_the_log_does_not_list_may_have_run_on():
    case = study(lives([400, 1100, 2300], []), **WALD, stations=60)
    assert (case.decision.action, doubts(case)) == ("reject", ["design"])
    assert "If all stations ran until the log's end, the decision is “continue”" in page_one(case)


def test_units_that_were_added_later_may_hide_a_rejection():
    failures = [3900, 4300, 5200, 6800, 8100, 9500, 11_000]
    case = study(lives(failures, [28_000] * 3 + [15_000] * 50), **WALD, stations=60)
    assert (case.decision.action, doubts(case)) == ("accept", ["design"])
    assert "all ended together, the decision is “reject”" in page_one(case)
    assert doubts(study(lives(failures, [15_100] * 3 + [15_000] * 50), **WALD, stations=60)) == []


def test_the_time_still_needed_says_which_stations_must_run():
    refilled = study(lives([800, 1500], [2000] * 58), **WALD, stations=60).brief.answer
    assert "each of 60 units" in refilled
    assert "each idle station must be given a new unit" in refilled
    left = study(lives([800, 1500], [2000] * 58, replaced=False), **WALD, stations=60, replaced=False)
    assert left.brief.answer.endswith("each of 58 units, with no failure.")
    assert page_one(left).count("Failed units were not replaced.") == 1


def test_a_pass_is_not_doubted_for_beating_its_prior():
    case = study(lives([], [200_000] * 60), **WALD | {"plan": "bayes"}, stations=60)
    assert (case.decision.action, doubts(case)) == ("accept", [])

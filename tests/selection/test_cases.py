"""Selection tests that drifted from their plans, or had none."""

import pytest

from relcore import logs
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.selection import FixedPlan
from relcore.studies.case import Case
from tests.studies import CASES, case_of, doubts, page_one


def test_a_log_with_a_status_must_show_the_survivors():
    """With only its listed units, A has 500 hours to its second failure, and B has 1,100."""
    case = case_of("all_failed")
    assert (case.decision.selected, doubts(case)) == ("A", ["design"])
    assert "(2 of A). If there were no such units, the decision is “Select B”" in page_one(case)
    assert "a mean life of" not in page_one(case)
    assert {x.status for x in case.checks if x.name in ("shape", "later")} == {"not checked"}
    decision = FixedPlan(units=4, failures=2).decide(logs.read_failure_log(CASES / "all_failed.csv"))
    assert [x.name for x in decision.assumptions if not x.holds] == ["design"]


def test_the_advice_on_a_list_of_failures_removes_the_doubt():
    asked = case_of("all_failed").p.changed(columns={"status": "none"})
    case = Case(asked, logs.read_failure_log(CASES / "all_failed.csv", **asked.log_options()))
    assert doubts(case) == []
    assert "taken to have had 4 units" in case.brief.rows()["Assumed"]


def test_a_log_in_which_every_planned_unit_failed_assumes_no_survivor():
    log = logs.FailureLog(process=[*"BBABAA"], time=[1, 2, 3, 4, 8, 9], lists_all=True)
    decision = FixedPlan(units=3, failures=2).decide(log)
    assert [x.status for x in decision.checks if x.name == "design"] == ["ok"]
    assert [x.name for x in decision.assumptions] == ["shape"]


def test_a_process_with_no_row_is_not_selected_without_doubt():
    log = logs.FailureLog(process=[*"BB"], time=[1, 2], unfailed_process=[*"BB"], unfailed_time=[3, 3])
    decision = FixedPlan(units=4, failures=2).decide(log, names=["A", "B"])
    assert decision.selected == "A"
    assert [x.name for x in decision.assumptions if not x.holds] == ["design"]


def test_suppliers_that_wear_out_get_no_mean_life_and_no_invented_plan():
    case = case_of("suppliers")
    assert (case.decision.selected, doubts(case)) == ("Bolt", ["shape"])
    assert all(x.life is None for x in case.facts.result.processes)
    assert "Mean life (hours)" not in case.exhibit("processes").frame
    assert "`notebook: life`, with `groups`" in page_one(case)
    assert "planned" not in page_one(case)
    assert "not replaced on failure" in case.brief.test
    assert "sequential" in case.brief.rows()["Assumed"]
    assert "sequential" not in case.brief.test


def test_a_log_can_contradict_a_procedure_that_was_stated():
    case = case_of("suppliers", confirmed=("procedure",))
    assert doubts(case) == ["design", "shape"]
    assert "The plan was a sequential test of 30 units each, with replacement" in case.brief.test


def test_the_default_procedure_is_doubted_where_the_one_that_fits_the_log_decides_otherwise():
    """At this confidence, 30 units are enough for a fixed test to 21 failures. Acme has had 18."""
    case = case_of("suppliers", confidence=0.89)
    assert case.decision.selected == "Bolt"
    assert "If a fixed test without replacement was agreed, the decision is “Continue" in page_one(case)


def test_a_default_number_of_units_is_no_plan_to_depart_from():
    assert doubts(case_of("suppliers", units=4)) == ["shape"]
    assert doubts(case_of("suppliers", units=20)) == ["design", "shape"]


def test_replaced_cannot_contradict_the_procedure():
    with pytest.raises(InputError, match="replaced: false contradicts procedure: sequential"):
        case_of("suppliers", replaced=False)


def test_a_test_run_as_agreed_is_free_of_doubt():
    case = case_of(bundle.PARAMS / "examples" / "relays.yml")
    assert doubts(case) == []
    assert "default" not in page_one(case)

"""The notebook on users' studies, its findings, and its parameters at their extremes."""

import contextlib
import math
import random
import re
from pathlib import Path

import numpy as np
import pytest

from relcore import logs, selection
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.papers.sobel import findings
from relcore.papers.sobel import tables as paper
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies.case import Case
from relcore.studies.sobel.plans import NAMES
from relcore.views import Report
from tests.notebook_run import run_file

CASES = Path(__file__).parent / "cases"
HEBREW, ARABIC = "אלון", "بتولا"


def parameters(**values):
    return Parameters.checked({"notebook": "sobel", **values})


@pytest.mark.parametrize(
    ("path", "changes", "decision", "doubts"),
    [
        (bundle.PARAMS / "examples" / "relays.yml", {}, "select", []),
        (CASES / "winner_wears_out.yml", {}, "select", ["shape", "later"]),
        (
            CASES / "winner_wears_out.yml",
            {"processes": 2, "data": "unequal_groups.csv", "time_unit": "days"},
            "continue",
            ["design"],
        ),
        (
            CASES / "winner_wears_out.yml",
            {"processes": 2, "data": "early_withdrawals.csv", "procedure": "no replacement"},
            "continue",
            ["design"],
        ),
    ],
)
def test_a_users_study(path, changes, decision, doubts, monkeypatch):
    monkeypatch.setattr(Report, "explore", lambda *_: None)
    monkeypatch.setattr(Report, "figure", lambda *_: None)
    run = run_file(path, **changes)
    assert run["report"].results["decision"] == decision
    assert [check.name for check in run["report"].checks if check.status == "doubt"] == doubts
    brief = run["study"].brief.text(())
    assert brief.partition("\n")[0] in run["shown"]
    assert len(brief.split()) < 260
    assert not re.search(r"[_α-ω]", brief)


@pytest.mark.parametrize(
    ("values", "borrowed"),
    [({"units": 9}, 1), ({"confidence": 0.9}, 1), ({"ratio": 2, "confidence": 0.9, "units": 9}, 0)],
)
def test_the_papers_numbers_are_noticed(values, borrowed):
    assert len(parameters(**values).borrowed()) == borrowed


def test_the_papers_life_is_not_passed_off_as_the_users():
    assert "an example's" in Case(parameters(units=9)).brief.rows()["Assumed"]
    assert "an example's" not in Case(parameters(expected_life=900)).brief.text(())


@pytest.mark.parametrize(
    ("values", "simulated"), [({}, False), ({"guarantee": 50}, True), ({"processes": 6, "ratio": 9}, True)]
)
def test_simulated_figures_say_so(values, simulated):
    case = Case(parameters(**values))
    assert ("simulated" in case.brief.headline) == simulated
    assert ("simulated" in case.explorer().draw(case.p).rule) == simulated


def test_names_that_run_right_to_left_are_isolated():
    log = logs.FailureLog(
        process=[HEBREW] * 6,
        time=range(1, 7),
        unfailed_process=[HEBREW] + [ARABIC] * 9,
        unfailed_time=[9] * 10,
    )
    case = Case(parameters(), log)
    for text in case.brief.text(case.checks), str(case.decision), case.exhibit("log chart").svg:
        for name in HEBREW, ARABIC:
            assert text.count(name) == text.count(f"\u2068{name}\u2069") > 0


def test_a_low_shape_can_undo_a_selection():
    """A lead of 4 meets the odds of 9 while 2 ** (4 × shape) is at least 9, that is from a shape of 0.792."""
    log = logs.FailureLog(process=[*"BBBB"], time=[10, 100, 400, 900])
    case = Case(parameters(confidence=0.9, units=60, names=["A", "B"]), log)
    assert list(case.exhibit("what if").frame["Decision"]) == ["Select A", "Continue the test", "Select A"]
    assert case.brief.margin == "A Weibull shape of at least 0.8."


def test_a_selection_on_one_failure_is_not_called_robust():
    log = logs.FailureLog(process=["B"], time=[10])
    table = Case(parameters(ratio=5, names=["A", "B"]), log).exhibit("what if")
    assert list(table.frame["Decision"]) == ["Select A"]
    assert table.caption.endswith("The log says too little to try another assumption.")


def test_the_whole_log_can_undo_a_selection():
    log = logs.read_failure_log(CASES / "winner_wears_out.csv")
    table = Case(parameters(processes=3, confidence=0.9, units=20), log).exhibit("what if")
    assert list(table.frame["Decision"].iloc[[0, -1]]) == ["Select Wearout", "Select Steady"]


@pytest.mark.parametrize(
    ("plan", "shape", "followed"),
    [
        (selection.FixedPlan(units=10, failures=4, processes=3), 0.5, 10),
        (selection.FixedPlan(units=3, failures=5, replace=True), 1, 3),
        (selection.SequentialPlan(ratio=2, confidence=0.8, units=5000), 1, 60),
    ],
)
def test_the_simulation_of_other_shapes_against_exact_cases(plan, shape, followed):
    """Without replacement, a common shape only changes the clock, and raises the ratio to its power."""
    lives = np.array([2.0, *[1] * (plan.processes - 1)])
    found = internals.weibull_chance(plan, lives, shape, 0, followed, 4000, 0)
    assert found == pytest.approx(plan.correct_selection(2**shape), abs=0.024)  # 3 standard errors at most


def test_a_simulation_without_end_is_refused():
    plan = selection.SequentialPlan(ratio=2, confidence=0.999, units=2)
    with pytest.raises(InputError, match="too long to simulate"):
        internals.simulate_within(1e5, plan, [2, 1], 1e30, 200, 0)


def test_findings_follow_the_printed_file():
    report = Report(parameters())
    three = report.compare("Table III", paper.table_3())
    cells = [
        x
        for n, name in ((5, "V"), (6, "VI"), (7, "VII"))
        for x in report.compare(f"Table {name}", getattr(paper, f"table_{n}")())
    ]
    weights = paper.swapped_weights()
    assert "more failures than needed in 8 of its 143 cells, by 1 to 2" in findings.table_3(three)
    assert "saves 58.2 to 58.6% of the time, not 29.5 to 31.5%" in findings.efficiencies(cells, weights)

    def corrected(cells, rows):
        return [x._replace(verdict="agrees") if re.search(rows, x.row) else x for x in cells]

    assert "in 7 of" in findings.table_3(corrected(three, "1.30"))
    assert findings.efficiencies(corrected(cells, "4$"), weights).startswith(
        "There are slips of 0.002 to 0.005"
    )
    assert (
        findings.table_3(corrected(three, "")) == findings.efficiencies(corrected(cells, ""), weights) == ""
    )


@pytest.mark.parametrize(
    "values",
    [
        {"expected_life": 1e300},
        {"expected_life": 1e-300},
        {"guarantee": 1e300},
        {"true_lives": [1e9, 1e9, 1], "processes": 3},
    ],
)
def test_lives_that_would_overflow_are_refused_before_any_work(values):
    with pytest.raises(InputError, match=next(iter(values))):
        parameters(**values)


def test_any_allowed_parameters_give_a_result_or_a_refusal():
    choose, answered = random.Random(0).choice, 0
    for _ in range(25):
        scale = choose([1e-300, 1, 1e300])
        log = logs.FailureLog(
            process=[choose("AB") for _ in range(5)],
            time=[choose([0, 1, 2, 3]) * scale for _ in range(5)],
            **choose([{}, {"unfailed_process": [*"ABB"], "unfailed_time": [0, scale, 3 * scale]}]),
        )
        with contextlib.suppress(InputError):
            p = parameters(
                processes=choose([2, 2, 3]),
                units=choose([1, 60, 5000]),
                ratio=choose([3, 1e300, math.inf]),
                confidence=choose([0.500001, 0.99]),
                expected_life=choose([1e-30, 5e4, 1e30]),
                guarantee=choose([0] * 8 + [1e-300, 1e30]),
                procedure=choose(list(NAMES)),
            )
            case = Case(p, log)
            brief, tables = case.brief, [case.exhibit("what if"), case.exhibit("processes")]
            assert not re.search(r"\bnan\b|—", brief.text(brief.checks))
            assert all(len(table.frame) for table in tables)
            answered += 1
    assert answered >= 10

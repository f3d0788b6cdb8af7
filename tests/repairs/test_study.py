"""The notebook on users' logs: how they are read, and what page 1 says."""

import re

import numpy as np
import pytest

from relcore import growth, logs
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.parameters.repairs import Parameters
from relcore.studies.case import Case
from relcore.studies.repairs.reader import read_clocks
from tests.notebook_run import run_notebook
from tests.studies import CASES, case_of, doubts, page_one

PROTOTYPE, FLEET = (
    bundle.PARAMS / "examples" / f"{x}.yml" for x in ("printer_prototype", "compressor_fleet")
)
RISING = [5, 18, 40, 90, 170, 330, 620, 1100]


def study(source, **keys):
    p = Parameters.checked({"notebook": "repairs", "data": "log.csv", **keys})
    return Case(p, read_clocks(source, **p.log_options()))


def test_with_no_log_it_shows_a_made_up_one_and_judges_nothing():
    run = run_notebook({"notebook": "repairs", "mtbf": 100, "confirmed": ["data"]})
    assert doubts(run["study"]) == ["example"]
    assert "made-up example" in run["study"].brief.answer
    assert "decision" not in run["report"].results


@pytest.mark.parametrize(
    ("name", "beta", "words"),
    [("worsening", 6.57, "getting worse"), ("grouped_clock", 0.498963, "improving")],
)
def test_the_logs_that_a_trend_doubt_sends_here(name, beta, words):
    """The betas were worked out apart from this code."""
    case = study(CASES / f"{name}.csv")
    assert case.results["beta"] == pytest.approx(beta, rel=1e-3)
    assert words in case.brief.answer


@pytest.mark.parametrize(
    "source",
    [{"Hours": RISING}, {"Failure time": RISING}, {"Failure time": RISING, "Status": list("FFFFFFFS")}],
)
def test_rising_times_are_one_clock_and_that_is_doubted_until_it_is_stated(source):
    case = study(source)
    assert case.facts.total_time == 1100
    assert "readings of one clock" in case.brief.answer
    assert "columns" in doubts(case)
    assert "one clock" not in page_one(study(source, cumulative=True))


@pytest.mark.parametrize(
    ("source", "keys", "words"),
    [
        ({"Failure time": [40, 5, 170, 18, 90]}, {}, "no column for status"),
        ({"Hours": RISING, "X": [1] * 7 + [0]}, {}, "can be read"),
        ({"Time between failures": RISING}, {}, "running total"),
        ({"Hours": RISING, "Status": list("FFSFFSFS")}, {}, "read as lives"),
        ({"Hours": RISING, "Status": list("FFFFFFFS")}, {"cumulative": False}, "read as lives"),
        ({"Cumulative time": [5, 18]}, {}, "at least 3 failures"),
        (
            {"Hours": [5e6, 2e6, 8e6], "N": [3, 2, 4]},
            {"columns": {"exposure": "Hours", "failures": "N"}},
            "only a total",
        ),
    ],
)
def test_what_is_no_clock_is_refused(source, keys, words):
    with pytest.raises(InputError, match=words):
        _ = study(source, **keys).brief


@pytest.mark.parametrize("counts", [[20, 45], [20, 8, 3, 4, 8]])
def test_counts_beside_a_stated_clock_are_read_and_the_advice_settles_the_doubt(counts):
    source = {"Hours": [10_000 * (k + 1) for k in range(len(counts))], "Failures": counts}
    case = study(source, cumulative=True)
    [text] = [check.text for check in case.facts.checks if check.name == "columns"]
    assert (case.facts.failures, "columns" in doubts(case)) == (sum(counts), True)
    assert "columns: {count: Failures}" in text
    assert "cumulative" not in text
    assert "columns" not in doubts(study(source, cumulative=True, columns={"count": "Failures"}))


def test_the_decision_turns_at_the_bounds_and_the_headline_never_rounds_across_the_target():
    facts = case_of(PROTOTYPE).facts
    for target, action in (
        (facts.lower, "target met"),
        (facts.lower + 0.01, "continue"),
        (facts.upper + 0.01, "target missed"),
    ):
        case = case_of(PROTOTYPE, mtbf=round(target - 0.005, 2))
        shown = float(re.search(r"at (?:least|most) ([\d.]+)", case.brief.answer)[1])
        assert case.results["decision"] == action
        assert (shown >= case.p.mtbf) == (action == "target met")


def test_extrapolation_is_marked_and_is_withheld_from_a_doubted_fit():
    ahead = case_of(PROTOTYPE).brief.rows()["Extrapolation"]
    assert "a further 1,000 hours" in ahead
    assert "reaches the target" in ahead
    assert "by extrapolation" in case_of(FLEET, age=80_000).brief.answer
    assert "too far beyond" in page_one(case_of(FLEET, further_time=1e15))
    bent = study(CASES / "worsening.csv", further_time=500)
    assert (doubts(bent), bent.results["expected_failures"]) == (["model"], None)
    assert "No forecast" in page_one(bent)


def test_a_fleet_with_no_ends_is_tried_both_ways_and_its_echo_has_the_fits_total():
    hours = [*np.linspace(20, 300, 10), *np.linspace(100, 1000, 10)]
    source = {"Serial": ["A"] * 10 + ["B"] * 10, "Cumulative time": hours}
    target = growth.power_law(read_clocks(source, replaced=True)).lower()
    case = study(source, mtbf=target, age=1000)
    assert "If they ran on until 1,000" in page_one(case)
    assert case.log.total_time == case.facts.total_time == 1300
    assert "If they ran on" not in page_one(study(source, mtbf=target, age=1000, replaced=False))


def test_a_negative_beta_and_a_users_markup_are_shown_as_they_are():
    log = logs.StationLog(
        station=["<b>$"] * 7,
        time=[50_010, 50_030, 50_060, 50_100, 50_200, 50_400, 51_000],
        failed=[True] * 6 + [False],
        entry=[50_000] * 7,
    )
    case = Case(
        Parameters.checked({"notebook": "repairs", "data": "x", "time_unit": "<i>$h$", "mtbf": 100}), log
    )
    assert case.results["beta"] < 0
    assert "watched for 1,000" in case.brief.test
    assert "$h$" in case.exhibit("cumulative failures").svg
    assert "<i>$" not in case.explorer().html(case.p, []) + case.exhibit("history").html()


@pytest.mark.parametrize("path", [PROTOTYPE, FLEET], ids=lambda path: path.stem)
def test_the_examples_are_sound_and_their_explorers_follow_the_log(path):
    case = case_of(path)
    assert doubts(case) == []
    assert (case.exhibit("mean cumulative function") is None) == (path == PROTOTYPE)
    explorer = case.explorer()
    confidence = next(x for x in explorer.controls if x.key == "confidence")
    assert case.changed(confidence=0.8).brief.answer in explorer.draw(case.p.changed(confidence=0.8)).rule
    assert "<img" in explorer.html(case.p, [(confidence, 0.95)])

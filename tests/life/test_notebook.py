"""The notebook and its report, on made-up studies."""

import math

import numpy as np
import pytest

from relcore import logs
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.life import _guess
from relcore.parameters.life import Parameters
from relcore.studies.case import Case
from tests.life.test_studies import EIGHT, VOLTS, even, makers, stopped, stressed
from tests.notebook_run import run_file
from tests.studies import CASES, case_of, doubts, page_one

REQUIRED = {"reliability": 0.9, "mission_time": 1000}


def study(log=None, **keys):
    """`log` is a file of the made-up cases, or columns."""
    if isinstance(log, dict):
        names = {"time": "Hours", "failed": "Failed"}
        log = logs.read_life_data({names.get(key, key): x for key, x in log.items()}, cumulative=False)
    elif log:
        log = logs.read_demonstration_data(CASES / f"{log}.csv")
    return Case(Parameters.checked({"notebook": "life", "data": log and "log.csv", **keys}), log)


@pytest.fixture
def _few_runs(monkeypatch):
    monkeypatch.setattr(_guess, "RUNS", 10)


def test_worn_out_units_pass_only_a_requirement_that_was_stated():
    case = study("worn_out", **REQUIRED)
    assert (case.results["decision"], doubts(case)) == ("accept", [])
    unstated = study("worn_out", mission_time=1000)
    assert (unstated.brief.kind, "decision" in unstated.results) == ("Statement of results", False)
    assert unstated.results["reliability_lower"] == case.results["reliability_lower"]


def test_two_suppliers_are_one_run():
    case = study("suppliers", groups="Supplier")
    assert (round(case.results["shape"]["Bolt"], 3), round(case.results["life"]["Bolt"])) == (4.096, 39_839)
    assert doubts(case) == []
    assert "Bolt has the longer life" in case.brief.answer
    assert doubts(study("suppliers")) == ["columns"]
    judged = study("suppliers", groups="Supplier", reliability=0.9, mission_time=25_000)
    assert judged.brief.answer.startswith("Accept for Bolt. Reject for Acme.")
    assert judged.results["decision"] == "reject"


def test_two_humps_are_doubted_and_counted_instead():
    case = study("two_humps", mission_time=350)
    assert doubts(case) == ["model"]
    # 26 of 50 outlived the mission, where the fit has a quarter.
    assert "Reliability at 350 hours: 42% to 61.9%" in case.brief.observed


def test_inspections_are_not_taken_for_timed_failures():
    case = study("inspected")
    assert case.results["shape"] == pytest.approx(0.502605, abs=1e-6)
    assert "before any failure was found" in case.brief.observed


@pytest.mark.parametrize(
    ("log", "keys", "words"),
    [
        (stopped([400, *[2000] * 9], 1000), {}, "1 failure, and this fit needs 3"),
        (stopped([500] * 5 + [2000] * 5, 1000), {}, "at one age"),
        (stopped(EIGHT, Volts=[20] * 8), {"stress": VOLTS}, "one level"),
        (stressed((100, 200, 400)), {"stress": VOLTS, **REQUIRED}, "wrong sign"),
    ],
)
def test_a_log_with_no_fit_says_why_and_gives_no_life(log, keys, words):
    case = study(log, **keys)
    assert words in case.brief.answer
    assert case.results["life"] is None or math.isnan(case.results["life"])
    assert not case.results["life_lower"]
    assert "columns" not in doubts(case)
    for name in case.subject.exhibits:
        case.exhibit(name)
    assert case.subject.frame(case).html()


def test_a_known_shape_serves_a_thin_log_but_a_plans_guess_does_not():
    log = stopped([1e9] * 7, 2000)
    case = study(log, shape=2, **REQUIRED)
    assert (case.results["decision"], doubts(case)) == ("accept", [])
    # Seven units for two missions each are worth the 21.85 that are needed if 7 × 2^shape is.
    assert case.facts.populations[0].least_shape == pytest.approx(math.log2(math.log(0.1, 0.9) / 7))
    assert "shape of at least 1.65" in page_one(case)
    assert study(log, shape=2, scale=9000, units=7, **REQUIRED).results["decision"] == "continue"


def test_a_life_beyond_the_ages_seen_is_doubted():
    log = stopped(50_000 * even(2000), 8000)
    assert (doubts(study(log)), doubts(study(log, reliability=0.99))) == (["design"], [])


def test_groups_of_unlike_shapes_are_compared_at_the_life_that_was_asked_for():
    log = makers(1000 * even(25, 1), 1000 * even(25, 4))
    assert doubts(study(log, groups="Maker", distribution="weibull")) == ["model"]
    early, late = (study(log, groups="Maker", reliability=x, distribution="weibull") for x in (0.9, 0.1))
    assert (doubts(early), doubts(late)) == ([], [])
    assert "B has the longer B10 life" in early.brief.answer
    assert "A has the longer B90 life" in late.brief.answer


def test_the_doubts_of_many_groups_are_cut_short():
    log = stopped(np.tile(50_000 * even(400), 5), 8000, Lot=np.repeat(list("ABCDE"), 400))
    page = page_one(study(log, groups="Lot", distribution="weibull"))
    assert (page.count("No unit was seen beyond"), "such doubts of C, D, E too" in page) == (2, True)


def test_pooled_modes_are_said_once_and_are_no_groups():
    log = stopped(EIGHT) | {"Failure mode": ["seal", "shaft"] * 4}
    case = study(log)
    assert (doubts(case), page_one(case).count("pooled")) == ([], 1)
    with pytest.raises(InputError, match="no groups"):
        _ = study(log, groups="Failure mode").facts


def test_an_accelerated_test_says_how_far_it_extrapolates():
    case = study(stressed(), stress=VOLTS, **REQUIRED)
    assert (case.results["exponent"], case.results["extrapolation"]) == pytest.approx((2, 4))
    assert (case.results["decision"], doubts(case)) == ("accept", [])
    assert "4 times that at the mildest stress" in page_one(case)
    mission = 1000 * case.facts.law_margin
    actions = [case.changed(mission_time=mission * x).results["decision"] for x in (0.999, 1.001)]
    assert actions == ["accept", "continue"]


@pytest.mark.usefixtures("_few_runs")
def test_with_nothing_given_it_is_a_marked_example():
    assert doubts(study())[0] == "example"
    assert not study().brief.stated
    case = study(scale=1000, shape=2, test_time=600, precision=1.5)
    assert (case.results["units"], "example" in doubts(case)) == (30, False)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"shape": 2}, "give data, the log to fit; or, for a plan, scale and either precision or units"),
        (
            {"stress": VOLTS, "scale": 9, "shape": 2, "units": 9},
            "highest for 'Volts' and exponent for 'Volts'",
        ),
        ({"stress": {"model": "arrhenius", "use": 55}}, "name the log's column first"),
        ({"stress": {"T": {"model": "arhenius", "use": 55}}}, "Did you mean 'arrhenius'"),
        ({"stress": {"T": {"model": "arrhenius", "use": "55 C"}}}, "a number, with no unit"),
        ({"data": "a.csv", "stress": VOLTS, "groups": "Lot"}, "not both"),
        ({"data": "a.csv", "distribution": "lognormal", "shape": 2}, "shape cannot be used"),
    ],
)
def test_bad_parameters_say_what_is_wanted(keys, words):
    with pytest.raises(InputError, match=words):
        Parameters.checked({"notebook": "life", **keys})


def test_the_notebook_runs_and_its_own_likelihood_agrees():
    path = bundle.PARAMS / "examples/capacitor_heat.yml"
    run = run_file(path)
    assert run["report"].results["activation_energy"] == case_of(path).results["activation_energy"]
    assert run["b10"] == pytest.approx(run["fit"].life(0.9).value, rel=1e-4)

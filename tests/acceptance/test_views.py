"""The notebooks' own cells, run in this process on edge-case parameters, and the comparison with a user's print."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

from relcore.acceptance import internals, limits
from relcore.files import bundle
from relcore.papers.das_pradhan import tables as stress_paper
from relcore.papers.huang_wu import findings
from relcore.papers.huang_wu import tables as paper
from relcore.parameters import das_pradhan, huang_wu, model_of
from relcore.runner.paramfile import ParameterFile
from relcore.studies.case import Case
from relcore.studies.explorer import value_of
from relcore.views import Report, outputs
from tests.notebook_run import run_notebook

HERE = Path(__file__).parent


@pytest.fixture
def run(monkeypatch, tmp_path):
    """A study's results and its page. Drawing is most of a report's time, so only the explorer's chart is drawn."""
    shown = []

    def explore(report):
        explorer = report.case.explorer()
        settings = [(control, value_of(control, report.parameters)) for control in explorer.controls]
        report.frame = explorer.html(report.parameters, settings)

    monkeypatch.setattr(outputs, "display", lambda content, **_: shown.append(content["text/html"]))
    monkeypatch.setattr(Report, "figure", lambda report, _, chart: report.say(chart.caption))
    monkeypatch.setattr(Report, "explore", explore)

    def run(notebook, rows=None, **values):
        if rows:
            (tmp_path / "log.csv").write_text("time,status,count\n" + "\n".join(rows))
            values["data"] = str(tmp_path / "log.csv")
        report = run_notebook({"notebook": notebook, "reproduce": False} | values)["report"]
        assert "<img" in report.frame
        return report.results, "".join(shown)

    return run


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"rejection_cost": 20}, "Reject without testing"),
        ({"rejection_cost": 1e4}, "Accept without testing"),
        ({"loss": [7], "units": 2, "end": 1}, "The costs settle it"),
        ({"stop_at_failure": 2, "shape": 2}, "or until failure 2"),
        ({"end": 2, "spread": None, "time_cost": 0}, "Best spread for this end"),
        ({"prior_time": 2e7, "loss": [20, 5e7, 1e15], "time_cost": 5e-8}, "Test 3 units for 14,650,33"),
        ({"unit_cost": 0, "max_units": 4}, "Tests of up to 4 units were searched"),
        ({"stop_early": True, "units": 1, "time_cost": 50}, "This rule rejects every lot at once"),
        ({"stop_early": True, "rows": ["0.1,failed,1", "0.2,running,3"]}, "Continue the test"),
        (
            {"units": 10**5, "end": 2, "rows": ["1,failed,1000", "2,censored,99000"]},
            "Test 100,000 units for 2 hours",
        ),
    ],
)
def test_censored_edge_cases(run, values, words):
    assert words in run("huang_wu", **values)[1]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"rejection_cost": 2}, "Reject without testing"),
        ({"time_cost": 10, "rows": ["0.02,failed,1"]}, "Reject the lot"),
        ({"stress": "never", "units": 2, "max_acceleration": 1}, "Test 2 units at normal stress"),
        (
            {
                "units": 3,
                "switch": 0.1,
                "end": 0.2,
                "threshold": 1,
                "rows": ["0.05,failed,1", "0.15,censored,2"],
            },
            "2 units left the test unfailed",
        ),
        (
            {"units": 900, "switch": 0.1, "end": 0.2, "threshold": 900, "rows": ["0.15,F,100", "0.2,S,800"]},
            "Accept the lot",
        ),
    ],
)
def test_step_stress_edge_cases(run, values, words):
    html = run("das_pradhan", **values)[1]
    assert words in html
    assert "our reconstruction" in html


@pytest.mark.parametrize(
    ("name", "loss"), [("power_supplies", 2000 + 1.2e8 * 4 / 18943), ("solar_lighting", None)]
)
def test_the_examples_decide(run, name, loss):
    """The linear loss is worked by hand; the other's posterior mean is a separate prototype's."""
    folder = bundle.PARAMS / "examples"
    values = ParameterFile.read(folder / f"{name}.yml").study().stored() | {
        "data": str(folder / f"{name}.csv")
    }
    results, _ = run(**values)
    assert results["decision"] == "accept"
    key, expected = ("accept_loss", loss) if loss else ("posterior_failure_rate", 0.1188744246)
    assert results[key] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("notebook", "values", "message"),
    [
        ("huang_wu", {"end": 1, "spread": 2}, "spread must be at most end"),
        ("huang_wu", {"time_cost": -1}, "time_cost must be a number at least 0"),
        ("huang_wu", {"units": 2, "stop_at_failure": 3}, "stop_at_failure must be at most units"),
        ("huang_wu", {"spread": 1, "stop_at_failure": "best"}, "spread must be 0"),
        ("huang_wu", {"loss": [1, -1, 1]}, "loss must not"),
        ("huang_wu", {"prior_time": 1e300}, "prior_time must be"),
        ("das_pradhan", {"prior_time": 1e-300}, "prior_time must be"),
        ("huang_wu", {"prior_time": 1e40}, "a life of about 1e.40"),
        ("huang_wu", {"lot_size": 10, "warranty": 5}, "failure_cost not given"),
        ("huang_wu", {"prior_life": 10, "prior_time": 5}, "not both"),
        ("huang_wu", {"stop_early": True, "end": 5}, "leave out end"),
        ("huang_wu", {"stop_early": True, "shape": 2}, "shape must be 1"),
        ("das_pradhan", {"unit_cost": 0.1}, "salvage is not set, so it has its default"),
        ("huang_wu", {"units": 500}, "units must be at most 150 unless"),
        ("das_pradhan", {"units": 3, "switch": 2, "end": 1, "threshold": 1}, "switch must be at most end"),
        (
            "das_pradhan",
            {"units": 3, "switch": 1, "end": 2, "threshold": 4},
            "threshold must be at most units",
        ),
        ("das_pradhan", {"units": 3, "end": 2}, "switch and threshold not given"),
        ("das_pradhan", {"max_acceleration": 0.5}, "max_acceleration must be"),
        ("das_pradhan", {"salvage": 0.5}, "salvage must be below unit_cost"),
        ("das_pradhan", {"a0_grid": [1, 1]}, "a0_grid must not list a value twice"),
    ],
)
def test_bad_parameters_are_refused_before_a_kernel_starts(notebook, values, message):
    with pytest.raises(ValueError, match=message):
        model_of(notebook).checked({"notebook": notebook} | values)


def test_every_simulation_in_table_1_supports_the_exact_risk():
    frame = paper.table_1(1, Report(model_of("huang_wu").checked({"notebook": "huang_wu"}))).frame
    tested = frame[frame["Best n"] > 0]
    assert len(frame) == 70
    assert (abs(tested["Simulated"] - tested["Least risk"]) < 4 * tested["Standard error"]).all()
    assert (frame["Least risk"] <= frame["Risk at the printed n"] + 1e-9).all()


def test_an_owner_of_the_paper_gets_a_comparison_with_no_change_of_code(tmp_path):
    command = [
        sys.executable,
        "-m",
        "relcore",
        "run",
        str(HERE / "made_up" / "owner.yml"),
        "--out",
        str(tmp_path),
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    with (tmp_path / "owner" / "comparison.csv").open(encoding="utf-8-sig") as file:
        verdicts = {(row["table"], row["row"], row["column"]): row["verdict"] for row in csv.DictReader(file)}
    assert verdicts == {
        ("Table 2", "3, 1, adaptive", "Risk"): "agrees",
        ("Table 2", "3, 1, adaptive", "m"): "agrees",
        ("Table 3", "10, never", "t2"): "last digit",
        ("Table 8", "10, always", "Risk"): "differs",
    } | {(f"Table {number}", "", ""): "not available" for number in (4, 5, 6, 7, 9, 10)}
    assert "no printed value was compared" not in (tmp_path / "owner" / "index.html").read_text(
        encoding="utf-8"
    )


def test_a_finding_follows_the_printed_file(monkeypatch, tmp_path):
    monkeypatch.setattr(outputs, "display", lambda *_, **__: None)
    risk = paper.best(*paper.case("α", 2.5)).risk

    def found(printed):
        (tmp_path / "huang_wu.csv").write_text(
            f"table,row,column,printed,note\nText,Example: risk,value,{printed},\n"
        )
        monkeypatch.setattr(bundle, "printed_file", lambda *_: tmp_path / "huang_wu.csv")
        report = Report(model_of("huang_wu").checked({"notebook": "huang_wu"}))
        report.compare_values("Text", {"Example: risk": risk, "Rule (4.1)": False}, "")
        assert findings.first_size(report) is None
        return findings.example(report)

    assert "a least risk of 41.0000" in found("41.0000")
    assert found(f"{risk:.4f}") is None


def test_tables_beyond_the_work_allowed_say_what_they_leave_out(monkeypatch):
    monkeypatch.setattr(stress_paper, "SECONDS", 1e-3)
    monkeypatch.setattr(stress_paper, "SECONDS_EACH", 1e-3)
    case = Case(model_of("das_pradhan").checked({"notebook": "das_pradhan"}))
    sweeps = stress_paper.Sweeps(case.p, case.plan.test)
    first, second = sweeps.table("a0"), sweeps.table("a1")
    assert (len(first.frame), len(second.frame)) == (3, 0)
    assert "4 values left out" in first.caption
    assert "cut short" in first.caption
    assert "<table" in second.html()
    assert "<svg" in sweeps.chart().svg


@pytest.mark.parametrize(("unit", "one"), [("hours", "hour"), ("ms", "ms"), ("s", "s")])
def test_the_cost_of_time_is_given_for_one_unit_of_it(run, unit, one):
    assert f"for each {one}." in run("huang_wu", rejection_cost=20, time_unit=unit)[1]


def test_a_search_that_is_cut_short_says_so(run):
    with internals.budget(1e-3):
        assert "this is the best plan that it had found" in run("huang_wu", unit_cost=0.05, search=False)[1]


def test_a_long_rule_after_the_switch_keeps_the_counts_at_which_it_turns():
    costs = {"prior_time": 8e4, "loss": [0, 6e9], "rejection_cost": 2e5, "unit_cost": 150}
    stated = {"units": 40, "switch": 0, "end": 300, "threshold": 40}
    p = model_of("das_pradhan").checked({"notebook": "das_pradhan"} | costs | stated)
    actions = list(Case(p).exhibit("accept rule after the switch").frame["Decision"])
    assert actions == ["Accept", *["By time"] * (len(actions) - 2), "Reject"]


def test_a_simulated_risk_is_not_called_the_least_of_all():
    """The noise of the simulation puts this plan's risk below that of the best plan, which has 221 units."""
    costs = {"prior_time": 8e4, "loss": [0, 6e9], "rejection_cost": 2e5, "unit_cost": 1, "time_cost": 0}
    stated = {"prior_failures": 2, "units": 200, "end": 5e5}
    case = Case(model_of("huang_wu").checked({"notebook": "huang_wu"} | costs | stated))
    assert internals.figures(case.plan, 1).risk < case.plan.test.stop_early().risk
    assert "simulated, and is not clearly higher" in case.exhibit("stopping early")


def test_the_models_know_the_librarys_limits():
    assert (huang_wu.MAX_UNITS, das_pradhan.MAX_UNITS) == (limits.MAX_UNITS, limits.MAX_STRESS_UNITS)
    with pytest.raises(ValueError, match=f"at most {huang_wu.MAX_EARLY_UNITS}"):
        paper.case()[0].stop_early(huang_wu.MAX_EARLY_UNITS + 1)

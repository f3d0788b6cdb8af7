"""What every report and index shares, without a browser or a kernel."""

import json
import os
import subprocess
import sys
import unicodedata

import pytest

from relcore.files import bundle
from relcore.logs import LifeData
from relcore.pages.charts import Chart, new_chart
from relcore.pages.csvtext import to_csv
from relcore.pages.html import report_page
from relcore.pages.site import index_page
from relcore.parameters import model_of, notebooks
from relcore.parameters._text import parameter_text
from relcore.runner.paramfile import ParameterFile
from relcore.studies.inputs import example_check
from relcore.views import Brief, Report
from tests.notebook_run import run_notebook

RELEASE = bundle.ROOT / "tests/promises"


def study(notebook="sobel", **keys):
    return model_of(notebook).checked({"notebook": notebook, **keys})


def stored():
    return json.loads((RELEASE / "format-1/sobel/results.json").read_bytes())


@pytest.mark.parametrize("name", notebooks())
def test_the_examples_numbers_never_pass_as_the_users(name, tmp_path):
    (tmp_path / "new.yml").write_text(parameter_text(study(name, reproduce=False)), encoding="utf-8")
    left_in, left_out = ParameterFile.read(tmp_path / "new.yml").study(), study(name, title="Our igniter")
    assert [example_check(p).status for p in (left_in, left_out)] == ["doubt", "doubt"]


@pytest.mark.parametrize("path", sorted(bundle.PARAMS.glob("*.yml")), ids=lambda path: path.stem)
def test_a_papers_own_report_has_no_example_check(path):
    assert example_check(ParameterFile.read(path, {"seed": 7}).study()) is None


def test_a_value_that_is_the_users_too_can_be_confirmed():
    keys = [group[0] for group in model_of("sobel").essentials.values()]
    assert example_check(study(title="Ours", confirmed=keys)).status == "ok"


def test_a_copy_of_a_released_notebook_shows_the_doubts(tmp_path):
    (tmp_path / "log.csv").write_text(
        "Hours,Status,Count\n1850,F,1\n1900,F,1\n1950,F,1\n1990,F,1\n2000,S,56\n"
    )
    values = {
        "notebook": "sun_berger",
        "reproduce": False,
        "minimum": 5000,
        "data": str(tmp_path / "log.csv"),
    }
    report = run_notebook(values, RELEASE / "release-bf247f5/notebooks")["report"]
    assert {"example", "shape"} <= {check.name for check in report.checks if check.status == "doubt"}


def test_a_simulated_number_is_said_in_the_headline():
    parts = dict.fromkeys(["answer", "required", "test", "rule", "duration"], "Test 200 units.")
    assert ["simulated" in Brief(**parts, simulated=flag).headline for flag in (True, False)] == [True, False]


def test_a_notebook_finds_a_log_named_on_another_system(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "logs" / unicodedata.normalize("NFD", "Plzeň.csv")
    path.parent.mkdir()
    path.touch()
    assert Report(study(data="logs\\Plzeň.csv")).data_file.samefile(path)


@pytest.mark.parametrize(
    ("time", "failed", "shown"),
    [([9, 9], [0, 0], 1), ([0, 9], [1, 0], 2), ([3, 9], [1, 0], 3), ([9, 9, 9], [1, 1, 1], 3), ([0], [1], 2)],
    ids=["no failure", "dead on arrival", "one failure", "ties", "no time"],
)
def test_any_log_has_its_evidence_shown(time, failed, shown, capsys):
    Report(study()).evidence(LifeData(time=time, failed=failed), 2.0)
    assert len(capsys.readouterr().out.splitlines()) == shown


def test_csv_files_tell_excel_that_they_are_utf8():
    assert to_csv([["θ"]]) == b"\xef\xbb\xbf\xce\xb8\n"


def test_a_hidden_warning_leaves_no_trace_on_the_page():
    def page(*outputs):
        cell = {"cell_type": "code", "source": "", "outputs": [*outputs, {"data": {"text/html": "<p>x</p>"}}]}
        return report_page({"cells": [cell]}, stored())

    assert page({"name": "stderr", "text": "RuntimeWarning"}) == page()


def test_a_users_matplotlibrc_does_not_reach_a_chart(tmp_path):
    (tmp_path / "matplotlibrc").write_text("svg.hashsalt: mine\nfont.size: 30\naxes.facecolor: red\n")
    code = "from relcore.pages.charts import *; print(Chart(new_chart()[0], '', '').svg)"
    theirs = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, check=True
    ).stdout
    assert theirs.decode().strip() == Chart(new_chart()[0], "", "").svg.strip()


def test_the_index_shows_doubts_and_outlives_its_neighbours(tmp_path):
    checks = [{"name": "example", "status": "doubt", "text": "<b>Not yours</b>."}]
    reports = {"old": stored(), "ours": stored() | {"checks": checks}, "bad": stored() | {"checks": 3}}
    reports |= {
        f"no {key}": stored() | {"summary": {**stored()["summary"], key: None}} for key in ("year", "paper")
    }
    reports[os.fsdecode(b"caf\xe9")] = stored()
    for name, content in reports.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "results.json").write_text(json.dumps(content))
    page = index_page(sorted(tmp_path.iterdir())).encode().decode()
    assert page.count('class="card doubted"') == 1
    assert "&lt;b&gt;Not yours" in page
    assert page.count("cannot be read") == 3
    assert 'href="caf%E9/index.html"' in page

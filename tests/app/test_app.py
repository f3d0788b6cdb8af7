"""The app's logic, without a browser."""

import json
import threading
import time

import ipywidgets as widgets
import pytest

from relcore.app import notebook, saving
from relcore.app.draft import Draft, asked_keys, own_values
from relcore.app.editors import Editors
from relcore.app.work import Superseded, Worker
from relcore.common import progress
from relcore.common.errors import InputError
from relcore.files.bundle import NOTEBOOKS, PARAMS, ROOT
from relcore.parameters import model_of, notebooks
from relcore.runner.paramfile import ParameterFile
from relcore.studies.case import bundled_method
from relcore.views import report
from tests.notebook_run import run_notebook

CASES = ROOT / "tests/cases"
B10 = {"Reliability": "90%", "Mission time": "5,000"}
LIVES = "Hours,Status,Count\n1850,F,1\n2000,S,56\n"


@pytest.fixture
def asker(user):
    user.click("How many units must")
    return user


@pytest.mark.parametrize(
    "path", sorted([*PARAMS.glob("examples/*.yml"), *CASES.glob("*.yml")]), ids=lambda x: x.stem
)
def test_a_study_comes_back_whole_from_the_forms_widgets(path):
    study = ParameterFile.read(path).study()
    model, editors = type(study), Editors(lambda _: None, ["Hours", "Status"])
    values = own_values(study)
    typed = {
        key: editors.editor(model.schema_of(key), key, x).value()
        for key, x in values.items()
        if x is not None
    }
    assert study.changed(**typed) == study


@pytest.mark.parametrize("name", notebooks())
def test_every_key_has_a_labelled_field(user, name):
    user.app.ask(name)
    model, form = model_of(name), user.app.form
    assert set(form.first) <= set(asked_keys(model))
    for key in asked_keys(model):
        kinds = widgets.Text | widgets.Textarea | widgets.Dropdown
        labels = [x.description for x in user.widgets(form.field(key)) if isinstance(x, kinds)]
        assert labels
        assert all(label and "_" not in label for label in labels)


def test_an_error_stands_beside_its_field_and_loses_nothing(asker):
    asker.enter(B10 | {"Confidence": "90"})
    assert "write 90%" in asker.reads(asker.app.form.field("confidence"))
    assert "Test " not in asker.answer
    asker.enter({"Confidence": "90%", "MTBF": "50.000"})
    assert "meant as 50000 or as 50?" in asker.reads(asker.app.form.field("mtbf"))
    asker.enter({"MTBF": "5e4"})
    assert "only one of" in asker.reads(asker.app.form.field("mtbf"))
    asker.enter({"MTBF": ""})
    assert "22 units for 5,000 hours" in asker.answer


def test_changing_the_question_loses_nothing(asker):
    asker.enter(B10 | {"Units available": "not yet known"})
    asker.click("Ask another")
    asker.click("What life")
    assert (asker.study.mission_time, asker.study.units) == (5000, None)
    asker.app.ask("requirement")
    assert asker.find("Units available").value == "not yet known"


def test_a_doubt_offers_the_field_that_settles_it(asker):
    asker.enter(B10)
    asker.add(CASES / "young_units.csv")
    assert "In doubt" in asker.answer
    asker.enter({"Weibull shape": "2"})
    assert "In doubt" not in asker.answer
    assert asker.find("Weibull shape").value == "2"


def test_a_doubt_points_to_the_question_that_allows_for_it(asker):
    asker.enter({"MTBF": "10,000"})
    asker.add(worn="Hours,Status,Count\n1850,F,1\n1900,F,1\n1950,F,1\n1990,F,1\n2000,S,56\n")
    assert f"the question “{model_of('life').question}”" in asker.answer
    assert "notebook:" not in asker.answer


def test_a_typed_value_is_the_users_own_even_if_the_example_has_it(user):
    user.app.ask("sun_berger")
    user.enter({"Goal life": "9,000"})
    assert "not yet about your product" in user.answer
    user.enter({"Minimum life": "6,400"})
    assert "not yet about your product" not in user.answer


def test_a_file_narrows_the_questions_and_a_guess_is_the_users_to_make(user):
    user.add(bench="Stunden;Befund\n120;defekt\n340;defekt\n500;gut\n500;gut\n")
    questions = [x.description for x in user.widgets(user.app.questions)]
    assert model_of("life").question in questions
    assert model_of("li_wu_zhao").question not in questions
    user.click("How many units must")
    assert "Pick the reading" in user.answer
    assert "Stunden" in user.reads()
    user.find("Which reading").index = 0
    assert "1,460 hours" in user.answer
    assert user.study.failed_words == ["defekt"]
    user.add(other=LIVES)
    assert user.study.log_options() == {}


def test_mappings_take_no_yaml(user):
    user.app.ask("life")
    user.add(PARAMS / "examples/capacitor_heat.csv")
    user.enter({"Stresses, row 1: name": "Celsius", "Stresses, row 1: value": "Arrhenius", "In use": "45"})
    user.click("Title, product")
    user.enter({"About this test, row 2: value": "Smith, Jones: & Co #1"})
    user.click("Save the study")
    assert "Saved as" in user.answer
    saved = ParameterFile.read(saving.saved_studies()[0]).study()
    assert saved.stress == {"Celsius": {"model": "arrhenius", "use": 45}}
    assert saved.about == {"Customer": "Smith, Jones: & Co #1"}


@pytest.mark.parametrize(
    "files", [{"big.csv": None}, {"a.csv": b"", "b.csv": b""}, {"bad.yml": b"{"}, {"bad.csv": b"\0"}]
)
def test_after_a_file_is_refused_nothing_comes_from_the_one_before(asker, files):
    asker.enter(B10)
    asker.add(good=LIVES)
    assert "57 units" in asker.answer
    asker.app.take(files)
    asker.click("Download the report")
    assert "57 units" not in asker.reads()
    assert saving.saved_studies() == []


def test_a_saved_study_opens_again_and_is_never_overwritten(asker, tmp_path):
    asker.enter(B10)
    asker.add(fans=LIVES)
    first, answer = asker.study, asker.answer
    for confidence in "", "", "80%":
        asker.enter({"Confidence": confidence})
        asker.click("Save the study")
    asker.click("Ask another")
    assert sorted(path.stem for path in saving.saved_studies()) == ["fans-1", "fans-2"]
    asker.enter({"Or open a saved": "fans-1"})
    assert (asker.answer, asker.study) == (answer, first)
    (moved := tmp_path / "moved.yml").write_bytes(saving.saved_studies()[0].read_bytes())
    asker.add(moved)
    assert "needs its log, fans.csv" in asker.reads()
    assert "57 units" not in asker.answer


def test_a_report_with_another_answer_than_the_one_shown_is_refused(user):
    path = saving.save(Draft("requirement").with_values({"mtbf": "1000"}).study(), None, None)
    with pytest.raises(InputError, match="not the one shown"):
        saving.make_report(path, "Accept.", lambda: None)


def test_an_unedited_notebook_is_not_copied_into_a_study(user):
    assert saving.own_notebook("sobel", bundled_method("sobel"), {}) is None
    mine = json.loads((NOTEBOOKS / "sobel.ipynb").read_bytes())
    mine["cells"][0]["source"] = "# My own words"
    (saving.home() / "mine.ipynb").write_text(json.dumps(mine))
    assert b"My own words" in saving.own_notebook(
        "sobel", bundled_method("sobel"), {"__session__": "x/mine.ipynb"}
    )


@pytest.mark.parametrize("folder", [NOTEBOOKS, ROOT / "tests/promises/release-f963a77/notebooks"])
def test_a_notebooks_form_follows_its_parameters_cell_and_keeps_what_was_typed(user, monkeypatch, folder):
    monkeypatch.setattr(report, "is_at_keyboard", lambda: True)
    monkeypatch.setattr(report.Report, "figure", lambda *_: None)
    monkeypatch.setattr(notebook, "_RUNNING", {})
    (log := saving.home() / "fans.csv").write_text(LIVES)
    run_notebook({"notebook": "requirement", "mtbf": 1000, "data": "fans.csv"}, folder)
    user.app = notebook._RUNNING["requirement"][0]
    user.enter({"Confidence": "80%"})
    log.write_text(LIVES.replace("56", "66"))
    run_notebook({"notebook": "requirement", "mtbf": 2000, "data": "fans.csv"}, folder)
    assert (user.study.mtbf, user.study.confidence) == (2000, 0.8)
    assert "67 units" in user.answer


def test_long_work_shows_progress_until_newer_work_takes_its_place():
    shown, ends = threading.Event(), []
    worker = Worker(lambda share, words: shown.set())

    def long_work():
        try:
            for _ in range(3000):
                progress.report(0.5, "searching")
                time.sleep(0.01)
        except Superseded:
            ends.append("superseded")
            raise

    worker.start(long_work)
    assert shown.wait(30)
    worker.start(lambda: ends.append("newer"))
    worker.wait()
    assert ends == ["superseded", "newer"]

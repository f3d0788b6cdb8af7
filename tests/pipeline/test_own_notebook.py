"""``notebook:`` may name a user's own copy."""

import json
import re
import shutil

import nbformat
import pandas as pd
import pytest

from relcore.evidence.checks import doubts
from relcore.files import bundle
from relcore.parameters import model_of
from relcore.runner import lab
from relcore.runner.notebooks import cells_digest
from relcore.studies.case import Case, Method, bundled_method
from relcore.views import Table, open_report
from relcore.views.outputs import Outputs
from tests.notebook_run import run_notebook


def copy_of_toy(project, parameters='notebook = "toy"\nx = 1'):
    notebook = nbformat.read(project.copy / "notebooks/toy.ipynb", 4)
    notebook.cells[1].source = parameters
    notebook.cells.insert(2, nbformat.v4.new_code_cell(f"x *= 10; open({str(project.gate)!r}, 'w').close()"))
    (project.folder / "mine").mkdir(exist_ok=True)
    nbformat.write(notebook, project.folder / "mine/rig #2.ipynb")
    return project.file("studies/a", notebook="../mine/rig #2.ipynb")


def test_a_copy_is_run_and_stored_and_checked_only_when_trusted(project):
    assert "warning" not in project.call("run", copy_of_toy(project))
    assert project.twice("a") == 20
    assert json.loads((project.out / "a/results.json").read_text())["parameters"]["notebook"] == "toy"
    assert 'href="a/inputs/notebook/rig%20%232.ipynb"' in (project.out / "index.html").read_text()
    shutil.rmtree(project.folder / "mine")
    project.gate.unlink()
    assert "add --trust-notebooks" in project.call("check", code=1)
    assert not project.gate.exists()
    assert "agrees" in project.call("check", "--trust-notebooks")
    project.call("run", "reports/a/study.yml")
    assert project.snapshot("study") == project.snapshot("a")


def test_a_value_set_only_in_the_copy_gets_a_warning(project):
    assert "changes x. Set each" in project.call("run", copy_of_toy(project, 'notebook = "toy"\nx = 3'))


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("x = 1", "names the notebook"),
        ("notebook = ['toy']", "names the notebook"),
        ("%time", "plain Python"),
    ],
)
def test_a_copy_must_say_what_it_was_copied_from(project, cell, words):
    assert words in project.call("run", copy_of_toy(project, cell), code=2)


def test_a_file_that_is_no_notebook_is_refused(project):
    file = project.file("a", notebook="mine.ipynb")
    assert "a.yml, line 1: notebook: there is no file" in project.call("run", file, code=2)
    (project.folder / "mine.ipynb").write_text('{"cells": [1]}')
    assert "is not a Jupyter notebook" in project.call("run", file, code=2)


def test_stock_papermill_may_pass_a_copy_its_own_path():
    assert open_report("sobel", {"notebook": "mine.ipynb"}).parameters.notebook == "sobel"


def test_lab_renews_the_copies_that_nobody_edited(tmp_path, monkeypatch):
    released = bundle.ROOT / "tests/promises/release-bf247f5/notebooks"
    monkeypatch.setattr(bundle, "NOTEBOOKS", ours := shutil.copytree(bundle.NOTEBOOKS, tmp_path / "ours"))
    monkeypatch.chdir(tmp_path)

    def change(path, text="", outputs=()):
        notebook = nbformat.read(path, 4)
        cell = next(cell for cell in notebook.cells if cell.cell_type == "code")
        cell.source, cell.outputs = cell.source + text, [*outputs]
        nbformat.write(notebook, path)

    for notebook in ours.iterdir():
        change(notebook, "\n# A later release.")
    copies = lab.notebook_folder()
    change(copies / "sobel.ipynb", outputs=[nbformat.v4.new_output("stream", text="Only run.")])
    change(copies / "huang_wu.ipynb", "\n# Mine.")
    shutil.copy(released / "sun_berger.ipynb", copies)
    for notebook in ours.iterdir():
        change(notebook, "\n# The latest release.")
    lab.notebook_folder()
    for name in "sobel.ipynb", "sun_berger.ipynb":
        assert cells_digest((copies / name).read_bytes()) == cells_digest((ours / name).read_bytes())
    assert "# Mine." in (copies / "huang_wu.ipynb").read_text()


def test_a_plan_with_another_requirement_than_the_page_states_is_doubted():
    keys = {"notebook": "requirement", "reliability": 0.9, "confidence": 0.9, "tested": 22, "failed": 0}
    p, ours = model_of("requirement").checked(keys), bundled_method("requirement")
    edited = Case(p, method=Method(lambda p: ours.make_plan(p.changed(confidence=0.6)), ours.decide))
    assert not doubts(Case(p).checks)
    assert "has a confidence of 0.6, but this page says 0.9" in doubts(edited.checks)[0].text


def test_a_notebook_cannot_record_over_the_studys_own_results():
    report = run_notebook({"notebook": "requirement", "reliability": 0.9, "tested": 22, "failed": 0})[
        "report"
    ]
    with pytest.raises(ValueError, match="own results have decision"):
        report.record(decision="reject")
    assert report.results["decision"] == "accept"


def test_tables_named_in_another_script_get_files_of_their_own(monkeypatch, tmp_path):
    monkeypatch.setenv(bundle.JOB_VARIABLE, str(tmp_path))
    outputs = Outputs()
    for name in "Температура", "Влажность":
        outputs.table(name, Table(pd.DataFrame({"a": [1]}), "A table."), "", "")
    assert [bool(re.fullmatch(r"tables/\w+\.csv", name, re.ASCII)) for name in outputs.files] == [True, True]

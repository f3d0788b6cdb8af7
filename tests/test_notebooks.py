"""What holds for every notebook, so that a new paper is checked without a new test."""

import ast
import json
import re

import nbformat
import papermill
import pytest
import yaml

from relcore.files import bundle
from relcore.parameters import model_of, notebooks
from relcore.parameters._text import parameter_text
from relcore.runner.paramfile import ParameterFile
from relcore.views import open_report

pytestmark = pytest.mark.parametrize("name", notebooks())


def cells(name):
    return json.loads((bundle.NOTEBOOKS / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]


def defaults(name):
    """What the parameters cell sets."""
    (cell,) = [cell for cell in cells(name) if "parameters" in cell["metadata"].get("tags", [])]
    values = {}
    exec("".join(cell["source"]), {}, values)
    return values


def test_parameters_cell_holds_the_models_keys_and_defaults(name):
    values = defaults(name)
    model = model_of(name)
    assert set(values) == set(model.model_fields)
    assert model.checked(values) == model.checked({"notebook": name})


def test_a_notebook_sees_only_the_library_and_the_door(name):
    tree = ast.parse(
        "\n".join("".join(cell["source"]) for cell in cells(name) if cell["cell_type"] == "code")
    )
    nodes, door = list(ast.walk(tree)), (bundle.ROOT / "docs/notebooks.md").read_text(encoding="utf-8")
    ours = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.module.startswith("relcore")]
    assert {node.module for node in ours} <= {"relcore", "relcore.logs", "relcore.views"}
    used = {alias.name for node in ours if node.module == "relcore.views" for alias in node.names}
    used |= {x.attr for x in nodes if isinstance(x, ast.Attribute) and getattr(x.value, "id", "") == "report"}
    assert [word for word in used if not re.search(rf"[`. ]{word}[`(]", door)] == []


def test_notebook_is_valid_and_stripped(name):
    nbformat.validate(nbformat.read(bundle.NOTEBOOKS / f"{name}.ipynb", as_version=4))
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells(name))


def test_conditional_cells_carry_their_own_guard(name):
    """Only relcore run drops a tagged cell; JupyterLab and stock papermill run it."""
    for cell in cells(name):
        for tag in cell["metadata"].get("tags", []):
            if tag.startswith("if:") and cell["cell_type"] == "code":
                assert "".join(cell["source"]).startswith(f"if p.{tag[3:]}")


def shipped(name):
    files = map(ParameterFile.read, bundle.PARAMS.rglob("*.yml"))
    files = [file for file in files if file.values["notebook"] == name]
    assert len(files) >= 2
    return files


def test_each_shipped_file_survives_being_written_out(name, tmp_path):
    for file in shipped(name):
        study = file.study()
        assert study.reproduce == (file.path.parent == bundle.PARAMS)
        (tmp_path / "copy.yml").write_text(parameter_text(study), encoding="utf-8")
        assert ParameterFile.read(tmp_path / "copy.yml").study() == study


def test_stock_papermill_sees_every_key_of_the_parameters_cell(name):
    values = defaults(name)
    assert set(papermill.inspect_notebook(str(bundle.NOTEBOOKS / f"{name}.ipynb"))) == set(values)


def test_stock_papermill_gives_the_parameters_that_relcore_run_does(name):
    """For each shipped file of this notebook: the parameters cell, then the cell that papermill injects."""
    for file in shipped(name):
        given = yaml.safe_load(file.path.read_text(encoding="utf-8"))
        injected = "# Parameters\n" + "".join(f"{key} = {value!r}\n" for key, value in given.items())
        namespace = {"In": ["notebook = ...", injected], **defaults(name)}
        exec(injected, namespace)
        assert open_report(name, namespace).parameters == file.study()

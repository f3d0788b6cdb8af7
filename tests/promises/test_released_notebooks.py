"""Users edit copies of the notebooks, so each released one runs on today's library, and gives its numbers.

A ``release-*`` folder is never edited. Its JSON files are the ``results`` that the release itself gave.
"""

import ast
import json
from pathlib import Path

import pytest
import yaml

from relcore.files import bundle
from relcore.parameters import model_of
from relcore.views import Report
from tests.notebook_run import run_file, run_notebook

HERE = Path(__file__).parent
NOTEBOOKS = sorted(path for path in HERE.glob("release-*/notebooks/*.ipynb") if path.stem != "start")
# One value for each of das_pradhan's tables reaches the same code as five.
GRIDS = ("max_acceleration", "a0", "a1", "a2", "stress_cost", "time_cost")
SHORT = {f"{name}_grid": [2] for name in GRIDS} | {"prior_grid": [[3, 1]], "rejection_cost_grid": [30]}


def name(path):
    return f"{path.parents[1].name}/{path.stem}"


def outdated(notebook):
    """Until today's notebook changes, its own tests cover the released one."""
    return notebook.read_bytes() != (bundle.NOTEBOOKS / notebook.name).read_bytes()


def still_published(study):
    """While an example is unchanged, test_promises.py holds today's report of it to the release's."""
    today = bundle.ROOT / "params/examples"
    files = [path for path in study.parent.glob(f"{study.stem}.*") if path.suffix != ".json"]
    same = all((today / x.name).exists() and (today / x.name).read_bytes() == x.read_bytes() for x in files)
    return same and (study.parents[1] / f"{study.stem}.json").exists()


def studies():
    for path in sorted(HERE.glob("release-*/examples/*.yml")):
        if not still_published(path):
            yield pytest.param(path, bundle.NOTEBOOKS, id=f"{name(path)}-present notebook")
        released = path.parents[1] / "notebooks"
        if outdated(released / f"{yaml.safe_load(path.read_bytes())['notebook']}.ipynb"):
            yield pytest.param(path, released, id=f"{name(path)}-released notebook")


@pytest.mark.parametrize("path", [*filter(outdated, NOTEBOOKS)], ids=name)
def test_a_released_notebook_runs_on_its_defaults(path):
    values = {"notebook": path.stem} | (SHORT if path.stem == "das_pradhan" else {})
    report = run_notebook(values, path.parent)["report"]
    has_paper = (bundle.ROOT / f"params/printed/{path.stem}.csv").exists()
    assert report.parameters.reproduce == has_paper
    assert report.results


@pytest.mark.parametrize(("path", "notebooks"), [*studies()])
def test_a_released_study_gives_its_numbers(path, notebooks):
    results = run_file(path, notebooks)["report"].results
    for key, value in json.loads(path.with_suffix(".json").read_text(encoding="utf-8")).items():
        # The tolerance of relcore check.
        assert results[key] == (value if isinstance(value, str | None) else pytest.approx(value, rel=1e-6)), (
            key
        )


@pytest.mark.parametrize("path", NOTEBOOKS, ids=name)
def test_every_name_that_a_released_notebook_uses_is_still_there(path):
    """Also those in branches that no frozen study takes."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    tree = ast.parse("\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"))
    names = {"report": Report(model_of(path.stem).checked({"notebook": path.stem}))}
    imports = [node for node in tree.body if isinstance(node, ast.ImportFrom | ast.Import)]
    exec(compile(ast.Module(imports, []), path.name, "exec"), {}, names)
    used = {
        (node.value.id, node.attr)
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in names
    }
    # A notebook that leaves its study to the report needs fewer names.
    assert len(used) > (9 if ("report", "study") in used else 15)
    assert {"report"} <= {owner for owner, _ in used}
    assert [(owner, member) for owner, member in used if member not in dir(names[owner])] == []


@pytest.mark.parametrize("path", sorted(HERE.glob("release-*/notebooks/start.ipynb")), ids=name)
def test_a_released_start_notebook_builds_the_app(path):
    (cell,) = json.loads(path.read_text(encoding="utf-8"))["cells"]
    *before, last = cell["source"]
    names = {}
    exec("".join(before), names)
    assert hasattr(eval(last, names), "_ipython_display_")

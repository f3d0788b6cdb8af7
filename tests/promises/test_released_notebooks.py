"""Users edit copies of the notebooks, so each released one runs on today's library, and gives its numbers.

A ``release-*`` folder is never edited. Its JSON files are the ``results`` that the release itself gave.
"""

import json
from pathlib import Path

import pytest

from relcore import _bundle as bundle
from tests.notebook_run import run_file, run_notebook

HERE = Path(__file__).parent
# One value for each of das_pradhan's tables reaches the same code as five.
GRIDS = ("max_acceleration", "a0", "a1", "a2", "stress_cost", "time_cost")
SHORT = {f"{name}_grid": [2] for name in GRIDS} | {"prior_grid": [[3, 1]], "rejection_cost_grid": [30]}


def name(path):
    return f"{path.parents[1].name}/{path.stem}"


@pytest.mark.parametrize("path", sorted(HERE.glob("release-*/notebooks/*.ipynb")), ids=name)
def test_a_released_notebook_reproduces_its_paper(path):
    values = {"notebook": path.stem} | (SHORT if path.stem == "das_pradhan" else {})
    report = run_notebook(values, path.parent)["report"]
    assert report.parameters.reproduce
    assert report.results


@pytest.mark.parametrize("released", [True, False], ids=["released notebook", "present notebook"])
@pytest.mark.parametrize("path", sorted(HERE.glob("release-*/examples/*.yml")), ids=name)
def test_a_released_study_gives_its_numbers(path, released):
    results = run_file(path, path.parents[1] / "notebooks" if released else bundle.NOTEBOOKS)[
        "report"
    ].results
    for key, value in json.loads(path.with_suffix(".json").read_text(encoding="utf-8")).items():
        # The tolerance of relcore check.
        assert results[key] == (value if isinstance(value, str | None) else pytest.approx(value, rel=1e-6)), (
            key
        )

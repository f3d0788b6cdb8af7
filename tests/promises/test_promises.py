"""What a release has offered keeps working. The files beside this one only ever grow.

``python tests/promises/test_promises.py`` adds new public names to public-api.txt.
"""

import dataclasses
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

from relcore import views
from relcore.cli import main
from relcore.files.bundle import ROOT
from relcore.pages.results import read_results
from relcore.parameters import model_of, notebooks
from relcore.runner.check import _job
from relcore.runner.paramfile import ParameterFile

HERE = Path(__file__).parent
PACKAGES = "selection", "growth", "demonstration", "acceptance", "life", "evidence", "logs"
STORED = sorted(HERE.glob("format-*/*/"))


def members(name, thing):
    yield name
    if inspect.isclass(thing):
        fields = (
            [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        )
        for member in {*dir(thing), *fields} - {*dir(tuple), *dir(Exception)}:
            if not member.startswith("_"):
                yield from members(f"{name}.{member}", getattr(thing, member, None))
    elif callable(thing):
        yield from (f"{name}({word})" for word in inspect.signature(thing).parameters if word != "self")


def surface():
    for package in PACKAGES:
        module = import_module(f"relcore.{package}")
        for name in module.__all__:
            yield from members(f"{package}.{name}", getattr(module, name))
    yield from (f"views.{name}" for name in views.__all__)
    documented = re.findall(r"\| `report\.(\w+)\(", (ROOT / "docs/notebooks.md").read_text(encoding="utf-8"))
    for name in documented:
        yield from members(f"views.Report.{name}", getattr(views.Report, name))
    for name, command in main.commands.items():
        yield from (f"relcore {name} {word}" for option in command.params for word in option.opts)


def test_the_public_surface_is_the_recorded_one():
    recorded, now = set((HERE / "public-api.txt").read_text().splitlines()), set(surface())
    assert not recorded - now, "a released name is gone"
    assert not now - recorded, "a new public name is a promise: record it, or make it private"


@pytest.mark.parametrize("folder", STORED, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def test_stored_files_open_whole(folder):
    stored = read_results(folder)["parameters"]
    study = model_of(folder.name).checked(stored)
    assert stored.items() <= study.stored().items()
    assert ParameterFile.read(folder / "study.yml").study() == study


def test_a_lot_stored_by_the_first_release_is_rechecked_with_its_searches():
    """That release always searched, so its results hold savings that today's default would leave empty."""
    folder = HERE / "format-1/das_pradhan"
    stored = read_results(folder)["parameters"]
    assert _job(folder, stored).parameters["search"] is True
    assert _job(folder, stored | {"search": None}).parameters["search"] is None


@pytest.mark.parametrize(
    "path", sorted(HERE.glob("release-*/*.json")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_a_published_report_opens_whole_and_keeps_its_numbers(path, tmp_path):
    """Each file is a results.json of that release. ``relcore check`` holds reports/ to today's code."""
    (tmp_path / "results.json").write_bytes(path.read_bytes())
    old, new = read_results(tmp_path), read_results(ROOT / "reports" / path.stem)
    study = model_of(old["parameters"]["notebook"]).checked(old["parameters"])
    assert old["parameters"].items() <= study.stored().items()
    assert old["summary"]["verdicts"] == new["summary"]["verdicts"]
    for key, value in old["results"].items():
        exact = isinstance(value, str | None)
        assert new["results"][key] == (value if exact else pytest.approx(value, rel=1e-6)), key


def test_every_notebook_has_stored_files():
    assert {folder.name for folder in STORED} == set(notebooks())


if __name__ == "__main__":
    with (HERE / "public-api.txt").open("a+") as file:
        file.seek(0)
        file.writelines(f"{line}\n" for line in sorted(set(surface()) - set(file.read().splitlines())))

import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from relcore.files.bundle import ROOT
from relcore.runner.job import PACKAGES

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def wanted(lines):
    return {canonicalize_name(item.name): item.specifier for item in map(Requirement, lines)}


def pins(file):
    lines = [line for line in (ROOT / file).read_text().splitlines() if line and line[0] not in "#-"]
    return [(item.name, next(iter(item.specifier)).version) for item in map(Requirement, lines)]


def test_environment_file_lists_the_projects_dependencies():
    python, *conda, installer, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert (python, installer, pip["pip"][-1]) == (f"python{PROJECT['requires-python']}", "pip", "-e .")
    assert wanted(conda + pip["pip"][:-1]) == wanted(PROJECT["dependencies"])
    assert set(PACKAGES.split()) <= set(wanted(PROJECT["dependencies"]))


@pytest.mark.parametrize(
    ("file", "extras"), [("requirements.txt", []), ("requirements-dev.txt", ["test", "dask", "benchmark"])]
)
def test_pins_satisfy_the_projects_dependencies(file, extras):
    needs = wanted(
        PROJECT["dependencies"]
        + [line for extra in extras for line in PROJECT["optional-dependencies"][extra]]
    )
    assert set(needs) <= {name for name, _ in pins(file)}
    assert all(version in needs[name] for name, version in pins(file) if name in needs)
    assert set(pins("requirements.txt")) <= set(pins(file))


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_outside_the_checkout(project, route):
    offline = "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"
    if route == "wheel":
        project.run("wheel", *offline, ROOT, module="pip")
        source = next(project.folder.glob("relcore-*.whl"))
    elif (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    site = project.folder / "site"
    project.run("install", *offline, "--target", site, source, module="pip")
    project.env["PYTHONPATH"] = str(site)
    assert (site / "bin/relcore").exists()
    # A mark in the installed notebook shows that the run used it, and not the checkout's.
    notebook = site / "relcore/bundled/notebooks/sobel.ipynb"
    notebook.write_text(notebook.read_text().replace("## The method", "## The installed method"))
    project.run("run", site / "relcore/bundled/params/sobel.yml", "--set", "reproduce=false")
    assert "The installed method" in (project.out / "sobel/index.html").read_text()
    assert (site / "relcore/bundled/params/printed/sobel.csv").exists()

"""A job: everything that one report is made from, as values that can travel to another machine."""

import hashlib
import json
import platform
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from relcore import __version__
from relcore._errors import InputError
from relcore.parameters import Study
from relcore.report import bundle

MAX_DATA_BYTES = 50_000_000
PACKAGES = (
    "numpy scipy pandas matplotlib pydantic papermill ipykernel nbformat jinja2 markdown-it-py "
    "mdit-py-plugins math-core ziamath fonttools pygments pyyaml openpyxl charset-normalizer"
)
"""The packages whose version can change a report's bytes."""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def versions() -> dict[str, str]:
    found = {name: metadata.version(name) for name in PACKAGES.split()}
    return {"relcore": __version__, "python": platform.python_version(), **found}


@cache
def library_digest() -> str:
    """A hash of the library's code and templates, the same in a checkout and in its wheel."""
    files = [path for path in bundle.PACKAGE.rglob("*") if path.suffix in (".py", ".html", ".css", ".js")]
    hashes = {path.relative_to(bundle.PACKAGE).as_posix(): digest(path.read_bytes()) for path in files}
    return digest(json.dumps(hashes, sort_keys=True).encode())


@dataclass(frozen=True)
class Job:
    name: str
    """The report's folder, relative to the output folder."""
    source: str
    """The parameter file, as the user named it."""
    parameters: dict[str, Any]
    notebook: bytes
    inputs: dict[str, bytes]
    """``data/<file name>`` and ``printed/<notebook>.csv``, where the study uses them."""
    strict: bool = False
    """Whether every printed value must be compared, and every difference explained."""

    def provenance(self) -> dict[str, Any]:
        hashes = {"notebook": digest(self.notebook), "library": library_digest()}
        hashes |= {name: digest(content) for name, content in self.inputs.items()}
        return {"versions": versions(), "seed": self.parameters["seed"], "inputs": hashes}


def _read_input(path: Path, place: str) -> bytes:
    try:
        if path.stat().st_size > MAX_DATA_BYTES:
            raise InputError(f"{place}: {path} is larger than the limit of {MAX_DATA_BYTES // 10**6} MB")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{place}: cannot read {path}: {error.strerror}") from None


def make_job(name: str, source: Path, study: Study, data: Path | None, *, strict: bool = False) -> Job:
    """Gather a job's inputs. Printed values come from ``printed/`` beside `source`, else from the package."""
    inputs = {}
    if data is not None:
        inputs[f"data/{data.name}"] = _read_input(data, f"{source}: data")
    if study.reproduce:
        places = [bundle.printed_file(study.notebook, folder) for folder in (source.parent, bundle.PARAMS)]
        if printed := next((path for path in places if path.is_file()), None):
            inputs[f"printed/{printed.name}"] = _read_input(printed, str(source))
    notebook = (bundle.NOTEBOOKS / f"{study.notebook}.ipynb").read_bytes()
    return Job(name, str(source), study.stored(), notebook, inputs, strict)

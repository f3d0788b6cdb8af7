"""A job holds everything that one report is made from, as values that can travel to another machine."""

import hashlib
import json
import os
import platform
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

from relcore import __version__
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.files.decoding import read_bytes
from relcore.files.text import find_file
from relcore.parameters import Study, model_of
from relcore.parameters._text import parameter_text

MAX_DATA_BYTES = 50_000_000
PACKAGES = (
    "numpy scipy pandas matplotlib pydantic papermill ipykernel nbformat jinja2 markdown-it-py "
    "mdit-py-plugins math-core ziamath fonttools pygments pyyaml python-calamine charset-normalizer"
)
"""The versions of these packages can change a report's bytes."""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def versions() -> dict[str, str]:
    found = {name: metadata.version(name) for name in PACKAGES.split()}
    return {"relcore": __version__, "python": platform.python_version(), **found}


@cache
def library_digest() -> str:
    """Hash the library's code and templates. A checkout and its wheel give the same hash."""
    files = [path for path in bundle.PACKAGE.rglob("*") if path.suffix in (".py", ".html", ".css", ".js")]
    hashes = {path.relative_to(bundle.PACKAGE).as_posix(): digest(path.read_bytes()) for path in files}
    return digest(json.dumps(hashes, sort_keys=True).encode())


@dataclass(frozen=True)
class Job:
    name: str
    """This is the report's folder, relative to the output folder."""
    parameters: dict[str, Any]
    notebook: bytes
    inputs: dict[str, bytes]
    """The keys are ``data/<file name>``, ``printed/<notebook>.csv`` and ``notebook/<file name>``, as they apply."""
    audited: bool = False
    """In an audited job, every printed value must be compared, and every difference explained."""
    library: str = field(default_factory=library_digest)
    """This is the hash of the code that planned the job. A worker with other code refuses it."""

    @cached_property
    def fingerprint(self) -> str:
        """This hash changes whenever the report could."""
        return digest(json.dumps([self.parameters, self.provenance(), self.audited]).encode())

    def subject(self) -> dict[str, Any]:
        """Return the notebook's paper and question, with which a summary in results.json opens."""
        model = model_of(self.parameters["notebook"])
        return {"paper": model.paper, "year": model.year, "question": model.question}

    def original(self) -> bytes:
        """Read our notebook, even if the job runs a copy. Only our imports may reach the parent of all kernels."""
        return (bundle.NOTEBOOKS / f"{self.parameters['notebook']}.ipynb").read_bytes()

    def stored_study(self) -> dict[str, Any]:
        """Return the parameters, with each of the user's files under the name of its copy in ``inputs/``."""
        names = dict(name.split("/", 1) for name in self.inputs)
        return self.parameters | {key: names[key] for key in ("data", "notebook") if key in names}

    def study_text(self) -> str:
        """Write the parameter file that is stored with the report."""
        return parameter_text(model_of(self.parameters["notebook"]).checked(self.stored_study()))

    def provenance(self) -> dict[str, Any]:
        hashes = {"notebook": digest(self.notebook), "library": self.library}
        hashes |= {name: digest(content) for name, content in self.inputs.items()}
        return {"versions": versions(), "seed": self.parameters["seed"], "inputs": hashes}


def read_input(path: Path) -> bytes:
    if not os.path.isfile(path):
        raise InputError(f"there is no file {str(path)[-300:]!r}")
    return read_bytes(path, MAX_DATA_BYTES, str(path))


def make_job(
    name: str,
    study: Study,
    folder: Path,
    data: Path | None,
    *,
    copy: Path | None = None,
    audited: bool = False,
    read: Callable[[Path], bytes] = read_input,
) -> Job:
    """Gather a job's inputs. `copy` is the user's own notebook, if there is one.

    Printed values come from ``printed/`` in `folder`, else from the package.
    """
    files = {"data": data, "notebook": copy}
    if study.reproduce:
        own = find_file(f"printed/{study.notebook}.csv", folder, "printed")
        files["printed"] = next(
            filter(Path.is_file, [own, bundle.printed_file(study.notebook, bundle.PARAMS)]), None
        )
    inputs = {f"{kind}/{path.name}": read(path) for kind, path in files.items() if path}
    notebook = read(copy or bundle.NOTEBOOKS / f"{study.notebook}.ipynb")
    return Job(name, study.stored(), notebook, inputs, audited)

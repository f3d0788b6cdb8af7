"""A study is saved and opened as files, and its report is made by the command that a user would run."""

import inspect
import itertools
import json
import linecache
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from relcore.app.draft import Log
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.files.text import find_file
from relcore.pages.html import standalone
from relcore.parameters import Study
from relcore.parameters._text import parameter_text
from relcore.runner.notebooks import cells_digest, cells_of
from relcore.runner.paramfile import ParameterFile
from relcore.studies.case import Method

STUDIES = "relcore-studies"


def home() -> Path:
    """Find where the command was given, which is not where its kernels run."""
    return Path(os.environ.get(bundle.HOME_VARIABLE, ".")).resolve()


def saved_studies() -> list[Path]:
    """List the saved studies, the newest first."""
    return sorted(filter(Path.is_file, home().glob(f"{STUDIES}/*/*.yml")), key=os.path.getmtime, reverse=True)


def original(copy: Log) -> Path:
    """A browser does not say where a file is from. If a parameter file is one of those here, its log is beside it."""
    here = [*saved_studies(), home() / copy.name]
    same = (
        x for x in here if x.name == copy.name and x.is_file() and x.read_bytes() == copy.path.read_bytes()
    )
    return next(same, copy.path)


def open_study(path: Path, in_notebook: str | None) -> tuple[Study, Log | None]:
    """Read a parameter file, and its log if that is where the file says. `in_notebook` is the running one."""
    try:
        file = ParameterFile.read(path)
        if file.values.get("sweep"):
            raise InputError(f"{path.name} has a sweep, which is several studies. Use relcore run for it")
        study = file.study()
    except InputError as error:  # The folder may be our own scratch folder, which means nothing to the user.
        raise InputError(str(error).replace(f"{path.parent}{os.sep}", "")) from None
    if file.copy and not in_notebook:
        raise InputError(
            f"{path.name} has its own notebook, {file.copy.name}. Open that in relcore lab, or use relcore run"
        )
    if in_notebook not in (None, study.notebook):
        raise InputError(f"{path.name} is a study for the notebook {study.notebook}. Open it in relcore app")
    data = find_file(study.data, path.parent) if study.data else None
    return study, Log.of(data) if data and os.path.isfile(data) else None


def running_file(namespace: Mapping[str, Any]) -> Path | None:
    """Find the file of the notebook that JupyterLab is running."""
    path = Path(Path(namespace.get("__session__", "")).name)
    return path if os.path.isfile(path) and cells_of(path.read_bytes()) else None


def own_notebook(notebook: str, method: Method, namespace: Mapping[str, Any]) -> bytes | None:
    """Return the running notebook as it was saved, with its plan as it was run; or None if that equals ours."""
    ours = bundle.NOTEBOOKS / f"{notebook}.ipynb"
    document = json.loads((running_file(namespace) or ours).read_bytes())
    names = [inspect.unwrap(function).__code__.co_filename for function in method]
    live = {"".join(linecache.getlines(name)).strip() for name in names}
    sources = [text for text in dict.fromkeys(map(str.strip, namespace.get("In", ()))) if text in live]
    for cell in document["cells"]:
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
        if sources and "plan" in cell["metadata"].get("tags", []):
            cell["source"] = "\n\n\n".join(sources)
    content = json.dumps(document, indent=1).encode()
    return None if cells_digest(content) == cells_digest(ours.read_bytes()) else content


def save(study: Study, log: Log | None, notebook: bytes | None) -> Path:
    """Write the study into a folder of its own, unless one holds just that already. Nothing is overwritten."""
    words = (study.about or {}).get("Product") or study.title or (log.path.stem if log else study.notebook)
    name = "-".join(re.findall(r"[^\W_]+", words.lower())[:7])[:60] or study.notebook
    files = {log.name: log.path.read_bytes()} if log else {}
    if notebook:
        files[f"my-{study.notebook}.ipynb"] = notebook
    text = parameter_text(study.model_copy(update={"notebook": [*files][-1]}) if notebook else study)
    for number in itertools.count(1):
        folder = home() / STUDIES / f"{name}-{number}"
        path = folder / f"{folder.name}.yml"
        wanted = {folder / file: content for file, content in files.items()} | {path: text.encode()}
        if not os.path.lexists(folder):
            folder.mkdir(parents=True)
            for file, content in wanted.items():
                file.write_bytes(content)
        if all(file.is_file() and file.read_bytes() == content for file, content in wanted.items()):
            break
    return path


def make_report(path: Path, answer: str, carry_on: Callable[[], None]) -> bytes:
    """Make a saved study's report as one file. It must give the `answer` that was shown. `carry_on` may raise."""
    with tempfile.TemporaryDirectory(prefix="relcore-") as out:
        command = [sys.executable, "-P", "-m", "relcore", "run", path.name, "--out", out]
        pipes: dict[str, Any] = {
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.DEVNULL,
            "stderr": subprocess.PIPE,
        }
        with subprocess.Popen(command, cwd=path.parent, text=True, errors="replace", **pipes) as run:
            try:
                while (errors := _errors_at_end(run)) is None:
                    carry_on()
            finally:
                run.terminate()
        if run.returncode:
            raise InputError(errors.strip())
        folder = Path(out, path.stem)
        if json.loads((folder / "results.json").read_bytes())["summary"]["answer"] != answer:
            raise InputError(
                "its answer is not the one shown. Save the notebook, run all its cells, and try again"
            )
        return standalone((folder / "index.html").read_text(encoding="utf-8")).encode()


def _errors_at_end(run: "subprocess.Popen[str]") -> str | None:
    try:
        return run.communicate(timeout=0.1)[1]
    except subprocess.TimeoutExpired:
        return None

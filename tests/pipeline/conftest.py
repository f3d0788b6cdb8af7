"""A copy of the project with a toy notebook added, driven through its command line.

`Project.run` starts a process, for tests of signals, limits and the environment. `Project.call` runs the same
command in this process, with real kernels from one shared parent, at a tenth of the cost.
Both print what the command said, so that pytest shows it with any failure.
"""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest
from click.testing import CliRunner

from relcore import parameters
from relcore.cli import main
from relcore.files import bundle
from relcore.runner import processes
from relcore.runner.job import library_digest

HERE = Path(__file__).parent
collect_ignore = ["toy_cell.py", "toy_parameters.py"]


class Project:
    """Runs commands in one test's own folder, with its own folder for scratch files."""

    def __init__(self, copy, parent, folder, scratch):
        self.parent = parent
        self.copy, self.folder, self.scratch, self.out = copy, folder, scratch, folder / "reports"
        self.env = {**os.environ, "PYTHONPATH": str(copy), "TMPDIR": str(scratch)}
        self.gate = folder / "gate"
        self.started = []

    def file(self, name, **values):
        path = self.folder / f"{name}.yml"
        path.parent.mkdir(exist_ok=True)
        values = {"notebook": "toy", "then": "hurry", "gate": str(self.gate), **values}
        path.write_text("".join(f"{key}: {json.dumps(value)}\n" for key, value in values.items()))
        return f"{name}.yml"

    def start(self, *arguments, module="relcore", **options):
        pipes = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.STDOUT,
            "text": True,
            "start_new_session": True,
        }
        command = [sys.executable, "-m", module, *map(str, arguments)]
        self.started.append(subprocess.Popen(command, cwd=self.folder, env=self.env, **pipes | options))
        return self.started[-1]

    def finish(self, process, code=0):
        """What the process printed, once it has exited with `code`."""
        output = process.communicate(timeout=400)[0]
        print(output)
        assert process.returncode == code, output
        return output

    def run(self, *arguments, code=0, **options):
        return self.finish(self.start(*arguments, **options), code)

    def call(self, *arguments, code=0):
        with pytest.MonkeyPatch.context() as patch, contextlib.ExitStack() as stack:
            library_digest.cache_clear()
            stack.callback(library_digest.cache_clear)
            patch.chdir(self.folder)
            patch.setattr(
                parameters, "__path__", [*parameters.__path__, str(self.copy / "relcore/parameters")]
            )
            patch.setattr(bundle, "PACKAGE", self.copy / "relcore")
            patch.setattr(bundle, "NOTEBOOKS", self.copy / "notebooks")
            patch.setattr(processes, "warm_parent", lambda: contextlib.nullcontext(self.parent))
            result = CliRunner(charset="utf-8").invoke(
                main, list(map(str, arguments)), catch_exceptions=False
            )
        print(result.output)
        assert result.exit_code == code, result.output
        return result.output

    def twice(self, name):
        return json.loads((self.out / name / "results.json").read_text())["results"]["twice"]

    def snapshot(self, name="", out=None):
        top = (out or self.out) / name
        files = (path for path in top.rglob("*") if path.is_file() and path.name != "report.ipynb")
        return {str(path.relative_to(top)): path.read_bytes() for path in files}

    def until(self, condition):
        deadline = time.monotonic() + 120
        while not (value := condition()):
            assert time.monotonic() < deadline, "gave up waiting"
            time.sleep(0.05)
        return value

    def waiting_kernels(self, count=1):
        self.until(lambda: len(list(self.folder.glob("*.waiting"))) >= count)
        return [psutil.Process(int(path.suffixes[0][1:])) for path in self.folder.glob("*.waiting")]

    def kernels(self):
        """The live processes whose command names this test's scratch folder: kernels, and their parent."""
        commands = (process.info["cmdline"] or [] for process in psutil.process_iter(["cmdline"]))
        return [
            command for command in commands if any(word.startswith(str(self.scratch)) for word in command)
        ]


@pytest.fixture(scope="session")
def copy(tmp_path_factory):
    root = tmp_path_factory.mktemp("project")
    for folder in "relcore", "notebooks", "params":
        shutil.copytree(bundle.ROOT / folder, root / folder)
    shutil.copy(HERE / "toy_parameters.py", root / "relcore/parameters/toy.py")
    # Stock papermill and dask's workers would each spend two seconds on this grammar, which no notebook uses.
    (root / "rfc3987_syntax.py").write_text("raise ImportError")
    cells = [
        nbformat.v4.new_markdown_cell("# A toy\n\n## Its double"),
        nbformat.v4.new_code_cell('notebook = "toy"\nx = 1', metadata={"tags": ["parameters"]}),
        nbformat.v4.new_code_cell((HERE / "toy_cell.py").read_text()),
    ]
    metadata = {"kernelspec": {"name": "python3", "language": "python", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), root / "notebooks/toy.ipynb")
    return root


@pytest.fixture(scope="session")
def parent(copy):
    with contextlib.ExitStack() as stack:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("PYTHONPATH", str(copy))
            parent = stack.enter_context(processes.warm_parent())
        parent.prepare((bundle.NOTEBOOKS / "sobel.ipynb").read_bytes())
        yield parent


@pytest.fixture
def project(copy, parent, tmp_path, tmp_path_factory):
    project = Project(copy, parent, tmp_path, tmp_path_factory.mktemp("s"))
    yield project
    for process in project.started:
        unread = process.returncode is None
        process.kill()
        output = process.communicate()[0]
        if unread and output:
            print(output)
    project.until(lambda: not (project.started and project.kernels()))

"""Running a notebook through papermill, on this interpreter."""

import json
import logging
import os
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from relcore.report import bundle
from relcore.report.job import Job

THREAD_VARIABLES = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"


class CellError(Exception):
    """The notebook stopped. `bad_input` says that it refused the user's input."""

    def __init__(self, message: str, bad_input: bool = False) -> None:
        super().__init__(message)
        self.bad_input = bad_input


class _ThisInterpreter(KernelSpecManager):
    """Ignores installed kernelspecs, since a user's own ``python3`` would win over ours."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        return KernelSpec(
            argv=[*argv, "--HistoryManager.enabled=False"], language="python", display_name="relcore"
        )


def _environment(folder: Path) -> dict[str, str]:
    # One BLAS thread: jobs do not oversubscribe the cores, and sums do not depend on --jobs.
    return {
        **os.environ,
        **dict.fromkeys(THREAD_VARIABLES, "1"),
        bundle.JOB_VARIABLE: str(folder),
        "IPYTHONDIR": str(folder / "ipython"),
        "MPLBACKEND": "svg",
        "PYTHONHASHSEED": "0",
    }


def _wanted(cell: dict[str, Any], parameters: dict[str, Any]) -> bool:
    """A cell tagged ``if:KEY`` runs and shows only where that parameter is set."""
    tags = cell["metadata"].get("tags", [])
    return all(parameters[tag.removeprefix("if:")] for tag in tags if tag.startswith("if:"))


def execute(job: Job, folder: Path, cell_timeout: int, progress: Callable[[float], None]) -> None:
    """Run `job` in `folder`, leaving ``report.ipynb`` there whether or not a cell fails."""
    notebook = json.loads(job.notebook)
    notebook["cells"] = [cell for cell in notebook["cells"] if _wanted(cell, job.parameters)]
    source, target = folder / "source.ipynb", folder / "report.ipynb"
    source.write_text(json.dumps(notebook))
    manager = AsyncKernelManager(
        kernel_spec_manager=_ThisInterpreter(), connection_file=str(folder / "kernel.json")
    )
    if os.name == "posix":
        # Kernels that start together can race for TCP ports; a socket in the job's folder cannot.
        manager.transport, manager.ip = "ipc", str(folder / "k")
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    start = manager.start_kernel
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    manager.start_kernel = lambda **kw: start(**kw, env=_environment(folder), cwd=str(folder), **quiet)
    try:
        papermill.execute_notebook(
            # papermill formats paths as templates.
            *(str(path).replace("{", "{{").replace("}", "}}") for path in (source, target)),
            parameters=job.parameters,
            kernel_name="python3",
            progress_bar=False,
            request_save_on_cell_execute=False,
            execution_timeout=cell_timeout,
            km=manager,
            on_cell_start=lambda cell, cell_index: progress(cell_index / (len(notebook["cells"]) + 1)),
        )
    except papermill.PapermillExecutionError as error:
        reason = re.sub(re.escape(f"{folder / 'inputs'}{os.sep}") + "(data.)?", "", error.evalue)
        if error.ename in ("InputError", "ParameterError"):
            raise CellError(reason, bad_input=True) from None
        raise CellError(f"cell [{error.exec_count}] failed: {error.ename}: {reason[:500]}") from None
    except CellTimeoutError:
        raise CellError(f"a cell ran past its limit of {cell_timeout} s") from None
    except DeadKernelError:
        raise CellError("the kernel died") from None
    finally:
        if process := getattr(manager.provisioner, "process", None):
            process.kill()
            process.wait()

"""Running a notebook through papermill, on this interpreter."""

import asyncio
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
from jupyter_core.utils import run_sync
from nbclient.exceptions import CellTimeoutError

from relcore import _bundle as bundle
from relcore.runner.job import Job

THREAD_VARIABLES = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"
MAX_SOCKET_PATH = 90
_running: set["_Kernel"] = set()


class CellError(Exception):
    """The notebook stopped. `bad_input` says that it refused the user's input."""

    def __init__(self, message: str, bad_input: bool = False) -> None:
        super().__init__(message)
        self.bad_input = bad_input


class _ThisInterpreter(KernelSpecManager):
    """Ignores installed kernelspecs, since a user's own ``python3`` would win over ours."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [sys.executable, "-m", "relcore.runner.launcher", str(os.getpid()), "{connection_file}"]
        return KernelSpec(argv=argv, language="python", display_name="relcore")


class _Kernel(AsyncKernelManager):
    """A kernel that works in one job's folder."""

    def __init__(self, folder: Path) -> None:
        super().__init__(kernel_spec_manager=_ThisInterpreter(), connection_file=str(folder / "kernel.json"))
        self.folder = folder
        self.clients: list[Any] = []
        if os.name == "posix" and len(os.fsencode(folder)) < MAX_SOCKET_PATH:
            # Kernels that start together can race for TCP ports; a socket in the job's folder cannot.
            self.transport, self.ip = "ipc", str(folder / "k")

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        environment = {
            **os.environ,
            # One BLAS thread: jobs do not oversubscribe the cores, and sums do not depend on --jobs.
            **dict.fromkeys(THREAD_VARIABLES, "1"),
            bundle.JOB_VARIABLE: str(self.folder),
            "IPYTHONDIR": str(self.folder / "ipython"),
            "MPLBACKEND": "svg",
            "PYTHONHASHSEED": "0",
        }
        with (self.folder / "kernel.log").open("wb") as log:
            options |= {
                "env": environment,
                "cwd": str(self.folder),
                "stdout": subprocess.DEVNULL,
                "stderr": log,
            }
            await super().start_kernel(**options)

    def client(self, **options: Any) -> Any:
        self.clients.append(super().client(**options))
        return self.clients[-1]

    def kill(self) -> None:
        if process := getattr(self.provisioner, "process", None):
            process.kill()
            process.wait()

    async def release(self) -> None:
        """Close the sockets and end this thread's tasks, which papermill leaves to the kernel's owner."""
        self.kill()
        tasks = asyncio.all_tasks() - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        for client in self.clients:
            client.stop_channels()
        await self.cleanup_resources()


def kill_kernels() -> None:
    for kernel in list(_running):
        kernel.kill()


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
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    kernel, live = _Kernel(folder), []
    _running.add(kernel)
    try:
        papermill.execute_notebook(
            # papermill formats paths as templates.
            *(str(path).replace("{", "{{").replace("}", "}}") for path in (source, target)),
            parameters=job.parameters,
            kernel_name="python3",
            progress_bar=False,
            request_save_on_cell_execute=False,
            execution_timeout=cell_timeout,
            start_timeout=180,
            km=kernel,
            on_notebook_start=lambda notebook: live.append(notebook),
            on_cell_start=lambda cell, cell_index: progress(cell_index / (len(notebook["cells"]) + 1)),
        )
    except papermill.PapermillExecutionError as error:
        reason = re.sub(re.escape(f"{folder / 'inputs'}{os.sep}") + "(data.)?", "", error.evalue)
        if (folder / bundle.BAD_INPUT).exists():
            raise CellError(reason, bad_input=True) from None
        raise CellError(f"cell [{error.exec_count}] failed: {error.ename}: {reason[:500]}") from None
    except (CellTimeoutError, RuntimeError) as error:
        if live:
            target.write_text(json.dumps(live[0]))
        if isinstance(error, CellTimeoutError):
            raise CellError(f"a cell ran past its time limit of {cell_timeout} s; see --timeout") from None
        last_words = (folder / "kernel.log").read_text(errors="replace").strip().splitlines()[-1:]
        raise CellError(": ".join(["the kernel died", *last_words])) from None
    finally:
        _running.discard(kernel)
        run_sync(kernel.release)()

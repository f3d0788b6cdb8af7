"""A notebook runs through papermill, on this interpreter."""

import asyncio
import contextlib
import json
import logging
import os
import re
import subprocess
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from pathlib import Path
from queue import Empty
from typing import Any

import nbformat
import papermill
import zmq
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning.local_provisioner import LocalProvisioner
from jupyter_core.utils import run_sync
from nbclient.exceptions import CellTimeoutError

from relcore.files import bundle
from relcore.runner.job import Job
from relcore.runner.launcher import CONNECTION, LOG
from relcore.runner.processes import WarmParent, command, environment

MAX_SOCKET_PATH = 90
"""A folder's path of fewer bytes leaves room for a socket's name, within the 104 that macOS allows."""
PATIENCE = 180
"""A kernel has so many seconds to start, and a finished cell's output to arrive. A busy machine needs many."""
TICK = 0.25
"""A running kernel's progress is read at intervals of so many seconds."""
Progress = Callable[[float, str], None]
"""It takes the share of the cells that have run, and what a long cell is doing. It raises CancelledError to stop."""


class CellError(Exception):
    """The notebook stopped. `bad_input` says that it refused the user's input."""

    def __init__(self, message: str, bad_input: bool = False) -> None:
        super().__init__(message)
        self.bad_input = bad_input


class _Client(AsyncKernelClient):
    def start_channels(self) -> None:  # type: ignore[override]
        """Start no heartbeat, since we watch the process. Its thread, if stopped early, uses up every socket."""
        super().start_channels(hb=False)

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Ask until the output channel carries an answer. The stock method then idles for 0.2 s more."""
        deadline = asyncio.get_running_loop().time() + (timeout or PATIENCE)
        while await self.is_alive() and asyncio.get_running_loop().time() < deadline:
            self.kernel_info()
            with contextlib.suppress(Empty):
                await self.shell_channel.get_msg(timeout=1)
                await self.iopub_channel.get_msg(timeout=0.05)
                return
        if await self.is_alive():
            raise CellError(f"the kernel had not started after {PATIENCE} s; on a busy machine, lower --jobs")
        raise RuntimeError("the kernel died as it started")


class _Provisioner(LocalProvisioner):
    fork: Callable[[], Any]

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        self.process = self.fork()
        return self.connection_info if self.process else await super().launch_kernel(cmd, **options)


class _Kernel(AsyncKernelManager):
    """This kernel works in one job's folder."""

    def __init__(self, folder: Path, fork: Callable[[], Any]) -> None:
        super().__init__(connection_file=str(folder / CONNECTION), client_factory=_Client)
        self.folder = folder
        self.clients: list[Any] = []
        self.provisioner = _Provisioner(kernel_spec=self.kernel_spec, parent=self)
        self.provisioner.fork = fork
        if os.name == "posix" and len(os.fsencode(folder)) < MAX_SOCKET_PATH:
            # Kernels that start together can race for TCP ports; a socket in the job's folder cannot.
            self.transport, self.ip = "ipc", str(folder / "k")

    @property
    def kernel_spec(self) -> KernelSpec:
        """Ignore installed kernelspecs, since a user's own ``python3`` would win over ours."""
        return KernelSpec(argv=command("kernel", self.folder), language="python", display_name="relcore")

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        with (self.folder / LOG).open("wb") as log:
            options |= {"env": environment(), "cwd": str(self.folder)}
            await super().start_kernel(**options, stdout=subprocess.DEVNULL, stderr=log)

    def client(self, **options: Any) -> Any:
        self.clients.append(client := super().client(**options))
        # The client knocks before the kernel listens, and by default would try again only after 100 to 200 ms.
        client.context.setsockopt(zmq.RECONNECT_IVL, 10)
        return client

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


class _Watch(threading.Thread):
    """This thread passes on a kernel's progress, and kills it when nobody wants its report any more."""

    def __init__(self, kernel: _Kernel, cells: int, progress: Progress) -> None:
        super().__init__(daemon=True)
        self.kernel, self.cells, self.progress = kernel, cells, progress
        self.file = kernel.folder / bundle.PROGRESS
        self.share, self.over = 0.0, threading.Event()

    def cell_starts(self, cell: object, cell_index: int) -> None:
        self.share = cell_index / self.cells
        with contextlib.suppress(OSError):
            self.file.unlink()

    def run(self) -> None:
        while not self.over.wait(TICK):
            doing = ""
            with contextlib.suppress(OSError, ValueError):
                share, words = json.loads(self.file.read_bytes())
                doing = f"{words}, {share:.0%}"
            try:
                self.progress(self.share, doing)
            except CancelledError:
                self.kernel.kill()


def _wanted(cell: dict[str, Any], parameters: dict[str, Any]) -> bool:
    """A cell tagged ``if:KEY`` runs and shows only where that parameter is set."""
    tags = cell["metadata"].get("tags", [])
    return all(parameters[tag.removeprefix("if:")] for tag in tags if tag.startswith("if:"))


def execute(job: Job, folder: Path, cell_timeout: int, progress: Progress, parent: WarmParent | None) -> None:
    """Run `job` in `folder`, leaving ``report.ipynb`` there whether or not a cell fails."""
    progress(0, "")
    notebook = nbformat.v4.reads(job.notebook)
    notebook.cells = [cell for cell in notebook.cells if _wanted(cell, job.parameters)]
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    kernel, live = _Kernel(folder, lambda: parent and parent.fork(job.original(), folder)), []
    watch = _Watch(kernel, len(notebook.cells) + 1, progress)  # papermill adds the parameters' cell.
    watch.start()
    try:
        # papermill gets no path. To open a file it changes the working folder of the whole process, to
        # one that its threads share and that may be an earlier run's.
        papermill.execute_notebook(
            notebook,
            None,
            parameters=job.parameters,
            kernel_name="python3",
            progress_bar=False,
            execution_timeout=cell_timeout,
            start_timeout=PATIENCE,
            iopub_timeout=PATIENCE,
            km=kernel,
            on_notebook_start=lambda notebook: live.append(notebook),
            on_cell_start=watch.cell_starts,
        )
    except papermill.PapermillExecutionError as error:
        reason = re.sub(re.escape(f"{folder / 'inputs'}{os.sep}") + "(data.)?", "", error.evalue)
        if (folder / bundle.BAD_INPUT).exists():
            raise CellError(reason, bad_input=True) from None
        raise CellError(f"cell [{error.exec_count}] failed: {error.ename}: {reason[:500]}") from None
    except (CellTimeoutError, RuntimeError) as error:
        if isinstance(error, CellTimeoutError):
            if "waiting for IOPub" in str(error):
                raise CellError(f"a cell ended, but its output had not arrived {PATIENCE} s later") from None
            raise CellError(f"a cell ran past its time limit of {cell_timeout} s; see --timeout") from None
        last_words = (folder / LOG).read_text(errors="replace").strip().splitlines()[-1:]
        raise CellError(": ".join(["the kernel died", *last_words])) from None
    finally:
        watch.over.set()
        watch.join()
        run_sync(kernel.release)()
        for executed in live:
            del executed.metadata.papermill["input_path"]  # It holds the whole notebook once more.
            (folder / "report.ipynb").write_text(nbformat.v4.writes(executed) + "\n", encoding="utf-8")

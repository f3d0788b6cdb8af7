"""The runner starts kernels in a clean environment, and forks them from a warm parent where it can.

Starting Python and importing the libraries takes longer than most notebooks do. So one parent process does
that once, and each run gets a copy of it.
"""

import ast
import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import psutil

CAN_FORK = sys.platform == "linux"
"""Windows has no fork, and macOS's system libraries may crash after one."""
THREAD_VARIABLES = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"
SHUT_OUT = "PYTHONSTARTUP", "PYTHONINSPECT", "PYTHONWARNINGS"
PLAIN_MATPLOTLIB = {"MATPLOTLIBRC": os.devnull, "MPLBACKEND": "svg"}


def command(role: str, folder: Path) -> list[str]:
    return [sys.executable, "-m", "relcore.runner.launcher", role, str(os.getpid()), str(folder)]


def environment() -> dict[str, str]:
    """Return the user's environment, less whatever could change a report."""
    return {
        **{name: value for name, value in os.environ.items() if name not in SHUT_OUT},
        # One BLAS thread: jobs do not oversubscribe the cores, and sums do not depend on --jobs.
        **dict.fromkeys(THREAD_VARIABLES, "1"),
        **PLAIN_MATPLOTLIB,
        "PYTHONHASHSEED": "0",
    }


@cache
def load_charts() -> None:
    """Import matplotlib here as a kernel does, out of reach of the user's settings. Call it while no job runs."""
    users = {name: os.environ.pop(name) for name in PLAIN_MATPLOTLIB if name in os.environ}
    os.environ.update(PLAIN_MATPLOTLIB)
    try:
        # A matplotlibrc in the working folder comes before the one that the environment names.
        with tempfile.TemporaryDirectory(prefix="relcore-") as empty, contextlib.chdir(empty):
            import relcore.pages.charts  # noqa: F401
    finally:
        for name in PLAIN_MATPLOTLIB:
            del os.environ[name]
        os.environ.update(users)


@cache
def imports_of(notebook: bytes) -> list[str]:
    """List the import statements that the notebook's cells run unconditionally."""
    found = []
    for cell in json.loads(notebook)["cells"]:
        if cell["cell_type"] == "code":
            with contextlib.suppress(SyntaxError):
                body = ast.parse("".join(cell["source"])).body
                found += [ast.unparse(node) for node in body if isinstance(node, ast.Import | ast.ImportFrom)]
    return found


class Process:
    """This gives a process that is not our child as much of ``subprocess.Popen`` as jupyter_client uses.

    Only its parent can learn its exit code, so 1 stands for any.
    """

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self._process = psutil.Process(pid)

    def poll(self) -> int | None:
        with contextlib.suppress(psutil.NoSuchProcess):
            if self._process.is_running() and self._process.status() != psutil.STATUS_ZOMBIE:
                return None
        return 1

    def wait(self, every: float = 0.002) -> int:
        """Wait for the process to end, looking at intervals of `every` seconds."""
        while self.poll() is None:
            time.sleep(every)
        return 1

    def send_signal(self, number: int) -> None:
        with contextlib.suppress(psutil.NoSuchProcess):
            self._process.send_signal(number)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)


class WarmParent:
    """This is the runner's end of the pipes to `launcher.parent`. Any thread may use it."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin
        assert process.stdout
        self._requests, self._replies, self._lock = process.stdin, process.stdout, threading.Lock()

    def _send(self, notebook: bytes, folder: str) -> None:
        self._requests.write(json.dumps([imports_of(notebook), folder]).encode() + b"\n")
        self._requests.flush()

    def prepare(self, notebook: bytes) -> None:
        """Start on the notebook's imports, without waiting."""
        with self._lock, contextlib.suppress(OSError):
            self._send(notebook, "")

    def fork(self, notebook: bytes, folder: Path) -> Process | None:
        """Start a kernel in `folder`. Return None if the parent has died, or cannot fork safely."""
        with self._lock, contextlib.suppress(OSError, ValueError, psutil.NoSuchProcess):
            self._send(notebook, str(folder))
            return Process(pid) if (pid := int(self._replies.readline())) else None
        return None


@contextlib.contextmanager
def warm_parent() -> Iterator[WarmParent | None]:
    """Start the parent, or yield None if we cannot fork. It ends when its input closes, as it does if we die."""
    if not CAN_FORK:
        yield None
        return
    folder = Path(tempfile.mkdtemp(prefix="relcore-"))
    try:
        with subprocess.Popen(
            command("parent", folder),
            cwd=folder,
            env=environment(),
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            yield WarmParent(process)
    finally:
        shutil.rmtree(folder, ignore_errors=True)

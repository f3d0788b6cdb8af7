"""This program is a kernel that does not outlive the runner, or a parent that forks such kernels.

``python -m relcore.runner.launcher kernel|parent RUNNER'S_PID FOLDER``
"""

import contextlib
import gc
import json
import os
import shutil
import sys
import threading
from functools import cache
from pathlib import Path

import psutil

from relcore.files.bundle import JOB_VARIABLE
from relcore.runner import YOUNG_OBJECTS
from relcore.runner.processes import Process

CONNECTION, LOG = "kernel.json", "kernel.log"
"""These files are in a job's folder."""


def _watch(runner: int, folder: Path) -> None:
    """End this kernel, and remove its folder, once the runner has gone."""
    with contextlib.suppress(psutil.NoSuchProcess):
        Process(runner).wait(every=0.2)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def kernel(runner: int, folder: Path) -> None:
    threading.Thread(target=_watch, args=[runner, folder], daemon=True).start()
    os.chdir(folder)
    os.environ |= {JOB_VARIABLE: str(folder), "IPYTHONDIR": str(folder / "ipython")}
    from ipykernel.kernelapp import IPKernelApp

    IPKernelApp.launch_instance(["-f", str(folder / CONNECTION), "--HistoryManager.enabled=False"])


@cache
def _load(statement: str) -> None:
    with contextlib.suppress(Exception):  # The cell will meet the same error, and report it.
        exec(statement, {})


def _fork(runner: int, folder: Path, replies: int) -> int:
    gc.freeze()  # Or the child's first collection would touch, and so copy, every page of the parent.
    if pid := os.fork():
        return pid
    try:
        os.setsid()
        os.close(replies)
        with open(os.devnull, "r+b") as nothing, (folder / LOG).open("ab") as log:
            for stream, file in enumerate([nothing, nothing, log]):
                os.dup2(file.fileno(), stream)
        kernel(runner, folder)
    except Exception as error:
        print(error, file=sys.__stderr__, flush=True)
    finally:
        os._exit(1)


def parent(runner: int, own_folder: Path) -> None:
    """For each line ``[import statements, a job's folder]``, answer with the pid of a new kernel, or 0.

    The parent only ever imports. It runs no cell and sees no parameter, so it has nothing to carry from one
    run to the next.
    """
    # The replies get a stream of their own, since a module may print as it is imported.
    replies = os.dup(1)
    os.dup2(2, 1)
    try:
        _load("import ipykernel.kernelapp, zmq.utils.garbage")
        _load("import pdb, IPython.core.completerlib, IPython.core.oinspect")  # As each kernel would.
        for line in sys.stdin:
            imports, folder = json.loads(line)
            for statement in imports:
                _load(statement)
            if folder:
                with contextlib.suppress(ChildProcessError):
                    while os.waitpid(-1, os.WNOHANG)[0]:
                        pass
                # A fork copies only this thread, and would leave another's locks held for ever.
                pid = _fork(runner, Path(folder), replies) if threading.active_count() == 1 else 0
                os.write(replies, b"%d\n" % pid)
        with contextlib.suppress(ChildProcessError):
            while True:
                os.wait()
    finally:
        shutil.rmtree(own_folder, ignore_errors=True)
        os._exit(0)


if __name__ == "__main__":
    # ipykernel loads its debugger if it can, which a batch run has no use for.
    sys.modules["debugpy"] = None  # type: ignore[assignment]
    # Its own watch on the parent can miss an early death, and leaves the scratch folder behind.
    os.environ.pop("JPY_PARENT_PID", None)
    gc.set_threshold(YOUNG_OBJECTS)
    {"kernel": kernel, "parent": parent}[sys.argv[1]](int(sys.argv[2]), Path(sys.argv[3]))

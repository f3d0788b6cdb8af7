"""Starts a kernel that does not outlive the runner, even if the runner is killed outright."""

import os
import shutil
import sys
import threading
import time

import psutil

from relcore._bundle import JOB_VARIABLE


def _watch(runner: int) -> None:
    try:
        process = psutil.Process(runner)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.2)
    except psutil.NoSuchProcess:
        pass
    shutil.rmtree(os.environ[JOB_VARIABLE], ignore_errors=True)
    os._exit(1)


def main() -> None:
    threading.Thread(target=_watch, args=[int(sys.argv[1])], daemon=True).start()
    # ipykernel loads its debugger if it can, which a batch run has no use for.
    sys.modules["debugpy"] = None  # type: ignore[assignment]
    # Its own watch on the parent can miss an early death, and leaves the scratch folder behind.
    os.environ.pop("JPY_PARENT_PID", None)
    from ipykernel.kernelapp import IPKernelApp

    IPKernelApp.launch_instance(["-f", sys.argv[2], "--HistoryManager.enabled=False"])


if __name__ == "__main__":
    main()

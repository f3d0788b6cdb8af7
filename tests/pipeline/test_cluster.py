"""A dask scheduler and two workers on this machine, which work in a folder of their own."""

import json
import socket
import subprocess

from relcore.runner import cluster

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def test_a_cluster_gives_a_local_runs_bytes_though_a_run_is_stopped_and_a_worker_dies(project):
    work, project.folder = project.folder, project.folder / "cluster"
    project.folder.mkdir()
    note, local = project.folder / "scheduler.json", ("--host", "127.0.0.1", "--no-dashboard")
    options = "--port", 0, "--dashboard-address", "127.0.0.1:0", "--scheduler-file", note
    project.start("scheduler", *local, *options, module="dask", **QUIET)
    address = json.loads(project.until(lambda: note.exists() and note.read_text()))["address"]
    for _ in range(2):
        project.start("worker", address, *local, "--nthreads", 1, "--no-nanny", module="dask", **QUIET)
    project.folder = work
    stopped = project.start(
        "run", project.file("stop", then="wait", sweep={"x": [1, 2]}), "--scheduler", address
    )
    abandoned = project.waiting_kernels(2)
    for path in work.glob("*.waiting"):
        path.unlink()
    (work / "log.csv").write_text("process,time\nA,1\nA,2\n")
    (work / "real.yml").write_text("notebook: sobel\nreproduce: false\ndata: log.csv\n")
    files = project.file("grid", then="wait", sweep={"x": [1, 2, 3]}), "real.yml"
    runner = project.start("run", *files, "--scheduler", address, "--out", "far")
    assert "busy with other work" in runner.stdout.readline()
    stopped.kill()
    project.until(lambda: not any(kernel.is_running() for kernel in abandoned))
    kernel = project.waiting_kernels(2)[0]
    assert kernel.parent().pid in [worker.pid for worker in project.started[1:3]]
    (work / "log.csv").rename(work / "away.csv")  # The rerun cannot read the user's files.
    kernel.parent().kill()
    project.until(lambda: not kernel.is_running() or kernel.status() == "zombie")
    project.gate.touch()
    assert "4 done" in project.finish(runner)
    (work / "away.csv").rename(work / "log.csv")
    project.call("run", *files)
    assert project.snapshot(out=work / "far") == project.snapshot()


def test_a_scheduler_that_does_not_answer_is_bad_input(project, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_TIMEOUT", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        assert "no dask scheduler answers" in project.call(
            "run", project.file("a"), "--scheduler", address, code=2
        )

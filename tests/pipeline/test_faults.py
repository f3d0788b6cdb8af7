"""Whatever goes wrong, each report is the old one or the new one, and no kernel is left."""

import json
import os
import re
import resource
import signal

import pytest

from relcore.runner import kernel


def test_failures_keep_the_old_report_and_do_not_stop_the_others(project):
    project.call("run", *map(project.file, ["fails", "dies", "hangs"]))
    before = {name: project.snapshot(name) for name in ("fails", "dies", "hangs")}
    files = (
        project.file("fails", then="fail"),
        project.file("dies", then="die"),
        project.file("hangs", then="wait"),
    )
    output = project.run(
        "run", *files, project.file("works", x=4, then="lag"), "--timeout", 6, "--jobs", 4, code=1
    )
    assert "fails: cell [3] failed: ZeroDivisionError: on purpose" in output
    assert "dies: the kernel died" in output
    assert "hangs: a cell ran past its time limit of 6 s" in output
    assert re.search(r"running    hangs \(\d+%\): waiting at the gate, 25%", output)
    assert "\x1b" not in output
    assert "Traceback" not in output
    assert all(name in output.splitlines()[-1] for name in before)
    assert not project.kernels()
    assert not list(project.scratch.iterdir())
    assert project.twice("works") == 8
    for name, files in before.items():
        assert project.snapshot(name) == files
        assert json.loads((project.out / f"{name}.failed.ipynb").read_text())["cells"]
    project.call("run", project.file("fails", x=2), project.file("invalid", x=-1), code=2)
    assert project.twice("fails") == 4
    assert not (project.out / "fails.failed.ipynb").exists()


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGINT, 1), (signal.SIGTERM, 1), (signal.SIGKILL, -9)])
def test_a_stopped_runner_leaves_no_kernel_and_the_next_run_carries_on(project, sent, code):
    project.call("run", project.file("slow"))
    before = project.snapshot("slow")
    files = project.file("first"), project.file("slow", then="wait", x=2), project.file("last")
    runner = project.start(
        "run", *files, "--jobs", 1, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    project.waiting_kernels()
    project.until((project.out / "first").exists)
    assert project.kernels()
    os.killpg(runner.pid, sent)
    assert "Traceback" not in project.finish(runner, code)
    project.until(lambda: not project.kernels())
    assert project.snapshot("slow") == before
    assert not list(project.scratch.iterdir())
    project.gate.touch()
    assert "1 unchanged" in project.call("run", "first.yml", "slow.yml")
    assert project.twice("slow") == 4


def test_a_run_goes_on_with_plain_kernels_if_their_parent_dies(project):
    runner = project.start("run", project.file("a", then="wait"), project.file("b", x=2), "--jobs", 1)
    project.waiting_kernels()[0].parent().kill()
    project.gate.touch()
    assert "2 done" in project.finish(runner)
    assert not project.kernels()
    assert not list(project.scratch.iterdir())


@pytest.mark.parametrize(
    ("sent", "said"),
    [(signal.SIGSTOP, "the kernel had not started after 1 s"), (signal.SIGKILL, "the kernel died")],
)
def test_a_kernel_that_never_answers_is_told_from_a_dead_one(project, monkeypatch, sent, said):
    fork, forked = project.parent.fork, []

    def fork_and_signal(*arguments):
        forked.append(fork(*arguments))
        forked[-1].send_signal(sent)
        return forked[-1]

    monkeypatch.setattr(kernel, "PATIENCE", 1)
    monkeypatch.setattr(project.parent, "fork", fork_and_signal)
    assert f"mute: {said}" in project.call("run", project.file("mute"), code=1)
    assert forked[0].poll() is not None


def test_writes_that_fail_keep_the_old_report(project):
    """A limit on the size of files fails writes as a full disk does."""
    project.call("run", project.file("a"))
    before = project.snapshot("a")
    for limit in 500, 14_000:  # The first stops the scratch files, the second only the page.
        output = project.run(
            "run",
            project.file("a", x=2),
            code=1,
            preexec_fn=lambda limit=limit: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        )
        assert "File too large" in output
        assert ("cannot write to reports" in output) == (limit > 500)
        assert "Traceback" not in output
        assert project.snapshot("a") == before
    project.call("run", "a.yml")
    assert project.twice("a") == 4


def test_two_runs_into_one_folder(project):
    shared = project.file("shared", then="wait")
    runs = [
        project.start("run", shared, project.file(f"own{x}", then="wait"), "--set", f"x={x}", "--jobs", 2)
        for x in (1, 2)
    ]
    project.waiting_kernels(4)
    project.gate.touch()
    for run in runs:
        project.finish(run)
    winner = project.twice("shared") / 2
    assert "1 unchanged" in project.call("run", shared, "--set", f"x={winner}")
    assert all(
        f'"{name}/index.html"' in (project.out / "index.html").read_text()
        for name in ("shared", "own1", "own2")
    )


def test_two_files_with_one_stem_never_overwrite_each_other(project):
    first, second = project.file("a/rig", x=1), project.file("b/rig", x=2)
    assert "would write the same report" in project.call("run", first, second, code=2)
    project.call("run", first, f"./{first}")
    assert "is the report of" in project.call("run", second, "--force", code=2)
    assert project.twice("rig") == 2


def test_a_hundred_runs_four_at_a_time_lose_none(project):
    def few_descriptors():
        resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))

    project.run(
        "run", *(project.file(f"run{x}", x=x) for x in range(1, 101)), "--jobs", 4, preexec_fn=few_descriptors
    )
    assert [project.twice(f"run{x}") for x in range(1, 101)] == list(range(2, 202, 2))
    assert not project.kernels()

"""Orders of events that a busy machine produces now and then, each forced."""

import importlib
import os
import threading
from pathlib import Path

from jupyter_client.channels import HBChannel
from markdown_it.ruler import Ruler

from relcore.pages import html
from relcore.runner import kernel
from relcore.runner.writer import Writer


def publish_one_job_while_another_is_saved(project, folder, patch):
    """The second job starts after the first, and ends in the middle of the first one's publishing."""
    project.folder, project.out = folder, folder / "reports"
    execute, swap_in, chdir = kernel.execute, Writer.swap_in, os.chdir
    saving, published = threading.Event(), threading.Event()

    def execute_in_turn(job, scratch, timeout, progress, parent):
        if job.name == "first":
            return execute(job, scratch, timeout, progress, parent)
        project.waiting_kernels()
        execute(job, scratch, timeout, lambda _, doing: doing and (folder / "first").touch(), parent)
        saving.set()

    def linger_elsewhere(path):
        chdir(path)
        if Path(path) != folder and threading.current_thread() is not threading.main_thread():
            saving.set()
            published.wait(60)

    def swap_in_late(*arguments):
        (folder / "second").touch()
        assert saving.wait(60)
        try:
            swap_in(*arguments)
        finally:
            published.set()

    patch.setattr(kernel, "execute", execute_in_turn)
    patch.setattr(os, "chdir", linger_elsewhere)
    patch.setattr(Writer, "swap_in", swap_in_late)
    files = [project.file(name, then="wait", gate=str(folder / name)) for name in ("first", "second")]
    project.call("run", *files, "--jobs", 2)


def test_a_run_does_not_stray_into_the_folder_of_an_earlier_run(project, monkeypatch):
    """papermill's own reads and writes move the whole process to a folder that all its threads share."""
    for folder in project.folder / "earlier", project.folder / "later":
        with monkeypatch.context() as patch:
            publish_one_job_while_another_is_saved(project, folder, patch)
        assert [project.twice(name) for name in ("first", "second")] == [2, 2]


def test_a_job_that_ends_before_a_heartbeat_could_start_opens_no_more_sockets(project, monkeypatch):
    """jupyter_client's heartbeat misses a stop that comes first, and then reconnects until no socket is left."""
    create, made = HBChannel._create_socket, []

    def create_late(channel):
        channel._exit.wait(60)
        made.append(channel)
        create(channel)

    monkeypatch.setattr(HBChannel, "_create_socket", create_late)
    project.call("run", project.file("a"))
    assert len(made) <= 1


def test_a_page_is_whole_though_another_is_begun_at_the_same_moment(monkeypatch):
    """A new Markdown parser lists its rules on first use, and meanwhile shows other threads an empty list."""
    prose, list_rules, second = importlib.reload(html)._prose, Ruler.__compile__, []

    def interrupted(ruler):
        monkeypatch.undo()
        ruler.__cache__ = {}
        second.append(prose("*second*"))
        list_rules(ruler)

    monkeypatch.setattr(Ruler, "__compile__", interrupted)
    assert [prose("*first*"), *second] == ["<p><em>first</em></p>\n", "<p><em>second</em></p>\n"]

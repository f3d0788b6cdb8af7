"""Other people's machines: their settings and files, and the errors that Windows is documented to give."""

import os

import pytest
from jupyter_client.manager import start_new_kernel

from relcore.common import progress
from relcore.files import bundle
from relcore.views import open_report
from relcore.views.progress import watch

OURS, THEIRS = '# Parameters\nnotebook = "sobel"\nunits = 4', "# Parameters\nmargin = 2\nunits = 7"


def in_use(*_):
    raise PermissionError(
        13, "The process cannot access the file because it is being used by another process"
    )


def test_progress_that_cannot_be_written_does_not_stop_the_cell(tmp_path, monkeypatch):
    monkeypatch.setattr(progress, "listener", None)
    watch(tmp_path)
    progress.listener(0.1, "first")
    monkeypatch.setattr(os, "replace", in_use)
    progress.listener(0.2, "second")
    assert "first" in (tmp_path / bundle.PROGRESS).read_text()


@pytest.mark.parametrize("cells", [[THEIRS, OURS], [OURS, "# Parameters\nunits = 5", THEIRS]])
def test_a_users_cell_is_not_taken_for_papermills(cells):
    namespace = {"In": cells, "notebook": "sobel", "margin": 2, "units": 7}
    assert open_report("sobel", namespace).parameters.units == 7


def test_at_the_keyboard_no_cell_is_papermills(tmp_path):
    manager, client = start_new_kernel(kernel_name="python3", cwd=tmp_path)
    try:
        for cell in OURS, THEIRS, "from relcore.views import open_report; open_report('sobel', globals())":
            reply = client.execute_interactive(cell, allow_stdin=True, timeout=120)["content"]
            assert reply["status"] == "ok", reply
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)

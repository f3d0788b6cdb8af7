"""A long computation's progress shows under the cell in JupyterLab, and goes to the runner in a batch run."""

import contextlib
import json
import os
import time
from html import escape
from pathlib import Path
from typing import Any

from IPython import get_ipython
from IPython.display import display

from relcore.common import progress
from relcore.files import bundle

PATIENCE = 1.5
"""A cell may take so many seconds before it shows a bar."""


def bar_html(share: float, words: str) -> str:
    return f'<progress value="{share:.2f}"></progress> {escape(words)}'


class _Bar:
    """Each slow cell gets one bar, which vanishes when the cell ends."""

    def __init__(self) -> None:
        self.handle: Any = None
        self.started: float | None = None

    def start(self, _: object = None) -> None:
        self.started = time.monotonic()

    def __call__(self, share: float, words: str) -> None:
        if self.started is None or time.monotonic() < self.started + PATIENCE:
            return
        content = {"text/html": bar_html(share, words), "text/plain": words}
        if self.handle is None:
            self.handle = display(content, raw=True, display_id=True)
        else:
            self.handle.update(content, raw=True)

    def end(self, _: object = None) -> None:
        if self.handle is not None:
            self.handle.update({"text/html": "", "text/plain": ""}, raw=True)
        self.handle = self.started = None


def watch(job: Path | None) -> None:
    """Listen from now on. A batch run's page must not depend on timing, so its progress goes through a file."""
    if job is not None:

        def write(share: float, words: str) -> None:
            draft = job / f"{bundle.PROGRESS}.new"
            with contextlib.suppress(OSError):  # Windows refuses while the runner is reading the file.
                draft.write_text(json.dumps([share, words]))
                os.replace(draft, job / bundle.PROGRESS)

        progress.listener = write
    elif (shell := get_ipython()) is not None and progress.listener is None:
        bar = progress.listener = _Bar()
        shell.events.register("pre_run_cell", bar.start)
        shell.events.register("post_run_cell", bar.end)

"""A run shows its progress as bars on a terminal, and as plain lines in a log."""

import contextlib
import math
import re
import sys
import time
from collections.abc import Iterator
from typing import Any

LOG_INTERVAL = 10
"""A long job's lines in a log are so many seconds apart."""
FIRST_NEWS = 3
"""The first line that says what a long cell is doing waits only so many seconds."""


def _lines(text: str, details: tuple[str, ...]) -> str:
    """Users' text is in these lines, and a terminal would obey its control characters."""
    return re.sub(r"[\0-\t\v-\x1f\x7f-\x9f]", " ", "\n  ".join([text, *details])) + "\n"


class Console:
    def __init__(self) -> None:
        self._bars: Any = None
        self._tasks: dict[str, Any] = {}
        self._logged: dict[str, tuple[float, str]] = {}
        self._finished: set[str] = set()

    def say(self, text: str, *details: str) -> None:
        sys.stdout.write(_lines(text, details))
        sys.stdout.flush()

    def complain(self, text: str, *details: str) -> None:
        sys.stderr.write(_lines(text, details))
        sys.stderr.flush()

    @contextlib.contextmanager
    def working(self, jobs: int) -> Iterator[None]:
        if not sys.stdout.isatty():
            yield
            return
        from rich import progress

        columns = progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn()
        name = progress.TextColumn("{task.description}", markup=False)
        with progress.Progress(
            name, *columns, transient=True, redirect_stderr=sys.stderr.isatty()
        ) as self._bars:
            self._tasks = {"": self._bars.add_task("All reports", total=jobs)}
            yield
        self._bars = None

    def advance(self, name: str, share: float, doing: str) -> None:
        """`share` of a job's cells have run, and `doing` is what a long one says of itself. Any thread may call."""
        doing = f": {doing}" if doing else ""
        if name in self._finished:
            return
        if self._bars:
            if name not in self._tasks:
                self._tasks[name] = self._bars.add_task(name, total=1)
            self._bars.update(self._tasks[name], completed=share, description=name + doing)
            return
        when, was_doing = self._logged.get(name, (-math.inf, ""))
        if time.monotonic() > when + (FIRST_NEWS if doing and not was_doing else LOG_INTERVAL):
            self._logged[name] = time.monotonic(), doing
            self.say(f"running    {name} ({share:.0%}){doing}")

    def finish(self, name: str) -> None:
        self._finished.add(name)
        if self._bars:
            self._bars.advance(self._tasks[""])
            if name in self._tasks:
                self._bars.remove_task(self._tasks.pop(name))

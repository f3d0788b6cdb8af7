"""Work is done in the background, so that the page stays alive and a newer input can take its place."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from relcore.common import progress

_ONE_AT_A_TIME = threading.Lock()
"""The progress listener and matplotlib's settings belong to the whole process."""


class Superseded(BaseException):
    """This ends work that nobody waits for. It is no `Exception`, so no method takes it for its own failure."""


class Worker:
    """Only the latest work may write to the page. Earlier work stops at its next word of progress."""

    def __init__(self, show_progress: Callable[[float, str], None]) -> None:
        self._show_progress = show_progress
        self._page = threading.RLock()
        self._latest: threading.Thread | None = None

    def stop(self) -> None:
        with self._page:
            self._latest = None

    def start(self, work: Callable[[], None]) -> None:
        with self._page:
            self._latest = threading.Thread(target=self._run, args=[work], daemon=True)
            self._latest.start()

    def wait(self) -> None:
        if self._latest:
            self._latest.join()

    def carry_on(self) -> None:
        if threading.current_thread() is not self._latest:
            raise Superseded

    @contextmanager
    def showing(self) -> Iterator[None]:
        """Let the work write to the page, if it is still the latest."""
        with self._page:
            self.carry_on()
            yield

    def _run(self, work: Callable[[], None]) -> None:
        with _ONE_AT_A_TIME, suppress(Superseded):
            self.carry_on()
            own, before = threading.current_thread(), progress.listener

            def listen(share: float, words: str) -> None:
                if threading.current_thread() is own:  # A notebook's cell may be running too.
                    with self.showing():
                        self._show_progress(share, words)

            progress.listener = listen
            try:
                work()
            finally:
                progress.listener = before

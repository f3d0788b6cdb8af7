"""A pool builds many jobs at once, on this machine, or on a dask cluster."""

import os
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass
from functools import partial

from relcore.runner.build import CELL_TIMEOUT, Finished, build
from relcore.runner.console import Console
from relcore.runner.job import Job


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Pool:
    jobs: int | None = None
    scheduler: str | None = None
    cell_timeout: int = CELL_TIMEOUT

    def build(self, jobs: Sequence[Job], console: Console) -> Finished:
        """Run `jobs`, and show their progress on `console`."""
        if not jobs:
            return
        if self.scheduler:
            from relcore.runner.cluster import on_cluster

            results = on_cluster(self.scheduler, jobs, self.cell_timeout, console)
        else:
            results = self._here(jobs, console)
        with console.working(len(jobs)), closing(results):
            for job, built in results:
                console.finish(job.name)
                yield job, built

    def _here(self, jobs: Sequence[Job], console: Console) -> Finished:
        from relcore.runner.processes import warm_parent

        # The work is in the kernels, so threads are enough, and papermill is imported only once. Most
        # of that import is a grammar that jsonschema loads if it can, and that notebooks never use.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        stopping = threading.Event()

        def report(name: str, share: float, doing: str) -> None:
            if stopping.is_set():
                raise CancelledError
            console.advance(name, share, doing)

        with warm_parent() as parent, ThreadPoolExecutor(self.jobs or cores()) as threads:
            if parent:
                parent.prepare(jobs[0].original())
            # Here, while the parent warms up, and not in several threads at once.
            import relcore.pages.html
            import relcore.runner.kernel  # noqa: F401

            try:
                pending = {
                    threads.submit(build, job, self.cell_timeout, partial(report, job.name), parent): job
                    for job in jobs
                }
                for future in as_completed(pending):
                    yield pending.pop(future), future.result()
            finally:
                stopping.set()
                threads.shutdown(wait=False, cancel_futures=True)

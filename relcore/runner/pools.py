"""Building many jobs at once: on this machine, or on a dask cluster."""

import os
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import partial

from relcore.runner.build import CELL_TIMEOUT, Built, build
from relcore.runner.job import Job

Finished = Generator[tuple[Job, Built], None, None]
Progress = Callable[[str, float, str], None]
"""Takes a job's name, the share of its cells that have run, and what a long cell is doing."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Pool:
    jobs: int | None = None
    scheduler: str | None = None
    cell_timeout: int = CELL_TIMEOUT

    def build(self, jobs: Sequence[Job], progress: Progress) -> Finished:
        """Each job with its result, as it finishes. Closing the generator stops the rest."""
        if jobs and self.scheduler:
            from relcore.runner.cluster import on_cluster

            yield from on_cluster(self.scheduler, jobs, self.cell_timeout, progress)
        elif jobs:
            yield from self._here(jobs, progress)

    def _here(self, jobs: Sequence[Job], progress: Progress) -> Finished:
        from relcore.runner.processes import warm_parent

        # The work is in the kernels, so threads are enough, and papermill is imported only once. Most
        # of that import is a grammar that jsonschema loads if it can, and that notebooks never use.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        stopping = threading.Event()

        def report(name: str, share: float, doing: str) -> None:
            if stopping.is_set():
                raise CancelledError
            progress(name, share, doing)

        with warm_parent() as parent, ThreadPoolExecutor(self.jobs or cores()) as threads:
            if parent:
                parent.prepare(jobs[0].notebook)
            # Here, while the parent warms up, and not in several threads at once.
            import relcore.pages.html
            import relcore.runner.kernel

            if any(job.in_sweep for job in jobs):
                import relcore.runner.sweep  # noqa: F401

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

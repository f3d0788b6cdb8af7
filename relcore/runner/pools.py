"""Building many jobs at once: on this machine, or on a dask cluster."""

import os
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import partial

from relcore._errors import InputError
from relcore.runner.build import CELL_TIMEOUT, Built, build
from relcore.runner.job import Job

Finished = Generator[tuple[Job, Built], None, None]
Progress = Callable[[str, float], None]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Pool:
    jobs: int | None = None
    scheduler: str | None = None
    cell_timeout: int = CELL_TIMEOUT

    def build(self, jobs: Sequence[Job], progress: Progress) -> Finished:
        """Each job with its result, as it finishes. Closing the generator stops the rest."""
        if jobs:
            yield from self._on_cluster(jobs) if self.scheduler else self._here(jobs, progress)

    def _here(self, jobs: Sequence[Job], progress: Progress) -> Finished:
        # The work is in the kernels, so threads are enough, and papermill is imported only once. Most
        # of that import is a grammar that jsonschema loads if it can, and that notebooks never use.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        from relcore.runner.kernel import kill_kernels

        stopping = threading.Event()

        def report(name: str, share: float) -> None:
            if stopping.is_set():
                raise CancelledError
            progress(name, share)

        with ThreadPoolExecutor(self.jobs or cores()) as threads:
            try:
                pending = {
                    threads.submit(build, job, self.cell_timeout, partial(report, job.name)): job
                    for job in jobs
                }
                for future in as_completed(pending):
                    yield pending.pop(future), future.result()
            finally:
                stopping.set()
                threads.shutdown(wait=False, cancel_futures=True)
                kill_kernels()

    def _on_cluster(self, jobs: Sequence[Job]) -> Finished:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "--scheduler needs the dask extra: pip install '.[dask]' in a checkout"
            ) from None
        try:
            client = distributed.Client(self.scheduler, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"--scheduler: no dask scheduler answers at {self.scheduler!r}: {error}"
            ) from None
        with client:
            if not client.nthreads():
                print("The scheduler has no workers yet; waiting for one.", file=sys.stderr)
            # Without pure=False, dask would run equal jobs once.
            pending = {client.submit(build, job, self.cell_timeout, pure=False): job for job in jobs}
            for future in distributed.as_completed(pending, loop=client.loop):
                try:
                    built = future.result()
                except Exception as error:
                    built = Built(error=f"on the cluster: {type(error).__name__}: {error}")
                yield pending.pop(future), built

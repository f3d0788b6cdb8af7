"""Jobs can be built on a dask cluster."""

import time
import uuid
from collections.abc import Sequence
from concurrent.futures import CancelledError
from typing import Any

from relcore.common.errors import InputError
from relcore.runner.build import Built, Finished, build
from relcore.runner.console import Console
from relcore.runner.job import Job

CONNECT_TIMEOUT = 10
"""A scheduler has so many seconds to answer."""
TOPIC = "relcore"
"""Workers tell their progress in events of this topic."""
NEWS_INTERVAL = 2
"""A job's events are so many seconds apart."""
SILENCE = 5
"""After so many seconds without an event, the user is told that no worker has taken a job."""


def _on_worker(job: Job, cell_timeout: int, run: str) -> Built:
    import distributed

    worker = distributed.get_worker()
    key, told = worker.get_current_task(), -float("inf")

    def progress(share: float, doing: str) -> None:
        nonlocal told
        # dask cannot stop a thread. It only marks the task, once its client has closed or died.
        if (task := worker.state.tasks.get(key)) is None or task.state == "cancelled":
            raise CancelledError
        if time.monotonic() > told + NEWS_INTERVAL:
            told = time.monotonic()
            worker.log_event(TOPIC, [run, job.name, share, doing])

    return build(job, cell_timeout, progress)


def on_cluster(scheduler: str, jobs: Sequence[Job], cell_timeout: int, console: Console) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs the dask extra: pip install '.[dask]' in a checkout") from None
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: no dask scheduler answers at {scheduler!r}: {error}") from None
    run, heard, warned = uuid.uuid4().hex, time.monotonic(), 0.0

    def listen(event: tuple[float, Any]) -> None:
        nonlocal heard
        sender, *news = event[1]
        if sender == run:
            heard = time.monotonic()
            console.advance(*news)

    with client:
        client.subscribe_topic(TOPIC, listen)
        # Without pure=False, dask would run equal jobs once.
        pending = {client.submit(_on_worker, job, cell_timeout, run, pure=False): job for job in jobs}
        finished = distributed.as_completed(pending, loop=client.loop)
        while pending:
            if not finished.has_ready():
                if warned < heard < time.monotonic() - SILENCE:
                    warned = time.monotonic()
                    why = "are busy with other work" if client.nthreads() else "have not joined yet"
                    console.complain(f"The scheduler's workers {why}; waiting for one.")
                time.sleep(0.05)
                continue
            future = next(finished)
            try:
                built = future.result()
            except Exception as error:
                built = Built(error=f"on the cluster: {type(error).__name__}: {error}")
            yield pending.pop(future), built

"""``relcore run`` plans the jobs, skips what is unchanged, builds the rest and publishes it."""

import json
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.common.words import listed, plural
from relcore.files import bundle
from relcore.pages.results import doubts_in, read_results
from relcore.parameters import model_of
from relcore.runner.build import Built
from relcore.runner.console import Console
from relcore.runner.job import Job, digest
from relcore.runner.planning import Request, files_in, plan
from relcore.runner.pools import Pool
from relcore.runner.sources import folded
from relcore.runner.store import Store


class Batch:
    def __init__(self, out: Path, pool: Pool, *, force: bool, strict: bool) -> None:
        self.console = Console()
        self.store, self.pool, self.force, self.strict = Store(out, self.console.say), pool, force, strict
        self.counts: Counter[str] = Counter()
        self.failures: dict[str, int] = {}
        """This has the exit code that each failed file or report calls for."""
        self.said: set[tuple[str, str]] = set()
        """These lines of detail have been shown, each with its parameter file's name."""

    def run(self, paths: Sequence[Path], settings: dict[str, Any]) -> int:
        requests = self._plan(self._find(paths or [bundle.PARAMS]), settings)
        asked_by = {job.name: request for request in requests for job in request.jobs}
        stale = [
            job for request in requests for job in request.jobs if not self._skip(job.name, job.fingerprint)
        ]
        try:
            with closing(self.pool.build(stale, self.console)) as results:
                for job, built in results:
                    with self._isolated(job.name):
                        self._accept(job, built, asked_by[job.name])
            for request in requests:
                with self._isolated(request.name):
                    self._complete(request)
        finally:
            if self.counts:
                with self._isolated("index.html"):
                    if not self.store.write_index():
                        self.console.complain(
                            f"{self.store.out / 'index.html'} was not made by relcore; left as it is"
                        )
        return self._conclude()

    def _conclude(self) -> int:
        done, unchanged, doubted = (self.counts[key] for key in ("done", "unchanged", "doubted"))
        summary = f"{done} done, {unchanged} unchanged, {len(self.failures)} failed"
        doubts = f". {plural(doubted, 'report has', 'reports have')} doubts" if doubted else ""
        if self.failures:
            self.console.complain(f"{summary}: {', '.join(self.failures)}{doubts}")
        else:
            self.console.say(f"{summary}{doubts}. Open {self.store.out / 'index.html'}")
        return max(self.failures.values(), default=int(self.strict and doubted > 0))

    def _fail(self, name: str, message: str, code: int) -> None:
        self.failures[name] = code
        self.console.complain(message if message.startswith(name) else f"{name}: {message}")

    @contextmanager
    def _isolated(self, name: str) -> Iterator[None]:
        """One failure does not stop the others."""
        try:
            yield
        except InputError as error:
            self._fail(name, str(error), 2)
        except OSError as error:
            self._fail(name, f"cannot write to {self.store.out}: {error.strerror}", 1)
        except Exception as error:
            self._fail(name, f"a fault in relcore: {type(error).__name__}: {str(error)[:500]}", 1)

    def _find(self, paths: Sequence[Path]) -> list[Path]:
        """List the parameter files that `paths` name, each once."""
        found: dict[Path, Path] = {}
        for path in paths:
            with self._isolated(str(path)):
                for file in files_in(path):
                    found.setdefault(Path(os.path.realpath(file.parent), file.name), file)
        return list(found.values())

    def _plan(self, files: list[Path], settings: dict[str, Any]) -> list[Request]:
        requests = []
        for file in files:
            with self._isolated(str(file)):
                # Folded, since many file systems ignore case.
                if twins := [
                    other for other in files if other != file and folded(other.stem) == folded(file.stem)
                ]:
                    raise InputError(
                        f"{twins[0]} would write the same report, {file.stem}; rename one of the two"
                    )
                request = plan(file, settings, self.console.complain)
                self.store.check_free(request.name, file)
                requests.append(request)
        return requests

    def _skip(self, name: str, fingerprint: str) -> bool:
        if self.force or not self.store.is_current(name, fingerprint):
            return False
        self._unchanged(name)
        return True

    def _unchanged(self, name: str, remark: str = "") -> None:
        self.counts["unchanged"] += 1
        self._announce(f"unchanged  {name}{remark}", name, read_results(self.store.out / name))

    def _publish(self, name: str, files: dict[str, bytes], fingerprint: str, request: Request) -> bool:
        """Publish a report. Return False if the stored one is the same, and so was left alone."""
        if not self.force and self.store.leave_alone(name, files, fingerprint, request.source):
            return False
        self.store.publish(name, files, fingerprint, request.source, {job.name for job in request.jobs})
        return True

    def _announce(self, line: str, name: str, stored: dict[str, Any]) -> None:
        """Print a report's line, answer, doubts and advice. The runs of a sweep do not repeat each other."""
        file, _, in_sweep = name.partition("/")
        if doubts := doubts_in(stored):
            self.counts["doubted"] += 1
            line += f", with doubts: {listed(check['name'] for check in doubts)}"
        details = [
            "" if in_sweep else stored["summary"]["answer"],
            *(f"Doubt ({check['name']}): {check['text']}" for check in doubts),
            *(f"Advice: {text}" for text in stored["summary"].get("advice", [])),
        ]
        self.console.say(line, *(text for text in details if text and (file, text) not in self.said))
        self.said.update((file, text) for text in details)

    def _accept(self, job: Job, built: Built, request: Request) -> None:
        if built.bad_input:
            raise InputError(model_of(job.parameters["notebook"]).own_up(built.error, request.given))
        if built.error:
            self._fail(job.name, built.error, 1)
            if built.failed_notebook:
                kept = self.store.keep_failed(job.name, built.failed_notebook)
                self.console.complain(f"{job.name}: the failed notebook is {kept}")
            return
        if not self._publish(job.name, built.files, job.fingerprint, request):
            self._unchanged(job.name, " (run again, and found the same)")
            return
        self.counts["done"] += 1
        remark = ", with warnings in its report.ipynb" if built.warned else ""
        line = f"done       {self.store.out / job.name / 'index.html'} ({built.seconds:.1f} s{remark})"
        self._announce(line, job.name, json.loads(built.files["results.json"]))

    def _complete(self, request: Request) -> None:
        """Summarise a sweep, and put aside the combinations that it has dropped."""
        done = {job.name: job.fingerprint for job in request.jobs if job.name not in self.failures}
        if not done:
            return
        fingerprint = digest(json.dumps([[job.name for job in request.jobs], done]).encode())
        if request.swept and (self.force or not self.store.is_current(request.name, fingerprint)):
            from relcore.runner.sweep import summarise

            runs = {
                Path(job.name).name: read_results(self.store.out / job.name) if job.name in done else None
                for job in request.jobs
            }
            if self._publish(
                request.name, summarise(request.jobs, request.swept, runs), fingerprint, request
            ):
                self.console.say(f"summary    {self.store.out / request.name / 'index.html'}")
        self.store.prune(request.name, [job.name for job in request.jobs])

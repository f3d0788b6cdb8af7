"""``relcore check`` sees that stored reports are untouched, makes them again from their inputs, and compares."""

import html
import json
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from relcore.common.errors import InputError
from relcore.common.words import listed, plural
from relcore.files.text import find_file
from relcore.pages.results import read_results
from relcore.pages.site import STUDY_FILE, link_to
from relcore.parameters import model_of
from relcore.runner.console import Console
from relcore.runner.drift import Drift, compared_files
from relcore.runner.job import Job, make_job
from relcore.runner.kept import KEPT
from relcore.runner.manifest import UNSTABLE, altered, edited, is_our_page, manifest_of, provenance_of
from relcore.runner.paramfile import ParameterFile
from relcore.runner.pools import Pool
from relcore.runner.sameness import RELATIVE
from relcore.runner.store import is_edited_index

MAX_LINES = 40
"""At most so many differences are named for one report."""
UNTRUSTED = "is code of its author's, and was not run. If you trust it, add --trust-notebooks"


def _is_report(folder: Path) -> bool:
    """Recognise a report by its manifest, its page or its results, since any two of them may be lost."""
    if manifest_of(folder):
        return True
    if is_our_page(page := folder / "index.html"):
        # A folder's index is our page too, but it has no results beside it, and links to none.
        return (folder / "results.json").exists() or b'href="results.json"' in page.read_bytes()
    try:
        return "relcore" in read_results(folder)["provenance"].get("versions", ())
    except (InputError, TypeError):
        return False


def _reports_in(folder: Path) -> list[Path]:
    return list(filter(_is_report, sorted(folder.iterdir()))) if os.path.isdir(folder) else []


def _job(folder: Path, parameters: dict[str, Any]) -> Job:
    model = model_of(parameters.get("notebook"))
    study = model.checked(model.implied | parameters)
    data = find_file(re.split(r"[/\\]", study.data)[-1], folder / "inputs/data") if study.data else None
    return make_job(str(folder), study, folder / "inputs", data, copy=_own_notebook(folder))


def _own_notebook(folder: Path) -> Path | None:
    """Find the user's own notebook, if the report was made with one."""
    names = [name for name in provenance_of(folder)["inputs"] if name.startswith("notebook/")]
    return find_file(Path(names[0]).name, folder / "inputs/notebook") if names else None


def _spelt(value: Any) -> str:
    """Normalise a value's accents, and its no-break spaces, which a parameter file reads as plain ones."""
    return unicodedata.normalize("NFKC", json.dumps(value, ensure_ascii=False))


def _misstated(folder: Path, job: Job, stored: dict[str, Any]) -> list[str]:
    """Return a complaint if the stored study.yml would not make the report that results.json records."""
    if not os.path.isfile(folder / STUDY_FILE):
        return []
    stated = ParameterFile.read(folder / STUDY_FILE).study().stored()
    recorded = stored["parameters"] | {"data": job.stored_study()["data"]}
    keys = [key for key, value in recorded.items() if _spelt(stated.get(key)) != _spelt(value)]
    return [f"{STUDY_FILE}: differs from results.json in {listed(keys)}"] if keys else []


def _points(stored: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Read a sweep's runs, each with its values of the swept keys."""
    points = stored["sweep"]
    if not (isinstance(points, dict) and points and all(isinstance(x, dict) and x for x in points.values())):
        raise InputError("results.json: its sweep must list one or more runs, each with its values")
    return points


def _unsaid(page: bytes, stored: dict[str, Any]) -> bool:
    """Tell whether a page lacks the answer in a results.json."""
    words = html.unescape(re.sub(r"<[^>]*>", "", page.decode(errors="replace")))
    return " ".join(stored["summary"].get("answer", "").split()) not in " ".join(words.split())


def _maker(stored: dict[str, Any]) -> list[Any]:
    """Return the hashes of the code that made a report."""
    hashes = stored["provenance"].get("inputs")
    return [hashes.get("library"), hashes.get("notebook")] if isinstance(hashes, dict) else []


class Checker:
    """Nothing is written to the reports. A user's own notebook in one is run only if it is `trusted`."""

    def __init__(self, pool: Pool, *, trusted: bool = False) -> None:
        self.pool, self.trusted, self.console = pool, trusted, Console()
        self.failures: dict[Path, int] = {}
        self.stored: dict[Path, dict[str, Any]] = {}
        self.fresh: dict[Path, dict[str, Any]] = {}

    def run(self, top: Path) -> int:
        reports = [top] if _is_report(top) else _reports_in(top)
        if not reports:
            raise InputError(f"{top} holds no report")
        folders = reports + [member for folder in reports for member in _reports_in(folder)]
        jobs, sweeps = {}, {}
        for folder in folders:
            with self._isolated(folder):
                stored = self.stored[folder] = read_results(folder)
                if "sweep" in stored:
                    sweeps[folder] = _points(stored)
                elif (copy := _own_notebook(folder)) and not self.trusted:
                    self._fail(folder, [*altered(folder), f"inputs/notebook/{copy.name}: {UNTRUSTED}"])
                else:
                    jobs[folder] = _job(folder, stored["parameters"])
        with closing(self.pool.build([*jobs.values()], self.console)) as results:
            for job, built in results:
                with self._isolated(folder := Path(job.name)):
                    if built.error:
                        self._fail(folder, [*altered(folder), built.error], 2 if built.bad_input else 1)
                    else:
                        self.fresh[folder] = json.loads(built.files["results.json"])
                        faults = _misstated(folder, job, self.stored[folder])
                        self._compare(folder, built.files, [folder], faults)
        for folder, points in sweeps.items():
            with self._isolated(folder):
                self._compare_sweep(folder, points, jobs)
        if reports != [top]:
            for other in sorted(top.iterdir()):
                if other not in reports and other.name not in (KEPT, ".relcore") and _reports_in(other):
                    self.console.say(f"skipped    {other}: it is a folder of reports, so check it by itself")
            self._compare_index(top / "index.html", reports)
        self.console.say(
            f"{plural(len(folders), 'report')} checked to a relative {RELATIVE:g}; {len(self.failures)} failed"
        )
        return max(self.failures.values(), default=0)

    def _fail(self, place: Path, lines: list[str], code: int = 1) -> None:
        self.failures[place] = code
        self.console.complain(f"FAILED     {place}", *_shortened(lines))

    @contextmanager
    def _isolated(self, folder: Path) -> Iterator[None]:
        try:
            yield
        except (InputError, OSError) as error:
            self.failures[folder] = 2
            self.console.complain(f"FAILED     {folder}: {str(error).removeprefix(f'{folder}{os.sep}')}")

    def _compare(
        self, folder: Path, fresh: dict[str, bytes], runs: list[Path], faults: Sequence[str] = ()
    ) -> None:
        """What is new or reworded is a fault too, if the very same code made the stored `runs`."""
        stored = compared_files(folder, fresh)
        drift = Drift(stored, fresh)
        faults = [*altered(folder), *faults, *drift.changed]
        if UNSTABLE in edited(folder):
            faults.append(f"{UNSTABLE}: its cells were changed after the report was made")
        if _unsaid(stored.get("index.html", b""), self.stored[folder]) and not _unsaid(
            fresh["index.html"], json.loads(fresh["results.json"])
        ):
            faults.append("index.html: does not give the answer that is in results.json")
        if all(_maker(self.stored[run]) == _maker(self.fresh[run]) for run in runs):
            faults += drift.news
        if faults:
            self._fail(folder, faults)
        elif drift.news:
            line = f"agrees     {folder}, which another version made. New or reworded since:"
            self.console.say(line, *_shortened(drift.news))
        else:
            self.console.say(f"agrees     {folder}")

    def _compare_sweep(self, folder: Path, points: dict[str, dict[str, Any]], jobs: dict[Path, Job]) -> None:
        from relcore.runner.sweep import summarise

        runs = {name: folder / name for name in points}
        if missing := [name for name, run in runs.items() if run not in self.fresh]:
            self._fail(folder, [f"{name}: has no report to compare" for name in missing])
            return
        swept = [*next(iter(points.values()))]
        for name, run in runs.items():
            if points[name] != {key: self.stored[run]["parameters"].get(key, ...) for key in swept}:
                self._fail(folder, [f"{name}: was not run with the values that results.json lists"])
                return
        fresh = {name: self.fresh[run] for name, run in runs.items()}
        self._compare(folder, summarise([jobs[run] for run in runs.values()], swept, fresh), [*runs.values()])

    def _compare_index(self, path: Path, reports: list[Path]) -> None:
        """The index must be as it was sealed, link only to reports that are there, and give each study's answer."""
        page = path.read_bytes() if is_our_page(path) else b""
        wrong = [
            f"does not give the answer of {folder.name}"
            for folder in reports
            if folder not in self.failures and not self.stored[folder]["summary"].get("verdicts")
            if f'"{link_to(folder.name)}/index.html"'.encode() in page and _unsaid(page, self.stored[folder])
        ]
        linked = dict.fromkeys(
            map(unquote, re.findall(r'href="([^"/]+)/index.html"', page.decode(errors="replace")))
        )
        wrong += [f"lists {name}, which is gone" for name in linked if not (path.parent / name).is_dir()]
        if is_edited_index(page):
            wrong.append("was changed after it was made")
        if wrong:
            self._fail(path, wrong)


def _shortened(lines: list[str]) -> list[str]:
    if len(lines) <= MAX_LINES:
        return lines
    return [*lines[:MAX_LINES], f"and {len(lines) - MAX_LINES:,} more"]

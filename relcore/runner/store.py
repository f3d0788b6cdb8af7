"""The store knows which reports are current, which may be replaced, and which must first be kept."""

import contextlib
import json
import os
from collections.abc import Callable, Collection
from pathlib import Path

from relcore.common.errors import InputError
from relcore.runner.job import digest
from relcore.runner.kept import KEPT, Shelf, losses
from relcore.runner.manifest import (
    ESSENTIAL,
    MANIFEST,
    UNSTABLE,
    altered,
    files_of,
    is_our_page,
    manifest_of,
    new_manifest,
    read_json,
    reports_in,
)
from relcore.runner.notebooks import cells_digest
from relcore.runner.sources import Sources, folded
from relcore.runner.writer import Writer

FAILED_MARK = "relcore_failed"
"""This key of a failed notebook has the hash of its cells. While that holds, we may replace or remove it."""
SEAL = b"<!-- SHA-256 of the page above: "
"""This opens the last line of the index, which has no manifest to show an edit."""


def _sealed(page: bytes) -> bytes:
    return page + SEAL + digest(page).encode() + b" -->\n"


def _is_intact(page: bytes) -> bool:
    return page == _sealed(page.rpartition(SEAL)[0])


def is_edited_index(page: bytes) -> bool:
    """Tell whether an index has a seal, and is no longer the page that was sealed."""
    return SEAL in page and not _is_intact(page)


class Store:
    """`tell` takes each line that says what was kept, and where."""

    def __init__(self, out: Path, tell: Callable[[str], None] = print) -> None:
        if os.path.exists(out) and not out.is_dir():
            raise InputError(f"--out must be a folder; {out} is a file")
        if manifest_of(out):
            raise InputError(f"--out must be a folder of reports; {out} is itself a report")
        self.out, self._writer = out, Writer(out)
        self._sources = Sources(out, self._writer.work / "sources.json")
        self._tell, self._told = tell, set[Path]()

    def check_free(self, name: str, source: Path) -> None:
        """Refuse the folder `name` if it holds anything in the way, or the report of another parameter file."""
        if folded(name) == KEPT:
            raise InputError(f"{self.out / KEPT} is for the reports that relcore keeps; rename the file")
        if Path.cwd().is_relative_to((self.out / name).resolve()):
            raise InputError(
                f"the report would replace {self.out / name}, in which you are working; "
                "run from another folder, or use another --out"
            )
        with self._writer.locked():
            self._writer.refuse_to_replace(self.out / name, [*ESSENTIAL, MANIFEST])
            self._sources.refuse_other(name, source)

    def is_current(self, name: str, fingerprint: str) -> bool:
        """Tell whether the stored report was made from the same inputs, and is still whole."""
        folder = self.out / name
        manifest = manifest_of(folder)
        made_from = manifest.get("fingerprint")
        try:
            return (
                (
                    made_from == fingerprint
                    or read_json(self._writer.work / "same.json").get(name) == [made_from, fingerprint]
                )
                and (UNSTABLE not in manifest["files"] or (folder / UNSTABLE).is_file())
                and not any(altered(folder))
            )
        except OSError:
            return False

    def leave_alone(self, name: str, files: dict[str, bytes], fingerprint: str, source: Path) -> bool:
        """Let the stored report stand for these `files`, if `relcore check` would find it the same."""
        from relcore.runner.drift import is_same_report

        folder = self.out / name
        with self._writer.locked():
            if not is_same_report(folder, files):
                return False
            self._claim(name, source)
            if UNSTABLE in files and not os.path.lexists(folder / UNSTABLE):
                self._writer.replace(folder / UNSTABLE, files[UNSTABLE])
            self._writer.note(
                self._writer.work / "same.json", name, [manifest_of(folder).get("fingerprint"), fingerprint]
            )
            self._forget_failure(name)
        return True

    def publish(
        self, name: str, files: dict[str, bytes], fingerprint: str, source: Path, runs: Collection[str] = ()
    ) -> None:
        """`runs` names all the reports that `source` now asks for."""
        stem, folder = name.partition("/")[0], self.out / name
        with self._writer.locked():
            self._sources.refuse_other(stem, source)
            self._writer.refuse_to_replace(folder, files)
            at_risk = self._dropped(stem, runs)
            if at_risk:  # The sweep's summary goes with its runs.
                at_risk[self.out / stem] = next(iter(at_risk.values()))
            is_new = manifest_of(folder).get("fingerprint") != fingerprint
            if is_new and manifest_of(self.out / stem) and not self._sources.of(stem):
                at_risk[self.out / stem] = "another parameter file may have made it"
            if manifest_of(folder) and (reasons := [*losses(folder, files.get("results.json", b""))]):
                at_risk[folder] = "; ".join(reasons)
            self._keep(stem, at_risk)
            self._claim(name, source)
            self._writer.swap_in(name, files | {MANIFEST: new_manifest(files, fingerprint, name != stem)})
            self._forget_failure(name)

    def _claim(self, name: str, source: Path) -> None:
        self._sources.refuse_other(stem := name.partition("/")[0], source)
        self._writer.note(self._sources.file, stem, self._sources.place(source))

    def _dropped(self, stem: str, runs: Collection[str]) -> dict[Path, str]:
        """Find the stored runs of a sweep that are no longer asked for, each with the reason to keep it."""
        others = [path for path in (self.out / stem).glob("*") if f"{stem}/{path.name}" not in runs]
        dropped = [path for path in others if manifest_of(path).get("in_sweep")]
        return dict.fromkeys(dropped, "its sweep had runs that are no longer asked for")

    def _keep(self, stem: str, at_risk: dict[Path, str]) -> None:
        """Copy the whole report `stem`, with any runs, unless the folders `at_risk` are kept already."""
        if not at_risk:
            return
        top = self.out / stem
        if not (shelf := Shelf(top)).holds(at_risk):
            files = [path for folder in (top, *reports_in(top)) for path in files_of(folder)]
            shelf.add(files, top, self._writer.work / "new")
        if shelf.latest not in self._told:
            self._told.add(shelf.latest)
            reasons = "; ".join(dict.fromkeys(at_risk.values()))
            self._tell(f"kept       the earlier {top} as {shelf.latest}: {reasons}")

    def prune(self, name: str, runs: Collection[str]) -> None:
        """Move to the kept folder the runs that the sweep `name` no longer has."""
        with self._writer.locked():
            self._keep(name, dropped := self._dropped(name, runs))
            for folder in dropped:
                self._writer.swap_in(f"{name}/{folder.name}", {})
                self._writer.recover()
                with contextlib.suppress(OSError):
                    folder.rmdir()

    def _forget_failure(self, name: str) -> None:
        if self._is_failed_notebook(path := self._failed_path(name)):
            with contextlib.suppress(PermissionError):
                path.unlink()

    def _failed_path(self, name: str) -> Path:
        path = self.out / f"{name.replace('/', '--')}.failed.ipynb"
        while os.path.lexists(path) and not self._is_failed_notebook(path):
            path = path.with_suffix(".again.ipynb")
        return path

    @staticmethod
    def _is_failed_notebook(path: Path) -> bool:
        metadata = read_json(path).get("metadata")
        return isinstance(metadata, dict) and metadata.get(FAILED_MARK) == cells_digest(path.read_bytes())

    def keep_failed(self, name: str, notebook: bytes) -> Path:
        content = json.loads(notebook)
        content["metadata"][FAILED_MARK] = cells_digest(notebook)
        with self._writer.locked():
            self._writer.replace(path := self._failed_path(name), json.dumps(content, indent=1).encode())
        return path

    def write_index(self) -> bool:
        """List all the reports here. Return False if the index page is somebody else's."""
        from relcore.pages.site import index_page

        path = self.out / "index.html"
        with self._writer.locked():
            if os.path.lexists(path) and not is_our_page(path):
                return False
            page = index_page(reports_in(self.out)).encode()
            old = path.read_bytes() if path.exists() else b""
            if old and old != page and not _is_intact(old):
                kept = Shelf(self.out / "index").add([path], self.out, self._writer.work / "new")
                self._tell(f"kept       the earlier {path} in {kept}: it may have been edited")
            if old != _sealed(page):
                self._writer.replace(path, _sealed(page))
        return True

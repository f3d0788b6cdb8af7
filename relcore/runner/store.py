"""The output folder.

A report is written in full under ``.relcore/`` and then swapped in, under a lock, so it is always the
old one or the new one. Its ``manifest.json`` lists the files that relcore made. Any other file in the
folder is carried over, and is never replaced or removed.
"""

import contextlib
import json
import os
import shutil
from collections.abc import Collection, Iterator
from pathlib import Path

from filelock import FileLock

from relcore.common.errors import InputError
from relcore.runner.manifest import (
    ESSENTIAL,
    MANIFEST,
    UNSTABLE,
    altered,
    is_our_page,
    manifest_of,
    new_manifest,
    read_json,
    reports_in,
)
from relcore.runner.swap import exchange, write_durably

FAILED_MARK = "relcore_failed"
"""In the metadata of a failed notebook that we kept, and so may replace or remove."""


def _ours(folder: Path) -> set[str]:
    return {MANIFEST, *manifest["files"]} if (manifest := manifest_of(folder)) else set()


def _foreign(folder: Path) -> list[Path]:
    """The files, links and empty folders in `folder` that are not part of its report, relative to it."""
    ours = set(map(Path, _ours(folder)))
    parents = {parent for path in ours for parent in path.parents}
    found = []
    for root, folders, files in os.walk(folder):
        here = Path(root).relative_to(folder)
        links = [name for name in folders if Path(root, name).is_symlink()]
        found += [here / name for name in files + links if here / name not in ours]
        if not (folders or files or here in parents or here == Path()):
            found.append(here)
    return found


def _carry(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_symlink():
        target.symlink_to(os.readlink(source))
    elif source.is_dir():
        target.mkdir(exist_ok=True)
    else:
        try:
            os.link(source, target)
        except OSError:
            shutil.copy2(source, target)


class Store:
    def __init__(self, out: Path) -> None:
        if os.path.exists(out) and not out.is_dir():
            raise InputError(f"--out must be a folder; {out} is a file")
        if manifest_of(out):
            raise InputError(f"--out must be a folder of reports; {out} is itself a report")
        self.out = out
        self._work = out / ".relcore"
        self._lock = FileLock(self._work / "lock")

    @contextlib.contextmanager
    def _locked(self) -> Iterator[None]:
        """Keep other runs out, and clear up after one that was killed."""
        self._work.mkdir(parents=True, exist_ok=True)
        with self._lock:
            self._recover()
            try:
                yield
            finally:
                self._recover()

    def _recover(self) -> None:
        moved = read_json(self._work / "moved.json").get("name")
        if moved and (self._work / "old").exists() and not (self.out / moved).exists():
            (self._work / "old").rename(self.out / moved)
        for leftover in "old", "new":
            shutil.rmtree(self._work / leftover, ignore_errors=True)
        for leftover in "moved.json", "file":
            (self._work / leftover).unlink(missing_ok=True)

    def _replace(self, path: Path, content: bytes) -> None:
        write_durably(self._work / "file", content)
        os.replace(self._work / "file", path)

    def check_free(self, name: str, source: Path) -> None:
        """Refuse the folder `name` if it holds anything in the way, or the report of another parameter file."""
        with self._locked():
            self._refuse_to_replace(self.out / name, [*ESSENTIAL, MANIFEST])
            self._refuse_other_source(name, source)

    def _refuse_other_source(self, name: str, source: Path) -> None:
        other = self.out.resolve() / str(read_json(self._work / "sources.json").get(name, ""))
        if (self.out / name).exists() and other.is_file() and not other.samefile(source):
            raise InputError(
                f"{self.out / name} is the report of {os.path.normpath(other)}; "
                "rename one of the two files, or use another --out"
            )

    def _record_source(self, name: str, source: Path) -> None:
        try:
            place = os.path.relpath(source.resolve(), self.out.resolve())
        except ValueError:  # on another drive
            place = str(source.resolve())
        sources = read_json(self._work / "sources.json") | {name: place}
        self._replace(self._work / "sources.json", json.dumps(sources, sort_keys=True).encode())

    def _refuse_to_replace(self, folder: Path, names: Collection[str]) -> None:
        if folder.is_symlink() or folder.is_file():
            raise InputError(f"{folder} is a file or a link, not a report; move it, or use another --out")
        foreign = set(_foreign(folder))
        for name in map(Path, names):
            for path in foreign.intersection([name, *name.parents]):
                if (folder / path).is_symlink() or not (folder / path).is_dir():
                    raise InputError(
                        f"{folder / path} was not made by relcore; move it, or use another --out"
                    )

    def is_current(self, name: str, fingerprint: str) -> bool:
        """Whether the stored report was made from the same inputs, and is still whole."""
        folder = self.out / name
        manifest = manifest_of(folder)
        try:
            return (
                manifest.get("fingerprint") == fingerprint
                and (UNSTABLE not in manifest["files"] or (folder / UNSTABLE).is_file())
                and not any(altered(folder))
            )
        except OSError:
            return False

    def publish(self, name: str, files: dict[str, bytes], fingerprint: str, source: Path) -> None:
        with self._locked():
            self._refuse_other_source(stem := name.partition("/")[0], source)
            self._record_source(stem, source)
            self._swap_in(name, files | {MANIFEST: new_manifest(files, fingerprint, name != stem)})
            if self._is_failed_notebook(path := self._failed_path(name)):
                path.unlink()

    def _swap_in(self, name: str, files: dict[str, bytes]) -> None:
        target, new = self.out / name, self._work / "new"
        self._refuse_to_replace(target, files)
        new.mkdir()
        for file, content in files.items():
            write_durably(new / file, content)
        for path in _foreign(target):
            _carry(target / path, new / path)
        target.parent.mkdir(exist_ok=True)
        if not target.exists():
            new.rename(target)
        elif not exchange(new, target):
            # Two steps. If the run dies between them, the next one puts the old report back.
            write_durably(self._work / "moved.json", json.dumps({"name": name}).encode())
            target.rename(self._work / "old")
            new.rename(target)

    def prune(self, name: str, keep: Collection[str]) -> None:
        """Remove the reports of combinations that the sweep `name` no longer has."""
        for folder in reports_in(self.out / name):
            if f"{name}/{folder.name}" not in keep and manifest_of(folder).get("in_sweep"):
                with self._locked():
                    self._swap_in(f"{name}/{folder.name}", {})
                    with contextlib.suppress(OSError):
                        folder.rmdir()

    def _failed_path(self, name: str) -> Path:
        path = self.out / f"{name.replace('/', '--')}.failed.ipynb"
        while os.path.lexists(path) and not self._is_failed_notebook(path):
            path = path.with_suffix(".again.ipynb")
        return path

    @staticmethod
    def _is_failed_notebook(path: Path) -> bool:
        return isinstance(metadata := read_json(path).get("metadata"), dict) and FAILED_MARK in metadata

    def keep_failed(self, name: str, notebook: bytes) -> Path:
        content = json.loads(notebook)
        content["metadata"][FAILED_MARK] = True
        with self._locked():
            self._replace(path := self._failed_path(name), json.dumps(content, indent=1).encode())
        return path

    def write_index(self) -> bool:
        """List all the reports here. False if the index page is somebody else's."""
        from relcore.pages.site import index_page

        path = self.out / "index.html"
        with self._locked():
            if os.path.lexists(path) and not is_our_page(path):
                return False
            page = index_page(reports_in(self.out)).encode()
            if not path.exists() or page != path.read_bytes():
                self._replace(path, page)
        return True

"""The output folder is changed so that a crash, or another run, finds each report whole.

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
from relcore.runner.manifest import made_files, read_json
from relcore.runner.swap import copy_access, exchange, move, remove_tree, write_durably


def _refuse_unlisted(error: OSError) -> None:
    """Stop at a folder that cannot be listed. By default `os.walk` skips it, and the swap would then remove it."""
    if not isinstance(error, FileNotFoundError):
        raise InputError(
            f"{error.filename} cannot be read, so its files could not be kept; move it, or use another --out"
        )


def _foreign(folder: Path) -> list[Path]:
    """List the files, links and empty folders in `folder` that are not part of its report, relative to it."""
    ours = made_files(folder)
    parents = {parent for path in ours for parent in path.parents}
    found = []
    for root, folders, files in os.walk(folder, onerror=_refuse_unlisted):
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


class Writer:
    """Make every change while `locked`. What is left in ``work/new`` afterwards is cleared away."""

    def __init__(self, out: Path) -> None:
        self.out, self.work = out, out / ".relcore"
        self._lock = FileLock(self.work / "lock")

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out, and clear up after one that was killed."""
        self.work.mkdir(parents=True, exist_ok=True)
        with self._lock:
            self.recover()
            try:
                yield
            finally:
                self.recover()

    def recover(self) -> None:
        moved = read_json(self.work / "moved.json").get("name")
        if moved and (self.work / "old").exists() and not (self.out / moved).exists():
            move(self.work / "old", self.out / moved)
        for leftover in "old", "new":
            remove_tree(self.work / leftover)
        for leftover in "moved.json", "file":
            (self.work / leftover).unlink(missing_ok=True)

    def replace(self, path: Path, content: bytes) -> None:
        write_durably(self.work / "file", content)
        copy_access(path, self.work / "file")
        move(self.work / "file", path)

    def note(self, file: Path, name: str, value: object) -> None:
        if (notes := read_json(file)).get(name) != value:
            self.replace(file, json.dumps(notes | {name: value}, sort_keys=True).encode())

    def refuse_to_replace(self, folder: Path, names: Collection[str]) -> None:
        if folder.is_symlink() or folder.is_file():
            raise InputError(f"{folder} is a file or a link, not a report; move it, or use another --out")
        foreign = set(_foreign(folder))
        for name in map(Path, names):
            for path in foreign.intersection([name, *name.parents]):
                if (folder / path).is_symlink() or not (folder / path).is_dir():
                    raise InputError(
                        f"{folder / path} was not made by relcore; move it, or use another --out"
                    )

    def swap_in(self, name: str, files: dict[str, bytes]) -> None:
        target, new = self.out / name, self.work / "new"
        self.refuse_to_replace(target, files)
        new.mkdir()
        copy_access(target, new)  # Before the files too, which may take their group from it.
        for file, content in files.items():
            write_durably(new / file, content)
        for path in _foreign(target):
            _carry(target / path, new / path)
        copy_access(target, new)
        target.parent.mkdir(exist_ok=True)
        if not target.exists():
            move(new, target)
        elif not exchange(new, target):
            # Two steps. If the run dies between them, the next one puts the old report back.
            write_durably(self.work / "moved.json", json.dumps({"name": name}).encode())
            move(target, self.work / "old", shown=target)
            move(new, target)

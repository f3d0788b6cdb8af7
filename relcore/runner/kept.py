"""A report that could not be made again is copied aside before it is replaced."""

import filecmp
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from relcore.common.words import listed
from relcore.runner.manifest import edited, files_of, provenance_of
from relcore.runner.swap import copy_access, move, write_durably

KEPT = "_kept"
"""This is in the output folder. It holds ``<report>/1``, ``<report>/2`` and so on, which relcore never removes."""


def losses(folder: Path, results: bytes) -> Iterator[str]:
    """Say why the report in `folder` could not be made again, once the one with these `results` replaced it."""
    if names := edited(folder):
        yield f"{listed(names)} had been edited"
    try:
        new = json.loads(results)["provenance"]
    except (ValueError, KeyError):
        new = {}
    old, at_hand = provenance_of(folder), new.get("inputs", {})
    gone = [name for name, recorded in old["inputs"].items() if recorded not in at_hand.values()]
    if names := [f"inputs/{name}" for name in gone if "/" in name]:
        yield f"the new report has no copy of its {listed(names)}"
    if "library" in gone:
        yield "another version of relcore made it"
    elif "notebook" in gone:
        yield "another notebook made it" if "notebook" in at_hand else "a sweep takes its place"
    elif old.get("versions") not in (None, new.get("versions")):
        yield "other versions of the packages made it"


class Shelf:
    """A shelf holds the kept copies of the report in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._place = folder, folder.parent / KEPT / folder.name

    def _count(self) -> int:
        return max((int(path.name) for path in self._place.glob("*") if path.name.isdecimal()), default=0)

    @property
    def latest(self) -> Path:
        return self._place / str(self._count())

    def holds(self, reports: Iterable[Path]) -> bool:
        """Tell whether the latest copy has these reports as they are. Each is the folder, or a run of its sweep."""
        names = [path.relative_to(self.folder) for report in reports for path in files_of(report)]
        filecmp.clear_cache()
        return filecmp.cmpfiles(self.folder, self.latest, names, shallow=False)[0] == names

    def add(self, files: Iterable[Path], root: Path, staging: Path) -> Path:
        """Copy `files`, which are under `root`, to the next number. The copy appears whole or not at all."""
        for path in files:
            write_durably(staging / path.relative_to(root), path.read_bytes())
        copy_access(root, staging)
        self._place.mkdir(parents=True, exist_ok=True)
        move(staging, self._place / str(self._count() + 1))
        return self.latest

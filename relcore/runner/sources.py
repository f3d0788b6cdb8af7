"""The runner remembers which parameter file made each report in an output folder."""

import os
import unicodedata
from pathlib import Path

from relcore.common.errors import InputError
from relcore.runner.manifest import read_json


def folded(name: str) -> str:
    """Fold a name, so that any two that Windows or macOS would take for one are equal."""
    return unicodedata.normalize("NFC", name).casefold()


class Sources:
    """`file` maps each report's name to the path of its parameter file, from the output folder `out`."""

    def __init__(self, out: Path, file: Path) -> None:
        self.out, self.file = out, file

    def of(self, name: str) -> Path | None:
        """Find the parameter file that made a report. Return None unless both are still there."""
        places = read_json(self.file)
        place = places.get(name) or {folded(known): x for known, x in places.items()}.get(folded(name), "")
        source = self.out.resolve() / str(place)
        return source if os.path.exists(self.out / name) and os.path.isfile(source) else None

    def refuse_other(self, name: str, source: Path) -> None:
        if (other := self.of(name)) and not other.samefile(source):
            raise InputError(
                f"{self.out / name} is the report of {os.path.normpath(other)}; "
                "rename one of the two files, or use another --out"
            )

    def place(self, source: Path) -> str:
        """Write the path to `source` with forward slashes, so that a shared folder serves every system."""
        try:
            return Path(os.path.relpath(source.resolve(), self.out.resolve())).as_posix()
        except ValueError:  # It is on another drive.
            return source.resolve().as_posix()

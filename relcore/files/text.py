"""This module finds a user's file by the name that was typed, and reads text as editors save it."""

import os
import unicodedata
from pathlib import Path

from relcore.files.decoding import Decoded, decode, read_bytes

MAX_BYTES = 2_000_000


def read_text(path: Path) -> Decoded:
    """Read a text file. Pass the words that are used to the result's `vouch`, since a code page is a guess."""
    return decode(read_bytes(path, MAX_BYTES, str(path)), str(path))


def find_file(name: str, folder: Path = Path(), kind: str = "data") -> Path:
    """Find the path that a user means by `name`, from `folder`. It may not exist: ask ``os.path.isfile``.

    `name` may have Windows' backslashes, start with ``~``, and spell an accent as one character where the
    file system has two, as macOS does. If `folder` is a report's and lacks the file, the path is that of the
    report's own copy, in ``inputs/<kind>``, so that its study.yml runs where it is.
    """
    path = _as_typed(name, folder)
    if os.path.lexists(path) or not os.path.isfile(folder / "manifest.json"):
        return path
    # A sweep's copies are in its runs.
    stores = [folder / "inputs" / kind, *sorted(folder.glob(f"*/inputs/{kind}"))]
    return next(filter(os.path.isfile, (_as_typed(path.name, store) for store in stores)), path)


def _as_typed(name: str, folder: Path) -> Path:
    path = Path()
    for part in (folder / os.path.expanduser(name.replace("\\", "/").replace("\0", "\ufffd"))).parts:
        path /= part if os.path.lexists(path / part) else _spelt_otherwise(part, path)
    return path


def _spelt_otherwise(part: str, folder: Path) -> str:
    try:
        names = sorted(os.listdir(folder))
    except (OSError, ValueError):
        return part
    composed = unicodedata.normalize("NFC", part)
    for name in names:
        # In a locale of plain ASCII, Python leaves the other bytes of a name undecoded.
        spellings = name, os.fsencode(name).decode(errors="replace")
        if composed in (unicodedata.normalize("NFC", spelling) for spelling in spellings):
            return name
    return part

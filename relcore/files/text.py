"""Users' files: finding one by the name that was typed, and reading text as editors save it."""

import os
import unicodedata
from pathlib import Path

from relcore.files.decoding import Decoded, decode, read_bytes

MAX_BYTES = 2_000_000


def read_text(path: Path) -> Decoded:
    """The file's text. Pass the words that are used to its `vouch`, since a code page is a guess."""
    return decode(read_bytes(path, MAX_BYTES, str(path)), str(path))


def find_file(name: str, folder: Path = Path()) -> Path:
    """The path that a user means by `name`, from `folder`. It may not exist: ask ``os.path.isfile``.

    `name` may have Windows' backslashes, start with ``~``, and spell an accent as one character where the
    file system has two, as macOS does.
    """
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
    return next((name for name in names if unicodedata.normalize("NFC", name) == composed), part)

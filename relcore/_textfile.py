"""Text files as editors save them."""

from pathlib import Path

from relcore._decoding import Decoded, decode, read_bytes

MAX_BYTES = 2_000_000


def read_text(path: Path) -> Decoded:
    """The file's text. Pass the words that are used to its `vouch`, since a code page is a guess."""
    return decode(read_bytes(path, MAX_BYTES, str(path)), str(path))

"""A long computation tells whoever is waiting how far it is. With no listener, as in plain Python, it is silent."""

import time
from collections.abc import Callable

INTERVAL = 0.5
"""So many seconds pass between two messages, so that a tight loop may report at every turn."""
listener: Callable[[float, str], None] | None = None
_last = 0.0


def report(share: float, words: str) -> None:
    """Tell the listener roughly what `share` is done, with `words` such as "searching 24 units"."""
    global _last
    if listener is not None and (now := time.monotonic()) >= _last + INTERVAL:
        _last = now
        listener(min(max(share, 0.0), 1.0), words)

"""This widget carries files to and from the browser.

The stock upload button takes no dropped file, and sends a file as one message, which the server drops in silence if it
is over 10 MiB. This one sends it in pieces, and does not even read one that is over the limit.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from relcore.runner.job import MAX_DATA_BYTES

HERE = Path(__file__).parent


class Files(anywidget.AnyWidget):
    """It tells when files have `begun` to come, then gives them `whole` by name, with None for one that did not."""

    _esm = (HERE / "files.js").read_text(encoding="utf-8")
    _css = (HERE / "app.css").read_text(encoding="utf-8")
    limit = traitlets.Int(MAX_DATA_BYTES).tag(sync=True)

    def __init__(self, begun: Callable[[], None], whole: Callable[[dict[str, bytes | None]], None]) -> None:
        super().__init__()
        self._begun, self._whole = begun, whole
        self._pieces: dict[str, bytearray] = {}
        self.on_msg(self._receive)

    def _receive(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        if "piece" in message:
            self._pieces.setdefault(message["piece"], bytearray()).extend(buffers[0])
        elif "sizes" in message:
            sent = {name: bytes(self._pieces.pop(name, b"")) for name in message["sizes"]}
            self._whole({name: x if len(x) == message["sizes"][name] else None for name, x in sent.items()})
        else:
            self._pieces.clear()
            self._begun()

    def download(self, name: str, content: bytes) -> None:
        self.send({"name": name}, [content])

"""``relcore lab``: JupyterLab on the notebooks, with this interpreter as their kernel."""

import json
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from relcore.files import bundle
from relcore.runner.manifest import read_json
from relcore.runner.notebooks import cells_digest
from relcore.runner.swap import move, write_durably

COPIES = Path("relcore-notebooks")
RECORD = COPIES / ".copied.json"
"""The hash of each notebook's cells, as it was copied."""
UNRECORDED = (
    "10c8c9473a54 17bcc284e786 37832eac70e6 6dafdec09803 6db35001fa72 807f3d9be8eb 90ba1ca1a599 "
    "b187c18a78bf b2a0138851eb d6e2cbec938b ebde9fbf35d8 "
)
"""How those hashes start, for the releases that kept no record."""


def notebook_folder() -> Path:
    """The notebooks themselves from inside a checkout; elsewhere copies, which are renewed unless edited."""
    if bundle.IN_CHECKOUT and Path.cwd().resolve().is_relative_to(bundle.ROOT):
        return bundle.NOTEBOOKS
    COPIES.mkdir(exist_ok=True)
    copied = read_json(RECORD)
    for notebook in sorted(bundle.NOTEBOOKS.glob("*.ipynb")):
        copy, content = COPIES / notebook.name, notebook.read_bytes()
        ours, theirs = cells_digest(content), cells_digest(copy.read_bytes()) if copy.is_file() else ""
        if not os.path.lexists(copy):
            _write(copy, content)
        elif theirs != ours:
            if theirs != copied.get(copy.name) and theirs[:12] not in UNRECORDED.split():
                print(f"Keeping your {copy}. Rename it to get this version's too.")
                continue
            _write(copy, content)
            print(f"Brought {copy} up to date. Nobody had edited it.")
        copied[copy.name] = ours
    if copied != read_json(RECORD):
        _write(RECORD, json.dumps(copied).encode())
    return COPIES


def _write(path: Path, content: bytes) -> None:
    write_durably(draft := COPIES / f".{os.getpid()}.new", content)
    move(draft, path)


def launch(options: Sequence[str]) -> None:
    folder = notebook_folder().resolve()
    with tempfile.TemporaryDirectory(prefix="relcore-") as scratch:
        # JUPYTER_PATH comes before a user's own python3 kernelspec, which may not have relcore.
        spec = Path(scratch, "kernels", "python3", "kernel.json")
        spec.parent.mkdir(parents=True)
        argv = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec.write_text(json.dumps({"argv": argv, "display_name": "Python 3", "language": "python"}))
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [scratch, os.environ.get("JUPYTER_PATH")]))
        from jupyterlab.labapp import LabApp

        LabApp.launch_instance([f"--ServerApp.root_dir={folder}", *options])

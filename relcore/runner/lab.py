"""``relcore lab``: JupyterLab on the notebooks, with this interpreter as their kernel."""

import json
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from relcore.files import bundle

COPIES = Path("relcore-notebooks")


def notebook_folder() -> Path:
    """The notebooks themselves from inside a checkout; elsewhere copies, which are never overwritten."""
    if bundle.IN_CHECKOUT and Path.cwd().resolve().is_relative_to(bundle.ROOT):
        return bundle.NOTEBOOKS
    COPIES.mkdir(exist_ok=True)
    for notebook in sorted(bundle.NOTEBOOKS.glob("*.ipynb")):
        copy = COPIES / notebook.name
        if not os.path.lexists(copy):
            copy.write_bytes(notebook.read_bytes())
        elif copy.read_bytes() != notebook.read_bytes():
            print(f"Keeping your {copy}. Remove it to get this version's.")
    return COPIES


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

"""A notebook's code run in this process: the same cells as under papermill, without the cost of a kernel."""

import contextlib
import io
import json
from pathlib import Path

import yaml

from relcore.files import bundle


def run_notebook(values, notebooks=bundle.NOTEBOOKS):
    """The notebook's variables after a run on `values`, with all that it showed as text under ``shown``."""
    path = Path(notebooks, f"{values['notebook']}.ipynb")
    injected = "# Parameters\n" + "".join(f"{key} = {value!r}\n" for key, value in values.items())
    namespace = {"In": ["notebook = ...", injected]}
    with contextlib.redirect_stdout(io.StringIO()) as shown:
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            if cell["cell_type"] == "code":
                exec("".join(cell["source"]), namespace)
                if "parameters" in cell["metadata"].get("tags", []):
                    namespace.update(values)
    return namespace | {"shown": shown.getvalue()}


def run_file(path, notebooks=bundle.NOTEBOOKS, **changes):
    """`run_notebook` on a parameter file."""
    values = yaml.safe_load(Path(path).read_text(encoding="utf-8")) | changes
    if values.get("data"):
        values["data"] = str(Path(path).parent / values["data"])
    return run_notebook(values, notebooks)

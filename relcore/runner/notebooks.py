"""These functions read a notebook's file without running it."""

import ast
import contextlib
import json
from typing import Any

from relcore.common.errors import InputError
from relcore.parameters import notebooks
from relcore.runner.job import digest


def cells_of(notebook: bytes) -> list[tuple[str, str, list[str]]]:
    """List each cell's type, text and tags. There are none if the file is not a notebook."""
    try:
        return [
            (cell["cell_type"], "".join(cell["source"]), list(cell["metadata"].get("tags", [])))
            for cell in json.loads(notebook)["cells"]
        ]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return []


def cells_digest(notebook: bytes) -> str:
    """Hash what is written in the cells. Running or saving the notebook leaves the hash as it is."""
    return digest(json.dumps([cell for cell in cells_of(notebook) if cell[1].strip()]).encode())


def parameters_cell(notebook: bytes) -> dict[str, Any]:
    """Read the plain values that the parameters cell sets. No code is run to find them."""
    if not (cells := cells_of(notebook)):
        raise InputError("is not a Jupyter notebook")
    text = next((text for kind, text, tags in cells if kind == "code" and "parameters" in tags), "")
    try:
        statements = ast.parse(text).body
    except (SyntaxError, ValueError) as error:
        raise InputError(f"has a parameters cell that is not plain Python: {error}") from None
    values = {}
    for statement in statements:
        if isinstance(statement, ast.Assign):
            with contextlib.suppress(ValueError, TypeError):
                values[ast.unparse(statement.targets[0])] = ast.literal_eval(statement.value)
    if values.get("notebook") not in notebooks():
        raise InputError(
            'needs a cell tagged parameters that names the notebook it was copied from, as notebook = "sobel" '
            f"does; ours are {', '.join(notebooks())}"
        )
    return values

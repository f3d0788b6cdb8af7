"""A notebook's variables are checked as its parameters, and open its report."""

import os
import re
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.parameters import model_of
from relcore.parameters._values import plain
from relcore.views.outputs import is_at_keyboard
from relcore.views.report import Report


def _injected_keys(namespace: Mapping[str, Any]) -> list[str]:
    """List the keys that papermill injected after the parameters cell. It only warns of one that is misspelt."""
    if is_at_keyboard():
        return []  # Every cell is theirs.
    pairs = pairwise(namespace.get("In", []))
    cell = next((after for before, after in pairs if re.search(r"(?m)^notebook *=", before)), "")
    return re.findall(r"(?m)^(\w+) = ", cell) if cell.startswith("# Parameters\n") else []


def open_report(notebook: str, namespace: Mapping[str, Any]) -> Report:
    """Validate the parameters in a notebook's ``globals()`` and start its report."""
    if job := os.environ.get(bundle.JOB_VARIABLE):
        # An error crosses to the runner as a name and a text, which do not tell bad input from a fault.
        def flag(result: Any) -> None:
            if isinstance(result.error_in_exec, InputError):
                Path(job, bundle.BAD_INPUT).touch()

        namespace["get_ipython"]().events.register("post_run_cell", flag)
    model = model_of(notebook)
    given = _injected_keys(namespace)
    if "sweep" in given:
        raise InputError("a parameter file with sweep: asks for several runs; use relcore run")
    values = {key: namespace[key] for key in [*model.model_fields, *given] if key in namespace}
    if str(values.get("notebook")).lower().endswith(".ipynb"):  # The parameter file names this very copy.
        values["notebook"] = notebook
    if given:
        # As under relcore run, a key that the file leaves out counts as unset, and not as given.
        unset = {key: plain(field.default) for key, field in model.model_fields.items() if key not in given}
        values = {key: x for key, x in values.items() if key not in unset or plain(x) != unset[key]}
    return Report(model.checked(values), namespace)

"""The app also serves as a notebook's own form. It outlives Run All, and answers by that notebook's plan."""

from collections.abc import Mapping
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from relcore.app import saving
from relcore.app.draft import Log, own_values
from relcore.app.form import html
from relcore.app.page import App
from relcore.parameters import Study
from relcore.studies.case import Method

_RUNNING: dict[str, tuple[App, Study, bytes]] = {}
"""This holds each notebook's form, with the parameters cell and its log as it last saw them."""


def form_for(p: Study, data: Path | None, method: Method | None, namespace: Mapping[str, Any]) -> Any:
    """Return the widget. What was typed stays, unless that key has been changed in the parameters cell since.

    A released notebook has no `method`, so relcore's own is used.
    """
    if p.notebook not in _RUNNING:
        _RUNNING[p.notebook] = App(p.notebook), p.checked({"notebook": p.notebook}), b""
    app, before, old_content = _RUNNING[p.notebook]
    log = Log.of(data) if data else None
    content = log.path.read_bytes() if log else b""
    _RUNNING[p.notebook] = app, p, content
    new, old = own_values(p), own_values(before)
    changes = {key: new.get(key, "") for key in new | old if new.get(key, "") != old.get(key, "")}
    draft = app.draft if content == old_content else app.draft.with_log(log)
    app.method = method
    if method:
        app.own_notebook = partial(saving.own_notebook, p.notebook, method, namespace)
        note = "This form and its report use the plan above, as it stood when this cell last ran. "
        if file := saving.running_file(namespace):
            note += f"Your other edits reach the report once you save {file.name}."
        else:
            note += "The notebook's file cannot be found, so no other edit reaches the report."
    else:
        note = "This notebook is from an earlier release, so this form and its report do not use your edits to it."
    app.start(draft.with_values(changes))
    app.worker.wait()  # The cells that follow draw charts too.
    after = "<hr><p>From here on, the notebook works with its parameters cell, and not with the form.</p>"
    return widgets.VBox([app.box, html("relcore-help", f"<p>{escape(note)}</p>{after}")])

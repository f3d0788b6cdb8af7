"""The log's panel shows its first rows, its readings to pick from, and the questions that it can answer."""

import json
from collections.abc import Callable
from functools import lru_cache
from html import escape
from typing import Any

import ipywidgets as widgets

from relcore import logs
from relcore.app.draft import Draft, Log
from relcore.app.form import button, caution, html
from relcore.common.errors import InputError
from relcore.logs.preview import Preview, preview
from relcore.parameters import notebooks

Reader = Callable[..., Any]


# The settings are passed as JSON, so that these can be kept while other fields change.
@lru_cache(maxsize=2)
def first_rows(log: Log, settings: str) -> Preview:
    return preview(log.path, json.loads(settings))


@lru_cache(maxsize=2)
def record(log: Log, reader: Reader, settings: str) -> Any:
    return reader(log.path, **json.loads(settings))


@lru_cache(maxsize=8)
def readings(log: Log, reader: Reader, settings: str) -> list[logs.Reading]:
    """A notebook with a reader of its own is offered the general readings that its reader accepts."""
    is_own = reader not in vars(logs).values()
    try:
        found = logs.readings(log.path, logs.read_log if is_own else reader, **json.loads(settings))
    except InputError:
        return []
    if is_own:
        return [x for x in found if type(x.data) is type(_record_if_any(log, reader, x.settings))]
    return found


def _record_if_any(log: Log, reader: Reader, settings: dict[str, Any]) -> Any:
    try:
        return record(log, reader, json.dumps(settings))
    except InputError:
        return None


def answerable(log: Log) -> list[str]:
    """List the notebooks that can read `log` in some way."""
    readers = {name: Draft(name).reading()[0] for name in notebooks()}
    able = {x for x in set(readers.values()) if readings(log, x, "{}") or _record_if_any(log, x, {})}
    return [name for name, reader in readers.items() if reader in able]


def to_pick_from(log: Log, reader: Reader, settings: str) -> list[logs.Reading]:
    """List the log's own readings. If the user's settings are none of them, what those give comes first."""
    own = readings(log, reader, "{}")
    if settings == "{}" or json.loads(settings) in [x.settings for x in own]:
        return own
    given = readings(log, reader, settings)
    return [*given, *(x for x in own if all(x.data != other.data for other in given))]


class LogPanel:
    """`picked` is given the settings of a reading that the user picks."""

    def __init__(self, picked: Callable[[dict[str, Any]], None], removed: Callable[[], None]) -> None:
        self._picked = picked
        self.name, self.rows = html("relcore-file"), html("relcore-preview")
        self._head = widgets.HBox([self.name, button("Go on without a log", removed, "relcore-link")])
        self.choices = widgets.VBox()
        self.box = widgets.VBox().add_class("relcore-log")
        self._shown: object = None

    @property
    def is_undecided(self) -> bool:
        return any(radios.index is None for radios in self.choices.children)

    def show_file(self, draft: Draft) -> None:
        self.name.value = f"<b><bdi>{escape(draft.log.name)}</bdi></b>" if draft.log else ""
        self.rows.value, self.choices.children, self._shown = caution(draft.lacking), [], None
        self.box.children = [self._head, self.rows, self.choices] if draft.log or draft.lacking else []

    def show_rows(self, rows: Preview) -> None:
        def line(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

        lines = [line("th", rows.headers), *(line("td", row) for row in rows.rows)]
        self.rows.value = f'<table aria-label="First rows">{"".join(lines)}</table>' if rows.headers else ""

    def show_readings(self, offered: list[logs.Reading], settings: dict[str, Any]) -> None:
        """None is marked until the settings are just its own: a reading that needs a guess is the user's to pick."""
        meanings = [f"{x.meaning[0].upper()}{x.meaning[1:]}" for x in offered]
        index = next((i for i, x in enumerate(offered) if x.settings == settings), None)
        if self._shown == meanings and self.choices.children[0].index == index:
            return
        label = "Which reading is right?" if index is None else "Read as"
        radios = widgets.RadioButtons(
            options=[(x, i) for i, x in enumerate(meanings)], index=index, description=label
        )
        radios.observe(lambda change: self._picked(offered[change["new"]].settings), "index")
        self._shown, self.choices.children = (meanings, [radios]) if offered else (None, [])

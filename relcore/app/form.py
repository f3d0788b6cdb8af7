"""The form is made from a notebook's parameter model, with the few needed fields first and the rest folded away."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from html import escape
from typing import Any

import ipywidgets as widgets

from relcore.app.draft import Draft, asked_keys
from relcore.app.editors import Editors, text_of
from relcore.evidence.checks import Check, doubts, plain_text
from relcore.parameters import Study, model_of, notebooks
from relcore.parameters._study import READING

LABELS = "title", "about"
POINTER = re.compile(rf"`?notebook: ({'|'.join(notebooks())})\b`?")
"""Advice and refusals point to another notebook with this line of a parameter file."""


def html(style: str, content: str = "") -> Any:
    """MathJax skips its class, so that a $ in a user's text stays a dollar."""
    return widgets.HTML(content).add_class(style).add_class("mathjax_ignore")


def button(words: str, action: Callable[[], None], style: str = "relcore-plain") -> Any:
    made = widgets.Button(description=words).add_class(style)
    made.on_click(lambda _: action())
    return made


def caution(text: str) -> str:
    return f'<p class="caution" role="alert">{escape(text)}</p>' if text else ""


class Fold:
    """A fold makes its widgets when they are first unfolded. The stock accordion cannot be reached by keyboard."""

    def __init__(self, title: str, contents: Callable[[], Iterable[Any]]) -> None:
        self._title, self._contents = title, contents
        self.toggle = button(f"▸ {title}", lambda: self.show(not self.is_open), "relcore-fold")
        self.box = widgets.VBox([self.toggle])

    @property
    def is_open(self) -> bool:
        return len(self.box.children) > 1

    def show(self, unfolded: bool) -> None:
        self.toggle.description = f"{'▾' if unfolded else '▸'} {self._title}"
        self.box.children = [self.toggle, *self._contents()] if unfolded else [self.toggle]


class Form:
    """A form has one question's fields. `edited` is told each key and value, as `Draft.with_values` takes them."""

    def __init__(self, draft: Draft, edited: Callable[[str, Any], None]) -> None:
        self.model, self._typed, self._edited = draft.model, draft.typed, edited
        self._headers: list[str] = []
        self._fields: dict[str, Any] = {}
        self._offered: list[str] = []
        self._errors: dict[str, Any] = {}
        keys = asked_keys(self.model)
        own = sorted(
            (key for key in keys if key not in (*READING, *LABELS)), key=lambda key: key in Study.model_fields
        )
        borrowed = self.model.checked({"notebook": draft.notebook}).borrowed()
        self._examples = [key for group in borrowed.values() for key in group if key in keys]
        self.first = [*dict.fromkeys([*(self.model.first or self._examples), "time_unit"])]
        self.first += [key for key in own if key in self._typed and key not in self.first]
        more = self._fold("More settings", [key for key in own if key not in self.first])
        labels = self._fold("Title, product and customer", LABELS)
        self.reading = self._fold("Columns, and how to read the log", dict.fromkeys(["columns", *READING]))
        labels.show(any(key in self._typed for key in LABELS))
        self.box = widgets.VBox([*map(self.field, self.first), more.box, labels.box])

    def _fold(self, title: str, keys: Iterable[str]) -> Fold:
        return Fold(title, lambda: map(self.field, keys))

    def follow(self, draft: Draft, headers: list[str]) -> None:
        """Renew just the fields that a new log or reading bears on, so that typing in the others goes on."""
        before, self._typed = self._typed, draft.typed
        other_headers, self._headers = headers != self._headers, headers
        for key, field in list(self._fields.items()):
            picks_column = '"format": "header"' in json.dumps(self.model.schema_of(key))
            if before.get(key, "") != self._typed.get(key, "") or (other_headers and picks_column):
                field.children = self._parts(key)

    def label(self, key: str) -> str:
        return self.model.label(key, self._typed.get("time_unit") or "hours")

    def worded(self, text: str) -> str:
        """Put labels in place of the keys that are no English words, and its question in place of a notebook."""
        keys = "|".join(key for key in self.model.model_fields if "_" in key)
        text = re.sub(rf"\b({keys})\b", lambda key: f"“{self.label(key[0]).partition(' (')[0]}”", text)
        return POINTER.sub(lambda name: f"the question “{model_of(name[1]).question}”", text)

    def pointers(self, checks: Iterable[Check]) -> str:
        """Render each doubt's advice that points to another question, since no field can stand for that."""
        advice = (check.text.removeprefix(plain_text(check)).strip() for check in doubts(checks))
        texts = dict.fromkeys(self.worded(text).replace("`", "") for text in advice if POINTER.search(text))
        return "".join(f"<p>{escape(text)}</p>" for text in texts)

    def field(self, key: str) -> Any:
        """Return the editor with its help and its error. It is made once, and may be shown in two places."""
        if key not in self._fields:
            self._fields[key] = widgets.VBox(self._parts(key)).add_class("relcore-field")
        return self._fields[key]

    def _parts(self, key: str) -> list[Any]:
        schema, about = self.model.schema_of(key), self.model.model_fields[key]
        default, is_example = text_of(about.default), key in self._examples
        # Where an empty field does not mean the default, that is filled in, and can be deleted.
        filled = bool(default) and not is_example and {"type": "null"} in schema.get("anyOf", ())

        def changed(_: object) -> None:
            value = editor.value()
            self._typed[key] = None if filled and value == "" else value
            if key == "time_unit":
                self._relabel()
            self._edited(key, self._typed[key])

        grey = "" if filled else f"example: {default}" if default and is_example else default
        start = self._typed.get(key, about.default if filled else None)
        editor = Editors(changed, self._headers).editor(schema, self.label(key), start, grey)
        self._errors[key] = html("relcore-error")
        return [
            editor.widget,
            self._errors[key],
            html("relcore-help", escape(self.worded(str(about.description)))),
        ]

    def offered(self, checks: Iterable[Check]) -> list[Any]:
        """List the fields that would settle these doubts. One that did so stays, to show what was stated.

        The fields that still hold the example's values are among the first, so they are only marked there.
        """
        keys = {check.name: check.keys for check in doubts(checks)}
        borrowed = keys.pop("example", ())
        for key in self.first:
            mark = self.field(key).add_class if key in borrowed else self.field(key).remove_class
            mark("relcore-wanted")
        wanted = [key for group in keys.values() for key in group if key in asked_keys(self.model)]
        stated = [key for key in self._offered if self._typed.get(key, "") != ""]
        self._offered = list(dict.fromkeys([*stated, *wanted]))
        return [self.field(key) for key in self._offered]

    def _relabel(self) -> None:
        for key, field in self._fields.items():
            if hasattr(editor := field.children[0], "description"):
                editor.description = self.label(key)

    def show_errors(self, problems: Mapping[str, str]) -> None:
        for key, error in list(self._errors.items()):
            error.value = caution(self.worded(problems.get(key, "")))

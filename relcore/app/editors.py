"""A value's JSON schema chooses its widgets. They give text, as a parameter file does, and the model checks it.

An editor's `value` is "" while nothing is filled in.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import ipywidgets as widgets

Schema = dict[str, Any]


class Editor(NamedTuple):
    widget: Any
    value: Callable[[], Any]


def text_of(value: Any) -> str:
    """Write a value as it would be typed.

    >>> text_of(50000.0), text_of([[1, 1], [4, 2.5]])
    ('50000', '1, 1; 4, 2.5')
    """
    if isinstance(value, list | tuple):
        rows = (
            ", ".join(map(text_of, x)) if isinstance(x, list | tuple) else text_of(x) or "none" for x in value
        )
        return "; ".join(rows)
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return repr(value).removesuffix(".0") if isinstance(value, float) else "" if value is None else str(value)


def entries(text: str, item: Schema) -> list[Any]:
    """Split a list, typed with semicolons or pasted from a spreadsheet. A comma and a space part numbers too."""
    of_rows = item.get("type") == "array"
    marks = r"[;\n]" if of_rows else r"[;\n\t]" if item.get("type") == "string" else r"[;\n\t]|,\s"
    parts = [part.strip() for part in re.split(marks, text) if part.strip()]
    if of_rows:
        return [entries(part, {}) for part in parts]
    return [None if part == "none" and "anyOf" in item else part for part in parts]


def _kinds(schema: Schema) -> list[Schema]:
    return [kind for kind in schema.get("anyOf", [schema]) if kind.get("type") != "null"]


def _stack(children: Sequence[Any], style: str) -> Any:
    return widgets.Box(children).add_class(style)


@dataclass(frozen=True)
class Editors:
    """The editors of one key call `changed`, and offer the log's `headers` where a column is wanted."""

    changed: Callable[[object], None]
    headers: Sequence[str] = ()

    def editor(self, schema: Schema, label: str, value: Any, empty: str = "") -> Editor:
        """`empty` stands in grey while nothing is filled in."""
        kind, *others = _kinds(schema) or [{}]
        if "forms" in schema:
            return self._one_of(schema["forms"], label, value)
        if "properties" in kind:
            return self._group(kind["properties"], value or {})
        if kind.get("type") == "object":
            return self._rows(kind, label, value or {})
        if kind.get("type") == "boolean":
            return self._menu({"Yes": True, "No": False}, label, value, empty)
        if "enum" in kind and not others:
            return self._menu({str(x).capitalize(): x for x in kind["enum"]}, label, value, empty)
        if kind.get("format") == "header" and self.headers:
            return self._menu({x: x for x in self.headers if x}, label, value, empty)
        return self._box(kind, label, value, empty)

    def _watched(self, widget: Any) -> Any:
        widget.observe(self.changed, "value")
        return widget

    def _menu(self, options: dict[str, Any], label: str, value: Any, empty: str) -> Editor:
        options = {f"({empty})" if empty else "": "", **options}
        value = "" if value is None else value
        if value not in options.values():
            options[text_of(value)] = value
        menu = self._watched(widgets.Dropdown(options=[*options.items()], value=value, description=label))
        return Editor(menu, lambda: menu.value)

    def _box(self, kind: Schema, label: str, value: Any, empty: str) -> Editor:
        is_list = kind.get("type") == "array"
        words = [x for x in kind.get("examples", ()) if isinstance(x, str)]
        settings = {"value": text_of(value), "description": label, "placeholder": empty or "\u200b"}
        if is_list:
            box = widgets.Textarea(**settings, rows=2, continuous_update=False)
        else:
            box = widgets.Combobox(**settings, options=words, continuous_update=False)

        def read() -> Any:
            text = box.value.strip()
            return entries(text, kind.get("items", {})) if text and is_list else text

        return Editor(self._watched(box), read)

    def _group(self, parts: dict[str, Schema], value: dict[str, Any]) -> Editor:
        """Edit a mapping whose keys are known."""
        fixed = {key: part["const"] for key, part in parts.items() if "const" in part}
        editors = {
            key: self.editor(part, part.get("title") or key.capitalize(), value.get(key))
            for key, part in parts.items()
            if key not in fixed
        }

        def read() -> Any:
            return fixed | {key: x.value() for key, x in editors.items() if x.value() != ""} or ""

        return Editor(_stack([x.widget for x in editors.values()], "relcore-group"), read)

    def _one_of(self, forms: list[Schema], label: str, value: Any) -> Editor:
        """Show a menu of the ways to give a value, and the editor of the one that is chosen."""

        def fits(form: Schema) -> bool:
            if not isinstance(value, dict):
                return value not in (None, "") and "properties" not in form
            parts = form.get("properties", {})
            return any(value.get(key) == part["const"] for key, part in parts.items() if "const" in part)

        start = next((i for i, form in enumerate(forms) if fits(form)), "")
        menu = self._menu({form["title"]: i for i, form in enumerate(forms)}, label, start, "none")
        box, made = _stack([], "relcore-rows"), dict[int, Editor]()

        def chosen() -> Editor | None:
            if (i := menu.value()) != "" and i not in made:
                made[i] = self.editor(forms[i], forms[i]["title"], value if i == start else None)
            editor = made.get(i)
            box.children = [menu.widget, editor.widget] if editor else [menu.widget]
            return editor

        chosen()
        return Editor(box, lambda: editor.value() if (editor := chosen()) else "")

    def _rows(self, schema: Schema, label: str, value: dict[str, Any]) -> Editor:
        """Edit a mapping of the user's own keys: a row for each, and an empty one. A repeated key gives a list."""
        names, values = schema.get("propertyNames", {}), schema["additionalProperties"]
        rows: list[tuple[Editor, Editor]] = []
        box = _stack([widgets.Label(label)], "relcore-rows")

        def add(name: str, item: Any) -> None:
            place = f"{label}, row {len(rows) + 1}"
            row = (
                self.editor(names, f"{place}: name", name),
                self.editor(values, f"{place}: value", item),
            )
            rows.append(row)
            box.children += (_stack([x.widget for x in row], "relcore-row"),)

        def read() -> Any:
            if rows[-1][0].value():
                add("", None)
            found: dict[str, list[Any]] = {}
            for name, item in rows:
                if name.value() and item.value() != "":
                    found.setdefault(name.value(), []).append(item.value())
            return {name: items if len(items) > 1 else items[0] for name, items in found.items()} or ""

        for name, item in (dict.fromkeys(names.get("examples", [])[:3]) | value | {"": None}).items():
            for entry in item if isinstance(item, list) else [item]:
                add(name, entry)
        return Editor(box, read)

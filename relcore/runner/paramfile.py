"""A parameter file is read with the line of each key, so that a message can say where it is wrong."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.common.words import listed
from relcore.files.text import find_file, read_text
from relcore.parameters import Study, model_of, notebooks
from relcore.parameters._study import ParameterError
from relcore.parameters._values import plain, texts_in
from relcore.runner.job import read_input
from relcore.runner.notebooks import parameters_cell
from relcore.runner.yamltext import parse


def _plain_spaces(text: str) -> str:
    """Text copied from a web page has no-break spaces where YAML needs plain ones; people also type tabs."""
    return re.sub(r"(?<=\S)[\t\xa0]+|\xa0", lambda found: " " * len(found[0]), text)


def _holds_text(document: dict[str, Any], key: str) -> bool:
    """Tell whether `key` takes the user's own words. After a number or a choice, a # is surely a comment."""
    if key == "notebook" or document["notebook"] not in notebooks():
        return False
    model = model_of(document["notebook"])
    return key in model.model_fields and bool(re.search("text|mapping", model.allowed(key)))


def _cell_of(copy: Path, place: str) -> dict[str, Any]:
    try:
        content = read_input(copy)
    except InputError as error:
        raise InputError(f"{place}: notebook: {error}") from None
    try:
        return parameters_cell(content)
    except InputError as error:
        raise InputError(f"{place}: notebook: {copy.name} {error}") from None


def _set_only_in(cell: dict[str, Any], document: dict[str, Any]) -> list[str]:
    """List the keys that a user changed in a notebook's parameters cell, and that the parameter file leaves out."""
    swept = document["sweep"] if isinstance(document.get("sweep"), dict) else {}
    return [
        key
        for key, field in model_of(cell["notebook"]).model_fields.items()
        if key in cell and key not in document | swept and plain(cell[key]) != plain(field.default)
    ]


def parse_setting(setting: str) -> tuple[str, Any]:
    """Parse a ``--set KEY=VALUE``. The value is YAML if it is a list, a mapping, quoted or empty; else as typed."""
    key, equals, value = (part.strip() for part in setting.partition("="))
    if not (key and equals):
        raise InputError(f"--set takes KEY=VALUE; got {setting!r}")
    if re.fullmatch(r"\[.*\]|\{.*\}|'.*'|\".*\"|null|~|", value):
        return key, parse(
            f"{key if key.isidentifier() else 'key'}: {value}", f"--set {key}"
        ).content.popitem()[1]
    return key, value


@dataclass(frozen=True)
class ParameterFile:
    path: Path
    values: dict[str, Any]
    places: dict[str, str]
    """This says where each key was given, for messages."""
    warnings: list[str]
    copy: Path | None = None
    """This is the user's own notebook, if the file names one. `values` then names its original."""

    @classmethod
    def read(cls, path: Path, settings: dict[str, Any] | None = None) -> "ParameterFile":
        decoded = read_text(path)
        document, lines, cut = parse(_plain_spaces(decoded.text), str(path))
        labels = (
            [[*x] for x in document.values() if isinstance(x, dict)] if isinstance(document, dict) else []
        )
        decoded.vouch(texts_in([document, labels]), str(path))
        if not isinstance(document, dict) or "notebook" not in document:
            raise InputError(
                f"{path}: a parameter file has lines of the form 'key: value', and needs the key notebook "
                f"(one of {', '.join(notebooks())})"
            )
        places = {key: f"{path}, line {line}" for key, line in lines.items()}
        places |= dict.fromkeys(settings or {}, f"{path}, with --set")
        document |= settings or {}
        copy, warnings = None, []
        if str(document["notebook"]).lower().endswith(".ipynb"):
            copy = find_file(document["notebook"], path.parent, "notebook")
            cell = _cell_of(copy, places.get("notebook", str(path)))
            document["notebook"] = cell["notebook"]
            if keys := _set_only_in(cell, document):
                warnings.append(
                    f"{path}: warning: a run takes no value from the parameters cell of {copy.name}, which "
                    f"changes {listed(keys)}. Set each in this file, or it has its default"
                )
        warnings += [
            f"{path}, line {line}: warning: {key}: the # in {text!r} starts a comment, so the value ends before it. "
            "If it is part of the value, put that in quotes"
            for key, line, text in cut
            if key not in (settings or {}) and _holds_text(document, key)
        ]
        return cls(path, document, places, warnings, copy)

    def place(self, key: str) -> str:
        return self.places.get(key, str(self.path))

    def study(self, **changes: Any) -> Study:
        """Validate the parameters, with `changes` from the file's sweep."""
        values = {key: value for key, value in self.values.items() if key != "sweep"} | changes
        try:
            return model_of(values["notebook"]).checked(values)
        except ParameterError as error:
            point = ", ".join(f"{key} = {str(value)[:60]}" for key, value in changes.items())
            suffix = f" (in the sweep, at {point})" if changes else ""
            lines = [
                f"{self.place('sweep' if key in changes else key)}: {sentence}{suffix}"
                for key, sentence in error.problems
            ]
            raise InputError("\n".join(lines)) from None
        except InputError as error:
            raise InputError(f"{self.place('notebook')}: {error}") from None

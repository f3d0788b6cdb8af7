"""Reading a parameter file, and saying where in it something is wrong."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.files.text import read_text
from relcore.parameters import Study, model_of, notebooks
from relcore.parameters._study import ParameterError
from relcore.parameters._values import texts_in
from relcore.runner.yamltext import parse


def _plain_spaces(text: str) -> str:
    """Text copied from a web page has no-break spaces where YAML needs plain ones; people also type tabs."""
    return re.sub(r"(?<=\S)[\t\xa0]+|\xa0", lambda found: " " * len(found[0]), text)


def _holds_text(document: dict[str, Any], key: str) -> bool:
    """Whether `key` takes the user's own words. After a number or a choice, a # is surely a comment."""
    if key == "notebook" or document["notebook"] not in notebooks():
        return False
    model = model_of(document["notebook"])
    return key in model.model_fields and bool(re.search("text|mapping", model.allowed(key)))


def parse_setting(setting: str) -> tuple[str, Any]:
    """A ``--set KEY=VALUE``. The value is YAML if it is a list, a mapping, quoted or empty; else as typed."""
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
    """Where each key was given, for messages."""
    warnings: list[str]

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
        warnings = [
            f"{path}, line {line}: warning: {key}: the # in {text!r} starts a comment, so the value ends before it. "
            "If it is part of the value, put that in quotes"
            for key, line, text in cut
            if key not in (settings or {}) and _holds_text(document, key)
        ]
        return cls(path, document | (settings or {}), places, warnings)

    def place(self, key: str) -> str:
        return self.places.get(key, str(self.path))

    def study(self, **changes: Any) -> Study:
        """The validated parameters, with `changes` from the file's sweep."""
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

"""Reading parameter files.

YAML's own guesses at types are wrong for this use (``1e-3`` is text, ``010`` is 8, ``no`` is false
even as a title), so every scalar is kept as text here and the notebook's model decides what it is.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from relcore._errors import InputError
from relcore._textfile import read_text
from relcore.parameters import Study, model_of, notebooks
from relcore.parameters._study import ParameterError

MAX_VALUES = 20_000
"""Values in one file, counted with aliases expanded."""


def _parse(text: str, source: str) -> tuple[Any, dict[str, int]]:
    """The document with its scalars as text, and the line of each top-level key."""
    budget = MAX_VALUES

    def convert(node: yaml.Node) -> Any:
        nonlocal budget
        if (budget := budget - 1) < 0:
            raise InputError(f"{source}: holds more than the limit of {MAX_VALUES:,} values")
        if isinstance(node, yaml.SequenceNode):
            return [convert(item) for item in node.value]
        if isinstance(node, yaml.ScalarNode):
            return None if node.tag.endswith(":null") else node.value
        mapping = {}
        for key, value in node.value:
            name = str(convert(key))
            if name in mapping:
                raise InputError(
                    f"{source}, line {key.start_mark.line + 1}: {name} is repeated; give each key once"
                )
            mapping[name] = convert(value)
        return mapping

    try:
        root = yaml.compose(text, Loader=yaml.SafeLoader)
        document = None if root is None else convert(root)
    except yaml.MarkedYAMLError as error:
        mark = error.context_mark or error.problem_mark
        where = f"{source}, line {mark.line + 1}" if mark else source
        problem = ", ".join(filter(None, [error.context, error.problem]))
        hint = "Put text that holds a colon, or starts with a sign, in quotes"
        if "'\\t'" in problem:
            hint = "Indent with spaces, not tabs"
        elif "double-quoted" in problem:
            hint = "Put a Windows path in single quotes"
        raise InputError(f"{where}: not valid YAML: {problem}. {hint}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{source}: not valid YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{source}: its lists are nested too deeply") from None
    pairs = root.value if isinstance(root, yaml.MappingNode) else []
    return document, {str(key.value): key.start_mark.line + 1 for key, _ in pairs}


def _plain_spaces(text: str) -> str:
    """Text copied from a web page has no-break spaces where YAML needs plain ones; people also type tabs."""
    return re.sub(r"(?<=\S)[\t\xa0]+|\xa0", lambda found: " " * len(found[0]), text)


def _scalars(value: Any) -> Iterator[str]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _scalars(item)
    else:
        yield str(value)


def parse_setting(setting: str) -> tuple[str, Any]:
    """A ``--set KEY=VALUE``. The value is YAML if it is a list, a mapping, quoted or empty; else as typed."""
    key, equals, value = (part.strip() for part in setting.partition("="))
    if not (key and equals):
        raise InputError(f"--set takes KEY=VALUE; got {setting!r}")
    if re.fullmatch(r"\[.*\]|\{.*\}|'.*'|\".*\"|null|~|", value):
        return key, _parse(value, f"--set {key}")[0]
    return key, value


@dataclass(frozen=True)
class ParameterFile:
    path: Path
    values: dict[str, Any]
    places: dict[str, str]
    """Where each key was given, for messages."""

    @classmethod
    def read(cls, path: Path, settings: dict[str, Any] | None = None) -> "ParameterFile":
        decoded = read_text(path)
        document, lines = _parse(_plain_spaces(decoded.text), str(path))
        decoded.vouch(_scalars(document), str(path))
        if not isinstance(document, dict) or "notebook" not in document:
            raise InputError(
                f"{path}: a parameter file has lines of the form 'key: value', and needs the key notebook "
                f"(one of {', '.join(notebooks())})"
            )
        places = {key: f"{path}, line {line}" for key, line in lines.items()}
        places |= dict.fromkeys(settings or {}, f"{path}, with --set")
        return cls(path, document | (settings or {}), places)

    def place(self, key: str) -> str:
        return self.places.get(key, str(self.path))

    def study(self, **changes: Any) -> Study:
        """The validated parameters, with `changes` from the file's sweep."""
        values = {key: value for key, value in self.values.items() if key != "sweep"} | changes
        try:
            return model_of(values["notebook"]).checked(values)
        except ParameterError as error:
            point = ", ".join(f"{key} = {value}" for key, value in changes.items())
            suffix = f" (in the sweep, at {point})" if changes else ""
            lines = [
                f"{self.place('sweep' if key in changes else key)}: {sentence}{suffix}"
                for key, sentence in error.problems
            ]
            raise InputError("\n".join(lines)) from None
        except InputError as error:
            raise InputError(f"{self.place('notebook')}: {error}") from None

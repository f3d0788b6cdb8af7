"""YAML is read with every scalar kept as text.

YAML's own guesses at types are wrong for parameters (``1e-3`` is text, ``010`` is 8, ``no`` is false even as a
title), so the notebook's model decides what each value is.
"""

import re
from contextlib import suppress
from typing import Any, NamedTuple

import yaml

from relcore.common.errors import InputError

MAX_VALUES = 20_000
MAX_CHARACTERS = 200_000
"""This limits all the values of one file together. Both limits count an alias as what it stands for."""
AS_TYPED = "about"
"""Under this key even ``null`` is a word."""


class Document(NamedTuple):
    content: Any
    lines: dict[str, int]
    """This has the line of each top-level key."""
    cut: list[tuple[str, int, str]]
    """A ``#`` seems to have cut these values short. Each has its top-level key, its line, and its whole text."""


class _Reader(yaml.SafeLoader):
    def __init__(self, text: str, source: str) -> None:
        super().__init__(text)
        self.text, self.source = text, source
        self.composed = self.values = self.characters = 0
        self.cut: list[tuple[str, int, str]] = []

    def _within_limits(self) -> None:
        if max(self.composed, self.values) > MAX_VALUES:
            raise InputError(f"{self.source}: holds more than the limit of {MAX_VALUES:,} values")
        if self.characters > MAX_CHARACTERS:
            raise InputError(
                f"{self.source}: its values hold more than the limit of {MAX_CHARACTERS:,} characters"
            )

    def compose_node(self, parent: Any, index: Any) -> Any:
        """Count the nodes as they come, since parsing a large file to its end is slow."""
        self.composed += 1
        self._within_limits()
        return super().compose_node(parent, index)

    def convert(self, node: yaml.Node, top: str | None = None) -> Any:
        """`top` is the top-level key that `node` stands under."""
        self.values += 1
        if isinstance(node, yaml.ScalarNode):
            self.characters += len(node.value)
        self._within_limits()
        if isinstance(node, yaml.ScalarNode):
            self._note_comment(node, top)
            return None if node.tag.endswith(":null") else _whole_characters(node.value)
        self._refuse_split_number(node)
        if isinstance(node, yaml.SequenceNode):
            return [self.convert(item, top) for item in node.value]
        mapping = {}
        for key, value in node.value:
            where = f"{self.source}, line {key.start_mark.line + 1}"
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(
                    f"{where}: a key must be a word. Put text that starts with a bracket in quotes"
                )
            if (name := self.convert(key) or key.value) in mapping:
                raise InputError(f"{where}: {name[:60]} is repeated; give each key once")
            mapping[name] = self.convert(value, name if top is None else top)
            if top == AS_TYPED and mapping[name] is None:
                if self.text[key.end_mark.index : key.end_mark.index + 1] in (",", "}"):
                    raise InputError(
                        f"{where}: {top}: {name[:60]!r} has no value. Put text that holds a comma in quotes"
                    )
                mapping[name] = value.value
        return mapping

    def _refuse_split_number(self, node: yaml.Node) -> None:
        """Within brackets a comma ends a value, so 50,000 would be 50 and 0. Only [100,200] is surely a list."""
        is_list = isinstance(node, yaml.SequenceNode)
        items = node.value if is_list else [value for _, value in node.value]
        if not getattr(node, "flow_style", False):
            return
        spaced = any(self.text.startswith(", ", item.end_mark.index) for item in items)
        for item in items:
            found = re.compile(r"[1-9]\d{0,2}(,\d{3})+(?![\d:])").match(self.text, item.start_mark.index)
            if found and (spaced or not is_list or ",0" in found[0]):
                raise InputError(
                    f"{self.source}, line {item.start_mark.line + 1}: is {found[0][:60]} one number? Within "
                    "brackets, write it with no comma; or else put a space after each comma"
                )

    def _note_comment(self, node: yaml.ScalarNode, top: str | None) -> None:
        """People put a space after the # of a comment, and none in "Pump #3"; nor does a comment start with a digit."""
        rest = re.compile(r" +#(?:[^\s#]| \d).{0,60}").match(self.text, node.end_mark.index)
        if rest and top and node.style is None:
            self.cut.append((top, node.end_mark.line + 1, (node.value[-60:] + rest[0]).strip()))


def _whole_characters(text: str) -> str:
    """JSON writes an emoji as two escapes, which YAML leaves apart. The model refuses a half that is left over."""
    with suppress(UnicodeError):
        return text.encode("utf-16", "surrogatepass").decode("utf-16")
    return text


def _hint(problem: str) -> str:
    if "'\\t'" in problem:
        return "Indent with spaces, not tabs"
    if "double-quoted" in problem:
        return "Put a Windows path in single quotes"
    return "Put text that holds a colon, or starts with a sign, in quotes"


def parse(text: str, source: str) -> Document:
    try:
        reader = _Reader(text, source)
        root = reader.get_single_node()
        content = None if root is None else reader.convert(root)
    except yaml.MarkedYAMLError as error:
        mark = error.context_mark or error.problem_mark
        where = f"{source}, line {mark.line + 1}" if mark else source
        problem = ", ".join(filter(None, [error.context, error.problem]))[:200]
        raise InputError(f"{where}: not valid YAML: {problem}. {_hint(problem)}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{source}: not valid YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{source}: its lists are nested too deeply") from None
    except InputError:
        raise
    except (ValueError, OverflowError):  # PyYAML passes an escape such as \U00110000 to chr unchecked.
        raise InputError(
            f"{source}, line {reader.line + 1}: not valid YAML: an escape or number is out of range. "
            "Put text that holds a backslash in single quotes"
        ) from None
    pairs = root.value if isinstance(root, yaml.MappingNode) else []
    return Document(content, {key.value: key.start_mark.line + 1 for key, _ in pairs}, reader.cut)

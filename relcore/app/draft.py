"""A draft is a study in the making: its question, the values as they were typed, and its log."""

import re
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import Any

from relcore.common.errors import InputError
from relcore.files.decoding import read_bytes
from relcore.parameters import Study, model_of
from relcore.parameters._study import READING, ParameterError
from relcore.parameters._values import plain, texts_in
from relcore.runner.job import MAX_DATA_BYTES
from relcore.studies.case import subject_of

UNASKED = "notebook", "reproduce", "data", "confirmed", "simulated_tests"
"""The app sets these keys itself, or they serve only a paper's tables, as do those that end in ``_grid``."""
CONDUCT = "replaced", "ended_at_failure"
"""These keys go to a log's reader, but say how the test was run."""


class Log:
    """This is a private copy of the user's file, so that it cannot change between the answer and the report."""

    def __init__(self, name: str, content: bytes) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="relcore-")
        self.name = PureWindowsPath(name).name
        self.path = Path(self._folder.name, self.name)
        self.path.write_bytes(content)

    @classmethod
    def of(cls, path: Path) -> "Log":
        return cls(path.name, read_bytes(path, MAX_DATA_BYTES, path.name))


def asked_keys(model: type[Study]) -> list[str]:
    return [key for key in model.model_fields if key not in UNASKED and not key.endswith("_grid")]


def own_values(study: Study) -> dict[str, Any]:
    """Return what a user would have to type for `study`."""
    values = study.stored()
    return {
        key: values[key]
        for key in asked_keys(type(study))
        if not study.at_default(key) or study.confirms(key)
    }


@dataclass(frozen=True)
class Draft:
    """A draft never changes, so work in the background keeps the one that it began with.

    Attributes
    ----------
    values
        For every question so far, by `_slot`.
    lacking
        Why there is no `log`, although the user meant one. There is no answer until that is settled.
    described
        The name of the file for which the keys on reading a log were given.
    """

    notebook: str = ""
    values: Mapping[tuple[str, str], Any] = field(default_factory=dict)
    log: Log | None = None
    lacking: str = ""
    described: str = ""

    @property
    def model(self) -> type[Study]:
        return model_of(self.notebook)

    def _slot(self, key: str) -> tuple[str, str]:
        """Two questions share a value where they give its key the same label. Each reads the log in its own way."""
        return key, self.notebook if key in READING else self.model.label(key)

    @property
    def typed(self) -> dict[str, Any]:
        slots = {key: self._slot(key) for key in asked_keys(self.model)}
        return {key: self.values[slot] for key, slot in slots.items() if slot in self.values}

    def with_values(self, values: Mapping[str, Any]) -> "Draft":
        """An empty text takes a value back. None says that a key is empty, in spite of its default."""
        merged = {**self.values, **{self._slot(key): value for key, value in values.items()}}
        return replace(self, values={slot: value for slot, value in merged.items() if value != ""})

    def with_log(self, log: Log | None, lacking: str = "") -> "Draft":
        """What was said of one file does not hold for another, unless it has the same name."""
        if lacking:
            return replace(self, log=None, lacking=lacking)
        name, values = log.name if log else "", self.values
        if self.described not in ("", name):
            values = {slot: value for slot, value in values.items() if slot[0] not in READING}
        return replace(self, values=values, log=log, lacking="", described=name)

    def with_study(self, study: Study, log: Log | None) -> "Draft":
        name = log.name if log else PureWindowsPath(study.data or "").name
        lacking = f"This study needs its log, {name}. Add that file too." if name and not log else ""
        draft = replace(
            self.with_log(None), notebook=study.notebook, log=log, lacking=lacking, described=name
        )
        return draft.with_values(dict.fromkeys(asked_keys(draft.model), "") | own_values(study))

    def study(self) -> Study:
        """Check the parameters. A value that was typed is the user's own, even if it equals the example's."""
        typed, model = self.typed, self.model
        for key, value in typed.items():
            _refuse_point_for_thousands(model, key, value)
        values = {"notebook": self.notebook, "reproduce": False, "data": self.log.name if self.log else None}
        study = model.checked(values | typed)
        own = [key for key in typed if key not in Study.model_fields and typed[key] is not None]
        same = list(filter(study.at_default, own))
        return study.model_copy(update={"confirmed": same or None})

    def reading(self) -> tuple[Callable[..., Any], dict[str, Any]]:
        """Return the log's reader and its settings, as far as they are known while other fields are wrong."""
        try:
            study = self.study()
        except InputError:
            study = self.model.checked({"notebook": self.notebook})
            study = study.changed(**{key: x for key, x in self.typed.items() if key in READING})
        return subject_of(self.notebook).reader(study), plain(study.log_options())


def _refuse_point_for_thousands(model: type[Study], key: str, value: Any) -> None:
    """In a file, 50.000 has always been fifty. Someone who types it into a form may well mean fifty thousand."""
    if key in Study.model_fields or model.allowed(key).startswith("text"):
        return
    for text in texts_in(value):
        if re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", text):
            question = f"is {text} meant as {text.replace('.', '')} or as {float(text):g}? Write one of those"
            raise ParameterError([(key, f"{key}: {question}")])

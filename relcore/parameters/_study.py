"""`Study` has the keys that all notebooks share, and explains wrong ones."""

import json
import math
import re
from collections.abc import Collection, Mapping
from functools import cache
from typing import Annotated, Any, ClassVar, Literal, Self, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, field_validator

from relcore.common.errors import InputError
from relcore.parameters._values import (
    Count,
    Header,
    Positive,
    Unclear,
    describe,
    is_text,
    nearest,
    numbers_in,
    plain,
    quoted,
)

MAX_PROBLEMS = 10
"""One message lists at most so many problems."""
MAX_ERRORS = 200
"""Only so many of pydantic's errors are read. A list has one for each wrong entry, and they make one problem."""
READING = (
    "sheet",
    "encoding",
    "decimal",
    "one_means",
    "header_row",
    "columns",
    "where",
    "failed_words",
    "stopped_at",
    "cumulative",
    "dates",
    "replaced",
    "ended_at_failure",
)
"""These keys say how to read the log."""
Role = Annotated[
    str,
    Field(examples=["time", "status", "ignore", "count", "entry", "station", "system", "process", "stage"]),
]
Line = Annotated[str, Field(examples=["Product", "Customer", "Test", "Lot"])]


class ParameterError(InputError):
    """Parameters are wrong. `problems` pairs each key ("" for several together) with a sentence."""

    def __init__(self, problems: list[tuple[str, str]]) -> None:
        super().__init__("\n".join(sentence for _, sentence in problems))
        self.problems = problems


class Study(BaseModel):
    """A study's parameters describe one run of one notebook.

    A field's description is its comment in a new parameter file, and its help in the app. Its title is its label
    there, in which ``{time_unit}`` stands for that unit; without one, the label is the key in words.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, validate_default=True)

    paper: ClassVar[str] = ""
    """This says where the method is from, as the index shows it."""
    year: ClassVar[int] = 0
    """This is the paper's year, or 0 if the notebook has no paper."""
    question: ClassVar[str]
    """The notebook answers this question, which is in an engineer's words."""
    essentials: ClassVar[dict[str, tuple[str, ...]]] = {}
    """A study must fill these in. Each is in plain words, with its keys, whose defaults are the paper's."""
    first: ClassVar[tuple[str, ...]] = ()
    """The app asks for these few keys first, if they are not just the essentials."""
    implied: ClassVar[dict[str, Any]] = {}
    """An earlier release lacked these keys. The values do as it did, where the defaults do not."""

    notebook: str = Field(description="The notebook to run")
    title: str | None = Field(
        default=None, title="Report title", description="The report's heading; empty for the notebook's own"
    )
    reproduce: bool = Field(default=True, description="Add the paper's tables, compared with print")
    seed: Count = Field(default=1, description="Seed of every simulation")
    time_unit: str = Field(
        default="hours", title="Unit of time", description="The unit of all times, for labels"
    )
    data: str | None = Field(default=None, description="Test log (text or workbook), relative to this file")
    sheet: str | None = Field(
        default=None, title="Worksheet", description="The log's worksheet, if it has several"
    )
    encoding: str | None = Field(default=None, description="The log's encoding, such as cp1251, if unclear")
    decimal: Literal["point", "comma"] | None = Field(
        default=None,
        title="Decimal mark",
        description="The log's decimal mark, if a value such as 1,234 leaves it open",
    )
    one_means: Literal["failed", "censored"] | None = Field(
        default=None,
        title="A status of 1 means",
        description="What 1 or true means in the log's status column, if its header does not say",
    )
    header_row: Count | None = Field(
        default=None,
        description="The log's row under which the data begin, if it is not found; 0 for no header",
    )
    columns: dict[Role, Header | list[Header]] | None = Field(
        default=None,
        description="The column that has each role, if its header is not recognised. The role ignore dismisses one",
        examples=[{"time": "Hours run", "ignore": "Volts"}],
    )
    where: dict[Header, str | list[str]] | None = Field(
        default=None,
        title="Only these rows",
        description="Use only the log's rows with these values",
        examples=[{"Celsius": 25}],
    )
    failed_words: list[str] | None = Field(
        default=None,
        title="Words for a failure",
        description="The words that mean a failure in the log's status column",
        examples=[["repair"]],
    )
    stopped_at: Positive | None = Field(
        default=None,
        title="The test stopped at ({time_unit})",
        description="For a log with no status: rows that reach this time have not failed",
    )
    cumulative: bool | None = Field(
        default=None,
        title="Running totals",
        description="Whether the log's times or counts are running totals, if its headers do not say",
    )
    dates: Literal["day first", "month first"] | None = Field(
        default=None,
        title="Order of dates",
        description="How the log writes dates, if one such as 03/04/2026 leaves it open",
    )
    replaced: bool | None = Field(
        default=None,
        title="Failed units were replaced",
        description="Whether each failed unit was replaced or repaired, so that its station ran on to the test's end",
    )
    ended_at_failure: bool | None = Field(
        default=None,
        title="Set to stop at a failure",
        description="Whether the test was set beforehand to stop at its last failure, and not at a set time",
    )
    about: dict[Line, str] | None = Field(
        default=None,
        title="About this test",
        description="Lines for the summary, shown as typed",
        examples=[{"Product": "Pump P-3", "Customer": "Acme"}],
    )
    confirmed: list[str] | None = Field(
        default=None, description="Keys whose values are your own, although they equal the paper's"
    )

    @field_validator("*", mode="before")
    @classmethod
    def _choices_in_any_case(cls, value: Any, info: ValidationInfo) -> Any:
        kind = cls.model_fields[str(info.field_name)].annotation
        choices = [
            word for part in (kind, *get_args(kind)) if get_origin(part) is Literal for word in get_args(part)
        ]
        return value.lower() if isinstance(value, str) and value.lower() in choices else value

    @field_validator("about", mode="before")
    @classmethod
    def _lines_as_text(cls, value: Any) -> Any:
        """In a notebook, or through stock papermill, a line may arrive as a date, a truth value or nothing."""
        if not isinstance(value, dict):
            return value
        return {
            str(key): line if isinstance(line, list | dict) else "" if line is None else str(line)
            for key, line in value.items()
        }

    @classmethod
    def checked(cls, values: Mapping[str, Any]) -> Self:
        """Validate `values`, raising one `ParameterError` that lists every problem."""
        if broken := [key for key, value in values.items() if not is_text([key, value])]:
            raise ParameterError(
                [(broken[0], f"{quoted(broken[0])} holds half of a character, or a byte that is not UTF-8")]
            )
        try:
            return cls.model_validate(dict(values))
        except ValidationError as error:
            problems = dict.fromkeys(cls._explain(item, values) for item in error.errors()[:MAX_ERRORS])
            raise ParameterError(list(problems)[:MAX_PROBLEMS]) from None
        except ArithmeticError:
            raise ParameterError([("", "a number is too large or too small to compute with")]) from None

    @classmethod
    def _explain(cls, item: Mapping[str, Any], values: Mapping[str, Any]) -> tuple[str, str]:
        if not item["loc"]:
            return "", cls.own_up(item["msg"].removeprefix("Value error, "), values)
        key = str(item["loc"][0])
        if key not in cls.model_fields:
            hint = nearest(key, cls.model_fields) or f" The keys are: {', '.join(cls.model_fields)}."
            return key, f"unknown key {quoted(key)}.{hint}"
        if isinstance(error := item.get("ctx", {}).get("error"), Unclear):
            return key, f"{key}: {error}"
        if isinstance(error, InputError):
            return key, cls.own_up(str(error), values)
        return key, f"{key} must be {cls.allowed(key)}; got {quoted(values.get(key))}"

    @classmethod
    def own_up(cls, message: str, given: Collection[str]) -> str:
        """Add to `message` a word on each key whose default it quotes as if that had been typed."""
        words = set(re.findall(r"\w+", message))
        figures = numbers_in(message)
        unset = [
            f"{key} is not set, so it has its default, {json.dumps(default).replace(chr(34), '')}"
            for key, field in cls.model_fields.items()
            if key in words and key not in given and (default := plain(field.default)) is not None
            # Messages round to three or four figures.
            if any(math.isclose(x, y, rel_tol=5e-3) for x in numbers_in(str(default)) for y in figures)
        ]
        return f"{message} ({'; '.join(unset)})" if unset and "default" not in words else message

    @classmethod
    def allowed(cls, key: str) -> str:
        """Say in words what `key` may hold."""
        return describe(cls.schema_of(key))

    @classmethod
    def schema_of(cls, key: str) -> dict[str, Any]:
        """Return the JSON schema of `key`, with no reference to another."""
        return _properties(cls)[key]

    @classmethod
    def label(cls, key: str, time_unit: str = "hours") -> str:
        title = cls.model_fields[key].title or key.replace("_", " ").capitalize()
        return title.replace("{time_unit}", time_unit)

    def stored(self) -> dict[str, Any]:
        """Return the values as JSON and papermill can carry them."""
        return plain(self.model_dump())

    def changed(self, **changes: Any) -> Self:
        return self.checked({**self.stored(), **changes})

    def log_options(self) -> dict[str, Any]:
        """Return the keyword arguments for a reader in ``relcore.logs``."""
        return {key: value for key in READING if (value := getattr(self, key)) is not None}

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def missing(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is None]

    def at_default(self, key: str) -> bool:
        return plain(getattr(self, key)) == plain(type(self).model_fields[key].default)

    def confirms(self, key: str) -> bool:
        return key in (self.confirmed or ())

    def borrowed(self) -> dict[str, tuple[str, ...]]:
        """Find the essentials whose keys all hold the paper's values. A model drops those that it does not use."""
        return {
            words: keys
            for words, keys in self.essentials.items()
            if all(map(self.at_default, keys)) and not any(map(self.confirms, keys))
        }


@cache
def _properties(model: type[Study]) -> dict[str, Any]:
    schema = model.model_json_schema()

    def whole(part: Any) -> Any:
        if isinstance(part, dict):
            named = schema["$defs"][part["$ref"].rpartition("/")[2]] if "$ref" in part else {}
            return {key: whole(item) for key, item in (named | part).items() if key != "$ref"}
        return list(map(whole, part)) if isinstance(part, list) else part

    return whole(schema["properties"])

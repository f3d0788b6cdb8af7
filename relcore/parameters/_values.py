"""These types read parameters' values as people type them, and describe them in messages."""

import difflib
import math
import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from relcore.common.words import describe_range

MAX_DIGITS = 100
"""A whole number may have so many digits: enough for any seed, and few enough that products fit in a float."""
_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 80
_SHORT.maxlevel, _SHORT.maxlist, _SHORT.maxdict = 3, 12, 8


class Unclear(ValueError):
    """A number could mean two things. The message asks which."""


def _without_groups(text: str, whole: bool) -> str:
    """Write a number with a decimal point, and with no marks between its thousands."""
    # Nobody ends decimals with a zero here, so 50,000 and 8,760 are thousands.
    if re.fullmatch(r"[1-9]\d{0,2},\d\d[1-9]", text) and not whole:
        raise Unclear(
            f"is {text} meant as {text.replace(',', '')} or as {text.replace(',', '.')}? Write one of those"
        )
    grouped = re.fullmatch(r"(-?[1-9]\d{0,2}([,.'’\s])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?", text)
    if grouped and not re.fullmatch(r"-?\d+\.\d+", text):
        text = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    return text.replace(",", ".")


def to_number(value: Any, *, share: bool = False, whole: bool = False) -> Any:
    """Read a number as people type it. Only a `share`, such as a confidence, may be a percentage.

    A file gives every value as text. True is no number, although Python would take it for 1.

    >>> to_number("50,000"), to_number("5e4"), to_number("0,95"), to_number("99.9 %", share=True)
    (50000.0, 50000.0, 0.95, 0.999)
    """
    if isinstance(value, bool):
        raise ValueError("not a number")
    if not isinstance(value, str):
        return value
    text = value.strip().lower().replace(".inf", "inf").replace("∞", "inf").replace("−", "-")
    if share and text.endswith("%"):
        return float(text[:-1].strip().replace(",", ".") + "e-2")
    return float(_without_groups(text, whole))


def _share(value: Any) -> Any:
    number = to_number(value, share=True)
    if isinstance(value, str) and "%" not in value and 2 <= number < 100:
        raise Unclear(f"{value} is above 1. If that is a percentage, write {value}%")
    return number


def _count(value: Any) -> Any:
    count = int(value) if isinstance(value, str) and value.isdecimal() else to_number(value, whole=True)
    if isinstance(count, int) and abs(count) >= 10**MAX_DIGITS:
        raise ValueError("too large")
    return count


def real(*, share: bool = False, **limits: Any) -> Any:
    """Make the metadata for a float with pydantic's limits: ``Annotated[float, *real(gt=0.5, lt=1)]``.

    It may be given as a percentage if it cannot be above 1, or if it may be a `share`.
    """
    at_most_one = limits.get("le", limits.get("lt", math.inf)) <= 1
    read = _share if at_most_one else partial(to_number, share=share)
    return Field(**{"allow_inf_nan": False, **limits}), BeforeValidator(read)


def whole(**limits: Any) -> Any:
    """Make the metadata for an int with pydantic's limits: ``Annotated[int, *whole(ge=1, le=500)]``."""
    return Field(**limits), BeforeValidator(_count)


Positive = Annotated[float, *real(gt=0)]
NonNegative = Annotated[float, *real(ge=0)]
Count = Annotated[int, *whole(ge=0)]
Cost = Annotated[float, *real(ge=0, le=1e15)]
Confidence = Annotated[float, *real(ge=0.5, le=0.999999)]
Shape = Annotated[float, *real(ge=0.1, le=20)]
Header = Annotated[str, Field(json_schema_extra={"format": "header"})]
"""This text names a column of the log. The app offers the log's own."""


def quoted(value: Any) -> str:
    """Write `value` as a message shows it, cut short if it is long."""
    if isinstance(value, str) and value.isdecimal() and len(value) > MAX_DIGITS:
        return f"a number of {len(value):,} digits, which is too large"
    return "nothing" if value is None else _SHORT.repr(value)


def texts_in(value: Any) -> Iterator[str]:
    """Yield each piece of text among the values of nested lists and mappings."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts_in(item)
    elif isinstance(value, str):
        yield value


def is_text(value: Any) -> bool:
    """Tell whether `value` is free of half characters and of bytes that are not UTF-8, which no page can carry."""
    if isinstance(value, dict | list | tuple):
        return all(map(is_text, value.items() if isinstance(value, dict) else value))
    return not (isinstance(value, str) and re.search("[\ud800-\udfff]", value))


def numbers_in(text: str) -> list[float]:
    found = re.findall(r"(?<![\w.])(\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?)(%?)", text)
    return [float(digits.replace(",", "")) / (100 if percent else 1) for digits, percent in found]


def nearest(word: str, known: Iterable[str]) -> str:
    """Suggest a known word at the end of a message, if `word` looks like a misspelling."""
    close = difflib.get_close_matches(word[:60].lower(), list(known), n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def plain(value: Any) -> Any:
    """Turn `value` into strict JSON: lists for tuples and arrays, "inf" for infinity, null for NaN."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def describe(schema: Mapping[str, Any]) -> str:
    """Say what a value may be, from its JSON schema."""
    if "anyOf" in schema:
        return ", or ".join(map(describe, schema["anyOf"]))
    if "const" in schema:
        return str(schema["const"])
    if "enum" in schema:
        return "one of " + ", ".join(map(str, schema["enum"]))
    kind = schema.get("type", "object")
    if kind in ("number", "integer"):
        limits = (schema.get(key) for key in ("exclusiveMinimum", "minimum", "exclusiveMaximum", "maximum"))
        return describe_range("a number" if kind == "number" else "a whole number", *limits)
    if "prefixItems" in schema:
        return "[" + ", ".join(map(describe, schema["prefixItems"])) + "]"
    if kind == "array":
        size = describe_range("", None, schema.get("minItems"), None, schema.get("maxItems"))
        entry = describe(schema["items"]).replace(", or empty", " or null")
        return f"a list{f' (length {size})' if size else ''}, each entry {entry}"
    return {"string": "text", "boolean": "true or false", "null": "empty", "object": "a mapping"}[kind]

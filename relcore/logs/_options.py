"""This module checks the readers' settings."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

from relcore.common.arguments import choice, number, refuse
from relcore.logs._cells.headers import fold
from relcore.logs._grid import HEADER_ROWS, text_of

_CHOICES = {
    "decimal": ("point", "comma"),
    "one_means": ("failed", "censored"),
    "cumulative": (True, False),
    "replaced": (True, False),
    "ended_at_failure": (True, False),
    "dates": ("day first", "month first"),
}
NOTES = "log notes"
"""This is what `columns` calls the notes above and beside the table, to dismiss them."""
_ALIASES = {"start": "entry", "end": "time", "stop": "time"}


class Options(TypedDict, total=False):
    sheet: str | None
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    one_means: Literal["failed", "censored"] | None
    header_row: int | None
    columns: Mapping[str, str | Sequence[str]] | None
    where: Mapping[str, Any] | None
    failed_words: Sequence[str] | None
    stopped_at: float | None
    cumulative: bool | None
    dates: Literal["day first", "month first"] | None
    replaced: bool | None
    ended_at_failure: bool | None


@dataclass(frozen=True)
class Settings:
    roles: list[str]
    """These are the roles that the reader knows."""
    chosen: dict[str, str | None]
    """These are the header that the user gave each role. None says that the log has no such column."""
    dismissed: list[str]
    """These are the headers of columns that, the user says, do not matter."""
    lists: list[str]
    """These are the headers, if the user gave the time several columns."""
    header_row: int | None
    stopped_at: float | None
    where: dict[str, list[str]]
    failed_words: list[str]
    decimal: str | None
    one_means: str | None
    cumulative: bool | None
    dates: str | None
    replaced: bool | None
    ended_at_failure: bool | None


def _several(value: Any) -> list[str]:
    several = isinstance(value, Collection) and not isinstance(value, str)
    return [text_of(item) for item in (value if several else [] if value is None else [value])]


def _is_none(header: Any) -> bool:
    return fold(str(header)) in ("", "none")


def settings_of(options: Options, roles: list[str]) -> Settings:
    for key, value in options.items():
        choice("a reader's option", key, Options.__annotations__)
        if value is not None and key in _CHOICES:
            choice(key, value, _CHOICES[key])
    columns, where = options.get("columns"), options.get("where")
    if columns is not None and not isinstance(columns, Mapping):
        refuse("columns", columns, "a mapping of role to header, such as {time: Hours run}")
    if where is not None and not isinstance(where, Mapping):
        refuse("where", where, "a mapping of header to value, such as {Celsius: 25}")
    chosen: dict[str, str | None] = {}
    dismissed: list[str] = []
    lists: list[str] = []
    given = {fold(str(key)) for key, header in (columns or {}).items() if not _is_none(header)}
    for key, header in (columns or {}).items():
        role, absent = fold(str(key)), _is_none(header)
        if role == "ignore":
            dismissed += _several(header)
        elif (absent and (role not in roles or role == "time" or role in given)) or header == "ignore":
            dismissed.append(str(key))
        else:
            role = _ALIASES.get(role, role) if "time" in roles else role
            choice("each key of columns", role, roles)
            headers = _several(header) if isinstance(header, list | tuple) else [str(header)]
            if len(headers) != 1 and not (role == "time" and headers):
                refuse(f"columns: {role}", header, "one header")
            lists = headers if len(headers) > 1 else lists
            chosen[role] = None if absent else headers[0]
    header_row, stopped_at = options.get("header_row"), options.get("stopped_at")
    if header_row is not None and header_row not in range(HEADER_ROWS + 1):
        refuse("header_row", header_row, f"a whole number from 0 to {HEADER_ROWS}")
    if stopped_at is not None:
        stopped_at = number("stopped_at", stopped_at, above=0)
        chosen.setdefault("status", None)
    choices: dict[str, Any] = {key: options.get(key) for key in _CHOICES}
    return Settings(
        roles=roles,
        chosen=chosen,
        dismissed=dismissed,
        lists=lists,
        header_row=None if header_row is None else int(header_row),
        stopped_at=stopped_at,
        where={str(header): _several(values) for header, values in (where or {}).items()},
        failed_words=_several(options.get("failed_words")),
        **choices,
    )

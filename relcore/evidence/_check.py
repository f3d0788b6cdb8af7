"""One assumption of a decision, and whether it stands."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from relcore.common.arguments import choice

DOUBT, NOT_CHECKED, OK = STATUSES = "doubt", "not checked", "ok"
NAMES = "example", "columns", "design", "shape", "trend", "model", "prior", "later", "growth"
"""In the order in which they are listed: the inputs first, since a wrong input spoils all that follows."""


@dataclass(frozen=True)
class Check:
    """A check qualifies a decision, and never changes it.

    Attributes
    ----------
    name : "example", "columns", "design", "shape", "prior", "later" or "growth"
    status : "ok", "doubt" or "not checked"
        With too little data a check is "not checked", never "ok".
    text : str
        The figure, what it means, and what to do.
    """

    name: str
    status: str
    text: str
    _advice: str = field(default="", repr=False, compare=False)
    """The end of `text` that names keys or arguments."""

    def __post_init__(self) -> None:
        choice("status", self.status, STATUSES)


def ok(name: str, text: str) -> Check:
    return Check(name, OK, text)


def unchecked(name: str, text: str, advice: str = "") -> Check:
    return Check(name, NOT_CHECKED, f"{text} {advice}".strip(), advice)


def doubt(name: str, text: str, advice: str = "") -> Check:
    """`text` is for anyone who reads the report, so it names no key. `advice` may, and is left off the page."""
    return Check(name, DOUBT, f"{text} {advice}".strip(), advice)


def plain_text(check: Check) -> str:
    """The check's text without its advice on keys."""
    return check.text.removesuffix(check._advice).strip()


def doubts(checks: Iterable[Check]) -> list[Check]:
    return [check for check in checks if check.status == DOUBT]


def doubt_rows(checks: Iterable[Check]) -> dict[str, object]:
    """The rows that end a decision's summary."""
    return {f"Doubt: {check.name}": plain_text(check) for check in doubts(checks)}


def gathered(checks: Iterable[Check | None]) -> tuple[Check, ...]:
    """One check for each name. It has the worst status among its parts, and the texts of the parts that have it."""
    given = list(dict.fromkeys(filter(None, checks)))
    merged = []
    for name in sorted({check.name for check in given}, key=NAMES.index):
        status = min((check.status for check in given if check.name == name), key=STATUSES.index)
        parts = [check for check in given if (check.name, check.status) == (name, status)]
        advice = " ".join(dict.fromkeys(part._advice for part in parts if part._advice))
        merged.append(Check(name, status, " ".join([*map(plain_text, parts), advice]).strip(), advice))
    return tuple(merged)

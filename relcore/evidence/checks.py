"""A check says whether a decision stands one test, and why."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from relcore.common.arguments import choice
from relcore.common.words import significant, with_unit

DOUBT, NOT_CHECKED, OK = STATUSES = "doubt", "not checked", "ok"
NAMES = "example", "columns", "design", "shape", "trend", "model", "prior", "later", "growth"
"""Checks are listed in this order: the inputs first, since a wrong input spoils all that follows.

Any other name comes after these.
"""
IN_DOUBT = "In doubt: do not rely on this answer yet"


@dataclass(frozen=True)
class Check:
    """A check qualifies a decision, and never changes it.

    Attributes
    ----------
    name : str
        Such as "design", "shape" or "prior". Later releases may add names.
    status : "ok", "doubt" or "not checked"
        With too little data a check is "not checked", never "ok".
    text : str
        The figure, what it means, and what to do.
    keys : tuple of str
        The parameters by which a user can settle a doubt, if there are any.
    """

    name: str
    status: str
    text: str
    _advice: str = field(default="", repr=False, compare=False)
    """A report leaves this end of `text` off its page: it names keys, or repeats what the page says."""
    keys: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _marked: str = field(init=False, repr=False, compare=False)
    """This is `text` as it was given, with the marks of ``words.timed``."""

    def __post_init__(self) -> None:
        choice("status", self.status, STATUSES)
        object.__setattr__(self, "_marked", self.text)
        object.__setattr__(self, "text", with_unit(self.text))


def chance(p: float) -> str:
    """Write a small probability as "1 in 15,000"."""
    if p < 1e-6:
        return "less than 1 in a million"
    return f"1 in {significant(1 / p, 2):,.0f}" if p < 0.1 else f"{p:.0%}"


def ok(name: str, text: str, advice: str = "") -> Check:
    return Check(name, OK, f"{text} {advice}".strip(), advice)


def unchecked(name: str, text: str, advice: str = "") -> Check:
    return Check(name, NOT_CHECKED, f"{text} {advice}".strip(), advice)


def doubt(name: str, text: str, advice: str = "", keys: Iterable[str] = ()) -> Check:
    """`text` is for anyone who reads the report, so it names no key. `advice` may, and is left off the page.

    The app offers the fields of `keys` beside the doubt.
    """
    return Check(name, DOUBT, f"{text} {advice}".strip(), advice, tuple(keys))


def plain_text(check: Check) -> str:
    """Return the check's text without its advice on keys."""
    return check.text.removesuffix(with_unit(check._advice)).strip()


def in_unit(check: Check, unit: str) -> Check:
    """Give each time in the check's text that unit."""
    return replace(check, text=with_unit(check._marked, unit), _advice=with_unit(check._advice, unit))


def prefixed(words: str, check: Check) -> Check:
    return replace(check, text=f"{words} {check._marked}")


def doubts(checks: Iterable[Check]) -> list[Check]:
    return [check for check in checks if check.status == DOUBT]


def with_doubts(
    heading: str, rows: dict[str, object], checks: Iterable[Check]
) -> tuple[str, dict[str, object]]:
    """Make a decision's summary. If it is doubted, its first words say so, and the doubts follow its rows."""
    if not (found := doubts(checks)):
        return heading, rows
    doubted: dict[str, object] = {f"Doubt: {check.name}": plain_text(check) for check in found}
    return IN_DOUBT, {"At face value": heading} | rows | doubted


def gathered(checks: Iterable[Check | None]) -> tuple[Check, ...]:
    """Merge the checks of each name into one, with their worst status and the texts of those that have it."""
    given = list(dict.fromkeys(filter(None, checks)))
    merged = []
    names = dict.fromkeys(check.name for check in given)
    for name in [*(x for x in NAMES if x in names), *(x for x in names if x not in NAMES)]:
        status = min((check.status for check in given if check.name == name), key=STATUSES.index)
        parts = [check for check in given if (check.name, check.status) == (name, status)]
        pieces = list(dict.fromkeys(part._advice for part in parts if part._advice))
        advice = " ".join(x for x in pieces if not any(x != other and x in other for other in pieces))
        keys = tuple(dict.fromkeys(key for part in parts for key in part.keys))
        texts = [part._marked.removesuffix(part._advice).strip() for part in parts]
        merged.append(Check(name, status, " ".join([*texts, advice]).strip(), advice, keys))
    return tuple(merged)

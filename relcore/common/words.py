"""Write numbers, ranges and summaries as an engineer would read them aloud."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from html import escape
from numbers import Integral, Real

HOURS = "h", "hr", "hrs", "hour", "hours"
"""Users write that unit of time in these ways, here in lower case."""
BILLION = 1e9
"""A FIT is one failure in this many hours."""
_REORDERING = {"R", "AL", "AN", "RLE", "RLO", "RLI", "LRO", "LRE", "LRI", "FSI", "PDI"}
"""Unicode puts right-to-left letters and digits, and the marks that set a direction, in these classes."""
_ISOLATES = dict.fromkeys(range(0x2066, 0x206A))
"""With this, `str.translate` deletes the four marks that open and close an isolated run of text."""
UNIT = "\ue000"
"""This character, which is of no script, marks the place of a time's unit. The methods do not know that unit."""


def show(value: object, digits: int = 4) -> str:
    """Write `value` to `digits` significant figures, with no exponent from 0.0001 to a million billion."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return f"{int(value):,}"
    if not isinstance(value, Real):
        return "—" if value is None else str(value)
    x = float(value)
    if not math.isfinite(x):
        return "—" if math.isnan(x) else "∞" if x > 0 else "−∞"
    if 10**digits - 0.5 <= abs(x) < 1e9:
        return f"{x:,.0f}"
    if 1e9 <= abs(x) < 1e15:
        return f"{significant(x, digits):,.0f}"
    return f"{x + 0.0:,.{digits}g}"


def timed(value: float, digits: int = 4) -> str:
    """Show a time in the text of a check or an assumption, with a mark where a page puts its unit."""
    return show(value, digits) + UNIT


def with_unit(text: str, unit: str = "") -> str:
    """Put the `unit` after each `timed` figure in the text. With none, the marks are only taken out."""
    return text.replace(UNIT, f" {isolate(unit)}" if unit else "")


def significant(value: float, digits: int) -> float:
    """Round `value` to so many significant figures."""
    return float(f"{value:.{digits}g}")


def rounded(x: float, way: Callable[[float], int] = math.ceil) -> float:
    """Round to the figures that `show` gives: up by default, so that a test of the time shown is long enough."""
    if not 1e-30 < x < 1e15:
        return x
    step = min(10.0 ** (math.floor(math.log10(x)) - 3), 1)
    return way(x / step) * step


def percent(probability: float, decimals: int = 1) -> str:
    """Write a probability as a percentage that never rounds to a false 0% or 100%."""
    while decimals < 8 and 0 < probability < 1 and round(100 * probability, decimals) in (0, 100):
        decimals += 1
    text = f"{100 * probability:.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text) + "%"


def decimals_for(reliability: float) -> int:
    """Choose four decimals, or as many as show three digits of the unreliability."""
    return min(max(2 - math.floor(math.log10(max(round(1 - reliability, 14), 1e-12))), 4), 12)


def chance_text(reliability: float) -> str:
    return f"{reliability:.{decimals_for(reliability)}f}"


def bound_text(bound: float, target: float) -> str:
    """Write a reliability with enough decimals that a bound short of the target does not round up to it."""
    decimals = decimals_for(bound)
    while decimals < 12 and bound < target <= round(bound, decimals):
        decimals += 1
    return f"{bound:.{decimals}f}"


def plural(count: float, noun: str, nouns: str | None = None) -> str:
    return f"{show(count)} {noun if count == 1 else nouns or noun + 's'}"


def failure_count(count: int) -> str:
    return plural(count, "failure") if count else "no failure"


def listed(words: Iterable[str]) -> str:
    """Join words as in "a, b and c"."""
    *first, last = [*words] or [""]
    return f"{', '.join(first)} and {last}" if first else last


def money(value: float, currency: str | None) -> str:
    """Write an amount as in "$1,200" or "1,200 EUR"."""
    amount = f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else show(value)
    if not currency:
        return amount
    if amount[-2:-1] == ".":
        amount += "0"
    if len(currency) == 1 and unicodedata.category(currency) == "Sc":
        return f"{'−' if value < 0 else ''}{currency}{amount.lstrip('-')}"
    return f"{amount} {isolate(currency)}"


def isolate(text: object) -> str:
    """Fit a user's words for a sentence: if they run right to left, they cannot then reorder their neighbours."""
    words = str(text)
    if words.isascii() or not any(unicodedata.bidirectional(c) in _REORDERING for c in words):
        return words
    return f"\u2068{words.translate(_ISOLATES)}\u2069"


def some_names(names: Sequence[str], most: int = 5) -> str:
    """List the first few of a user's names, for a sentence."""
    shown = [isolate(name) for name in names[:most]]
    return ", ".join(shown if len(names) <= most else [*shown, "…"])


def describe_range(
    kind: str, above: float | None, at_least: float | None, below: float | None, at_most: float | None
) -> str:
    """Put limits into words, as in "a number above 0 and at most 1"."""
    limits = {"above": above, "at least": at_least, "below": below, "at most": at_most}
    parts = [f"{word} {limit:.12g}" for word, limit in limits.items() if limit is not None]
    return f"{kind} {' and '.join(parts)}".strip()


class Summary:
    """Such a result prints as a few aligned lines, and shows as a table in Jupyter."""

    def _summary(self) -> tuple[str, dict[str, object]]:
        """Return a heading, and the rows under it."""
        raise NotImplementedError

    def __str__(self) -> str:
        heading, rows = self._summary()
        width = max(map(len, rows), default=0)
        return "\n".join([heading, *(f"  {key:<{width}}  {show(value)}" for key, value in rows.items())])

    def _repr_html_(self) -> str:
        heading, rows = self._summary()
        body = "".join(
            f'<tr><th scope="row">{escape(key)}</th><td>{escape(show(value))}</td></tr>'
            for key, value in rows.items()
        )
        return f'<table class="summary mathjax_ignore"><caption>{escape(heading)}</caption>{body}</table>'

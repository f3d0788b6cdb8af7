"""Numbers, ranges and summaries as an engineer would read them aloud."""

import math
from html import escape
from numbers import Integral, Real


def show(value: object, digits: int = 4) -> str:
    """`value` to `digits` significant figures, with no exponent from 0.0001 to a billion."""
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
    return f"{x + 0.0:,.{digits}g}"


def percent(probability: float, decimals: int = 1) -> str:
    """A probability as a percentage that never rounds to a false 0% or 100%."""
    while decimals < 8 and 0 < probability < 1 and round(100 * probability, decimals) in (0, 100):
        decimals += 1
    text = f"{100 * probability:.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text) + "%"


def plural(count: int, noun: str, nouns: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"


def describe_range(
    kind: str, above: float | None, at_least: float | None, below: float | None, at_most: float | None
) -> str:
    limits = {"above": above, "at least": at_least, "below": below, "at most": at_most}
    parts = [f"{word} {limit:.12g}" for word, limit in limits.items() if limit is not None]
    return f"{kind} {' and '.join(parts)}".strip()


class Summary:
    """Prints as a few aligned lines, and shows as a table in Jupyter."""

    def _summary(self) -> tuple[str, dict[str, object]]:
        """A heading, and the rows under it."""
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

"""The order of stages, where their labels give one."""

import re
from collections.abc import Callable, Sequence

_ONES = "", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"
_ROMAN = [tens + ones for tens in ("", "x", "xx") for ones in _ONES]
_SERIES: dict[str, Callable[[str], float]] = {
    r"(\D*)(\d{1,15}(?:\.\d)?)(\D*)": float,
    r"(\D*)(\d{4}-\d\d(?:-\d\d)?)(?: 00:00:00)?()": lambda date: int(date.replace("-", "").ljust(8, "0")),
    rf"(.* |)({'|'.join(_ROMAN[1:])})()": _ROMAN.index,
    r"(.* |)([a-z])()": ord,
}


def stage_order(labels: Sequence[str]) -> list[int] | None:
    """The indices that sort `labels`, if they differ only in a number, an ISO date, a numeral or A, B, C.

    >>> stage_order(["Build 10", "Build 9"]), stage_order(["II", "I"]), stage_order(["prototype", "pilot"])
    ([1, 0], [1, 0], None)
    """
    for pattern, value in _SERIES.items():
        parts = [found for label in labels if (found := re.fullmatch(pattern, label.lower()))]
        frames = {(found[1].strip(), re.sub("^(st|nd|rd|th)", "", found[3])) for found in parts}
        if len(parts) < len(labels) or len(frames) > 1:
            continue
        keys = [value(found[2]) for found in parts]
        # Other letters may be initials, such as P for prototype and F for final.
        if value is not ord or sorted(keys) == list(range(ord("a"), ord("a") + len(keys))):
            return sorted(range(len(keys)), key=keys.__getitem__)
    return None

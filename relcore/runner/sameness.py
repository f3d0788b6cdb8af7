"""A stored value, such as a table's cell, is either still the same, or only reworded, or changed."""

import math
import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from typing import Any

from relcore.pages.comparison import decimals_of
from relcore.pages.csvtext import NUMERAL

SAME, REWORDED, CHANGED = range(3)
RELATIVE = 1e-6
"""A number may move by this share of itself, and still be the same."""
SENTENCE = 3
"""A sentence has at least so many words. Shorter text is a name or a decision, and must stay as it is."""
ROUNDED = 3
"""A computed number in a sentence has so many figures. With fewer, one in the last place is no rounding."""
AFRESH = 0.5
"""A sentence that keeps less than this share of its words has been written afresh."""
MAX_WORDS = 1000
"""Longer text is not searched for what it kept, which takes time as the square of its length."""
DECISIONS = {"accept", "reject", "continue", "select", "stop", "pass", "fail", "met", "not", "yes", "no"}
"""If one of these words takes another's place, the sentence says something else."""
FIGURE = re.compile(r"-?\d{1,300}(?:,\d{3}(?!\d))*(?:\.\d{1,300})?(?:e[-+]?\d{1,2})?%?")
"""This matches a number in a sentence. The limits on its digits keep to the range of a float."""
WORD = re.compile(rf"{FIGURE.pattern}|\w+|\S")


def number(cell: Any) -> float | None:
    return float(str(cell)) if type(cell) in (int, float, str) and NUMERAL.fullmatch(str(cell)) else None


def same_number(old: Any, new: Any, absolute: float) -> bool:
    """Compare two numbers to a tolerance. Counts, and serial numbers, must be equal."""
    if all(str(cell).lstrip("-").isdecimal() for cell in (old, new)):
        return str(old) == str(new)
    return math.isclose(float(str(old)), float(str(new)), rel_tol=RELATIVE, abs_tol=absolute)


def _value(figure: str) -> tuple[float, float]:
    """Return the value of a figure in a sentence, and the worth of one in its last place."""
    digits, scale = figure.rstrip("%").replace(",", ""), 0.01 if figure.endswith("%") else 1
    return float(digits) * scale, 10.0 ** -min(decimals_of(digits), 300) * scale


class Wording:
    """This compares texts. `typed` is all that the user wrote, and the names in the results: none is rounded."""

    def __init__(self, typed: Iterable[str]) -> None:
        self.typed = {word for text in typed for word in WORD.findall(text.replace(",", " "))}

    def is_typed(self, text: str) -> bool:
        return set(WORD.findall(text)) <= self.typed

    def compare(self, old: str, new: str, *, label: bool = False) -> int:
        """`label` says that the text heads a row, where a few words may be ours and not a name or a decision."""
        if old == new:
            return SAME
        before, after = WORD.findall(old), WORD.findall(new)
        if min(len(old.split()), len(new.split())) < SENTENCE:
            if not label or self.is_typed(old) or self.is_typed(new):
                return CHANGED
        elif len(before) == len(after) and all(map(self._same_word, before, after)):
            return SAME
        if max(len(before), len(after)) > MAX_WORDS:
            return CHANGED
        matcher = SequenceMatcher(None, before, after, autojunk=False)
        # In a sentence that was written afresh, no word takes another's place. But it must open with the same decision.
        if matcher.ratio() < AFRESH and min(len(before), len(after)) > 2 * SENTENCE:
            openings = {before[0].lower(), after[0].lower()}
            return CHANGED if len(openings & DECISIONS - {"no", "not"}) > 1 else REWORDED
        edits = matcher.get_opcodes()
        swaps = [(before[i:j], after[k:m]) for kind, i, j, k, m in edits if kind != "equal"]
        if len(swaps) == 1 and not all(swaps[0]) and {*swaps[0][0], *swaps[0][1]} <= {"not", "no"}:
            return CHANGED
        pairs = [
            pair for gone, come in swaps if len(gone) == len(come) for pair in zip(gone, come, strict=True)
        ]
        alone = len(swaps) == len(pairs) == 1
        changed = any(self._contradicts(was, now, after, alone) for was, now in pairs)
        return CHANGED if changed else REWORDED

    def _same_word(self, old: str, new: str) -> bool:
        """A rounded decimal may be one off in its last place."""
        if old == new:
            return True
        if not all(FIGURE.fullmatch(x) and "." in x and x not in self.typed for x in (old, new)):
            return False
        (x, step), (y, other_step) = _value(old), _value(new)
        # Here and below, the slack is for decimals that a float does not hold exactly.
        return step == other_step and abs(x) >= 10 ** (ROUNDED - 1) * step and abs(x - y) <= 1.01 * step

    def _contradicts(self, old: str, new: str, sentence: list[str], alone: bool) -> bool:
        """Tell whether a word that took another's place is another number, decision or name.

        Unless that is the only edit, the old word may just have moved within the new `sentence`.
        """
        if FIGURE.fullmatch(old) and FIGURE.fullmatch(new):
            x, step = _value(old)
            figures = map(_value, [new] if alone else filter(FIGURE.fullmatch, sentence))
            rounded_again = any(abs(x - y) <= 0.501 * max(step, other) for y, other in figures)
            return not (rounded_again or self._same_word(old, new))
        if old.lower() == new.lower() or (old in sentence and not alone):
            return False
        return {old.lower(), new.lower()} <= DECISIONS or (alone and old.isalnum() and new in self.typed)

"""This module tells which rows are failures. Words speak for themselves; 1 and 0 need the header or a setting."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from relcore.logs._cells.headers import Header, fold
from relcore.logs._cells.numerals import CellError, unusable
from relcore.logs._cells.vocabulary import ONE_IS_CENSORED, ONE_IS_FAILED
from relcore.logs._grid import quoted, text_of

FAILED, CENSORED, ONE, ZERO = "failed", "censored", "one", "zero"
BEFORE, BETWEEN, EXACT = "before", "between", "exact"
"""These are failures that came before the time given, between two times, and at the time given."""
MENDED = "mended"
"""This is a repair or a replacement: a failure if the column has no word for one, and else perhaps maintenance."""
START = "start"
"""A start is no outcome, but the reading of a clock at which a system came under observation."""
FAILURES = FAILED, BEFORE, BETWEEN, EXACT
_SPELLINGS = {
    FAILED: "f, fail, failed, failure, dead, broken, died, death",
    CENSORED: "s, c, censored, right censored, suspended, suspension, susp, running, still running, survived, "
    "survivor, surviving, working, functioning, alive, ok, p, pass, passed, end of test, not failed, unfailed, "
    "no failure, withdrawn, censor, right, end, end of observation, runout, run out, in service, operating, success",
    BEFORE: "left, left censored",
    BETWEEN: "interval, interval censored",
    EXACT: "exact, exact failure, uncensored",
    MENDED: "repair, repaired, replacement, replaced",
    START: "start, started, begin, start of observation, start of test, installed",
    ONE: "1, true, t, yes, y",
    ZERO: "0, false, no, n",
}
_MEANINGS = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split(", ")}
_INITIALS = {"l": BEFORE, "i": BETWEEN, "e": EXACT, "r": CENSORED}
"""Left, interval, exact and right are known by their initials only in each other's company."""
_KEY = re.compile(r"(\w+) ?(?:=|:| if ) ?([a-z]+(?: [a-z]+(?! ?[=:]|\w))*)")
"""This finds each code and its meaning in a header such as "Status (1 = failed, 0 = running)"."""
_OTHER = {FAILED: CENSORED, CENSORED: FAILED}


def word_of(cell: Any) -> str:
    return _word(cell[:1000] if type(cell) is str else text_of(cell))


@lru_cache(maxsize=1024)
def _word(text: str) -> str:
    word = fold(text_of(text)[:100]).rstrip(".")
    return word[0] if re.fullmatch(r"\d[.,]0*(e[-+]?0+)?", word) else re.sub(r"(?<=\w)[-_](?=\w)", " ", word)


def meaning(cell: Any) -> str | None:
    return _MEANINGS.get(word_of(cell))


def meanings(cells: Iterable[Any], header: Header) -> dict[Any, str | None]:
    """Give each cell its usual meaning, unless the header's key shows that the log's letters are its own."""
    usual = {cell: meaning(cell) for cell in cells}
    key = {code: meaning(word) for code, word in _KEY.findall(header.remark) if len(code) == 1}
    keyed = {
        cell: key[word_of(cell)] for cell in usual if word_of(cell) in key and usual[cell] not in (ONE, ZERO)
    }
    if any(kind in (FAILED, CENSORED) and kind != usual[cell] for cell, kind in keyed.items()):
        return usual | keyed
    return usual


def _kinds(words: Sequence[str], header: Header, failed_words: list[str]) -> dict[str, str | None]:
    """Say what each of a column's words means beside the others, or None if that is not known."""
    kinds = meanings(words, header)
    if {"f", "t"} <= kinds.keys() and CENSORED not in kinds.values():
        kinds["f"] = ZERO
    if "r" in kinds and kinds.keys() & {"l", "i"} and kinds.keys() <= {*_INITIALS, "f"}:
        kinds = {word: _INITIALS.get(word, FAILED) for word in words}
    if own := kinds.keys() & set(map(word_of, failed_words)):
        # Beside words that all mean a failure, an empty cell is the only way left to mark a survivor.
        blank = FAILED if "" in own else None if kinds.keys() - own - {""} else CENSORED
        return {
            word: kind if kind in FAILURES else FAILED if word in own else kind if kind == START else CENSORED
            for word, kind in kinds.items()
        } | ({"": blank} if "" in kinds else {})
    if (
        "left" in kinds
        and "right" not in kinds
        and BETWEEN not in kinds.values()
        and "cens" not in header.name
    ):
        kinds["left"] = None  # It may have left the test.
    mended = None if {*FAILURES, ONE, ZERO} & set(kinds.values()) else FAILED
    return {word: mended if kind == MENDED else kind for word, kind in kinds.items()}


def read_status(
    cells: Sequence[Any], header: Header, one_means: str | None, failed_words: list[str]
) -> tuple[list[str], str, str]:
    """Return each row's `CENSORED`, `START` or one of `FAILURES`; what each word was taken for; and on whose word."""
    texts = cells if set(map(type, cells)) <= {str} else list(map(text_of, cells))
    words = {text: word_of(text) for text in dict.fromkeys(texts)}
    first = {word: text for text, word in reversed(words.items())}
    kinds = _kinds(list(first), header, failed_words)
    flawed = set() if texts is cells else {text_of(cell) for cell in cells if cell != "" and unusable(cell)}
    for text, word in words.items():
        if kinds[word] is None or text in flawed:
            i = texts.index(text)
            if problem := unusable(cells[i]):
                raise CellError(i, f"{problem}. Write failed (or F), or censored (or S, suspended, running)")
            raise CellError(
                i,
                f"{text[:60]!r} is not a status that is understood. The column holds {quoted(words, 12)}",
            )

    def refuse(word: str, problem: str) -> CellError:
        return CellError(texts.index(first[word]), f"{first[word]!r} {problem}")

    stated, own = stated_by(header), kinds.keys() & set(map(word_of, failed_words))
    if (
        stated == FAILED
        and not own
        and [w for w in kinds if kinds[w] in (FAILED, CENSORED)] == ["f"]
        and kinds["f"] == FAILED
    ):
        raise refuse("f", "could be failed or false here. Write the word in full")
    if {"c", "s"} <= kinds.keys() and FAILED not in kinds.values():
        raise refuse("c", "could be censored or complete beside 'S'. Write the word in full")
    flags = [word for word in words.values() if kinds[word] in (ONE, ZERO)]
    why = " (as the study says)" if own else ""
    if flags:
        if stated and one_means and stated != one_means:
            problem = (
                f"is read as 1 = {stated} by this header, but one_means is {one_means}. Change one of them"
            )
            raise refuse(flags[0], problem)
        if not (one := stated or one_means):
            raise refuse(flags[0], "is ambiguous under this header: it may or may not mean a failure")
        kinds = {word: {ONE: one, ZERO: _OTHER[one]}.get(str(kind), kind) for word, kind in kinds.items()}
        why = " (as the header says)" if stated else " (as the study says)"
    seen = {
        side: sorted(w.upper() if len(w) == 1 else w for w in kinds if kinds[w] in among)
        for side, among in (("failed", FAILURES), ("not failed", [CENSORED]), ("start", [START]))
    }
    echo = "; ".join(f"{side}: {quoted(found)}" for side, found in seen.items() if found)
    of_text = {text: str(kinds[word]) for text, word in words.items()}
    return list(map(of_text.__getitem__, texts)), echo, why


def stated_by(header: Header) -> str | None:
    """Return what the header says that 1 means: by a key, as in "Status (1 = failed)", or else by its name."""
    named = FAILED if header.name in ONE_IS_FAILED else CENSORED if header.name in ONE_IS_CENSORED else None
    if not re.search(r"[=:]|\bif\b", header.remark):
        return named
    said = set()
    for flag, word in _KEY.findall(header.remark):
        kind = {ONE: named, ZERO: _OTHER.get(str(named))}.get(str(meaning(word)), meaning(word))
        said.add({ONE: kind, ZERO: _OTHER.get(str(kind))}.get(str(meaning(flag))))
    return said.pop() if len(said) == 1 else None

"""Which rows are failures. Words speak for themselves; 1 and 0 need the header, or the setting, to speak."""

import re
from collections.abc import Sequence
from typing import Any

from relcore.logs._grid import text_of
from relcore.logs._headers import ONE_IS_CENSORED, ONE_IS_FAILED, Header, fold
from relcore.logs._numerals import CellError, unusable

FAILED, CENSORED, ONE, ZERO = "failed", "censored", "one", "zero"
_SPELLINGS = {
    FAILED: "f, fail, failed, failure, dead, broken",
    CENSORED: "s, c, censored, right censored, suspended, suspension, susp, running, still running, survived, "
    "survivor, surviving, working, alive, ok, p, pass, passed, end of test, not failed, "
    "unfailed, no failure, withdrawn",
    ONE: "1, true, t, yes, y",
    ZERO: "0, false, no, n",
}
_MEANINGS = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split(", ")}
_OTHER = {FAILED: CENSORED, CENSORED: FAILED}


def _word(cell: Any) -> str:
    word = fold(text_of(cell)).rstrip(".")
    return (
        word[0] if re.fullmatch(r"[01][.,]0*(e[-+]?0+)?", word) else re.sub(r"(?<=\w)[-_](?=\w)", " ", word)
    )


def meaning(cell: Any) -> str | None:
    return _MEANINGS.get(_word(cell))


def read_status(cells: Sequence[Any], header: Header, one_means: str | None) -> tuple[list[bool], str]:
    """Whether each row is a failure, and a sentence that says how that was decided."""
    texts = [cell if type(cell) is str else text_of(cell) for cell in cells]
    words = {text: _word(text) for text in dict.fromkeys(texts)}
    first = {word: text for text, word in reversed(words.items())}
    for text, word in words.items():
        if word not in _MEANINGS:
            i = texts.index(text)
            problem = unusable(cells[i]) or f"{text[:60]!r} is not a status that is understood"
            raise CellError(i, f"{problem}. Write failed (or F), or censored (or S, suspended, running)")

    def refuse(word: str, problem: str) -> CellError:
        return CellError(texts.index(first[word]), f"{first[word]!r} {problem}")

    kinds = {word: _MEANINGS[word] for word in first}
    stated = _stated(header)
    if "f" in kinds and CENSORED not in kinds.values():
        if "t" in kinds:
            kinds["f"] = ZERO
        elif stated == FAILED and [*kinds.values()].count(FAILED) == 1:
            raise refuse("f", "could be failed or false here. Write the word in full")
    if {"c", "s"} <= kinds.keys() and FAILED not in kinds.values():
        raise refuse("c", "could be censored or complete beside 'S'. Write the word in full")
    flags = [word for word in words.values() if kinds[word] in (ONE, ZERO)]
    why = ""
    if flags:
        if stated and one_means and stated != one_means:
            problem = (
                f"is read as 1 = {stated} by this header, but one_means is {one_means}. Change one of them"
            )
            raise refuse(flags[0], problem)
        if not (one := stated or one_means):
            problem = "is ambiguous under this header. Set one_means: failed if 1 or true is a failure"
            raise refuse(flags[0], f"{problem}, or one_means: censored if it is not")
        kinds = {word: {ONE: one, ZERO: _OTHER[one]}.get(kind, kind) for word, kind in kinds.items()}
        why = " (as the header says)" if stated else " (as one_means says)"
    sides = {"failed": FAILED, "not failed": CENSORED}
    seen = {
        side: sorted(word.upper() if len(word) == 1 else word for word in kinds if kinds[word] == kind)
        for side, kind in sides.items()
    }
    echo = "; ".join(f"{side}: {', '.join(map(repr, found))}" for side, found in seen.items() if found)
    failed = {text: kinds[word] == FAILED for text, word in words.items()}
    return [failed[text] for text in texts], echo + why


def _stated(header: Header) -> str | None:
    """What the header says that 1 means: by a key, as in "Status (1 = failed)", or else by its name."""
    named = FAILED if header.name in ONE_IS_FAILED else CENSORED if header.name in ONE_IS_CENSORED else None
    if not re.search(r"[=:]|\bif\b", header.remark):
        return named
    said = set()
    for flag, word in re.findall(r"(\w+) ?(?:=|:| if ) ?([a-z]+(?: [a-z]+(?! ?[=:]|\w))*)", header.remark):
        kind = {ONE: named, ZERO: _OTHER.get(str(named))}.get(str(meaning(word)), meaning(word))
        said.add({ONE: kind, ZERO: _OTHER.get(str(kind))}.get(str(meaning(flag))))
    return said.pop() if len(said) == 1 else None

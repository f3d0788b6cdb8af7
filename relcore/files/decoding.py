"""This module decodes users' files, from bytes to text.

A byte-order mark, UTF-16 and UTF-8 can be told with certainty. A Windows code page cannot: it is guessed from
the few words that are not ASCII, and a doubtful guess is refused only where those words matter.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from relcore.common.errors import InputError

SAVE_AS_UTF8 = "Save the file as UTF-8"

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_ALPHABETS = {
    "cp1252": "äöüßé àâæçéèêëîïôœùûü áéíñóúü àáâãçéêíóôõú àèéìòóù æøåé åäöšž",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "âçğıîöşûüi̇",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
}
"""Each Latin code page, most used first, has the letters beyond ASCII of the languages written in it."""
_MISSPELT = {
    "cp1252": r"ñ(?!{v}) õ(?!e) [òìù]\w {v}[òø] ø[aeiouáéí] æ\b iæ {c}ëd ãu "
    r"[aeo]è\b \bè\w\w\w è{v} è[kn]\b è{c}[aiouíý]",
    "cp1250": r"ń{v} ă[oe] őe {c}[čřňńć]({c}|\b) [ĺŕ] řy ič[glmrst] č[rv]e ţ{c} \bý ý{c}+{v} ý.*ý",
    "cp1254": r"\bğ {c}ğ {c}{c}ı\b [vn]ı\b",
    "cp1257": r"[qwxé] c[ķh] [ķģļņ]({c}|\b) [rstdfpb][ķģņ][^ie] \B[įų]\B {v}[āēīėū] [āēīū]{v} "
    r"{c}[čą]{c} č[rv]e ič{c} {v}ņ\b",
}
"""The languages of a code page do not put letters in these places; {v} is a vowel and {c} a consonant.

A byte is often a vowel in one code page and a consonant in another, so its neighbours tell them apart.
"""
_SIGN_IN_WORD = re.compile("[A-Za-z][³º±¼½¾ª][a-z]|[a-z]{3}[³º¾]|\\B[ª¼][a-z]{3}")
"""This is a sign where a letter belongs: ł in cp1250 is ³ in cp1252."""
_ALPHABETIC = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
_EAST_ASIAN = ["cp932", "gbk", "cp949", "cp950"]
_UNLIKELY = re.compile(r"[\ue000-\uf8ff\uff61-\uff9f]|[a-z][^\0-\x7f][a-z]")
"""These are marks of a wrong code page: private or half-width characters, or another script inside a Latin word."""
_SIGNS = "\xa0°µ±²³×·‘’“”„«»–—…•´§©®™€ºª½¼¾№"
"""These are characters beyond ASCII that are no part of a word."""
_SAMPLE = 200_000
"""A guess rests on this many bytes or characters, which bounds its time on a large file."""


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool = False
    doubtful: bool = False
    """A doubtful guess is too weak to use any word that depends on it."""
    rivals: tuple[str, ...] = ()
    """These are other code pages that fit as well."""

    def rival_reading(self, words: Iterable[str]) -> tuple[str, str, str] | None:
        """Return the first of `words` that a rival code page spells otherwise, that spelling, and the code page."""
        for word in words if self.rivals else ():
            for page in self.rivals:
                if (other := word.encode(self.encoding, "replace").decode(page, "replace")) != word:
                    return word, other, page
        return None

    def vouch(self, words: Iterable[str], source: str, remedy: str = SAVE_AS_UTF8) -> None:
        """Refuse if any of `words`, which the caller is about to use, depends on a doubtful guess."""
        if self.doubtful and (word := next((word for word in words if not word.isascii()), None)):
            raise InputError(
                f"{source}: is not UTF-8, and its encoding is unclear (read as {self.encoding}, "
                f"it holds {word[:40]!r}). {remedy}"
            )


def read_bytes(path: Path, limit: int, source: str) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(raw) > limit:
        raise InputError(f"{source}: is larger than the limit of {limit / 1e6:g} MB")
    return raw


def decode(raw: bytes, source: str, encoding: str | None = None, remedy: str = SAVE_AS_UTF8) -> Decoded:
    """Decode `raw`, with composed accents and ``\\n`` line ends. The file's own mark overrules `encoding`."""
    asked = None if encoding is None else _codec(encoding)
    name = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None) or _wide(raw) or asked
    try:
        found = Decoded(raw.decode(name or "utf-8"), name or "utf-8")
    except UnicodeError as error:
        _require_text(raw[:_SAMPLE].decode("latin-1") if name is None else "", source)
        if name or _mostly_utf8(raw):
            name = name or "utf-8"
            line = raw[: getattr(error, "start", 0)].decode(name, "ignore").count("\n") + 1
            raise InputError(
                f"{source}, line {line}: is not valid in the encoding {name}. {remedy}"
            ) from None
        found = _code_page(raw)
    text = found.text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    _require_text(text[:_SAMPLE], source)
    return found._replace(text=unicodedata.normalize("NFC", text))


def _codec(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"encoding must be a name such as utf-8 or cp1251; got {encoding!r}") from None
    return codecs.lookup(encoding).name


def _wide(raw: bytes) -> str | None:
    """Recognise UTF-16 with no mark: digits and separators put a zero in every other byte."""
    sample = raw[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _require_text(sample: str, source: str) -> None:
    """Refuse a sample with more than a few control characters."""
    if len(re.findall("[\x01-\x08\x0e-\x19]", sample)) > 2 + len(sample) / 100:
        raise InputError(f"{source}: is not a text file")


def _mostly_utf8(raw: bytes) -> bool:
    """Tell whether `raw` is UTF-8 with stray bytes, which no code page would read rightly."""
    text = raw.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 3 * text.count("\ufffd")


def _code_page(raw: bytes) -> Decoded:
    """Guess the code page, by spelling first, since a log has too few words for the general detector."""
    start = max(0, next(re.finditer(rb"[\x80-\xff]", raw)).start() - 40)
    runs = re.findall(rb"[@-~\x80-\xff]+", raw[start : start + _SAMPLE])
    if start + _SAMPLE < len(raw) and len(runs) > 1:
        runs.pop()  # The sample may have cut it inside a character.
    sample = b" ".join(sorted({run for run in runs if not run.isascii()}))
    pages, doubtful = _latin(sample)
    page = pages[0] if pages else _cyrillic(sample) or _east_asian(sample)
    page, doubtful = (page, doubtful) if page else _detected(sample)
    text = raw.decode(page, "replace")
    return Decoded(text, page, guessed=True, doubtful=doubtful or "\ufffd" in text, rivals=tuple(pages[1:]))


def _latin(sample: bytes) -> tuple[list[str], bool]:
    """Find the Latin code pages that fit best and spell the words differently, and say if it is too close to call.

    Words of one language fit better than words of several, and those better than words that mix languages.
    """
    ranks = {}
    for page, alphabets in _ALPHABETS.items():
        words = [word for word in _words(sample, page) if word.lower() not in ("à", "è", "é", "å", "ø")]
        if not all(re.search("[A-Za-z]", word) and _cased(word) for word in words):
            continue
        accents = [{letter for letter in word.lower() if not letter.isascii()} for word in words]
        fits = [[used <= set(alphabet) for used in accents] for alphabet in alphabets.split()]
        western = page == "cp1252" and all(used <= set(alphabets) for used in accents)
        kinds = [any(map(all, fits)), all(map(any, zip(*fits, strict=True))), western]
        if any(kinds):
            patterns = _MISSPELT[page].format(v="[aeiouyáéíóú]", c="[bcdfghjklmnpqrstvwxz]")
            misspelt = re.compile(patterns.replace(" ", "|"))
            faults = sum(bool(misspelt.search(word.lower())) for word in words)
            faults += len(_SIGN_IN_WORD.findall(sample.decode(page, "replace")))
            ranks[page] = faults, kinds.index(True)
    best = min(ranks.values(), default=(0, 0))
    readings: dict[str, str] = {}
    for page in (page for page, rank in ranks.items() if rank == best):
        readings.setdefault(sample.decode(page, "replace"), page)
    tied = len(readings) > 1
    # One odd spelling is not enough to be sure that the commonest code page is wrong.
    if "cp1252" in ranks and ranks["cp1252"] <= (best[0] + 1, best[1]):
        readings.setdefault(sample.decode("cp1252", "replace"), "cp1252")
    return list(readings.values()), tied and best[1] > 0


def _cyrillic(sample: bytes) -> str | None:
    """Recognise cp1251. Other scripts, read that way, have capitals inside words or too few vowels."""
    words = _words(sample, "cp1251")
    letters = "".join(words).lower()
    vowels = sum(map(letters.count, "аеёиоуыэюяіїє"))
    spelt = re.fullmatch("[а-џґ]{5,}", letters) and all(map(_cased, words))
    return "cp1251" if spelt and 0.3 <= vowels / len(letters) <= 0.6 else None


def _east_asian(sample: bytes) -> str | None:
    """Common Chinese characters start with a byte from B0 to D7, and Korean syllables with one up to C8."""
    if not re.fullmatch(rb"(?:[\0-\x7f]|[\xa1\xa3\xb0-\xd7][\xa1-\xfe])*", sample):
        return None
    characters = set(re.findall(rb"[\x80-\xff].", sample))
    if max(characters)[0] > 0xC8:
        return "gbk" if len(characters) >= 3 else None
    return "cp949" if len(characters) >= 8 else None


def _words(sample: bytes, page: str) -> list[str]:
    words = re.split(f"[{_SIGNS}\\s@\\[-`{{-~]+", sample.decode(page, "replace"))
    return [word for word in words if not word.isascii()]


def _cased(word: str) -> bool:
    return word[1:] in (word[1:].lower(), word[1:].upper()) and not (word[0].islower() and word[1:].isupper())


def _detected(sample: bytes) -> tuple[str, bool]:
    """Return the likeliest code page of another script, and whether there is room for doubt."""
    from charset_normalizer import from_bytes

    # The detector judges the language only of a text of some length.
    repeated = b" ".join([sample] * (200 // (len(sample) + 1) + 1))
    ranked = sorted(
        (match.chaos - match.coherence, match.encoding)
        for match in from_bytes(repeated, cp_isolation=_ALPHABETIC + _EAST_ASIAN, preemptive_behaviour=False)
        if all(map(_cased, _words(sample, match.encoding))) and not _UNLIKELY.search(str(match))
    )
    if not ranked:
        return "cp1252", True
    (score, page), rivals = ranked[0], ranked[1:]
    # The detector knows the common letters of an alphabet far better than the common characters of East Asia.
    close = any(
        other - score < 0.15 or (rival in _EAST_ASIAN and page in _ALPHABETIC) for other, rival in rivals
    )
    enough = 20 if page in ("cp874", "cp950") else 5
    # gbk and cp949 share most of their bytes, and `_east_asian` has taken the clear cases.
    return page, close or page in ("gbk", "cp949") or sum(byte > 127 for byte in sample) < enough

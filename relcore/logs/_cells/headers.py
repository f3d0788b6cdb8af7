"""This module judges what a column holds by its header."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.units import UNITS, known_unit
from relcore.logs._cells.vocabulary import FALLBACK, LIKELY, NAMED, POSSIBLE

LABELS = "process", "station", "system", "stage"
"""These are the roles whose values are names."""
SIDES = "failures", "suspensions"

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_MARKERS = known.LAST_GOOD, known.AGED, known.START, known.END, known.INSPECTION
_ABOUT_TIME = known.TIME | known.FILLERS | known.RARE_TIME | known.RARE_FILLERS | UNITS.keys() | {"t"}
_NO_TIME_ALONE = {"year", "yr", "y", "d", "s", "rev", "mo", "us", "std"}
"""These are spellings of units that, as a whole header, more often mean something else."""


@dataclass(frozen=True)
class Header:
    text: str
    name: str
    """The name is in lower case, without brackets, punctuation and the words for a running total."""
    remark: str
    """This is what stood in brackets."""
    unit: str | None
    cumulative: bool

    @cached_property
    def folded(self) -> str:
        return fold(self.text)

    def says(self, words: re.Pattern[str]) -> bool:
        return bool(words.search(self.name) or words.search(self.remark))

    def fit(self, role: str) -> int:
        """Rate the header for a role, from `NAMED` down to `POSSIBLE`, or 0. A running total yields to any other."""
        if role in ("entry", "last_good", "end"):
            return FALLBACK if self.moment == role else 0
        level = self._time_fit if role == "time" else self._listed_fit(role)
        return min(level, FALLBACK) if self.cumulative else level

    def _listed_fit(self, role: str) -> int:
        if "%" in self.text or role not in known.ROLES:
            return 0
        name = re.sub(" (id|name|no|nr|number|code)$", "", self.name) if role in LABELS else self.name
        for level, names in known.ROLES[role].items():
            if name in names:
                return level
        bare = re.sub(r"^total |( [a-z][ijk]?)+$", "", name)  # As in "Stage, k" and "Total trials, n_k".
        if role != "status" and any(bare in x for level, x in known.ROLES[role].items() if level > POSSIBLE):
            return FALLBACK
        return POSSIBLE if role == "count" and known.COUNTING.fullmatch(name) and not self.unit else 0

    @cached_property
    def _time_fit(self) -> int:
        words = set(self.name.split())
        if words - UNITS.keys() == {"t"}:  # But T (°C) is a temperature.
            return LIKELY if self.unit or not self.remark else 0
        if self.name in ("failed at", "failure at"):
            return NAMED
        timed = words & (known.TIME | known.PLAIN_UNITS) and self.name not in ("end time", "time end")
        if timed and not words - known.TIME - known.FILLERS - UNITS.keys():
            return NAMED
        return FALLBACK if self.moment == "time" else 0

    @cached_property
    def moment(self) -> str | None:
        """If the header speaks of nothing but time, this is "entry", "last_good", "end", or else "time"."""
        rest = self.name
        if len({word for word in rest.split() if word not in _ABOUT_TIME}) > 3:  # No marker is so long.
            return None
        for marker in _MARKERS:
            rest = marker.sub(" ", rest)
        if set(rest.split()) - _ABOUT_TIME or "°" in self.text or "%" in self.text:
            return None
        if not re.search(r"\bsince\b|\b(from|after) (start|install|entry)", f"{self.name} {self.remark}"):
            for moment, marker in zip(("last_good", "entry", "entry", "end"), _MARKERS, strict=False):
                if self.says(marker):
                    return moment
        if self.timed or self.says(known.INSPECTION):
            return "time"
        return None

    @property
    def is_end_time(self) -> bool:
        """This says whether it is the age at which a unit came off test, as End time is with no start beside it."""
        timed = bool(set(self.name.split()) & (known.TIME | known.PLAIN_UNITS | known.RARE_TIME))
        return self.moment == "end" and timed and not self.says(known.CALENDAR)

    @cached_property
    def timed(self) -> bool:
        """This says whether the header has a word for time, or a unit of it."""
        words = set(self.name.split())
        unit = self.unit and self.name not in _NO_TIME_ALONE
        return bool(unit or words & (known.TIME | known.RARE_TIME))

    @cached_property
    def side(self) -> str | None:
        """This says which of `SIDES` the header speaks of, if not both."""
        unfailed = self.says(known.UNFAILED)
        failing = known.FAILING.search(known.UNFAILED.sub("", self.name))
        return None if unfailed == bool(failing) else "suspensions" if unfailed else "failures"

    @property
    def counting(self) -> bool:
        """This says whether, beside two lists of times, the header is that of a count."""
        counts = self.fit("count") or self.name.endswith((" count", " counts", " n", " freq", " frequency"))
        return bool(counts) and self.name != "failures"

    @cached_property
    def topic(self) -> str | None:
        """This is one of the vocabulary's topics, "station", "time", or None."""
        if self.fit("station"):
            return "station"
        if self.moment and self.timed and not known.TOPICS["derived"].search(self.name):
            return "time"
        signs = {"stress": "°" in self.text or "℃" in self.text, "derived": "%" in self.text}
        found = (topic for topic, words in known.TOPICS.items() if self.says(words) or signs.get(topic))
        topic = next(found, "time" if self.timed else None)
        return "time" if topic == "stress" and self.name.endswith(" at") and self.unit else topic


def fold(text: str) -> str:
    """Return `text` without the differences that a reader would not notice."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def called(headers: list[Header], wanted: str) -> list[int]:
    """Find the columns with this header: exactly, or else in any letter case, or else with a unit added."""
    folded = fold(wanted)
    return (
        [i for i, header in enumerate(headers) if header.text == wanted]
        or [i for i, header in enumerate(headers) if header.folded == folded]
        or [i for i, x in enumerate(headers) if x.folded.replace("[", "(").split("(")[0].strip() == folded]
    )


@lru_cache(maxsize=1024)
def parse_header(text: str) -> Header:
    """Take a header's name, remark and unit apart.

    >>> header = parse_header("Cumulative TimeToFailure [Hrs]")
    >>> header.name, header.unit, header.cumulative
    ('time to failure', 'h', True)
    """
    powers = text[:200].replace("10³", "1000").replace("10⁶", "1000000")
    folded = fold(re.sub("(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", powers))  # TimeToFailure
    folded = re.sub(r"(?<![\d.])(?:10\^|1e)([1-9])\b", lambda m: str(10 ** int(m[1])), folded)
    folded = re.sub(r"\bk[- ](?=cycles|hours|miles)", "1000 ", folded)
    folded = re.sub(r"(\w+) ?[x×] ?(10+)$", r"\1 (\2)", folded)  # Cycles x 1000
    folded = re.sub(r"^min(?=[ _](time|life|age))", "minimum", folded)
    folded = re.sub(r"(\w+)\(s\)", lambda m: m[1] + "s" if m[1] in UNITS else m[0], folded)  # Hour(s)
    folded, marks = known.CUMULATIVE.subn(" ", folded.replace("_", " "))
    cumulative = marks > 0 and not re.search(r"\b(non|not)\b(?! fail)", folded)
    remarks = [remark.strip(" ,;") for remark in _BRACKETS.findall(folded)]
    words = re.findall(r"[^\W_]+", _BRACKETS.sub(" ", folded).replace("#", " number "))
    if len(words) > 1 and words[0] in ("is", "has"):
        del words[0]
    if len(words) > 1 and words[-1] in ("flag", "indicator"):
        del words[-1]
    scaled = (f"{remark} {word}" for remark in remarks for word in words)  # Hours (x1000)
    tails = (" ".join(words[start:]) for start in range(max(0, len(words) - 4), len(words)))
    heads = (" ".join(words[:stop]) for stop in (3, 2))  # Thousands of cycles to failure
    unit = next(filter(None, map(known_unit, [*remarks, *scaled, *tails, *heads, *words])), None)
    # Y alone is a variable and not years, and the S of S/N is not seconds.
    if (len(folded.strip()) == 1 and unit != "h") or (unit == "s" and words[:2] == ["s", "n"]):
        unit = None
    return Header(text, " ".join(words), " ".join(remarks), unit, cumulative)

"""What a column holds, judged by its header."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from relcore.logs._units import UNITS, known_unit

LABELS = "process", "station", "stage"
NAMED, LIKELY, POSSIBLE = 3, 2, 1
"""How surely a header gives a role. A possible column is never used unasked, but may stop the reading."""


def _names(text: str) -> frozenset[str]:
    return frozenset(name.strip() for name in text.split(","))


ONE_IS_FAILED = _names("failed, failure, fail, event, event observed, failure observed, dead, broken")
ONE_IS_CENSORED = _names(
    "censored, right censored, suspended, suspension, survived, running, still running, not failed"
)
_STATUS = _names(
    "status, state, result, outcome, censor, censoring, cens, f s, s f, f or s, state f or s, failure status, "
    "status code, unit status, test status, test result, event type, failed censored, failed suspended, pass fail"
)
_ROLES = {
    "status": (ONE_IS_FAILED | ONE_IS_CENSORED | _STATUS, frozenset(), frozenset()),
    "count": (
        _names("count, counts, quantity, qty, number of units, no of units, unit count, number in state"),
        frozenset(),
        _names(
            "n, number, num, freq, frequency, weight, units, n units, items, pieces, pcs, amount, failures, "
            "failure count, anzahl"
        ),
    ),
    "process": (
        _names("process"),
        _names(
            "population, supplier, vendor, manufacturer, design, group, product, variant, line, lot, batch"
        ),
        frozenset(),
    ),
    "station": (
        _names("station, test station"),
        frozenset(),
        _names(
            "socket, position, slot, stand, test stand, rig, test rig, bench, test bench, channel, fixture"
        ),
    ),
    "stage": (
        _names("stage, test stage"),
        _names("phase, test phase, build, round, step, version"),
        frozenset(),
    ),
    "trials": (
        _names("trials, number of trials, number trials, no of trials, n trials"),
        _names("tests, tested, units tested, number tested, number of tests, attempts, sample size, n"),
        frozenset(),
    ),
    "successes": (
        _names("successes, number of successes, number successes, no of successes, n successes"),
        _names("success, successful, passed, passes, pass, number passed"),
        frozenset(),
    ),
    "failures": (
        _names("failures, number of failures, number failures, no of failures, n failures"),
        _names("failure, failed, fails, fail, number failed"),
        frozenset(),
    ),
}
_TIME_WORDS = _names(
    "time, times, life, lives, lifetime, lifetimes, age, duration, runtime, ttf, clock, elapsed"
)
_TIME_FILLERS = _names(
    "to, of, at, on, in, or, failure, fail, failed, event, test, run, running, operating, service, unit, "
    "observed, survival, censoring, suspension, state, end"
)
_UNITS_ALONE = _names(
    "h, hrs, hours, minutes, seconds, days, weeks, months, years, cycles, revolutions, km, miles"
)
"""Units that name a time column by themselves. Day and Year would be parts of a date."""
_COUNTING = re.compile(
    r"(number|no of|num|n|qty|quantity|count) .*|.* (qty|quantity)|(sample|item|part) count"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class Header:
    text: str
    name: str
    """In lower case, without brackets and punctuation."""
    remark: str
    """What stood in brackets."""
    unit: str | None

    def fit(self, role: str) -> int:
        """`NAMED`, `LIKELY`, `POSSIBLE` or 0."""
        if role == "time":
            return self._time_fit()
        if "%" in self.text:
            return 0
        name = re.sub(" (id|name|no|nr|number|code)$", "", self.name) if role in LABELS else self.name
        levels = zip((NAMED, LIKELY, POSSIBLE), _ROLES[role], strict=True)
        counting = role == "count" and _COUNTING.fullmatch(name) and not self.unit
        return next((level for level, names in levels if name in names), POSSIBLE if counting else 0)

    def _time_fit(self) -> int:
        words = set(self.name.split())
        if words - UNITS.keys() == {"t"}:  # But T (°C) is a temperature.
            return LIKELY if self.unit or not self.remark else 0
        if self.name in ("end time", "time end"):
            return 0
        if self.name in ("failed at", "failure at"):
            return NAMED
        timed = words & (_TIME_WORDS | _UNITS_ALONE)
        return NAMED if timed and not words - _TIME_WORDS - _TIME_FILLERS - UNITS.keys() else 0


def fold(text: str) -> str:
    """`text` without the differences that a reader would not notice."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=1024)
def parse_header(text: str) -> Header:
    """
    >>> header = parse_header("TimeToFailure [Hrs]")
    >>> header.name, header.unit
    ('time to failure', 'h')
    """
    folded = fold(re.sub("(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", text[:200]))
    folded = re.sub(r"(\w+)\(s\)", lambda m: m[1] + "s" if m[1] in UNITS else m[0], folded)  # Hour(s)
    remarks = _BRACKETS.findall(folded)
    words = re.findall(r"[^\W_]+", _BRACKETS.sub(" ", folded).replace("#", " number "))
    if len(words) > 1 and words[0] in ("is", "has"):
        del words[0]
    if len(words) > 1 and words[-1] in ("flag", "indicator"):
        del words[-1]
    scaled = (f"{remark} {word}" for remark in remarks for word in words)  # Hours (x1000)
    tails = (" ".join(words[start:]) for start in range(max(0, len(words) - 4), len(words)))
    unit = next(filter(None, map(known_unit, [*remarks, *scaled, *tails, *words])), None)
    return Header(text, " ".join(words), " ".join(remarks), unit)

"""This module knows time units, as headers and parameter files spell them."""

import re

from relcore.common.errors import InputError

_SPELLINGS = {
    "μs": "μs us usec microsecond microseconds",
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "h": "h hr hrs hour hours std stunden heures horas",
    "1000 h": "kh khr khrs kilohours",
    "days": "d day days tage jours días",
    "weeks": "wk wks week weeks",
    "months": "mo month months",
    "years": "y yr yrs year years",
    "cycles": "cyc cycle cycles zyklen ciclos",
    "1000 cycles": "kcyc kcycle kcycles kilocycle kilocycles",
    "1000000 cycles": "mcycles megacycle megacycles",
    "revolutions": "rev revs revolution revolutions",
    "km": "km kilometre kilometres kilometer kilometers",
    "miles": "mi mile miles",
    "1000 miles": "kmi kmiles kilomiles",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1, "days": 24, "weeks": 168, "months": 730.5, "years": 8766}
"""This serves only to see whether one column repeats another. No time is converted."""
_MULTIPLES = {"ten": "10", "hundred": "100", "thousand": "1000", "million": "1000000"}
_UNIT = re.compile(rf"(?:in )?(?:[x×] ?)?(?:(10+|{'|'.join(_MULTIPLES)})(?:s of |s | of | )?)?([^\W\d]+)\.?")


def known_unit(text: str | None) -> str | None:
    """Return the one spelling that we use for a unit, or None if `text` is not a unit that we know.

    >>> known_unit("Hrs."), known_unit("hundreds of hours"), known_unit("x1,000 h"), known_unit("shifts")
    ('h', '100 h', '1000 h', None)
    """
    found = _UNIT.fullmatch(" ".join((text or "").casefold().replace(",000", "000").split()))
    if not found or found[2] not in UNITS or found[0].endswith(tuple(f"{word}s" for word in _MULTIPLES)):
        return None
    return f"{_MULTIPLES.get(found[1], found[1] or '')} {UNITS[found[2]]}".strip()


def check_unit(record: object, time_unit: str) -> None:
    """Refuse a log whose header gives another unit than the study's. Nothing is ever converted.

    >>> from relcore.logs import LifeData
    >>> check_unit(LifeData(time=[5], failed=[True], unit="h"), "hours")
    """
    found = getattr(record, "unit", None)
    ours, theirs = known_unit(time_unit), known_unit(found)
    if ours and theirs and ours != theirs:
        raise InputError(
            f"the log gives its times in {found}, but time_unit is {time_unit}. Convert the log, "
            f"or set time_unit: {found} and give the study's times and rates in that unit"
        )
    if (title := getattr(record, "_no_clock", None)) and ours == "h":
        raise InputError(
            f"the log gives its times under {title}, but time_unit is {time_unit}. Set time_unit to the log's unit, "
            "or add (h) to that header"
        )

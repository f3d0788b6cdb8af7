"""Time units, as headers and parameter files spell them."""

from relcore._errors import InputError

_SPELLINGS = {
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "h": "h hr hrs hour hours std stunden heures horas",
    "kh": "kh khr khrs kilohours",
    "days": "d day days tage jours",
    "weeks": "wk wks week weeks",
    "months": "mo month months",
    "years": "y yr yrs year years",
    "cycles": "cyc cycle cycles",
    "kcycles": "kcycles kilocycles",
    "km": "km kilometre kilometres kilometer kilometers",
    "miles": "mi mile miles",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def known_unit(text: str | None) -> str | None:
    """The one spelling that we use for a unit, or None if `text` is not a unit that we know."""
    return UNITS.get((text or "").strip().casefold().rstrip("."))


def check_unit(record: object, time_unit: str) -> None:
    """Refuse a log whose header gives another unit than the study's. Nothing is ever converted.

    >>> from relcore.logs import LifeData
    >>> check_unit(LifeData(time=[5], failed=[True], unit="h"), "hours")
    """
    found = getattr(record, "unit", None)
    ours, theirs = known_unit(time_unit), known_unit(found)
    if ours and theirs and ours != theirs:
        raise InputError(
            f"the log's header gives its times in {found}, but time_unit is {time_unit}. Convert the log, "
            f"or set time_unit: {found} and give the study's times and rates in that unit"
        )

"""The key ``acceleration`` is a factor, or the conditions of use and test from which a law works it out."""

import inspect
import re
from collections.abc import Callable, Mapping
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field

from relcore.common import acceleration as laws
from relcore.common.errors import InputError
from relcore.common.words import listed, show
from relcore.parameters._values import Unclear, nearest, real, to_number


class Law(NamedTuple):
    factor: Callable[..., float]
    words: str
    """This tells a customer the conditions, with each key in braces."""

    def arguments(self, *, needed: bool = False) -> list[str]:
        found = inspect.signature(self.factor).parameters
        return [key for key, x in found.items() if x.default is x.empty or not needed]


LAWS = {
    "arrhenius": Law(
        laws.arrhenius,
        "Arrhenius: {test_celsius} °C against {use_celsius} °C in use, at {activation_energy} eV",
    ),
    "inverse power": Law(
        laws.inverse_power,
        "inverse power law: a stress of {test_stress} against {use_stress} in use, exponent {exponent}",
    ),
    "peck": Law(
        laws.peck,
        "Peck: {test_celsius} °C and {test_humidity}% humidity against {use_celsius} °C and {use_humidity}% "
        "in use, at {activation_energy} eV, exponent {exponent}",
    ),
    "coffin-manson": Law(
        laws.coffin_manson,
        "Coffin-Manson: swings of {test_swing} degrees against {use_swing} in use, exponent {exponent}",
    ),
}


def _letters(name: object) -> str:
    return re.sub("[^a-z]", "", str(name).lower())


def _model(given: Mapping[str, Any]) -> str:
    """Find the law that is named; or, if none is, the only one that takes just these keys."""
    named = given.get("model")
    for name, law in LAWS.items():
        fits = set(law.arguments(needed=True)) <= set(given) - {"model"} <= set(law.arguments())
        if fits if named is None else _letters(named) == _letters(name):
            return name
    if named is not None:
        hint = nearest(str(named), LAWS)
        raise InputError(f"model must be one of {', '.join(LAWS)}; got {named!r}.{hint}")
    forms = "; ".join(f"{name}, with {listed(law.arguments(needed=True))}" for name, law in LAWS.items())
    raise InputError(f"give a model and its conditions: {forms}")


def _conditions(given: Mapping[str, Any]) -> dict[str, Any]:
    name = _model(given)
    law, values = LAWS[name], {key: x for key, x in given.items() if key != "model" and x is not None}
    for key, value in values.items():
        if key not in law.arguments():
            raise InputError(f"{name} has no key {key!r}. It takes {listed(law.arguments())}")
        try:
            values[key] = float(to_number(value))
        except Unclear as error:
            raise InputError(f"{key}: {error}") from None
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{key} must be a number, with no unit; got {value!r}") from None
    if missing := [key for key in law.arguments(needed=True) if key not in values]:
        raise InputError(f"{name} also needs {listed(missing)}")
    law.factor(**values)
    return {"model": name, **values}


def _checked(value: Any) -> Any:
    try:
        return _conditions(value) if isinstance(value, Mapping) else value
    except InputError as error:
        raise InputError(f"acceleration: {error}") from None


CONDITIONS = {
    "use_celsius": "Temperature in use (°C)",
    "test_celsius": "Temperature on test (°C)",
    "activation_energy": "Activation energy (eV)",
    "use_stress": "Stress in use",
    "test_stress": "Stress on test",
    "use_humidity": "Humidity in use (%)",
    "test_humidity": "Humidity on test (%)",
    "use_swing": "Swing in use (degrees)",
    "test_swing": "Swing on test (degrees)",
    "use_frequency": "Frequency in use (optional)",
    "test_frequency": "Frequency on test (optional)",
}


def _forms(schema: dict[str, Any]) -> None:
    """Tell the app of each way to give the key."""
    schema["forms"] = [{"title": "By a factor", "type": "number"}]
    for name, law in LAWS.items():
        parts = {key: {"type": "number", "title": CONDITIONS.get(key)} for key in law.arguments()}
        schema["forms"].append(
            {"title": name.capitalize(), "properties": {"model": {"const": name}, **parts}}
        )


Acceleration = Annotated[
    Annotated[float, *real(ge=laws.LEAST, le=laws.MOST)] | dict[str, Any] | None,
    BeforeValidator(_checked),
    Field(
        description="How much faster units age on test than in use; empty for no faster. A factor, or the "
        "conditions of a model: arrhenius, inverse power, peck or coffin-manson",
        examples=[{"model": "arrhenius", "use_celsius": 55, "test_celsius": 125, "activation_energy": 0.7}],
        json_schema_extra=_forms,
    ),
]
"""A model declares ``acceleration: Acceleration = None``."""


def _that_count(acceleration: Mapping[str, Any], time_unit: str) -> dict[str, Any]:
    """Keep the conditions that count. Where time is counted in cycles, a cycle is a cycle however often it comes."""
    left_out = ("model", "use_frequency", "test_frequency") if "cyc" in time_unit.lower() else ("model",)
    return {key: value for key, value in acceleration.items() if key not in left_out}


def factor_of(acceleration: float | Mapping[str, Any] | None, time_unit: str = "hours") -> float:
    """Compute the time in use that one unit of time on test is worth."""
    if not isinstance(acceleration, Mapping):
        return acceleration or 1.0
    return LAWS[acceleration["model"]].factor(**_that_count(acceleration, time_unit))


def acceleration_sentence(acceleration: float | Mapping[str, Any] | None, time_unit: str = "hours") -> str:
    """Tell a customer the factor, if there is one, where it comes from, and that it is not measured."""
    if acceleration is None or acceleration == 1:
        return ""
    source = ""
    if isinstance(acceleration, Mapping):
        source = LAWS[acceleration["model"]].words.format_map({k: show(x) for k, x in acceleration.items()})
        if "use_frequency" in _that_count(acceleration, time_unit):
            pace = acceleration["test_frequency"] / acceleration["use_frequency"]
            source += f", cycling {show(pace, 3)} times as often"
        elif "use_swing" in acceleration:
            source += ", cycle for cycle"
            if "use_frequency" in acceleration:
                source += "; time is in cycles, so their frequency does not count"
        source = f" ({source})"
    return (
        f"Units age {show(factor_of(acceleration, time_unit), 3)} times as fast on test as in use{source}. "
        "The test does not measure this acceleration factor."
    )

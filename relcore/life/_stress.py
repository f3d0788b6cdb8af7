"""Under each stress law, the log of life falls by an *effect* for each unit that a *severity* rises.

| Law | Severity | Effect |
|---|---|---|
| arrhenius | −1 / (Boltzmann's constant × absolute temperature) | The activation energy, in eV |
| inverse power | The log of the stress | The exponent |
| exponential | The stress | The coefficient |
"""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from relcore.common.acceleration import BOLTZMANN, EFFECTS, FREEZING, MOST
from relcore.common.arguments import Flags, Floats, Ints, choice, number, numbers, refuse
from relcore.common.words import isolate, show
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.checks import Check, doubt
from relcore.life._answers import Estimate, estimate
from relcore.life._bounds import Model, NoFit
from relcore.life._sample import Sample

TITLES = {"arrhenius": "Activation energy (eV)", "inverse power": "Exponent", "exponential": "Coefficient"}
DEGREES = {"°C": (FREEZING, 1.0), "K": (0.0, 1.0), "°F": (459.67, 1.8)}
"""This says how far each scale's zero is above absolute zero, and its degrees to a kelvin."""
LIKE_KELVIN = 220
"""From this value up, a temperature in use is likelier to be in kelvin than in °C."""
NAME_THE_SCALE = "End the column's name with its scale: °C, °F or K."
FAR_SPANS, FAR_FACTOR = 3, 100
"""Use is far from a test if it is this many times its span of severity away, or if life there is this much longer."""


class StressLaw(NamedTuple):
    """The column `name` acts on life by the law `model`, and has the value `use` in service."""

    name: str
    model: str
    use: float
    scale: str = ""

    @property
    def unit(self) -> str:
        """A temperature is on the `scale` given, or that which its column names, or else in °C. Others have no unit."""
        return (self.scale or self._named or "°C") if self.model == "arrhenius" else ""

    @property
    def stated_unit(self) -> str:
        return "" if self.note else self.unit

    @property
    def _named(self) -> str:
        for scale, word in ("K", "kelvin"), ("°F", "fahrenheit"), ("°C", "celsius"):
            if re.search(rf"{word}|(^|[\W_]|deg){word[0]}\W*$", self.name, re.IGNORECASE):
                return scale
        return ""

    @property
    def note(self) -> str:
        """This says what is taken for granted of a temperature whose name gives no scale."""
        unnamed = self.model == "arrhenius" and not self._named
        return f"{isolate(self.name)} is taken to be in °C." if unnamed else ""

    @property
    def kelvin_check(self) -> Check | None:
        """A wrong scale spoils every figure, even if the verdict stands. So a use that looks like kelvin is doubted."""
        if not self.note or self.use < LIKE_KELVIN:
            return None
        text = f"Few products are used at {show(self.use)} °C. If it is in K, or in °F, every figure in use is wrong."
        return doubt("columns", f"{self.note} {text} {NAME_THE_SCALE}")

    def _severity(self, stress: Any) -> Floats:
        if self.model == "arrhenius":
            zero, size = DEGREES[self.unit]
            return -size / (BOLTZMANN * (numbers(self.name, stress, above=-zero) + zero))
        if self.model == "inverse power":
            return np.log(numbers(self.name, stress, above=0))
        return numbers(self.name, stress)

    def severity(self, stress: Any) -> Floats:
        """Return the severity above that in use."""
        return self._severity(stress) - self._severity(self.use)

    def stress(self, severity: Floats) -> Floats:
        """Give the inverse of `severity`."""
        severity = severity + self._severity(self.use)
        if self.model == "arrhenius":
            zero, size = DEGREES[self.unit]
            return -size / (BOLTZMANN * severity) - zero
        return np.exp(severity) if self.model == "inverse power" else severity


def laws_of(stress: Any, *, planned: bool = False) -> tuple[StressLaw, ...]:
    """Give the laws in a `stress` argument. That of a plan has the highest stress and the guessed effect too."""
    if stress is None:
        return ()
    if not isinstance(stress, Mapping) or not 1 <= len(stress) <= (1 if planned else 2):
        refuse("stress", stress, f"a mapping of {'one stress' if planned else 'one or two columns'} to a law")
    laws = []
    for name, law in stress.items():
        if not isinstance(law, Mapping):
            refuse(f"the stress {name!r}", law, "a mapping with the keys model and use")
        choice(f"the model of {name!r}", law.get("model"), EFFECTS)
        keys = ["model", "use", "highest", EFFECTS[law["model"]]] if planned else ["model", "use"]
        if set(law) != set(keys):
            refuse(f"the keys of {name!r}", list(law), ", ".join(keys))
        laws.append(StressLaw(str(name), law["model"], number(f"the use of {name!r}", law["use"])))
    return tuple(laws)


class Conditions:
    """These are the stresses of each unit, and their covariates: 0 in use, and spanning 1 in the test."""

    def __init__(self, sample: Sample, laws: tuple[StressLaw, ...]) -> None:
        self.laws, size = laws, sample.lives.time.size
        severities = (
            np.array([law.severity(sample.columns[law.name]) for law in laws]).reshape(len(laws), size).T
        )
        self.stresses = np.array([sample.columns[law.name] for law in laws], float).reshape(len(laws), size).T
        self.spans = np.ptp(severities, axis=0) if size else np.ones(len(laws))
        failed = severities[sample.lives.failed]
        for law, span, seen in zip(laws, self.spans, failed.T, strict=True):
            if not span:
                raise NoFit(
                    f"every unit ran at one level of {law.name!r}, so the log cannot show its effect on life"
                )
            if seen.size and not np.ptp(seen):
                raise NoFit(
                    f"units failed at only one level of {law.name!r}, so the log cannot show its effect on life"
                )
        if (
            len(laws) == 2
            and len(failed)
            and np.linalg.matrix_rank((failed - failed[0]) / self.spans, 1e-6) < 2
        ):
            raise NoFit(
                "the two stresses rose together where units failed, so their effects cannot be told apart"
            )
        self.covariates, self.use = severities / self.spans, np.zeros(len(laws))

    @cached_property
    def level(self) -> Ints:
        """This gives, for each unit, the place of its stresses among those tested."""
        level = np.zeros(len(self.stresses), int)
        for column in self.stresses.T:
            level = level * column.size + np.unique(column, return_inverse=True)[1]
        return np.unique(level, return_inverse=True)[1]

    def weakened(self, failed: Flags, extrapolation: float) -> tuple[StressLaw, ...]:
        """Return the laws with half the effect below the levels with a failure, for each stress whose use is far.

        They fit the log exactly as well. Halving the effect is the same as moving the use halfway to the test.
        """
        laws = []
        for law, levels in zip(self.laws, self.stresses[failed].T, strict=True):
            severity = law.severity(levels)
            gap = severity.min()
            far = gap > FAR_SPANS * np.ptp(severity) or (gap > 0 and extrapolation > FAR_FACTOR)
            laws.append(law._replace(use=float(law.stress(gap / 2))) if far else law)
        return tuple(laws)


def extrapolation_check(extrapolation: float) -> Check | None:
    """No verdict turns on a life so far from the test, so it is doubted for its size alone."""
    if extrapolation <= MOST:
        return None
    return doubt(
        "columns",
        "The stress law makes life in use over a billion times that at the mildest stress with a failure. Check that "
        "the stress in use is given in the unit of the log's column.",
        keys=["stress"],
    )


def of_stresses(
    conditions: Conditions,
    failed: Flags,
    extrapolation: float,
    verdict: str,
    under: Callable[[tuple[StressLaw, ...]], str],
    wording: str,
) -> Iterator[Assumption]:
    """Yield what a fit assumes of its stresses. `under` gives the verdict under other laws."""
    laws = conditions.laws
    for i, law in enumerate(laws):
        if law.note:
            opposites = []
            # In °F, this would be a use from 10 °C, and a test from 60 °C.
            if 50 <= law.use < LIKE_KELVIN and conditions.stresses[:, i].max() >= 140:
                in_fahrenheit = (*laws[:i], law._replace(scale="°F"), *laws[i + 1 :])
                opposites = [Opposite("If it is in °F", under(in_fahrenheit))]
            yield assumed("columns", law.note, verdict, opposites, remedy=NAME_THE_SCALE, wording=wording)
    if verdict != "continue" and (weaker := conditions.weakened(failed, extrapolation)) != laws:
        yield assumed(
            "model",
            "The stress law is taken to hold far below the levels at which units failed.",
            verdict,
            [Opposite("If stress has half the effect there, which fits the log as well", under(weaker))],
            remedy="Test at a stress nearer to that in use.",
            wording=wording,
        )


def effects_of(conditions: Conditions, model: Model) -> Iterator[tuple[str, Estimate]]:
    for i, law in enumerate(conditions.laws):
        row = -np.eye(model.best.theta.size)[2 + i] / conditions.spans[i]
        effect = estimate(f"{TITLES[law.model]} of {isolate(law.name)}", model.shift(row))
        if effect.value <= 0:
            raise NoFit(
                f"in this log life does not fall as {law.name!r} rises, which is the wrong sign for the {law.model} "
                "law. Check that column; if it is right, this stress did not speed up the failures"
            )
        yield law.name, effect

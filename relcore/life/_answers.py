"""A figure with its bounds, and a requirement judged by them."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from relcore.common.arguments import number
from relcore.common.words import Summary, percent, plural, show, significant, timed
from relcore.evidence import Check
from relcore.evidence.assumptions import DECISION, Assumption, Opposite, assumed, check_of, of_any_log
from relcore.evidence.checks import gathered, with_doubts
from relcore.life._ages import as_readouts
from relcore.life._bounds import Bound, NoFit
from relcore.life._sample import Sample

CLOSE = 0.75
"""With no requirement, the bound on a life stands if an opposite leaves this share of it."""
Verdict = Callable[["Judge | None"], str]
"""This gives the verdict of another analysis of the log. It is given None if that analysis has no fit."""


def verdict_of(verdict: Verdict, analyse: Callable[[], "Judge"]) -> str:
    """Make another analysis, which may find no fit, and give its verdict."""
    try:
        return verdict(analyse())
    except NoFit:
        return verdict(None)


def share(name: str, value: float) -> float:
    return number(name, value, above=0, below=1)


def quantile(confidence: float) -> float:
    return float(special.ndtri(number("confidence", confidence, above=0.5, at_most=0.999999)))


def life_name(reliability: float) -> str:
    return f"B{100 * (1 - reliability):.6g} life"


@dataclass(frozen=True)
class Estimate(Summary):
    """This is a figure, and its one-sided bounds. A bound that the log cannot set is the end of the figure's range.

    Attributes
    ----------
    name : str
    value : float
        NaN if the log gives only bounds.
    """

    name: str
    value: float
    _bound: Bound = field(repr=False, compare=False)

    def lower(self, confidence: float = 0.9) -> float:
        return self._bound(-quantile(confidence))

    def upper(self, confidence: float = 0.9) -> float:
        return self._bound(quantile(confidence))

    def _line(self) -> str:
        bounds = f"{show(self.lower())} to {show(self.upper())}"
        return bounds if math.isnan(self.value) else f"{show(self.value)} ({bounds})"

    def _summary(self) -> tuple[str, dict[str, object]]:
        return self.name, {
            "Estimate": self.value,
            "At least, with 90% confidence": self.lower(),
            "At most, with 90% confidence": self.upper(),
        }


def estimate(name: str, bound: Bound) -> Estimate:
    return Estimate(name, bound(0), bound)


@dataclass(frozen=True, kw_only=True)
class LifeDecision(Summary):
    """This says whether a log shows the `reliability` at the `mission_time`, with that one-sided `confidence`.

    Attributes
    ----------
    action : "accept", "reject" or "continue"
        "accept" if `lower` meets the requirement, "reject" if even `upper` falls short, and else "continue".
    estimate, lower, upper : float
        Of the reliability at the mission time.
    assumptions : tuple of evidence.Assumption
    checks : tuple of evidence.Check
        Those of the fit, and those of the assumptions.
    """

    action: str
    reliability: float
    mission_time: float
    confidence: float
    estimate: float
    lower: float
    upper: float
    assumptions: tuple[Assumption, ...]
    checks: tuple[Check, ...]

    def _summary(self) -> tuple[str, dict[str, object]]:
        verdict = {"accept": "shown", "reject": "shown not to be met", "continue": "not shown either way"}
        level, wanted = (
            percent(self.confidence),
            f"{percent(self.reliability, 4)} at {show(self.mission_time)}",
        )
        figures = {
            "Estimate": self.estimate,
            f"At least, with {level} confidence": self.lower,
            f"At most, with {level} confidence": self.upper,
        }
        rows: dict[str, object] = {name: _percent(x) for name, x in figures.items() if not math.isnan(x)}
        return with_doubts(f"A reliability of {wanted} is {verdict[self.action]}", rows, self.checks)


def _percent(reliability: float) -> str:
    return "over 99.9999%" if reliability > 0.999999 else percent(reliability, 2)


class Judge(Summary):
    """A fit and the limits of a log each bound a reliability, and so can judge a requirement."""

    _sample: Sample

    @property
    def checks(self) -> tuple[Check, ...]:
        raise NotImplementedError

    @property
    def notes(self) -> tuple[str, ...]:
        """This says what the figures take for granted of this log, such as that its failure modes are pooled."""
        return self._sample.notes

    def reliability(self, age: float) -> Estimate:
        raise NotImplementedError

    def life(self, reliability: float = 0.9) -> Estimate:
        raise NotImplementedError

    def _again(self, sample: Sample) -> "Judge":
        """Give the same analysis of another sample."""
        raise NotImplementedError

    def _of_model(self, verdict: Verdict, wording: str, age: float) -> Iterable[Assumption]:
        """Yield what the model assumes, where a claim is made of units of that `age`."""
        return ()

    def _of_pass(self, reliability: float, mission_time: float, confidence: float) -> Iterable[Assumption]:
        """Yield what a pass assumes of the way in which the test was run."""
        return ()

    def _unless_extended(
        self, failures: int, reliability: float, mission_time: float, confidence: float
    ) -> Iterator[Assumption]:
        """Apply the standard tests' rule to a pass with `failures` that were not agreed. See docs/requirement.md."""
        strict = float(special.ndtri((1 - confidence) / (10 * failures * (failures + 1))))
        if self.reliability(mission_time)._bound(strict) < reliability:
            yield assumed(
                "design",
                f"The test is taken to have allowed {plural(failures, 'failure')}, which nobody has stated.",
                "accept",
                [Opposite("If it went on after a failure until it passed", "this margin is too thin")],
                remedy="Show what was agreed before the test, or test further.",
                advice="If failures were allowed, use `notebook: requirement` and set failures.",
                wording="{} to keep its confidence",
            )

    def _weigh(self, verdict: Verdict, wording: str, age: float) -> Iterator[Assumption]:
        def again(sample: Sample) -> str:
            return verdict_of(verdict, lambda: self._again(sample))

        sample = self._sample
        yield from self._of_model(verdict, wording, age)
        yield from (assumed("design", note, "", []) for note in sample.notes)
        if hasattr(sample.record, "station"):
            yield from of_any_log(sample.record, verdict(self), lambda x: again(sample.again(x)), wording)
        elif getattr(sample.record, "latest", None) is None and (found := as_readouts(sample.lives)):
            condition = "If they were only found then, and each came since the previous such age"
            yield assumed(
                "design",
                "The failures are taken to be timed exactly, although many share an age.",
                verdict(self),
                [Opposite(condition, again(sample._replace(record=found, lives=found)))],
                remedy="Log the age at which each failed unit was last seen working.",
                advice="Give it in a column `Last inspection`.",
                wording=wording,
            )

    def assumptions(
        self, *, reliability: float = 0.9, confidence: float = 0.9, mission_time: float | None = None
    ) -> tuple[Assumption, ...]:
        """Give what the lower bound on a life rests on, where there is no requirement to `decide`.

        An assumption holds unless its opposite takes over a quarter off that bound. Give a `mission_time` if the
        reliability at that age is to be stated too.
        """
        name, lower = life_name(reliability), self.life(reliability).lower(confidence)

        def verdict(other: Judge | None) -> str:
            bound = other.life(reliability).lower(confidence) if other else 0
            if bound >= CLOSE * lower:
                return ""
            return f"a {name} of only {timed(significant(bound, 3))}" if bound else f"no {name}"

        # A bound that is low for want of young units makes no bold claim of them, so the estimate's age is weighed.
        typical = min(float(np.median(self._sample.lives.time)), self.life(reliability).value) if lower else 0
        return tuple(self._weigh(verdict, "the log shows {}", max(lower, mission_time or typical)))

    def decide(self, *, reliability: float, mission_time: float, confidence: float = 0.9) -> LifeDecision:
        """Judge the requirement that a share `reliability` of units lasts for `mission_time`."""
        reliability = share("reliability", reliability)
        mission_time = number("mission_time", mission_time, above=0)

        def verdict(other: Judge | None) -> str:
            if other is None:
                return "continue"
            found = other.reliability(mission_time)
            if found.lower(confidence) >= reliability:
                return "accept"
            return "reject" if found.upper(confidence) < reliability else "continue"

        action, found = verdict(self), self.reliability(mission_time)
        assumptions = tuple(self._weigh(verdict, DECISION, mission_time if action == "accept" else 0))
        if action == "accept":
            assumptions += tuple(self._of_pass(reliability, mission_time, confidence))
        return LifeDecision(
            action=action,
            reliability=reliability,
            mission_time=mission_time,
            confidence=confidence,
            estimate=found.value,
            lower=found.lower(confidence),
            upper=found.upper(confidence),
            assumptions=assumptions,
            checks=gathered([*self.checks, *map(check_of, assumptions)]),
        )


def noted(heading: str, rows: dict[str, object], result: Any) -> tuple[str, dict[str, object]]:
    """Give a summary, with the result's `notes` and doubts."""
    return with_doubts(
        heading, rows | ({"Note": " ".join(result.notes)} if result.notes else {}), result.checks
    )

"""An analysis gives each figure with its bounds, and judges a requirement by them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from scipy import special

from relcore.common.arguments import number
from relcore.common.words import Summary, percent, plural, show
from relcore.evidence import Check
from relcore.evidence.assumptions import DECISION, Assumption, Opposite, assumed, check_of, of_any_log
from relcore.evidence.checks import gathered, with_doubts
from relcore.life._ages import as_readouts
from relcore.life._bounds import Bound, NoFit
from relcore.life._sample import Sample

Verdict = Callable[["Analysis | None"], str]
"""This gives the verdict of another analysis of the log. It is given None if that analysis has no fit."""


def verdict_of(verdict: Verdict, analyse: Callable[[], "Analysis"]) -> str:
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

    The `value` is NaN if the log gives only bounds.
    """

    _name: str
    value: float
    _bound: Bound = field(repr=False, compare=False)

    def lower(self, confidence: float = 0.9) -> float:
        return self._bound(-quantile(confidence))

    def upper(self, confidence: float = 0.9) -> float:
        return self._bound(quantile(confidence))

    def _line(self) -> str:
        """Write the value and its 90% bounds, for a summary."""
        bounds = f"{show(self.lower())} to {show(self.upper())}"
        return bounds if math.isnan(self.value) else f"{show(self.value)} ({bounds})"

    def _summary(self) -> tuple[str, dict[str, object]]:
        return self._name, {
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
        "accept" if the lower bound meets the requirement, "reject" if even the upper falls short, else "continue".
    estimate : Estimate
        Of the reliability at the mission time.
    assumptions : tuple of evidence.Assumption
    checks : tuple of evidence.Check
        Those of the fit, and those of the assumptions.
    """

    action: str
    reliability: float
    mission_time: float
    confidence: float
    estimate: Estimate
    assumptions: tuple[Assumption, ...]
    checks: tuple[Check, ...]

    def _summary(self) -> tuple[str, dict[str, object]]:
        verdict = {"accept": "shown", "reject": "shown not to be met", "continue": "not shown either way"}
        level = percent(self.confidence)
        wanted = f"{percent(self.reliability, 4)} at {show(self.mission_time)}"
        figures = {
            "Estimate": self.estimate.value,
            f"At least, with {level} confidence": self.estimate.lower(self.confidence),
            f"At most, with {level} confidence": self.estimate.upper(self.confidence),
        }
        rows: dict[str, object] = {name: _percent(x) for name, x in figures.items() if not math.isnan(x)}
        return with_doubts(f"A reliability of {wanted} is {verdict[self.action]}", rows, self.checks)


def _percent(reliability: float) -> str:
    return "over 99.9999%" if reliability > 0.999999 else percent(reliability, 2)


class Analysis(Summary):
    """A fit and the limits of a log each bound a reliability, and so can judge a requirement."""

    _sample: Sample

    @property
    def checks(self) -> tuple[Check, ...]:
        raise NotImplementedError

    def reliability(self, age: float) -> Estimate:
        raise NotImplementedError

    def life(self, reliability: float = 0.9) -> Estimate:
        raise NotImplementedError

    def _again(self, sample: Sample) -> "Analysis":
        """Give the same analysis of another sample."""
        raise NotImplementedError

    def _of_model(self, verdict: Verdict, wording: str, age: float) -> Iterable[Assumption]:
        """Yield what the model assumes, where a claim is made of units of that `age`."""
        return ()

    def _of_pass(self, reliability: float, mission_time: float, confidence: float) -> Iterable[Assumption]:
        """Yield what a pass assumes of the way in which the test was run."""
        return ()

    def _of_rejection(self, reliability: float, mission_time: float) -> Iterable[Assumption]:
        """Yield what a rejection assumes, beyond the model."""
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

    def decide(self, *, reliability: float, mission_time: float, confidence: float = 0.9) -> LifeDecision:
        """Judge the requirement that a share `reliability` of units lasts for `mission_time`."""
        reliability = share("reliability", reliability)
        mission_time = number("mission_time", mission_time, above=0)

        def verdict(other: Analysis | None) -> str:
            if other is None:
                return "continue"
            found = other.reliability(mission_time)
            if found.lower(confidence) >= reliability:
                return "accept"
            return "reject" if found.upper(confidence) < reliability else "continue"

        action = verdict(self)
        assumptions = tuple(self._weigh(verdict, DECISION, mission_time if action == "accept" else 0))
        if action == "accept":
            assumptions += tuple(self._of_pass(reliability, mission_time, confidence))
        elif action == "reject":
            assumptions += tuple(self._of_rejection(reliability, mission_time))
        return LifeDecision(
            action=action,
            reliability=reliability,
            mission_time=mission_time,
            confidence=confidence,
            estimate=self.reliability(mission_time),
            assumptions=assumptions,
            checks=gathered([*self.checks, *map(check_of, assumptions)]),
        )


def noted(
    heading: str, rows: dict[str, object], notes: Sequence[str], checks: Iterable[Check]
) -> tuple[str, dict[str, object]]:
    """Give a summary, with its doubts and with the `notes` on what it takes for granted."""
    return with_doubts(heading, rows | ({"Note": " ".join(notes)} if notes else {}), checks)

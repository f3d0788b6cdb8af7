"""A plan has a reliability target, and judges whether the stages so far have shown it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relcore.common.arguments import number, settle
from relcore.common.errors import InputError
from relcore.common.words import Summary, chance_text, isolate, percent, plural
from relcore.evidence.assumptions import Assumption, qualify
from relcore.evidence.checks import Check, with_doubts
from relcore.evidence.records import StageData
from relcore.growth._doubts import Review
from relcore.growth._posterior import Posterior, assemble
from relcore.growth._prior import PriorLike, as_prior
from relcore.growth._reliability import TIE
from relcore.growth._stages import entries, outcomes, same_length

SETBACK = 0.01
"""A stage is named if so many failures had at most this chance."""


@dataclass(frozen=True, kw_only=True)
class Decision(Summary):
    """A decision says what the stages so far show.

    Attributes
    ----------
    action : "target met" or "continue"
        Judged on the latest stage that has trials. An untested modification earns nothing.
    stage : int
        That stage's number; 0 before any trial.
    labels : tuple of str
        The name of every stage of the plan: the log's, or its number if the log has not reached it.
    lower_bounds : tuple of float
        The bound of each stage up to `stage`, as it stood at that stage's end.
    probability : float
        That the target is met at `stage`; before any trial, at stage 1.
    setbacks : dict
        By stage number, the chance of at least as many failures as it had, given the prior and the
        earlier stages, where that is at most 1%. The model cannot follow a product that got worse.
    posterior : Posterior
        Over all stages of the plan, the untested ones too.
    checks : tuple of evidence.Check
        ``growth`` and ``prior``, which include the setbacks, and any that the log brings.
    assumptions : tuple of evidence.Assumption
        After the first stage, that the fixes worked. A met target is judged again as if they may have done nothing.
    """

    action: str
    stage: int
    labels: tuple[str, ...]
    lower_bounds: tuple[float, ...]
    probability: float
    setbacks: dict[int, float]
    posterior: Posterior
    checks: tuple[Check, ...] = field(default=(), repr=False, compare=False)
    assumptions: tuple[Assumption, ...] = field(default=(), repr=False, compare=False)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            f"Lower bound after stage {isolate(label)}": chance_text(bound)
            for label, bound in zip(self.labels, self.lower_bounds, strict=False)
        }
        rows["Chance that the target is met"] = percent(self.probability)
        if self.setbacks:
            rows["Far worse than predicted"] = ", ".join(
                f"stage {isolate(self.labels[k - 1])}" for k in self.setbacks
            )
        heading = "The target is met" if self.action == "target met" else "Continue testing"
        return with_doubts(heading, rows, self.checks)


@dataclass(frozen=True, kw_only=True)
class GrowthPlan(Summary):
    """Test and modify until the lower bound at `confidence` reaches `target`.

    Parameters
    ----------
    prior : Prior, or a list of (a, b)
        For the stages so far, and any still to come.
    target, confidence : float
    until_failure : bool
        Each stage ends at its first failure.

    Examples
    --------
    >>> from types import SimpleNamespace
    >>> plan = GrowthPlan(prior=[(1, 1), (4, 2), (1, 2)], target=0.92, confidence=0.9)
    >>> print(plan.decide(SimpleNamespace(stage=["A", "B"], trials=[9, 10], successes=[6, 9])))
    Continue testing
      Lower bound after stage A      0.4483
      Lower bound after stage B      0.8033
      Chance that the target is met  35.5%
    """

    prior: PriorLike
    target: float
    confidence: float
    until_failure: bool = False

    def __post_init__(self) -> None:
        settle(
            self,
            prior=as_prior(self.prior),
            target=number("target", self.target, above=0, below=1),
            confidence=number("confidence", self.confidence, above=0, below=1),
        )

    def decide(self, data: StageData) -> Decision:
        """Judge a log of stages, such as ``logs.read_stage_data`` returns. Its rows take the priors in order."""
        prior = as_prior(self.prior)
        stages, trials, successes = (
            entries(key, getattr(data, key)) for key in ("stage", "trials", "successes")
        )
        same_length(stage=stages, trials=trials, successes=successes)
        labels = _labels(stages, len(prior.stages))
        untested = [0] * (len(labels) - len(stages))
        counts = outcomes(prior.stages, trials + untested, successes + untested, self.until_failure, labels)
        post = assemble(prior, *counts)
        return self._judge(data, post, labels, _setbacks(post))

    def _judge(
        self, data: StageData, post: Posterior, labels: tuple[str, ...], setbacks: dict[int, float]
    ) -> Decision:
        """Do all that depends on the target and the confidence."""
        latest = int(np.flatnonzero([1, *post.trials])[-1])
        now = post.after(max(latest, 1))
        probability = now.confidence(self.target)
        action = "target met" if latest and probability >= self.confidence - TIE else "continue"
        review = Review(
            post=now,
            labels=labels,
            setbacks=setbacks,
            target=self.target,
            confidence=self.confidence,
            until_failure=self.until_failure,
            action=action,
        )
        return Decision(
            action=action,
            stage=latest,
            labels=labels,
            lower_bounds=tuple(post.after(k).lower_bound(self.confidence) for k in range(1, latest + 1)),
            probability=probability,
            setbacks=setbacks,
            posterior=post,
            **qualify(data, action, lambda other: self.decide(other).action, *review.checks()),
        )

    def _summary(self) -> tuple[str, dict[str, object]]:
        return f"Reliability growth test of {plural(len(as_prior(self.prior).stages), 'stage')}", {
            "Target": f"{self.target:.12g}",
            "Confidence": percent(self.confidence, 4),
            "A stage ends": "at its first failure" if self.until_failure else "after a set number of trials",
        }


def _setbacks(post: Posterior) -> dict[int, float]:
    chances = {
        k: max(1 - post.before(k).pass_probability(n, n - s - 1), 0)
        for k, (n, s) in enumerate(zip(post.trials, post.successes, strict=True), 1)
        if s < n
    }
    return {k: chance for k, chance in chances.items() if chance <= SETBACK}


def _labels(stages: list[Any], planned: int) -> tuple[str, ...]:
    if len(stages) > planned:
        raise InputError(
            f"stage {stages[planned]} has no prior: the log has {plural(len(stages), 'stage')} "
            f"and the prior covers {planned}"
        )
    labels, numerals = list(map(str, stages)), [str(k) for k in range(1, planned + 1)]
    if set(labels) <= set(numerals) and (skipped := [k for k in numerals[: len(labels)] if k not in labels]):
        raise InputError(
            f"the log has no stage {skipped[0]}, so later stages would get the wrong prior: "
            "give it a row with 0 trials"
        )
    return *labels, *numerals[len(labels) :]

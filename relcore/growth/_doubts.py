"""The checks of a growth decision ask whether the fixes worked, and whether the prior decides."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.common.words import isolate, listed, percent, plural
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.checks import Check, chance, doubt, ok, unchecked
from relcore.growth._no_growth import matching_chance
from relcore.growth._posterior import Posterior
from relcore.growth._reliability import TIE
from relcore.growth._support import Support, support

WORSE_LEVEL = 0.05
"""This share of last stages is doubted for their own failures, if their reliability is the estimate."""
NO_GROWTH_RISK = 1.3
"""A product with no growth, just below the target, may pass undoubted this many times as often as 1 - confidence.

The limit is 15% at 90% confidence. This leaves over three standard errors of the simulation.
"""
WEAK_PRIOR_RISK = 2.0
"""If growth is not in doubt, a weak prior may leave this many times the risk allowed.

At 1, it doubts a true prior too often.
"""
MOST_NAMED = 3


def stage_name(labels: tuple[str, ...], stage: int) -> str:
    label = labels[stage - 1]
    return f"stage {stage}" if label == str(stage) else f"stage {stage} ({isolate(label)})"


@dataclass(frozen=True, kw_only=True)
class Review:
    """A review checks one decision. `post` ends with the latest tested stage."""

    post: Posterior
    labels: tuple[str, ...]
    setbacks: dict[int, float]
    target: float
    confidence: float
    until_failure: bool
    action: str

    @property
    def met(self) -> bool:
        return self.action == "target met"

    def checks(self) -> Iterator[Check | Assumption]:
        tested = (np.flatnonzero(self.post.trials) + 1).tolist()
        if not tested:
            yield unchecked("prior", "There is no trial yet to hold against the prior.")
            return
        found = support(self.post, self.target, self.confidence)
        # Only a pass can owe anything to the fixes, and only two tested stages can show whether they worked.
        opposites = [self._no_growth(found)] if self.met and len(tested) > 1 else []
        borne_out = bool(opposites) and opposites[0].verdict == self.action
        yield self._weak_prior(found, borne_out)
        if tested[0] in self.setbacks:
            yield doubt(
                "prior",
                f"The prior expected far fewer failures than came in {self._setback(tested[0])}. It does not "
                "describe this product: judge it under a weak prior instead.",
            )
        if len(tested) == 1:
            worse = unchecked(
                "growth", "With one stage tested, the trials cannot show whether the fixes work."
            )
        else:
            worse = self._worse([stage for stage in self.setbacks if stage > tested[0]])
        yield worse
        text = "The fixes are taken to have worked."
        if self.met and found.last_bound < self.target - TIE:
            if worse.status == "doubt":
                opposites.append(Opposite("If the last one did not, only its own trials count", "continue"))
            elif borne_out:
                # Nearly every pass borrows from earlier stages, so that is said and not doubted.
                opposites = []
                text += (
                    " The pass allows that they may have done nothing, but not that the last did harm: the last "
                    "stage's own trials do not show the target."
                )
        if tested[-1] > 1:
            yield assumed(
                "growth",
                text,
                self.action,
                opposites,
                remedy="" if worse.status == "doubt" else "Run more trials on the product as it is.",
                wording="so the decision would be “{}”",
            )

    def _setback(self, stage: int) -> str:
        trials, successes = self.post.trials[stage - 1], self.post.successes[stage - 1]
        name, odds = stage_name(self.labels, stage), chance(self.setbacks[stage])
        return f"{name}, {trials - successes:,} in {plural(trials, 'trial')} (a chance of {odds})"

    def _shown_without_prior(self, found: Support) -> bool:
        return max(found.last_bound, found.pooled_bound) >= self.target - TIE

    def _weak_prior(self, found: Support, borne_out: bool) -> Check:
        figure = f"Under a weak prior the chance that the target is met is {percent(found.weak_chance)}"
        agrees = found.weak_chance >= self.confidence - TIE
        if agrees == self.met:
            return ok("prior", f"{figure}: the same decision.")
        if not self.met and not self._shown_without_prior(found):
            return ok("prior", f"{figure}, but the trials alone do not show it either.")
        if self.met and borne_out and 1 - found.weak_chance <= WEAK_PRIOR_RISK * (1 - self.confidence):
            return ok(
                "prior",
                f"{figure}: a little short, but a product with no growth would seldom do so well.",
            )
        return doubt(
            "prior",
            f"The prior decides this, not the trials. {figure}, against the {percent(self.confidence, 4)} required. "
            "Show where the prior comes from, or test further.",
        )

    def _worse(self, setbacks: list[int]) -> Check:
        remedy = "A fix may have made the product worse, and the bound is then too high: find the cause, and retest."
        if setbacks:
            named = listed(map(self._setback, setbacks[-MOST_NAMED:]))
            return doubt("growth", f"There were far more failures than predicted in {named}. {remedy}")
        trials, successes = self.post.trials[-1], self.post.successes[-1]
        failures = trials - successes
        estimate = max(self.post.mean(), self.target)
        tail = float(special.betaincc(successes + 1, failures, estimate)) if failures else 1.0
        if self.met and tail < WORSE_LEVEL:
            return doubt(
                "growth",
                f"The last stage had {plural(failures, 'failure')} in {plural(trials, 'trial')}, which at the "
                f"estimated reliability has a chance of {chance(tail)}. {remedy}",
            )
        return ok("growth", "No stage did far worse than the earlier ones predicted.")

    def _no_growth(self, found: Support) -> Opposite:
        """Judge a met target again, allowing that the fixes may have done nothing."""
        if found.mixed_chance < self.confidence - TIE:
            return Opposite(
                "Allowing that they may have done nothing, the chance that the target is met is "
                f"{percent(found.mixed_chance)}",
                "continue",
            )
        if self._shown_without_prior(found):
            return Opposite("With no prior and no growth", self.action)
        matched = matching_chance(self.post, self.target, self.confidence, self.until_failure)
        return Opposite(
            f"A product with no growth, just below the target, would do as well in {percent(matched, 0)} of such tests",
            self.action if matched <= NO_GROWTH_RISK * (1 - self.confidence) else "continue",
        )

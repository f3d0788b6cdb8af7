"""The checks of a growth decision: did the fixes work, and does the prior decide?"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.common.words import isolate, listed, percent, plural
from relcore.evidence.checks import Check, chance, doubt, ok, unchecked
from relcore.growth._posterior import Posterior
from relcore.growth._reliability import TIE, bound_text
from relcore.growth._stuck import stuck_chance
from relcore.growth._support import Support, support

WORSE_LEVEL = 0.05
"""The share of last stages that are doubted for their own failures, if their reliability is just the target."""
STUCK_RISK = 1.3
"""A product that never improves, just below the target, may pass undoubted this many times as often as 1 - confidence.

The limit is 15% at 90% confidence. This leaves over three standard errors of the simulation.
"""
SLACK = 2.0
"""If growth is not in doubt, a weak prior may leave this many times the risk allowed.

At 1, it doubts a true prior too often.
"""
MOST_NAMED = 3


def stage_name(labels: tuple[str, ...], stage: int) -> str:
    label = labels[stage - 1]
    return f"stage {stage}" if label == str(stage) else f"stage {stage} ({isolate(label)})"


@dataclass(frozen=True, kw_only=True)
class Review:
    """A decision to be checked. `post` ends with the latest tested stage."""

    post: Posterior
    labels: tuple[str, ...]
    setbacks: dict[int, float]
    target: float
    confidence: float
    until_failure: bool
    met: bool

    def checks(self) -> Iterator[Check]:
        tested = (np.flatnonzero(self.post.trials) + 1).tolist()
        if not tested:
            yield unchecked("prior", "There is no trial yet to hold against the prior.")
            return
        found = support(self.post, self.target, self.confidence)
        grown = self._no_growth(found) if len(tested) > 1 else None
        yield self._weak_prior(found, borne_out=grown is not None and grown.status == "ok")
        if tested[0] in self.setbacks:
            yield doubt(
                "prior",
                f"The prior expected far fewer failures than came in {self._setback(tested[0])}. It does not "
                "describe this product: judge it under a weak prior instead.",
            )
        if grown is None:
            yield unchecked("growth", "With one stage tested, the trials cannot show whether the fixes work.")
            return
        yield self._worse([k for k in self.setbacks if k > tested[0]]) or grown

    def _setback(self, stage: int) -> str:
        n, s = self.post.trials[stage - 1], self.post.successes[stage - 1]
        odds = chance(self.setbacks[stage])
        return f"{stage_name(self.labels, stage)}, {n - s:,} in {plural(n, 'trial')} (a chance of {odds})"

    def _shown_without_prior(self, found: Support) -> bool:
        return max(found.last_bound, found.pooled_bound) >= self.target - TIE

    def _weak_prior(self, found: Support, borne_out: bool) -> Check:
        figure = f"Under a weak prior the chance that the target is met is {percent(found.weak_chance)}"
        agrees = found.weak_chance >= self.confidence - TIE
        if agrees == self.met:
            return ok("prior", f"{figure}: the same decision.")
        if not self.met and not self._shown_without_prior(found):
            return ok("prior", f"{figure}, but the trials alone do not show it either.")
        if self.met and borne_out and 1 - found.weak_chance <= SLACK * (1 - self.confidence):
            return ok(
                "prior",
                f"{figure}: a little short, but a product that never improved would seldom do so well.",
            )
        return doubt(
            "prior",
            f"The prior decides this, not the trials. {figure}, against the {percent(self.confidence, 4)} required. "
            "Show where the prior comes from, or test further.",
        )

    def _worse(self, setbacks: list[int]) -> Check | None:
        remedy = "A fix may have made the product worse, and the bound is then too high: find the cause, and retest."
        if setbacks:
            named = listed(map(self._setback, setbacks[-MOST_NAMED:]))
            return doubt("growth", f"There were far more failures than predicted in {named}. {remedy}")
        n, s = self.post.trials[-1], self.post.successes[-1]
        if self.met and s < n and (p := float(special.betaincc(s + 1, n - s, self.target))) < WORSE_LEVEL:
            return doubt(
                "growth",
                f"The last stage had {plural(n - s, 'failure')} in {plural(n, 'trial')}, which at the target "
                f"reliability has a chance of {chance(p)}. {remedy}",
            )
        return None

    def _no_growth(self, found: Support) -> Check:
        if not self.met:
            return ok("growth", "No stage did far worse than the earlier ones predicted.")
        mixed = f"Allowing that they may have done nothing, the chance that it is met is {percent(found.mixed_chance)}"
        pooled = f"all trials together show only {bound_text(found.pooled_bound, self.target)}"
        if found.mixed_chance < self.confidence - TIE:
            reason = f"{mixed}, and {pooled}" if found.pooled_bound < self.target else mixed
        elif self._shown_without_prior(found):
            return ok(
                "growth",
                f"The trials show the target with no prior, and without assuming that the fixes worked. {mixed}.",
            )
        else:
            stuck = stuck_chance(self.post, self.target, self.confidence, self.until_failure)
            often = f"{stuck:.0%}" if stuck >= 0.005 else "under 1%"
            reason = f"A product that never improved, just below the target, would do as well in {often} of such tests"
            if stuck <= STUCK_RISK * (1 - self.confidence):
                return ok(
                    "growth",
                    f"The target does not rest on assuming that the fixes worked. {mixed}. {reason}.",
                )
            reason = f"{reason}, and {pooled}"
        return doubt(
            "growth",
            f"The target is met only if the fixes are assumed to have worked. {reason}. "
            "Run more trials on the product as it is.",
        )

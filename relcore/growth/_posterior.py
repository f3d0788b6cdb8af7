"""The posterior of every stage, (4.11), is computed along the chain."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relcore.common.arguments import Floats, count
from relcore.common.words import plural
from relcore.growth._chain import Factor, ends, forward, improve, look_back
from relcore.growth._prior import Prior, PriorLike, as_prior, checked_pair
from relcore.growth._reliability import Reliability
from relcore.growth._stages import outcomes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Posterior(Reliability):
    """This is the `Reliability` of the last stage given all trials. Its methods lead to the other stages.

    Attributes
    ----------
    prior : Prior
    trials, successes : tuple of int
    """

    prior: Prior
    trials: tuple[int, ...]
    successes: tuple[int, ...]
    _before: Sequence[tuple[Factor, float]]

    def after(self, stage: int) -> "Posterior":
        """Return the posterior as it stood at the end of `stage`, without the later trials."""
        k = self._number(stage)
        successes, failures = np.array(self.successes[:k]), self._failures[:k]
        return assemble(Prior(stages=self.prior.stages[:k]), successes, failures, self._before[:k])

    def before(self, stage: int) -> Reliability:
        """Return what the earlier stages predicted of `stage`, without its own trials or later ones."""
        density, end = self._before[self._number(stage) - 1]
        return Reliability(_density=density, _end=end)

    def stage(self, stage: int) -> Reliability:
        """Return the reliability at `stage` given all trials, the later ones too."""
        k = self._number(stage) - 1
        density, end = self._before[k]
        return Reliability(_density=density.times(self._likelihoods[k]), _end=end)

    def predict(self, prior: tuple[float, float]) -> Reliability:
        """Predict by (2.10) the reliability of a further stage whose modification has this `prior` (a, b)."""
        a, b = checked_pair(prior, len(self.trials) + 1)
        end = ends(np.array([*self.prior.stages, (a, b)]), self._failures)[-1]
        return Reliability(_density=improve(self._density, a, b, end), _end=end)

    @property
    def _failures(self) -> Floats:
        return np.subtract(self.trials, self.successes, dtype=float)

    @cached_property
    def _likelihoods(self) -> list[Factor]:
        """Compute for each stage the likelihood of its own and all later trials."""
        found = [Factor(s, f) for s, f in zip(self.successes, self._failures, strict=True)]
        for k in range(len(found) - 1, 0, -1):
            if any(self.trials[k:]):
                found[k - 1] = found[k - 1].times(look_back(found[k], *self.prior.stages[k]))
        return found

    def _number(self, stage: int) -> int:
        return count("stage", stage, at_least=1, at_most=len(self.trials))

    def _summary(self) -> tuple[str, dict[str, object]]:
        heading = f"Reliability at stage {len(self.trials)}, after {plural(sum(self.trials), 'trial')} in all"
        return heading, super()._summary()[1]


def assemble(
    prior: Prior, successes: Floats, failures: Floats, before: Sequence[tuple[Factor, float]] = ()
) -> Posterior:
    before = before or forward(prior._array, successes, failures)
    density, end = before[-1]
    return Posterior(
        prior=prior,
        trials=tuple(map(int, successes + failures)),
        successes=tuple(map(int, successes)),
        _before=before,
        _density=density.times(Factor(successes[-1], failures[-1])),
        _end=end,
    )


def posterior(
    *,
    prior: PriorLike,
    trials: Sequence[int],
    successes: Sequence[int] | None = None,
    until_failure: bool = False,
) -> Posterior:
    """Compute the posterior of a reliability growth test, by deterministic quadrature.

    Parameters
    ----------
    prior : Prior, or a list of (a, b)
    trials, successes : list of int
        One entry for each stage of the prior. A stage not yet tested has 0 trials.
    until_failure : bool
        Each stage ran until its first failure, which `trials` counts. Then `successes` is needed
        only to say that the latest stage has not failed yet.

    References
    ----------
    G.-Y. Li, Q.-G. Wu and Y.-H. Zhao (2002), On Bayesian analysis of binomial reliability growth.

    Examples
    --------
    >>> post = posterior(prior=[(1, 1), (4, 2)], trials=[9, 10], successes=[6, 9])
    >>> round(post.mean(), 8), round(post.lower_bound(0.8), 8)
    (0.88822915, 0.84021895)
    >>> round(post.after(1).mean(), 4), round(post.stage(1).mean(), 4)
    (0.6364, 0.6431)
    """
    prior = as_prior(prior)
    return assemble(prior, *outcomes(prior.stages, trials, successes, until_failure))

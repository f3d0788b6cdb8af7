"""This is the conditional-beta prior, (4.1) to (4.10) of the paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import Floats, count, number, numbers, refuse, settle
from relcore.common.moments import LEAST, MOST, beta_pairs
from relcore.common.words import Summary, plural, show
from relcore.growth._chain import forward
from relcore.growth._reliability import Reliability
from relcore.growth._stages import entries, same_length


@dataclass(frozen=True, kw_only=True)
class Prior(Summary):
    """A prior says what is believed of each stage before its trials.

    The first stage's reliability is Beta(a, b). Each later modification removes a Beta(a, b) share
    of the unreliability that is left, so even (1, 1) expects a fix to halve the failures. Every
    method returns one entry for each stage.

    Parameters
    ----------
    stages : list of (a, b)

    Examples
    --------
    >>> prior = Prior(stages=[(2.8, 1.2), (2.2, 1.1), (3.3, 1.1)])
    >>> prior.mean().round(3), prior.variance().round(4)
    (array([0.7  , 0.9  , 0.975]), array([0.042 , 0.0115, 0.0015]))
    """

    stages: Sequence[tuple[float, float]]

    def __post_init__(self) -> None:
        pairs = entries("prior", self.stages)
        if not pairs:
            refuse("prior", pairs, "a list of at least one pair (a, b)")
        settle(self, stages=tuple(checked_pair(pair, k) for k, pair in enumerate(pairs, 1)))

    @classmethod
    def uniform(cls, stages: int) -> "Prior":
        """Make Smith's prior, by which every rising sequence of this many reliabilities is equally likely."""
        return cls(stages=[(1, b) for b in range(count("stages", stages, at_least=1), 0, -1)])

    @classmethod
    def dirichlet(cls, *, alpha: ArrayLike, beta: float) -> "Prior":
        """Make Mazzuchi and Soyer's ordered Dirichlet prior, of strength `beta`.

        `alpha` has each stage's expected gain in reliability, and then what is left to 1.
        """
        gains = numbers("alpha", alpha, above=0)
        if gains.ndim != 1 or len(gains) < 2 or abs(gains.sum() - 1) > 1e-9:
            refuse("alpha", alpha, "a list of two or more numbers that add up to 1")
        a = number("beta", beta, above=0) * gains
        return cls(stages=list(zip(a[:-1], np.cumsum(a[:0:-1])[::-1], strict=True)))

    @classmethod
    def from_moments(cls, *, mean: Sequence[float], sd: Sequence[float]) -> "Prior":
        """Make the prior with this mean and standard deviation of each stage's reliability, before any trial.

        Examples
        --------
        >>> np.round(Prior.from_moments(mean=[0.5, 0.8], sd=[0.1, 0.1]).stages, 2).tolist()
        [[12.0, 12.0], [3.86, 2.57]]
        """
        mean, sd = entries("mean", mean), entries("sd", sd)
        same_length(mean=mean, sd=sd)
        moments = [
            (number(f"the mean of stage {k}", m), number(f"the standard deviation of stage {k}", s, above=0))
            for k, (m, s) in enumerate(zip(mean, sd, strict=True), 1)
        ]
        return cls(stages=list(beta_pairs(moments)))

    def mean(self) -> Floats:
        """Compute each stage's mean reliability, by (4.7) and (4.8)."""
        a, b = self._array.T
        return -np.expm1(-np.cumsum(np.log1p(a / b)))

    def variance(self) -> Floats:
        """Compute each stage's variance, by (4.9) and (4.10) as one product."""
        a, b = self._array.T
        return np.cumprod(b / (a + b)) ** 2 * np.expm1(np.cumsum(np.log1p(a / (b * (a + b + 1)))))

    def mode(self) -> Floats:
        """Find each stage's mode numerically, as `Reliability.mode` describes."""
        none = np.zeros(len(self.stages))
        return np.array(
            [
                Reliability(_density=density, _end=end).mode()
                for density, end in forward(self._array, none, none)
            ]
        )

    def conditional_mean(self, previous: ArrayLike) -> Floats:
        """Evaluate (4.4). `previous` is the reliability of the stage before: one number, or one for each stage."""
        a, b = self._array.T
        return (a + b * self._previous(previous)) / (a + b)

    def conditional_variance(self, previous: ArrayLike) -> Floats:
        """Compute each stage's variance given the reliability of the one before, by (4.5)."""
        a, b = self._array.T
        return (1 - self._previous(previous)) ** 2 * a * b / ((a + b) ** 2 * (a + b + 1))

    def conditional_mode(self, previous: ArrayLike) -> Floats:
        """Evaluate (4.6). The mode is an end of the range if the density is monotone, and NaN if flat or U-shaped."""
        up, down = np.maximum(self._array.T - 1, 0)
        a, b = self._array.T
        monotone = np.select([(a >= 1) & (b < 1), (a < 1) & (b >= 1)], [1.0, 0.0], np.nan)
        share = np.divide(up, up + down, out=monotone, where=up + down > 0)
        return share + (1 - share) * self._previous(previous)

    @property
    def _array(self) -> Floats:
        return np.array(self.stages)

    def _previous(self, previous: ArrayLike) -> Floats:
        values = numbers("previous", previous, at_least=0, at_most=1)
        if values.ndim and values.shape[-1] not in (1, len(self.stages)):
            refuse("previous", previous, f"one number, or one for each of the {len(self.stages)} stages")
        return values

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = zip(self.stages, self.mean(), np.sqrt(self.variance()), strict=True)
        return f"Prior for {plural(len(self.stages), 'stage')}", {
            f"Stage {k}": f"a = {show(a)}, b = {show(b)}: mean {show(mean)}, sd {show(sd, 3)}"
            for k, ((a, b), mean, sd) in enumerate(rows, 1)
        }


PriorLike = Prior | Sequence[tuple[float, float]]


def as_prior(prior: PriorLike) -> Prior:
    return prior if isinstance(prior, Prior) else Prior(stages=prior)


def checked_pair(pair: Any, stage: int) -> tuple[float, float]:
    if isinstance(pair, str) or not np.iterable(pair) or len(pair := tuple(pair)) != 2:
        refuse(f"the prior of stage {stage}", pair, "a pair (a, b)")
    a, b = (
        number(f"{name} of stage {stage}", value, at_least=LEAST, at_most=MOST)
        for name, value in zip("ab", pair, strict=True)
    )
    return a, b

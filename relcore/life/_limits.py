"""A log that cannot be fitted still sets bounds: under a stated Weibull shape, or with no distribution at all."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from relcore.common.arguments import Floats, number
from relcore.common.words import show
from relcore.evidence import Check, observed_life
from relcore.evidence.assumptions import Assumption
from relcore.evidence.checks import gathered
from relcore.evidence.lives import ended_at_failure
from relcore.evidence.shape import shape_check
from relcore.life._answers import Analysis, Estimate, life_name, noted, share
from relcore.life._bounds import exp
from relcore.life._sample import Sample, sample_of


@dataclass(frozen=True, kw_only=True, eq=False)
class Limits(Analysis):
    """These are bounds that need no fit, and hold with any number of failures. They err on the safe side.

    With a `shape` they are the chi-squared bounds on the Weibull scale. With none they are binomial, there is no
    estimate, and nothing is shown of ages that no unit reached.

    Attributes
    ----------
    shape : float or None
    units, failures : int
    reach : float
        The greatest age that a unit is known to have reached.
    reason : str
        Why the log has no fit, if that was given.
    """

    shape: float | None
    units: int
    failures: int
    reach: float
    reason: str
    _sample: Sample = field(repr=False)

    @property
    def _record(self) -> Any:
        """A group has only its lives, since the whole test's end was not at that group's failure."""
        return self._sample.lives if self._sample.group else self._sample.record

    def _scale(self, shape: float, z: float) -> float:
        """Bound the scale. Each counts a failure between inspections at the end that is less in its favour."""
        lives, confidence = self._sample.lives, float(special.ndtr(abs(z)))
        if z < 0:
            return observed_life(self._record, shape=shape).lower(confidence)
        if z > 0:
            return observed_life(lives.at(1), shape=shape).upper(confidence)
        return observed_life(lives, shape=shape).life if self.failures and lives.exact else math.nan

    def _binomial(self, ages: Floats, z: float) -> Floats:
        """Give Clopper and Pearson's bound on the reliability at `ages`, with each unknown counted against the bound.

        A lower bound leaves out survivors that were taken off younger. An upper one counts them as lasting. A unit
        that entered late can count only against a lower bound.
        """
        entry, time, failed, latest = self._sample.lives
        new, risk = entry == 0, special.ndtr(-abs(z))
        if z > 0:
            lost = np.searchsorted(np.sort(latest[failed & new]), ages, side="right")
            return np.where(
                lost > 0,
                np.nan_to_num(special.betainccinv(new.sum() - lost + 1, np.maximum(lost, 1), risk)),
                1,
            )
        # A unit that failed at just that age did not survive it.
        working = np.where(failed & (time == latest), np.nextafter(time, -1), time)
        lasted = new.sum() - np.searchsorted(np.sort(working[new]), ages)
        lost = np.searchsorted(np.sort(working[failed]), ages)
        return np.where(lasted > 0, special.betaincinv(np.maximum(lasted, 1), lost + 1, risk), 0)

    def reliability(self, age: float) -> Estimate:
        """Give the share of units that survives to `age`."""
        age = number("age", age, above=0)

        def bound(z: float) -> float:
            if self.shape is None:
                return float(self._binomial(np.array(age), z)) if z else math.nan
            if math.isnan(scale := self._scale(self.shape, z)):
                return scale
            return math.exp(-exp(self.shape * (math.log(age) - math.log(scale)))) if scale else 0.0

        return Estimate(f"Reliability at {show(age)}", bound(0), bound)

    def life(self, reliability: float = 0.9) -> Estimate:
        """Give the age to which that share of units survives: 0.9 gives the B10."""
        reliability, lives = share("reliability", reliability), self._sample.lives

        def bound(z: float) -> float:
            if self.shape is not None:
                return self._scale(self.shape, z) * (-math.log(reliability)) ** (1 / self.shape)
            if z > 0:
                ages = np.unique(lives.latest[lives.failed])
                return float(ages[self._binomial(ages, z) < reliability].min(initial=math.inf))
            if z < 0:
                ages = np.unique(lives.time)
                return float(ages[self._binomial(np.nextafter(ages, -1), z) >= reliability].max(initial=0))
            return math.nan

        return Estimate(life_name(reliability), bound(0), bound)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """These are the log's own, and `shape` if one was stated."""
        stated = shape_check(self._sample.lives, self.shape, advice="Check `shape`.") if self.shape else None
        return gathered([*self._sample.checks, stated])

    def _again(self, sample: Sample) -> "Limits":
        return limits_of(sample, self.shape)

    def _of_pass(self, reliability: float, mission_time: float, confidence: float) -> Iterator[Assumption]:
        """A pass needs no wide margin if a test with no failure had passed first, or it was to end at a failure."""
        lives, risk = self._sample.lives, 1 - confidence
        ages = lives.time[lives.failed]
        if self.shape is None:
            ages = ages[ages <= mission_time]
        if not ages.size or (self.shape and ended_at_failure(self._record)):
            return
        if self.shape and (first := ages.min()) > mission_time:
            # Only the units that reached its age were surely on test before that failure.
            reached = np.count_nonzero((lives.time >= first) & (lives.entry == 0))
            if reached * exp(self.shape * math.log(first / mission_time)) >= math.log(risk, reliability):
                return
        yield from self._unless_extended(ages.size, reliability, mission_time, confidence)

    def _summary(self) -> tuple[str, dict[str, object]]:
        basis = "with no distribution" if self.shape is None else f"at a Weibull shape of {self.shape:g}"
        figures = [self.life(), self.life(0.5)]
        if self.reach:
            figures.append(self.reliability(self.reach))
        rows: dict[str, object] = {"Units": self.units, "Failures": self.failures}
        rows |= {found._name: found._line() for found in figures}
        return noted(f"One-sided 90% bounds {basis}", rows, self._sample.notes, self.checks)


def limits_of(sample: Sample, shape: float | None = None, reason: str = "") -> Limits:
    lives = sample.lives
    return Limits(
        shape=None if shape is None else number("shape", shape, at_least=0.05, at_most=100),
        reason=reason,
        units=lives.time.size,
        failures=int(lives.failed.sum()),
        reach=lives.reach,
        _sample=sample,
    )


def limits(data: Any, *, shape: float | None = None, reason: str = "") -> Limits:
    """Give what `data` show under a stated Weibull `shape`, or with no distribution. `data` is as for `fit`.

    The result keeps the `reason` why there is no fit.

    Examples
    --------
    >>> log = {"time": [1000] * 22, "failed": [False] * 22}
    >>> round(limits(log).reliability(1000).lower(0.9), 4), round(limits(log, shape=2).life(0.99).lower(0.9))
    (0.9006, 310)
    """
    return limits_of(sample_of(data), shape, reason)

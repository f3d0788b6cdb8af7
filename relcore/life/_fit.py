"""A Weibull or lognormal life is fitted at one condition or under one or two stresses."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from relcore.common.arguments import Floats, choice, number
from relcore.common.words import isolate, show
from relcore.evidence import Check
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.checks import gathered
from relcore.evidence.likelihood import LAWS, Likelihood
from relcore.evidence.lives import Lives
from relcore.life._ages import unwatched
from relcore.life._answers import (
    Analysis,
    Estimate,
    Verdict,
    estimate,
    life_name,
    noted,
    share,
    verdict_of,
)
from relcore.life._bounds import Model, exp
from relcore.life._doubts import (
    BETTER,
    distribution_check,
    gain_of_other,
    law_check,
    shapes_chance,
    shapes_check,
)
from relcore.life._sample import Sample, rescaled, sample_of
from relcore.life._stress import Conditions, StressLaw, effects_of, extrapolation_check, laws_of, of_stresses


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeFit(Analysis):
    """This is a fitted life. With stresses, every figure is that in use.

    Attributes
    ----------
    distribution : "weibull" or "lognormal"
    shape, sigma : float
        The Weibull shape, and its inverse: for the lognormal, the standard deviation of the log of life.
    scale : float
        The age by which 63.2% fail; for the lognormal, the median.
    log_likelihood : float
    units, failures : int
    effects : dict of Estimate
        By stress: the activation energy in eV, the exponent, or the fall in log life for each unit of stress.
    """

    distribution: str
    shape: float
    sigma: float
    scale: float
    log_likelihood: float
    units: int
    failures: int
    effects: dict[str, Estimate]
    _sample: Sample = field(repr=False)
    _conditions: Conditions = field(repr=False)
    _model: Model = field(repr=False)
    _stated: bool = field(repr=False)

    def life(self, reliability: float = 0.9) -> Estimate:
        """Give the age to which that share of units survives: 0.9 gives the B10."""
        z = float(LAWS[self.distribution].quantile(share("reliability", reliability)))
        return estimate(life_name(reliability), self._model.life(z, self._conditions.use))

    def reliability(self, age: float) -> Estimate:
        """Give the share of units that survives to `age`."""
        bound = self._model.reliability(number("age", age, above=0), self._conditions.use)
        return estimate(f"Reliability at {show(age)}", bound)

    @property
    def parameters(self) -> dict[str, Estimate]:
        """These are, with their bounds, "shape" or "sigma", and "scale"."""
        k, scale = self._model.shape(), self._model.life(0, self._conditions.use)
        if self.distribution == "weibull":
            return {"shape": estimate("Shape", k), "scale": estimate("Scale", scale)}
        sigma = estimate("Sigma", lambda z: 1 / end if (end := k(-z)) else math.inf)
        return {"sigma": sigma, "scale": estimate("Median", scale)}

    @cached_property
    def _factors(self) -> Floats:
        """This says how much time in use each unit's time on test is worth."""
        return self._model.factors(self._conditions.covariates)

    @cached_property
    def _in_use(self) -> Lives:
        return rescaled(self._sample.lives, self._factors)

    @property
    def extrapolation(self) -> float:
        """This is the life in use over that at the mildest stresses at which a unit failed; 1 with no stress."""
        return float(self._factors[self._sample.lives.failed].min())

    @property
    def reach(self) -> float:
        """This is the greatest age that a unit is known to have reached; with stresses, its worth in use."""
        return self._in_use.reach

    @cached_property
    def _gain(self) -> float:
        return gain_of_other(self._sample.lives, self.distribution, self._conditions.covariates, self._model)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """These are the log's own, and `model`. They are worked out when first asked for."""
        lives, kind, conditions = self._sample.lives, self.distribution, self._conditions
        found = []
        if self.effects:
            meaning = "So stress changes how units fail, and not only how fast. "
            if np.unique(conditions.level[lives.failed]).size > len(self.effects) + 1:
                meaning += "Leave out the highest stress."
            else:
                meaning += "Find how the units failed at each level, and test at a milder one."
            shapes = shapes_chance(lives, kind, conditions.level)
            found = [
                law_check(lives, kind, conditions.covariates, conditions.level, self._model),
                shapes_check(*shapes, kind, "levels of stress", meaning),
            ]
        # A wrong law or a changing shape would pass for a wrong distribution too.
        if not any(check.status == "doubt" for check in found):
            where = " in use" if self.effects else ""
            found.append(distribution_check(self._in_use, kind, self._gain, where))
        of_units = [*(law.kelvin_check for law in conditions.laws), extrapolation_check(self.extrapolation)]
        return gathered([*self._sample.checks, *of_units, *found])

    def _again(self, sample: Sample) -> "LifeFit":
        return fitted(sample, self.distribution, self._conditions.laws)

    def _of_model(self, verdict: Verdict, wording: str, age: float) -> Iterator[Assumption]:
        ours = verdict(self)

        def under(distribution: str, laws: tuple[StressLaw, ...]) -> str:
            return verdict_of(verdict, lambda: fitted(self._sample, distribution, laws))

        if not self._stated:
            opposites = []
            if ours != "continue" and self._gain > -BETTER:
                other = under("lognormal", self._conditions.laws)
                opposites = [Opposite("With a lognormal life, which the log does not rule out", other)]
            yield assumed(
                "model",
                "The life is taken to follow a Weibull distribution.",
                ours,
                opposites,
                remedy="Test further, or show from other evidence which distribution holds.",
                advice="If you know, set distribution.",
                keys=["distribution"],
                wording=wording,
            )
        yield from of_stresses(
            self._conditions,
            self._sample.lives.failed,
            self.extrapolation,
            ours,
            lambda laws: under(self.distribution, laws),
            wording,
        )
        if thin := unwatched(self._in_use, age, ", as worth in use" if self.effects else ""):
            yield thin

    def _of_pass(self, reliability: float, mission_time: float, confidence: float) -> Iterator[Assumption]:
        lives = self._sample.lives
        within = int(np.count_nonzero(lives.failed & (lives.latest <= mission_time)))
        if within == self.failures and not self.effects and not unwatched(lives, mission_time):
            # With no failure after the mission, this is a standard test by another name.
            yield from self._unless_extended(within, reliability, mission_time, confidence)
        else:
            yield assumed("design", "The test was not extended until it passed.", "", [])
        if within > (1 - reliability) * self.units + 1e-9 and not self.effects:
            text = "The early failures are taken to be of one kind with the later ones."
            counted = f"Counting only that {within:,} of {self.units:,} failed within the mission"
            yield assumed(
                "model", text, "accept", [Opposite(counted, "continue")], remedy="Find why they failed."
            )

    def _of_rejection(self, reliability: float, mission_time: float) -> Iterator[Assumption]:
        """A rejection rests on the distribution alone, if the units that ran the mission met the requirement."""
        lives = self._sample.lives
        within = int(np.count_nonzero(lives.failed & (lives.time < mission_time)))
        ran = within + int(np.count_nonzero((lives.time >= mission_time) & (lives.entry == 0)))
        if ran and within <= (1 - reliability) * ran + 1e-9 and not (self.effects or self._stated):
            yield assumed(
                "model",
                "Failures after the mission are taken to show how often units fail within it.",
                "reject",
                [Opposite(f"Counting only that {within:,} of {ran:,} failed within the mission", "continue")],
                remedy="Test more units for the mission, or show from other evidence which distribution holds.",
                advice="If you know, set distribution.",
                keys=["distribution"],
            )

    def _summary(self) -> tuple[str, dict[str, object]]:
        laws = self._conditions.laws
        rows: dict[str, object] = {"Units": self.units, "Failures": self.failures}
        rows["Greatest age, as worth in use by the law" if laws else "Greatest age seen"] = self.reach
        rows |= {x._name: x._line() for x in (*self.parameters.values(), self.life(), *self.effects.values())}
        for law, levels in zip(laws, self._conditions.stresses.T, strict=True):
            tested = f"tested from {show(levels.min())} to {show(levels.max())}"
            rows[isolate(law.name)] = f"{law.model}; {tested}, in use {show(law.use)} {law.unit}".strip()
        if laws:
            rows["Extrapolation"] = (
                f"{show(self.extrapolation, 3)} times the life at the mildest stress with a failure"
            )
        heading = f"{self.distribution.title()} life{' in use' if laws else ''}, with one-sided 90% bounds"
        notes = [*self._sample.notes, *(law.note for law in laws if law.note)]
        return noted(heading, rows, notes, self.checks)


def distribution_of(stated: str | None) -> str:
    distribution = "weibull" if stated is None else stated
    choice("distribution", distribution, LAWS)
    return distribution


def fitted(sample: Sample, stated: str | None, laws: tuple[StressLaw, ...] = ()) -> LifeFit:
    conditions, distribution = Conditions(sample, laws), distribution_of(stated)
    model = Model(Likelihood(sample.lives, distribution, conditions.covariates))
    return LifeFit(
        distribution=distribution,
        shape=model.k,
        sigma=1 / model.k,
        scale=exp(model.likelihood.centre - model.best.theta[0] / model.k),
        log_likelihood=model.best.value,
        units=sample.lives.time.size,
        failures=model.likelihood.failures,
        effects=dict(effects_of(conditions, model)),
        _sample=sample,
        _conditions=conditions,
        _model=model,
        _stated=stated is not None,
    )


def fit(
    data: Any, distribution: str | None = None, *, stress: Mapping[str, Mapping[str, Any]] | None = None
) -> LifeFit:
    """Fit a life by maximum likelihood, to failures, survivors, inspections and late entries.

    Parameters
    ----------
    data
        A record from ``relcore.logs``; a DataFrame or mapping of arrays with ``time`` and ``failed``, and perhaps
        ``entry``, ``latest`` and other columns; or a list of the ages at which all units failed.
    distribution : "weibull" or "lognormal"
        If none is stated, the Weibull is assumed, and a verdict that the lognormal would change is doubted.
    stress
        For one or two columns, the law and the value in use, as in ``{"Celsius": {"model": "arrhenius", "use": 55}}``.
        The other laws are "inverse power" and "exponential".

    Raises
    ------
    NoFit
        With too few failures, no finite maximum, one level of a stress, or a stress that lengthens life.

    Examples
    --------
    >>> b10 = fit([3900, 4700, 5400, 5900, 6400, 7000, 7600, 8300]).life(0.9)
    >>> round(b10.value), round(b10.lower(0.9))
    (4313, 2981)
    """
    laws = laws_of(stress)
    return fitted(sample_of(data, [law.name for law in laws]), distribution, laws)

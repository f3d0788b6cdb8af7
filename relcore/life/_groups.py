"""Groups are set side by side, to see whether their lives differ, and by what ratio."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from relcore.common.arguments import Floats, Ints, choice, refuse
from relcore.common.errors import InputError
from relcore.common.words import Summary, failure_count, isolate, plural, show
from relcore.evidence import Check
from relcore.evidence.checks import gathered
from relcore.evidence.likelihood import Likelihood
from relcore.life._answers import Estimate, estimate, noted
from relcore.life._bounds import Bound, Model, NoFit, exp
from relcore.life._doubts import (
    LEVEL,
    MOST_LEVELS,
    distribution_check,
    free_levels,
    gain_chance,
    gain_of_other,
    indicators,
    shapes_chance,
    shapes_check,
)
from relcore.life._fit import LifeFit, distribution_of, fitted
from relcore.life._limits import Limits, limits_of
from relcore.life._sample import Sample, failure_modes, part, rescaled, sample_of


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison(Summary):
    """These are groups, each fitted by itself, and compared under one shape.

    Attributes
    ----------
    fits : dict
        By the group's name, its `LifeFit`; or its `Limits`, if it cannot be fitted by itself.
    """

    fits: dict[str, LifeFit | Limits]
    _distribution: str = field(repr=False)
    _sample: Sample = field(repr=False)
    _group: Ints = field(repr=False)

    def _together(self, *pair: int) -> tuple[Model, Floats]:
        """Fit one shape to the groups with failures and the `pair`, and give the row of θ that is the pair's ratio.

        If one of the pair has no failure, its oldest unit is taken to have been about to fail.
        """
        lives, group = self._sample.lives, self._group
        failed = lives.failed.copy()
        for i in pair:
            if not self._failures[i]:
                failed[np.argmax(np.where(group == i, lives.time, -1))] = True
        present = np.unique(group[failed])
        kept = np.isin(group, present)
        likelihood = Likelihood(
            part(lives._replace(failed=failed), kept), self._distribution, indicators(group[kept])
        )
        row = np.zeros(likelihood.design.shape[1])
        if pair:
            row[2:] = 1.0 * (present[1:] == pair[0]) - (present[1:] == pair[1])
        return Model(likelihood), row

    @property
    def _failures(self) -> list[int]:
        return [found.failures for found in self.fits.values()]

    @cached_property
    def _reason(self) -> str:
        """This says why all groups together fix no shape, if so."""
        try:
            self._together()
        except NoFit as error:
            return str(error)
        return ""

    def ratio(self, first: str, second: str, *, reliability: float | None = None) -> Estimate:
        """Give how many times as long units of the `first` group last as those of the `second`.

        The groups are taken to share one shape, so that the ratio holds for every B-life. Given a `reliability`, it is
        that of this B-life in the groups' own fits, with their bounds combined as by Zou and Donner (2008).
        If a group has no failure there is no estimate, and only the bound in that group's favour. If all groups
        together fix no shape, this and `p_value` raise `NoFit`.
        """
        names = list(self.fits)
        choice("first", first, names)
        choice("second", second, [name for name in names if name != first])
        pair = names.index(first), names.index(second)
        name = f"of {isolate(first)} over that of {isolate(second)}"
        if self._reason:
            raise NoFit(self._reason)
        if reliability is not None:
            for group in first, second:
                if isinstance(found := self.fits[group], Limits):
                    raise NoFit(f"{group!r} has no fit of its own: {found.reason}")
            top, bottom = (self.fits[group].life(reliability) for group in (first, second))
            return estimate(f"{top._name} {name}", _quotient(top._bound, bottom._bound))
        model, row = self._together(*pair)
        shift, (above, below) = model.shift(row), (self._failures[i] for i in pair)

        def bound(z: float) -> float:
            if z > 0:
                return exp(shift(z)) if above else math.inf
            if z < 0:
                return exp(shift(z)) if below else 0.0
            return exp(shift(0)) if above and below else math.nan

        return estimate(f"Life {name}", bound)

    @cached_property
    def p_value(self) -> float:
        """This is the chance of lives this unlike, if all groups were alike. For two, it agrees with `ratio`."""
        if self._reason:
            raise NoFit(self._reason)
        lives, groups = self._sample.lives, len(self.fits)
        if groups > 2:
            gain = (
                free_levels(lives, self._distribution, self._group)
                - Likelihood(lives, self._distribution).highest().value
            )
            return gain_chance(gain, groups - 1, sum(self._failures), groups)
        model, row = self._together(0, 1)
        root = model.root(row, 0)
        # A group with no failure cannot be shown to be the worse.
        return float(2 * special.ndtr(-abs(root))) if self._failures[int(root > 0)] else 1.0

    @cached_property
    def _shapes(self) -> tuple[float, list[float]]:
        return shapes_chance(self._sample.lives, self._distribution, self._group)

    @property
    def shapes_differ(self) -> bool:
        """This says whether the log rules out one shape for the groups that have their own fits."""
        return self._shapes[0] < LEVEL

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """These are the log's own, and `model`, for all groups together."""
        if self._reason:
            return gathered(self._sample.checks)
        meaning = "So no one ratio holds at every age: state which share of failures matters, and compare them there."
        found = [shapes_check(*self._shapes, self._distribution, "groups", meaning)]
        if not self.shapes_differ:
            kept = np.array(self._failures)[self._group] > 0
            lives, covariates = part(self._sample.lives, kept), indicators(self._group[kept])
            model = self._together()[0]
            alike = rescaled(lives, model.factors(covariates))
            where = f" in {isolate(list(self.fits)[self._group[kept].min()])}"
            gain = gain_of_other(lives, self._distribution, covariates, model)
            found.append(distribution_check(alike, self._distribution, gain, where))
        return gathered([*self._sample.checks, *found])

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {}
        for name, found in self.fits.items():
            b10 = (
                "too little to fit alone" if isinstance(found, Limits) else f"B10 life {found.life()._line()}"
            )
            rows[f"Group {isolate(name)}"] = (
                f"{plural(found.units, 'unit')}, {failure_count(found.failures)}; {b10}"
            )
        first, *others = self.fits
        if not self._reason:
            rows |= {(ratio := self.ratio(name, first))._name: ratio._line() for name in others}
            rows["Chance of so great a difference"] = show(self.p_value, 2)
        heading = f"{self._distribution.title()} lives by group, with one-sided 90% bounds"
        return noted(heading, rows, self._sample.notes, self.checks)


def _quotient(top: Bound, bottom: Bound) -> Bound:
    def bound(z: float) -> float:
        with np.errstate(divide="ignore"):
            spread = math.hypot(np.log(top(z) / top(0)), np.log(bottom(-z) / bottom(0)))
        return top(0) / bottom(0) * exp(math.copysign(spread, z))

    return bound


def _label(value: Any) -> str:
    if value is None or value != value:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def compare(
    data: Any, groups: str, distribution: str | None = None, *, shape: float | None = None
) -> Comparison:
    """Fit and compare the groups that the column `groups` names. `data` and `distribution` are as for `fit`.

    A known Weibull `shape` serves for the limits of any group that cannot be fitted.

    Examples
    --------
    >>> log = {"time": [31, 42, 50, 58, 66, 85, 99, 120], "failed": [1] * 8, "maker": list("AAAABBBB")}
    >>> round(compare(log, "maker").ratio("B", "A").value, 1)
    2.0
    """
    if not isinstance(groups, str):
        refuse("groups", type(groups).__name__, "the name of a column of the data")
    sample = sample_of(data, [groups])
    column = sample.given[groups]
    if any(np.array_equal(sample.record.column(x), column) for x in failure_modes(sample.record)):
        raise InputError(
            f"the column {groups!r} holds failure modes, which are no groups: a unit that failed in one way had "
            "survived the others. To fit one, name that column as the status in columns, and the mode in failed_words"
        )
    sample = sample_of(sample.record, given={groups: np.array([_label(value) for value in column.tolist()])})
    labels = sample.columns[groups].tolist()
    if blank := labels.count(""):
        raise InputError(f"the column {groups!r} is empty for {plural(blank, 'unit')}")
    names, group = np.unique(labels, return_inverse=True)
    if not 2 <= names.size <= MOST_LEVELS:
        raise InputError(
            f"the column {groups!r} must name from 2 to {MOST_LEVELS} groups; it has {names.size:,}"
        )
    fits: dict[str, LifeFit | Limits] = {}
    for name in names.tolist():
        own = sample.within(groups, name)
        try:
            fits[name] = fitted(own, distribution)
        except NoFit as error:
            fits[name] = limits_of(own, shape, str(error))
    return Comparison(fits=fits, _distribution=distribution_of(distribution), _sample=sample, _group=group)

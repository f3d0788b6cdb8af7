"""A system expects failures in proportion to t^beta by the time t. That gives its MTBF now."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from relcore.common.arguments import number
from relcore.common.errors import InputError
from relcore.common.words import Summary, failure_count, percent, show, timed
from relcore.evidence.assumptions import DECISION, Assumption, Opposite, assumed, check_of
from relcore.evidence.checks import Check, gathered, ok, with_doubts
from relcore.evidence.records import time_and_failed
from relcore.growth.repairs._doubts import model_checks, recent_check
from relcore.growth.repairs._endings import endings
from relcore.growth.repairs._fit import Fit

MET, MISSED, CONTINUE = "target met", "target missed", "continue"
CLOSE = 0.1
"""With no target, the MTBF stands if another ending moves it by less than this share."""


@dataclass(frozen=True)
class Forecast:
    """All systems together expect these failures in a further `time`, within a two-sided prediction interval."""

    time: float
    expected: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class PowerLawDecision(Summary):
    """A decision says whether the MTBF of `fit` reaches the `target`, with that one-sided `confidence`.

    Attributes
    ----------
    action : "target met", "target missed" or "continue"
        Met if the lower bound reaches the target, and missed if the upper one is below it.
    assumptions, checks
        Those of this verdict, which replace those of the fit.
    """

    action: str
    target: float
    confidence: float
    assumptions: tuple[Assumption, ...]
    checks: tuple[Check, ...]
    fit: "PowerLaw" = field(repr=False, compare=False)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            "Target MTBF": self.target,
            f"MTBF at {show(self.fit.age, 7)}": self.fit.mtbf,
            f"At least, with {percent(self.confidence)} confidence": self.fit.lower(self.confidence),
            f"At most, with {percent(self.confidence)} confidence": self.fit.upper(self.confidence),
        }
        return with_doubts(self.action.capitalize(), rows, self.checks)


@dataclass(frozen=True, kw_only=True)
class PowerLaw(Summary):
    """One power law is fitted to all the systems of a log by maximum likelihood.

    Attributes
    ----------
    beta : float
        Below 1 the MTBF rises, and above 1 it falls. It can be negative only if no clock was watched from 0.
    mtbf, age : float
        The MTBF of one system, and the reading of its clock at which that holds.
    trend : "improving", "steady", "wearing out" or "cannot tell"
    """

    beta: float
    mtbf: float
    age: float
    trend: str
    _data: Any = field(repr=False, compare=False)
    _fit: Fit = field(repr=False, compare=False)
    _is_age_stated: bool = field(repr=False, compare=False)
    _own_checks: tuple[Check | None, ...] = field(repr=False, compare=False)

    @cached_property
    def assumptions(self) -> tuple[Assumption, ...]:
        """These say how the log is taken to have ended. Each holds if the trend and the MTBF stand without it."""

        def changed(other: Fit) -> str:
            mtbf = float(other.mtbf(self.age))
            if other.trend == self.trend and abs(mtbf / self.mtbf - 1) > CLOSE:
                return f"the MTBF at {timed(self.age, 7)} is about {timed(mtbf, 3)}"
            return self._other_trend(other)

        return tuple(endings(self._data, self._fit, changed))

    @property
    def checks(self) -> tuple[Check, ...]:
        """These are the log's own, `model`, and those of the assumptions."""
        return gathered([*self._own_checks, *map(check_of, self.assumptions)])

    def beta_bounds(self, confidence: float = 0.95) -> tuple[float, float]:
        """Return two-sided bounds: chi-squared where Crow's bounds hold, and else from the likelihood ratio."""
        return self._fit.beta_bounds(_confidence(confidence))

    def lower(self, confidence: float = 0.9) -> float:
        """Return the one-sided lower bound on the MTBF."""
        return self._fit.bound(1 - _confidence(confidence), self.age, lower=True)

    def upper(self, confidence: float = 0.9) -> float:
        """Return the one-sided upper bound on the MTBF."""
        return self._fit.bound(_confidence(confidence), self.age, lower=False)

    def forecast(self, time: float, confidence: float = 0.9) -> Forecast:
        """Forecast the failures if every system runs for `time` beyond its last reading. This is extrapolation."""
        time = number("time", time, above=0)
        return Forecast(time, *self._fit.forecast(time, _confidence(confidence)))

    def time_to(self, mtbf: float) -> float | None:
        """Return the time beyond the log until the fitted MTBF, not its bound, reaches `mtbf`. This is extrapolation.

        It is 0 if the estimate is there already, and else None unless the log shows that the system is improving.
        """
        end = self._fit.age
        ratio = number("mtbf", mtbf, above=0) / float(self._fit.mtbf(end))
        if ratio <= 1:
            return 0.0
        if self.trend != "improving":
            return None
        with np.errstate(over="ignore"):
            return float(end * np.expm1(np.log(ratio) / (1 - self.beta)))

    def decide(self, *, mtbf: float, confidence: float = 0.9) -> PowerLawDecision:
        """Judge the target `mtbf`."""
        fit, target = self._fit, number("mtbf", mtbf, above=0)
        confidence = number("confidence", confidence, at_least=0.5, at_most=0.9999)

        def judge(fit: Fit, age: float) -> str:
            if fit.bound(1 - confidence, age, lower=True) >= target:
                return MET
            return MISSED if fit.bound(confidence, age, lower=False) < target else CONTINUE

        def changed(other: Fit) -> str:
            # A report gives the trend beside the decision, so an ending is in doubt if it changes either.
            verdict = judge(other, self.age)
            return self._other_trend(other) if verdict == action else DECISION.format(verdict)

        action = judge(fit, self.age)
        assumptions = list(endings(self._data, fit, changed))
        if not self._is_age_stated and fit.median_age < self.age:
            median = f"At the fleet's median age of {timed(fit.median_age, 7)}"
            assumptions.append(
                assumed(
                    "design",
                    f"“Now” is taken to be the age of the oldest system, {timed(self.age, 7)}.",
                    action,
                    [Opposite(median, judge(fit, fit.median_age))],
                    remedy="Say at what age the target applies.",
                    advice="Set age.",
                    keys=["age"],
                )
            )
        recent = recent_check(fit, target) if action == MET and self.age >= fit.median_age else None
        return PowerLawDecision(
            fit=self,
            action=action,
            target=target,
            confidence=confidence,
            assumptions=tuple(assumptions),
            checks=gathered([*self._own_checks, recent, *map(check_of, assumptions)]),
        )

    def _other_trend(self, other: Fit) -> str:
        return "" if other.trend == self.trend else f"the trend is “{other.trend}”"

    def _summary(self) -> tuple[str, dict[str, object]]:
        fit, (low, high) = self._fit, self.beta_bounds()
        rows: dict[str, object] = {
            "Systems": fit.ages.size,
            "Failures": fit.failures,
            "Beta": f"{show(self.beta, 3)} (95% bounds: {show(low, 3)} to {show(high, 3)})",
            f"MTBF at {show(self.age, 7)}": self.mtbf,
            "At least, with 90% confidence": self.lower(),
        }
        if fit.median_age < fit.age:
            rows[f"MTBF at the median age, {show(fit.median_age, 7)}"] = float(fit.mtbf(fit.median_age))
        if self.assumptions:
            rows["Assumed"] = " ".join(assumption.text for assumption in self.assumptions)
        return with_doubts(f"Trend: {self.trend}", rows, self.checks)


def _confidence(confidence: float) -> float:
    return number("confidence", confidence, at_least=0.0001, at_most=0.9999)


def power_law(data: Any, *, age: float | None = None) -> PowerLaw:
    """Fit the Crow-AMSAA model to the failures of one repaired system, or of a fleet.

    Parameters
    ----------
    data
        A `StationLog`, or any record like it, with at least three failures. Each system is counted to its own last
        row, unless the record says ``replaced=True``.
    age
        The reading of a system's clock at which the MTBF is wanted; by default, the oldest system's last.

    References
    ----------
    Crow, L. H. (1982). Confidence interval procedures for the Weibull process with applications to reliability
    growth. Technometrics 24, 67-72.

    Examples
    --------
    >>> from relcore.logs import StationLog
    >>> hours = [5, 18, 40, 90, 170, 330, 620, 1100, 2000]
    >>> fit = power_law(StationLog(station=["A"] * 9, time=hours, failed=[True] * 8 + [False]))
    >>> fit.trend, round(fit.beta, 2), round(fit.mtbf), round(fit.lower(0.9))
    ('improving', 0.34, 742, 379)
    """
    time_and_failed(data)
    if not hasattr(data, "station"):
        raise InputError(
            "a trend needs each failure's reading of its system's clock, and these are lives, or times between "
            "failures, whose order is lost. Give a StationLog, with the running total of the times on each system"
        )
    fit = Fit(data)
    at = fit.age if age is None else number("age", age, above=0)
    checks = [*getattr(data, "checks", ()), *model_checks(fit, at)]
    if fit.left_out:
        checks.append(
            ok("columns", f"Left out: {failure_count(fit.left_out)} that came before any running time.")
        )
    return PowerLaw(
        beta=fit.beta,
        mtbf=float(fit.mtbf(at)),
        age=at,
        trend=fit.trend,
        _data=data,
        _fit=fit,
        _is_age_stated=age is not None,
        _own_checks=tuple(checks),
    )

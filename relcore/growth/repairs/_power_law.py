"""The MTBF now, and whether it meets a target. A system expects failures in proportion to t^beta by the time t."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import number, numbers, unwrap
from relcore.common.errors import InputError
from relcore.common.words import Summary, failure_count, percent, show, timed
from relcore.evidence.assumptions import Assumption, Opposite, assumed, check_of
from relcore.evidence.checks import Check, gathered, ok, with_doubts
from relcore.evidence.records import time_and_failed
from relcore.evidence.trend import LEVEL, trend_test, watched_clocks
from relcore.growth.repairs._doubts import beyond_check, model_checks, near_check, recent_check
from relcore.growth.repairs._endings import Ending, other_endings
from relcore.growth.repairs._fit import Fit
from relcore.growth.repairs._history import History, history

STEADY = 0.8, 1.25
"""Between these betas, the rate changes by less than a fifth while the age doubles."""
MET, MISSED, CONTINUE = "target met", "target missed", "continue"
TREND = "the trend is “{}”"
CLOSE = 0.1
"""With no target, the MTBF now stands if another ending moves it by less than this share."""


class Forecast(NamedTuple):
    """A forecast gives the failures to come in all systems together, with a prediction interval."""

    expected: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class PowerLawDecision(Summary):
    """A decision says whether the MTBF at `age` reaches the `target`.

    Attributes
    ----------
    action : "target met", "target missed" or "continue"
        Met if `lower` reaches the target, and missed if `upper` is below it.
    mtbf, lower, upper : float
        Each bound is one-sided, at the `confidence`.
    assumptions, checks
        Those of this verdict, which replace those of the fit.
    fit : PowerLaw
    """

    action: str
    target: float
    confidence: float
    age: float
    mtbf: float
    lower: float
    upper: float
    assumptions: tuple[Assumption, ...]
    checks: tuple[Check, ...]
    fit: "PowerLaw" = field(repr=False, compare=False)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            "Target MTBF": self.target,
            f"MTBF at {show(self.age, 7)}": self.mtbf,
            f"At least, with {percent(self.confidence)} confidence": self.lower,
            f"At most, with {percent(self.confidence)} confidence": self.upper,
        }
        return with_doubts(self.action.capitalize(), rows, self.checks)


@dataclass(frozen=True, kw_only=True)
class PowerLaw(Summary):
    """One power law is fitted to all the systems of a log by maximum likelihood.

    Attributes
    ----------
    beta : float
        Below 1 the MTBF rises, and above 1 it falls. It can be negative only if no clock was watched from 0.
    mtbf : float
        Of one system, now: at `age`.
    trend : "improving", "steady", "wearing out" or "cannot tell"
    first_age, age, median_age : float
        The lowest and the highest reading of any clock that was watched, and the median of the systems' last readings.
    systems, failures, total_time
    exact : bool
        Whether the bounds on beta and on the MTBF now are Crow's exact ones.
    assumptions, checks
    """

    beta: float
    mtbf: float
    trend: str
    age: float
    first_age: float
    median_age: float
    systems: int
    failures: int
    total_time: float
    exact: bool
    assumptions: tuple[Assumption, ...]
    checks: tuple[Check, ...]
    _fit: Fit = field(repr=False, compare=False)
    _endings: tuple[Ending, ...] = field(repr=False, compare=False)
    _own_checks: tuple[Check | None, ...] = field(repr=False, compare=False)

    def beta_bounds(self, confidence: float = 0.95) -> tuple[float, float]:
        """Return two-sided bounds: chi-squared if `exact`, and else from the likelihood ratio."""
        return self._fit.beta_bounds(_confidence(confidence))

    def mtbf_at(self, age: ArrayLike) -> Any:
        """Return the fitted MTBF at those readings of the clock."""
        return unwrap(self._fit.mtbf(numbers("age", age, above=0)))

    def lower(self, confidence: float = 0.9, *, age: float | None = None) -> float:
        """Return the one-sided lower bound on the MTBF now, or at another `age`."""
        return self._fit.bound(1 - _confidence(confidence), self._age(age), lower=True)

    def upper(self, confidence: float = 0.9, *, age: float | None = None) -> float:
        """Return the one-sided upper bound."""
        return self._fit.bound(_confidence(confidence), self._age(age), lower=False)

    def forecast(self, further: float, confidence: float = 0.9) -> Forecast:
        """Forecast the failures if every system runs `further` from its last reading. This is extrapolation."""
        return Forecast(*self._fit.forecast(number("further", further, above=0), _confidence(confidence)))

    def time_to(self, mtbf: float) -> float | None:
        """Return the time beyond `age` until the fitted MTBF, not its bound, reaches `mtbf`. This is extrapolation.

        It is 0 if the estimate is there already, and else None unless the log shows that the system is improving.
        """
        ratio = number("mtbf", mtbf, above=0) / self.mtbf
        if ratio <= 1:
            return 0.0
        if self.trend != "improving":
            return None
        with np.errstate(over="ignore"):
            return float(self.age * np.expm1(np.log(ratio) / (1 - self.beta)))

    def history(self, confidence: float = 0.9) -> History:
        """Return the log beside the fit at each age, and the mean cumulative function with a two-sided band."""
        return history(self._fit, _confidence(confidence))

    def decide(self, mtbf: float, confidence: float = 0.9, *, age: float | None = None) -> PowerLawDecision:
        """Judge the target `mtbf`: now, or at another `age`."""
        target, at = number("mtbf", mtbf, above=0), self._age(age)
        confidence = number("confidence", confidence, at_least=0.5, at_most=0.9999)

        def judge(fit: Fit, at: float = at) -> str:
            if fit.bound(1 - confidence, at, lower=True) >= target:
                return MET
            return MISSED if fit.bound(confidence, at, lower=False) < target else CONTINUE

        action = judge(self._fit)
        assumptions = [ending.weighed(action, judge(ending.fit)) for ending in self._endings]
        for place, ending in enumerate(self._endings):
            # A report gives the trend beside the decision, so an ending is in doubt if it changes either.
            if assumptions[place].holds:
                assumptions[place] = ending.weighed(self.trend, _trend(ending.fit), TREND)
        if age is None and self.median_age < self.age:
            median = f"At the fleet's median age of {timed(self.median_age, 7)}"
            assumptions.append(
                assumed(
                    "design",
                    f"“Now” is taken to be the age of the oldest system, {timed(self.age, 7)}.",
                    action,
                    [Opposite(median, judge(self._fit, self.median_age))],
                    remedy="Say at what age the target applies.",
                    advice="Set age.",
                    keys=["age"],
                )
            )
        late = recent_check(self._fit, target) if action == MET and at >= self.median_age else None
        near = near_check(self._fit, at) if self.first_age < at < self.age else None
        return PowerLawDecision(
            fit=self,
            action=action,
            target=target,
            confidence=confidence,
            age=at,
            mtbf=self.mtbf_at(at),
            lower=self.lower(confidence, age=at),
            upper=self.upper(confidence, age=at),
            assumptions=tuple(assumptions),
            checks=gathered(
                [*self._own_checks, near, late, beyond_check(self._fit, at), *map(check_of, assumptions)]
            ),
        )

    def _age(self, age: float | None) -> float:
        return self.age if age is None else number("age", age, above=0)

    def _summary(self) -> tuple[str, dict[str, object]]:
        low, high = self.beta_bounds()
        rows: dict[str, object] = {
            "Systems": self.systems,
            "Failures": self.failures,
            "Beta": f"{show(self.beta, 3)} (95% bounds: {show(low, 3)} to {show(high, 3)})",
            f"MTBF now, at {show(self.age, 7)}": self.mtbf,
            "At least, with 90% confidence": self.lower(),
        }
        if self.median_age < self.age:
            rows[f"MTBF at the median age, {show(self.median_age, 7)}"] = self.mtbf_at(self.median_age)
        if self.assumptions:
            rows["Assumed"] = " ".join(assumption.text for assumption in self.assumptions)
        return with_doubts(f"Trend: {self.trend}", rows, self.checks)


def _confidence(confidence: float) -> float:
    return number("confidence", confidence, at_least=0.0001, at_most=0.9999)


def _trend(fit: Fit) -> str:
    test = trend_test(fit.clocks)
    if test.p_value < LEVEL and (test.beta < 1) == (fit.beta < 1):
        return "improving" if fit.beta < 1 else "wearing out"
    if test.p_value >= LEVEL:
        low, high = fit.beta_bounds(1 - LEVEL)
        if STEADY[0] <= low <= 1 <= high <= STEADY[1]:
            return "steady"
    return "cannot tell"


def _with_no_target(ending: Ending, trend: str, fit: Fit) -> Assumption:
    """Weigh an ending where the verdict is the trend and the MTBF now."""
    mtbf, other = float(fit.mtbf(fit.age)), float(ending.fit.mtbf(fit.age))
    other_trend = _trend(ending.fit)
    if other_trend == trend and abs(other / mtbf - 1) > CLOSE:
        return ending.weighed(
            timed(mtbf, 3), timed(other, 3), f"the MTBF at {timed(fit.age, 7)} is about {{}}"
        )
    return ending.weighed(trend, other_trend, TREND)


def power_law(data: Any) -> PowerLaw:
    """Fit the Crow-AMSAA model to the failures of one repaired system, or of a fleet.

    Parameters
    ----------
    data
        A `StationLog`, or any record like it, with at least three failures. Each system is counted to its own last
        row, unless the record says ``replaced=True``.

    Returns
    -------
    PowerLaw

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
    clocks = watched_clocks(data)
    fit = Fit(clocks, bool(getattr(data, "ended_at_failure", None)))
    trend, endings = _trend(fit), tuple(other_endings(data, fit))
    assumptions = tuple(_with_no_target(ending, trend, fit) for ending in endings)
    own_checks = [*getattr(data, "checks", ()), *model_checks(fit)]
    if left_out := clocks.time.size - fit.failures:
        own_checks.append(
            ok("columns", f"Left out: {failure_count(left_out)} that came before any running time.")
        )
    return PowerLaw(
        beta=fit.beta,
        mtbf=float(fit.mtbf(fit.age)),
        trend=trend,
        age=fit.age,
        first_age=float(fit.clocks.start.min()),
        median_age=float(np.median(fit.ages)),
        systems=fit.ages.size,
        failures=fit.failures,
        total_time=clocks.total_time,
        exact=fit.exact,
        assumptions=assumptions,
        checks=gathered([*own_checks, *map(check_of, assumptions)]),
        _fit=fit,
        _endings=endings,
        _own_checks=tuple(own_checks),
    )

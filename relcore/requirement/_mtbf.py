"""A test of a constant failure rate runs so much time in all, with at most so many failures, which are Poisson."""

import math
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike
from scipy import special

from relcore.common.arguments import numbers
from relcore.common.errors import InputError
from relcore.common.words import BILLION, percent, show
from relcore.requirement._limits import (
    LONGEST,
    MAX_UNITS,
    SHORTEST,
    allowed,
    chance,
    factor,
    pair,
    size,
    span,
    too_large,
)
from relcore.requirement._plan import OneRiskPlan
from relcore.requirement._rule import SAME, Rule
from relcore.requirement._tally import CLASSICAL, Gamma, Tally


@dataclass(frozen=True, kw_only=True)
class MtbfTest(OneRiskPlan):
    """Run for `total_time` on test, summed over the units, and accept with at most `failures`.

    Failed units are repaired or replaced. `units` that run for `test_time` each give at least that total, which is 0
    where a prior needs no test. `mtbf_test` makes one.
    """

    mtbf: float
    total_time: float
    test_time: float

    @property
    def _rule(self) -> Rule:
        return Rule(
            hazard=1.0,
            confidence=self.confidence,
            failures=self.failures,
            units=self.units,
            agreed=self._agreed,
            sized=self._sized,
            required=self._required,
            mission=self.mtbf / self.acceleration,
            test_time=self.test_time,
            mtbf=self.mtbf,
            belief=Gamma(self.prior[0], self.prior[1] / self.mtbf) if self.prior else CLASSICAL,
        )

    @property
    def _tally(self) -> Tally:
        return Tally(self.total_time * self.acceleration / self.mtbf, self.failures)

    def _hazard(self, level: ArrayLike) -> Any:
        return self.mtbf / numbers("mtbf", level, at_least=1e-100, infinite=True)

    def _again(self, failures: int, units: int | None = None, test_time: float | None = None) -> "MtbfTest":
        return _sized(replace(self, failures=failures, _agreed=True, _sized=True), *size(units, test_time))

    def _summary(self) -> tuple[str, dict[str, object]]:
        heading = f"Test for an MTBF of {show(self.mtbf)}, with {percent(self.confidence, 4)} confidence"
        rows = self._rows() | self._chances(self.mtbf, show)
        return heading, {"Time on test, in all": self.total_time} | rows


def _sized(plan: MtbfTest, units: int | None, test_time: float | None) -> MtbfTest:
    # The classical bound is the posterior's under a prior of one failure in no time.
    failures, time = plan.prior or (1, 0)
    needed = plan.mtbf * float(special.gammaincinv(failures + plan.failures, plan.confidence))
    total = max(needed - time, 0) / plan.acceleration
    if test_time is None:
        return replace(plan, total_time=total, units=units or 1, test_time=total / (units or 1))
    if (units := math.ceil(total / test_time * SAME)) > MAX_UNITS:
        asked = {
            "mtbf": plan.mtbf,
            "confidence": plan.confidence,
            "failures": plan.failures,
            "test_time": test_time,
        }
        too_large(f"more than {MAX_UNITS:,} units", "test for longer, or under more stress", **asked)
    return replace(plan, total_time=total, units=units, test_time=test_time)


def mtbf_test(
    *,
    mtbf: float | None = None,
    fit: float | None = None,
    confidence: float = 0.9,
    failures: int | None = None,
    units: int | None = None,
    test_time: float | None = None,
    acceleration: float = 1.0,
    prior: tuple[float, float] | None = None,
) -> MtbfTest:
    """Find the total time on test that shows an MTBF with one-sided confidence: mtbf × χ²(2 × failures + 2) / 2.

    Parameters
    ----------
    mtbf, fit
        The requirement in use: give one. `fit` is in failures per billion hours, and all times are then hours.
    failures, acceleration
        As for `success_run`.
    units, test_time
        Give one, and the other is found. With neither, one unit runs for the whole time.
    prior
        The (a, b) of a gamma prior on the failure rate, worth a failures in a time of b in use.

    Examples
    --------
    >>> round(mtbf_test(mtbf=2500, confidence=0.9, failures=2).total_time)
    13306
    >>> plan = mtbf_test(fit=100, confidence=0.6, acceleration=78, test_time=1000)
    >>> plan.units, round(1e9 / plan.decide(units=231, failures=0, time=1000).demonstrated)
    (118, 51)
    """
    if (mtbf is None) == (fit is None):
        raise InputError(f"give one of mtbf and fit; got {'neither' if mtbf is None else 'both'}")
    plan = MtbfTest(
        mtbf=span("mtbf", mtbf) if fit is None else BILLION / span("fit", fit),
        confidence=chance("confidence", confidence),
        failures=allowed(failures),
        _agreed=failures is not None,
        _sized=(units, test_time) != (None, None),
        acceleration=factor(acceleration),
        prior=pair(prior, "failures, time", (0.01, SHORTEST), (1e6, LONGEST)),
        units=0,
        test_time=0,
        total_time=0,
    )
    return _sized(plan, *size(units, test_time))

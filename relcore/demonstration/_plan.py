"""Every plan can say this much from its two boundaries."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma

from relcore.common.arguments import Floats, count, refuse, settle, unwrap
from relcore.common.errors import InputError
from relcore.common.risks import Risks
from relcore.common.words import Summary
from relcore.demonstration._assumptions import order_of_events
from relcore.demonstration._decision import Decision, completed, replay
from relcore.demonstration._doubts import later_check, life_checks
from relcore.demonstration._life import EXPONENTIAL, Life, Weibull, exposure_name, is_exponential
from relcore.demonstration._prior import InverseGamma
from relcore.demonstration._rule import Rule
from relcore.demonstration._simulate import Simulation, simulate
from relcore.demonstration._units import Units
from relcore.demonstration._walk import Counts, Mixed, Poisson, Walk
from relcore.evidence.assumptions import qualify
from relcore.evidence.checks import Check
from relcore.evidence.records import LifeData

MAX_STATIONS = 10_000
Truth = ArrayLike | InverseGamma | None


@dataclass(frozen=True, kw_only=True)
class Plan(Summary):
    """Test on `stations` stations, replace each unit that fails, and stop at a boundary.

    Where a method takes `theta`, that is the true θ, an array of them, or an `InverseGamma` to average
    over. A Bayes plan's default is its own prior. Without `stations`, times are for one station, and
    `decide` takes the number from the data.
    """

    life: Life = EXPONENTIAL
    stations: int | None = None
    _rule: Rule = field(init=False, repr=False, compare=False)
    _required: tuple[float, float] | None = field(init=False, default=None, repr=False, compare=False)
    """This is Q at the minimum and at the goal, if the plan has them."""

    def _close(self, accept: Floats, reject: Floats, untested: str | None = None) -> bool:
        """Tell whether the boundaries, indexed by failures, meet. If so, keep them up to there as the rule."""
        if self.stations is not None:
            settle(self, stations=count("stations", self.stations, at_least=1, at_most=MAX_STATIONS))
        met = np.flatnonzero(reject >= np.append(0, accept[: reject.size - 1]))
        if met.size:
            settle(
                self, _rule=Rule(self.life, self.stations, accept[: met[0]], reject[: met[0] + 1], untested)
            )
        return bool(met.size)

    @property
    def _boundaries(self) -> tuple[Floats, Floats]:
        return self._rule.accept, self._rule.reject

    @cached_property
    def _walk(self) -> Walk:
        return Walk(*self._boundaries)

    @property
    def max_failures(self) -> int:
        """The test ends by this failure at the latest. It is the paper's i0, and 0 if no test is needed."""
        return self._rule.accept.size

    def boundaries(self) -> tuple[Floats, Floats]:
        """Return the exposures (accept, reject) for 0 to `max_failures` failures, with NaN where there is none.

        Accept on reaching ``accept[n]`` with n failures. Reject if failure n comes by ``reject[n]``.
        """
        accept, reject = self._boundaries
        reject = np.minimum(reject, accept.max(initial=0))
        return np.append(accept, np.nan), np.where(reject > 0, reject, np.nan)

    def _truth(self, theta: Truth) -> Any:
        if theta is None:
            refuse("theta", theta, "a true θ, or an InverseGamma to average over")
        return theta

    def _over(self, theta: Truth, measure: Callable[[Counts], Any], shape: tuple[int, ...] = ()) -> Any:
        """Evaluate `measure`, whose result has that `shape`, at each θ or averaged over a prior."""
        theta = self._truth(theta)
        if isinstance(theta, InverseGamma):
            return unwrap(measure(Mixed(theta.a, theta.b)))
        q = self.life._q("theta", theta)
        return unwrap(np.reshape([measure(Poisson(one)) for one in q.flat], q.shape + shape))

    def _beyond(self, counts: Counts) -> Floats:
        return np.zeros(0) if self._rule.untested else self._walk.beyond(counts)

    def acceptance_probability(self, theta: Truth = None) -> Any:
        """Compute the chance of accepting: the operating characteristic (29), or its average (31)."""
        if self._rule.untested:
            return self._over(theta, lambda _: self._rule.untested == "accept")
        return self._over(theta, lambda counts: min(self._walk.accepted(counts).sum(), 1))

    def failure_cdf(self, theta: Truth = None) -> Floats:
        """Compute P(N ≤ n) for n from 0 to `max_failures`, along the last axis, by (41) and (43)."""

        def cdf(counts: Counts) -> Floats:
            return np.maximum.accumulate(np.append(np.maximum(1 - self._beyond(counts), 0), 1))

        return self._over(theta, cdf, (self.max_failures + 1,))

    def expected_failures(self, theta: Truth = None) -> Any:
        """Compute E(N), by (42) and (44)."""
        return self._over(theta, lambda counts: self._beyond(counts).sum())

    def expected_units(self, theta: Truth = None) -> Any:
        """Compute the expected units put on test. The one whose failure rejects is not replaced (Theorem 3.1)."""
        first = 0 if self._rule.untested else (self.stations or 1) - 1 + self.acceptance_probability(theta)
        return self.expected_failures(theta) + first

    def expected_time(self, theta: Truth = None) -> Any:
        """Compute E(T) on the test's clock, exactly, for exponential lives (Theorem 3.7)."""
        if not is_exponential(self.life):
            raise InputError(
                f"expected_time is exact for exponential lives only, and life is {self.life}; "
                "use simulate, or time_bounds"
            )
        return self._lives_spent(self._truth(theta))

    def time_bounds(self, theta: Truth = None) -> tuple[Any, Any]:
        """Return bounds (lower, upper) on E(T), one mean life apart (section 3.5.1). The upper may be infinite.

        The lower one is None unless the life wears out: otherwise it can exceed E(T).
        """
        theta = self._truth(theta)
        averaged = isinstance(theta, InverseGamma)
        mean = self.life._predictive_mean(theta.a, theta.b) if averaged else self.life.mean(theta)
        if averaged and math.isinf(mean) and not self.life.wears_out:
            return None, mean
        spent = self._lives_spent(theta)
        return spent if self.life.wears_out else None, spent + mean

    def _lives_spent(self, theta: Any) -> Any:
        """Compute T*, the mean life times the expected failures of one station, by (50) and (51)."""
        life, stations = self.life, self.stations or 1
        if self._rule.untested:
            return self.expected_failures(theta)
        if not isinstance(theta, InverseGamma):
            return life.mean(theta) * self.expected_failures(theta) / stations
        if isinstance(life, Weibull):
            weighted = self._beyond(Mixed(theta.a, theta.b, 1 / life.shape)).sum()
            return float(gamma(1 + 1 / life.shape) * weighted / stations)
        from scipy.integrate import quad

        def at(level: float) -> float:
            q = min(theta.quantile(level), 1e150)
            return life._mean(q) * self._beyond(Poisson(q)).sum()

        return quad(at, 0, 1, epsabs=0, epsrel=1e-10, limit=200, full_output=True)[0] / stations

    def _risks(self, minimum: float, goal: float) -> Risks:
        consumer, passing = self.acceptance_probability([minimum, goal]).tolist()
        return Risks(producer=1 - passing, consumer=consumer)

    def simulate(
        self, theta: float | InverseGamma | None = None, *, runs: int = 10_000, seed: int = 1
    ) -> Simulation:
        """Run the stations `runs` times, unit by unit. This gives E(T) for any life, with its error."""
        return simulate(self._rule, self._truth(theta), runs, seed)

    def decide(self, data: LifeData) -> Decision:
        """Apply the plan to a record such as ``logs.read_demonstration_data`` returns.

        `data` has ``time`` and ``failed``: each unit's life, and whether that ended in a failure. If it
        also has ``station``, the times are on the test's clock. A unit with an ``entry`` counts from that age.
        `Decision.assumptions` says what was assumed, and `Decision.checks` whether the log bears it out.
        """
        rule = self._rule
        replayed = replay(rule, data)
        decision, units = replayed.decision, replayed.units
        qualified = qualify(
            data,
            decision.action,
            lambda other: replay(rule, other).decision.action,
            *order_of_events(rule, data, replayed),
            *life_checks(rule, data),
            later_check(rule, self._required, decision, units),
            *self._prior_checks(data, decision, units),
        )
        decision = completed(rule, replayed)
        notes = (*(x.text for x in qualified["assumptions"]), *decision.notes)
        return replace(decision, notes=notes, **qualified)

    def _prior_checks(self, data: LifeData, decision: Decision, units: Units) -> list[Check]:
        return []

    def _rows(self) -> dict[str, object]:
        accept = self._rule.accept
        rows: dict[str, object] = {"Life": str(self.life), "Most failures": self.max_failures}
        if accept.size:
            name = exposure_name(self.life)
            rows |= {f"Least {name} to accept": accept[0], f"Most {name}": accept[-1]}
        return rows

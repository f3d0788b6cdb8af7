"""Make the Bayes plan of section 2.3, and compute its risks (section 3.3).

Accept as soon as P(θ ≤ minimum | data) falls to α1; reject as soon as P(θ ≥ goal | data) falls to α2.
With n failures in exposure V, these are V + b ≥ dₙ and V + b ≤ cₙ, from the gamma quantiles (13).
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv

from relcore.common.arguments import number, refuse, settle
from relcore.common.errors import InputError, TooLarge
from relcore.common.risks import Risks, checked_limits
from relcore.common.words import percent, show
from relcore.demonstration._contract import MAX_FAILURES, fixed_size, required_q, too_large
from relcore.demonstration._decision import Decision, replay
from relcore.demonstration._design import match
from relcore.demonstration._doubts import PRIOR_ADVICE, reliance_check, weak_prior
from relcore.demonstration._life import EXPONENTIAL, Life
from relcore.demonstration._plan import Plan, Truth
from relcore.demonstration._prior import InverseGamma
from relcore.demonstration._rejections import rejections
from relcore.demonstration._units import Units
from relcore.demonstration._walk import Mixed
from relcore.evidence.checks import Check, unchecked
from relcore.evidence.priors import prior_count_check
from relcore.evidence.records import LifeData

_RARE = 1e-3
"""A chance of rejecting below this is summed directly. As 1 − P(accept), it would lose too many digits."""


@dataclass(frozen=True, kw_only=True)
class BayesRisks(Risks):
    """These are the risks of section 3.1. Good means θ ≥ goal, and bad θ ≤ minimum.

    Attributes
    ----------
    producer, consumer
        P(reject | θ = goal) and P(accept | θ = minimum).
    average_producer, average_consumer
        P(reject | good) and P(accept | bad).
    posterior_producer, posterior_consumer
        P(good | reject) and P(bad | accept); NaN if that decision is never made.
    acceptance, expected_failures
        P(accept) and E(N), under the prior.
    """

    average_producer: float
    average_consumer: float
    posterior_producer: float
    posterior_consumer: float
    acceptance: float
    expected_failures: float

    def _summary(self) -> tuple[str, dict[str, object]]:
        heading, rows = super()._summary()
        chances = {
            "Average producer's": self.average_producer,
            "Average consumer's": self.average_consumer,
            "Posterior producer's": self.posterior_producer,
            "Posterior consumer's": self.posterior_consumer,
            "Chance of accepting": self.acceptance,
        }
        rows |= {name: None if math.isnan(x) else percent(x) for name, x in chances.items()}
        return heading, rows | {"Expected failures": self.expected_failures}


def _prior_odds(prior: InverseGamma, low: float, high: float) -> tuple[float, float]:
    """Compute P(bad) and P(good) before any test."""
    if not isinstance(prior, InverseGamma):
        refuse("prior", prior, "an InverseGamma")
    return float(gammaincc(prior.a, prior.b / low)), float(gammainc(prior.a, prior.b / high))


@dataclass(frozen=True, kw_only=True)
class BayesPlan(Plan):
    """Test until the posterior is sure enough that θ is above the minimum, or below the goal.

    Parameters
    ----------
    life : Life
    prior : InverseGamma
    minimum, goal : float
        θ1, enough to begin production, and θ2, the goal for the mature product.
    accept_risk, reject_risk : float
        α1 and α2. They limit the *posterior* risks; the classical ones can be far larger.
    stations : int, optional
        m. It changes the time and the units used, and no risk.

    Examples
    --------
    >>> from relcore.demonstration import Weibull
    >>> plan = BayesPlan(life=Weibull(shape=1.35), prior=InverseGamma(a=2.5, b=304931),
    ...                  minimum=6920, goal=8650, accept_risk=0.1, reject_risk=0.1)
    >>> plan.max_failures, round(plan.risks().producer, 3)
    (64, 0.406)
    """

    prior: InverseGamma
    minimum: float
    goal: float
    accept_risk: float
    reject_risk: float
    _required: tuple[float, float] = field(init=False, repr=False, compare=False)
    _limits: dict[str, Any] | None = field(init=False, default=None, repr=False, compare=False)
    """These are the contract's risks, if `meeting` made this plan."""

    def __post_init__(self) -> None:
        low, high = required_q(self.life, self.minimum, self.goal)
        _prior_odds(self.prior, low, high)
        alpha1 = number("accept_risk", self.accept_risk, above=0, below=1)
        alpha2 = number("reject_risk", self.reject_risk, above=0, below=1)
        if alpha1 + alpha2 >= 1:
            refuse("accept_risk + reject_risk", alpha1 + alpha2, "below 1, or the boundaries cross")
        settle(
            self, minimum=float(self.minimum), goal=float(self.goal), accept_risk=alpha1, reject_risk=alpha2
        )
        settle(self, _required=(low, high))
        # Most plans are small, so the quantiles of few failures are tried first.
        for size in 32, 128, 512, 2048, MAX_FAILURES:
            shapes = self.prior.a + np.arange(size + 1)
            accept = low * gammainccinv(shapes, alpha1) - self.prior.b
            reject = high * gammaincinv(shapes, alpha2) - self.prior.b
            verdict = "accept" if accept[0] <= 0 else "reject" if reject[0] >= 0 else None
            if self._close(accept, np.zeros(1) if verdict else reject, verdict):
                return
        raise too_large()

    @classmethod
    def meeting(
        cls,
        *,
        prior: InverseGamma,
        minimum: float,
        goal: float,
        consumer_risk: float,
        producer_risk: float,
        life: Life = EXPONENTIAL,
        stations: int | None = None,
    ) -> Self:
        """Find the Bayes plan with the largest α1 and α2 whose exact classical risks are within these limits.

        Raises ValueError, with the reason, if there is none.

        >>> plan = BayesPlan.meeting(prior=InverseGamma(a=3, b=3000), minimum=1000, goal=2000,
        ...                          consumer_risk=0.1, producer_risk=0.1)
        >>> round(plan.risks().consumer, 6), round(plan.risks().producer, 6)
        (0.1, 0.1)
        """
        low, high = required_q(life, minimum, goal)
        limits = checked_limits(consumer_risk, producer_risk)
        # At these values of α1 and α2 the prior alone would decide.
        odds = _prior_odds(prior, low, high)
        none = f"no Bayes plan has consumer's risk {percent(limits[0])} and producer's {percent(limits[1])}"
        if min(odds) < 1e-100:
            side = "above the minimum" if odds[0] < odds[1] else "below the goal"
            raise InputError(f"{none}: the prior is all but certain that θ is {side}; widen it")
        make = partial(cls, life=life, stations=stations, prior=prior, minimum=minimum, goal=goal)

        def build(first: float, second: float) -> Any:
            return make(accept_risk=first * odds[0], reject_risk=second * odds[1])

        try:
            # No plan can end sooner, at the latest, than the fixed-length one.
            fixed_size(low, high, *limits)
            plan = match(build, *limits)
        except TooLarge as error:
            raise TooLarge(f"{none}: {error}") from None
        settle(plan, _limits={"consumer_risk": limits[0], "producer_risk": limits[1]})
        return plan

    @property
    def without_test(self) -> str | None:
        """This is "accept" or "reject" if the prior alone decides, and otherwise None."""
        return self._rule.untested

    def _truth(self, theta: Truth) -> Any:
        return self.prior if theta is None else theta

    @cached_property
    def _weak(self) -> Self | None:
        """Make this plan again under a weak prior. Return None if it would be too large."""
        prior = weak_prior(*self._required, self.accept_risk, self.reject_risk)
        terms: dict[str, Any] = {key: getattr(self, key) for key in ("minimum", "goal", "life", "stations")}
        try:
            if self._limits:
                return self.meeting(prior=prior, **terms, **self._limits)
            return replace(self, prior=prior)
        except InputError:
            return None

    def _prior_checks(self, data: LifeData, decision: Decision, units: Units) -> list[Check]:
        failures, a, b = units.failures.size, self.prior.a, self.prior.b
        counted = partial(prior_count_check, failures, units.total, a, b, advice=PRIOR_ADVICE)
        if (weak := self._weak) is None or weak.without_test:
            return [
                counted(),
                unchecked("prior", "No plan could be made under a weak prior, for comparison."),
            ]
        belief = weak.prior.updated(failures=failures, exposure=units.total)
        odds = _prior_odds(belief, *self._required)
        weak_action = replay(weak._rule, data).decision.action
        return [
            counted(passes_anyway=decision.action == weak_action == "accept"),
            reliance_check(decision.action, weak_action, *odds, alone=bool(self.without_test)),
        ]

    def posterior(self, decision: Decision) -> InverseGamma:
        """Return the belief about Q(θ) at a `Decision`."""
        return self.prior.updated(failures=decision.failures, exposure=decision.exposure)

    def risks(self) -> BayesRisks:
        """Compute all the risks exactly, by Theorems 3.2 to 3.6."""
        low, high = self._required
        a, b = self.prior.a, self.prior.b
        bad, good = _prior_odds(self.prior, low, high)
        accepted = self.acceptance_probability()
        rejected = 1 - accepted
        if self.without_test:
            bad_accepted, good_rejected = accepted, rejected
        else:
            terms = self._walk.accepted(Mixed(a, b))
            shapes, scales = a + np.arange(terms.size), b + self._walk.accept
            bad_accepted = float(terms @ gammaincc(shapes, scales / low)) / bad
            good_rejected = max(1 - float(terms @ gammainc(shapes, scales / high)) / good, 0)
            if rejected < _RARE:
                rejected, both = rejections(*self._boundaries, a, b, high)
                good_rejected = both / good
        return BayesRisks(
            **vars(self._risks(self.minimum, self.goal)),
            average_producer=good_rejected,
            average_consumer=bad_accepted,
            posterior_producer=good_rejected * good / rejected if rejected else math.nan,
            posterior_consumer=bad_accepted * bad / accepted if accepted else math.nan,
            acceptance=accepted,
            expected_failures=self.expected_failures(),
        )

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            "Accept when": f"{percent(1 - self.accept_risk)} sure that θ is above {show(self.minimum)}",
            "Reject when": f"{percent(1 - self.reject_risk)} sure that θ is below {show(self.goal)}",
        }
        ending = f": {self.without_test} without a test" if self.without_test else ""
        return f"Bayes sequential plan{ending}", rows | self._rows()

"""Studies and papers need this of the package, and users do not. It is no part of the public API."""

import math
from typing import Any, cast

from scipy.special import gammainc, gammaincinv

from relcore.common.arguments import Floats
from relcore.common.errors import InputError
from relcore.common.words import significant
from relcore.demonstration._bayes import BayesPlan
from relcore.demonstration._classical import TabulatedPlan
from relcore.demonstration._contract import required_q
from relcore.demonstration._decision import Decision, replay
from relcore.demonstration._life import CompetingWeibull, Weibull, invert
from relcore.demonstration._life import Life as Life
from relcore.demonstration._life import assumed_life as assumed_life
from relcore.demonstration._life import is_exponential as is_exponential
from relcore.demonstration._shortest import favoured_length, least_longest
from relcore.demonstration._simulate import Simulation, simulate
from relcore.evidence.assumptions import turning_point
from relcore.evidence.clocks import has_ages
from relcore.evidence.lives import ended_at_failure
from relcore.evidence.shape import REAL_SHAPES

Plan = BayesPlan | TabulatedPlan


def edges(plan: Plan) -> tuple[Floats, Floats]:
    """Return the boundaries before blanks are put in: the paper's d − b and c − b, which may be negative."""
    return plan._boundaries


def still_running(plan: Plan) -> Floats:
    """Return for each n the chance that the test still runs at ``accept[n]``, given n failures by then."""
    return plan._walk.reached


def path(decision: Decision) -> tuple[float, ...] | None:
    """Return the exposure at each failure up to the decision, if their order is known."""
    return decision._path


def whole_log(decision: Decision) -> tuple[int, float]:
    """Return the failures and the exposure of the log, with what came after the decision."""
    return decision.failures + decision.ignored, decision._logged


def _slowest_clock(life: Life, exposure: float, stations: int, failures: int) -> float:
    if isinstance(life, CompetingWeibull) and not life.wears_out:
        return min(_slowest_clock(Weibull(shape=k), exposure, stations, failures) for k in life.shapes)
    # Under wear-out, exposure builds most slowly if the failures keep all units equally young. Else they hasten it.
    each, more = divmod(failures if life.wears_out else 0, stations)

    def reached(t: Any) -> Any:
        exposure = (stations - more) * (each + 1) * life.H(t / (each + 1))
        if more:
            exposure += more * (each + 2) * life.H(t / (each + 2))
        return exposure

    return float(invert(reached, exposure))


def longest_time(plan: Plan) -> float:
    """Find the clock time by which the test is sure to end, if each failed unit is replaced at once."""
    accept = plan._rule.accept
    return _slowest_clock(plan.life, accept[-1], plan.stations or 1, accept.size - 1) if accept.size else 0.0


def greatest_exposure(plan: Plan) -> float:
    return float(plan._rule.accept.max(initial=0))


def expected_time(plan: Plan, theta: Any, seed: int) -> tuple[float, float]:
    """Return E(T) and its standard error, which is 0 where it is exact. A simulation takes about 0.1 s."""
    if is_exponential(plan.life):
        return plan.expected_time(theta), 0.0
    # Each failure touches every station; finding a clock time by bisection takes about 30 such passes.
    per_failure = 30 if isinstance(plan.life, CompetingWeibull) else 0
    failures, stations = plan.expected_failures(theta), plan.stations or 1
    affordable = 4e6 / (failures * (stations + 4 + per_failure) + 30 * stations)
    result = plan.simulate(theta, runs=int(significant(min(max(affordable, 100), 20_000), 1)), seed=seed)
    return result.expected_time, result.time_error


def length(plan: Plan, favour: str) -> float:
    """Compute for any plan the expected exposure that a shortest plan minimises."""
    (low, high), (accept, reject) = required_q(plan.life, plan.minimum, plan.goal), plan._boundaries
    return low * favoured_length(accept / low, reject / low, high / low, favour)


def least_limit(plan: Plan, consumer_risk: float, producer_risk: float) -> float:
    """Find the exposure below which no test between this plan's two lives has those risks."""
    low, high = required_q(plan.life, plan.minimum, plan.goal)
    return low * least_longest(high / low, consumer_risk, producer_risk)


def weak_plan(plan: BayesPlan) -> BayesPlan | None:
    """Return the plan that the `prior` check compares with."""
    return plan._weak


def _same_life(plan: Plan, theta: float, shape: float) -> float:
    """Find the 63% life that meets the same requirement at another shape. An exponential plan's is on the mean life."""
    return theta / math.gamma(1 + 1 / shape) if is_exponential(plan.life) else theta


def under_shape(plan: Plan, data: Any, shape: float) -> tuple[str, float]:
    """Return the action and the log's exposure, were the life Weibull of that shape.

    The boundaries and the exposure are both taken in multiples of Q(minimum), which keeps the consumer's risk.
    """
    life, rule = Weibull(shape=shape), plan._rule
    low = required_q(plan.life, plan.minimum, plan.goal)[0]
    unit = float(life._q("minimum", _same_life(plan, cast(float, plan.minimum), shape)))
    accept, reject = (edge / low * unit for edge in plan._boundaries)
    replayed = replay(rule._replace(life=life, accept=accept, reject=reject), data)
    return replayed.decision.action, replayed.units.total / unit


def turning_shapes(plan: Plan, data: Any) -> tuple[float | None, float | None]:
    """Find the least and the greatest Weibull shape at which a pass holds; None where it holds for any real shape."""
    if not (isinstance(plan.life, Weibull) and has_ages(data)):
        return None, None

    def passes(shape: float) -> bool:
        return under_shape(plan, data, shape)[0] == "accept"

    shape = plan.life.shape
    try:
        return (
            turning_point(passes, shape, min(REAL_SHAPES[0], shape)),
            turning_point(passes, shape, max(REAL_SHAPES[1], shape)),
        )
    except InputError:
        # Only times far beyond any real ones overflow at another shape.
        return None, None


def turning_acceleration(plan: Plan, data: Any, factor: float) -> float | None:
    """Find the least factor at which a pass holds, where the plan was made for `factor`; None if it needs none."""
    rule = plan._rule

    def passes(other: float) -> bool:
        longer = plan.life.Q(factor / other)
        longer_rule = rule._replace(accept=rule.accept * longer, reject=rule.reject * longer)
        return replay(longer_rule, data).decision.action == "accept"

    return turning_point(passes, factor, min(factor, 1))


def lower_bound(plan: Plan, decision: Decision, data: Any, confidence: float) -> float:
    """Compute the chi-squared bound on θ from the whole log, as if the test had not been sequential."""
    failures, exposure = whole_log(decision)
    if not ended_at_failure(data):
        failures += 1
    return float(plan.life.Q_inverse(exposure / gammaincinv(failures, confidence)))


def confidence_in_minimum(plan: Plan, failures: int, exposure: float) -> float:
    """`exposure` is in multiples of Q(minimum). With no prior, this is the confidence of the chi-squared bound."""
    if isinstance(plan, BayesPlan):
        return float(gammainc(plan.prior.a + failures, plan.prior.b / plan._required[0] + exposure))
    return float(gammainc(failures + 1, exposure))


def simulate_steeper(plan: Plan, theta: float, steeper: float, runs: int, seed: int) -> Simulation:
    """Simulate the plan as it stands, on units whose true shape is `steeper` times the one that it assumes."""
    return simulate(plan._rule, _same_life(plan, theta, steeper), runs, seed, steeper)

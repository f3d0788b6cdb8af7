"""What the views need of this package, and users do not. It is no part of the public API."""

import math
from typing import Any, cast

from relcore.common.arguments import Floats
from relcore.common.errors import TooLarge as TooLarge
from relcore.demonstration._bayes import BayesPlan
from relcore.demonstration._classical import TabulatedPlan
from relcore.demonstration._contract import requirement
from relcore.demonstration._decision import Decision, replay
from relcore.demonstration._formula import formula_volumes as formula_volumes
from relcore.demonstration._formula import walk_volumes as walk_volumes
from relcore.demonstration._life import CompetingWeibull, Weibull, invert
from relcore.demonstration._life import Life as Life
from relcore.demonstration._life import is_exponential as is_exponential
from relcore.demonstration._shortest import favoured_length, least_longest
from relcore.demonstration._shortest import rounded_up as rounded_up
from relcore.demonstration._simulate import Simulation, simulate

Plan = BayesPlan | TabulatedPlan


def mean_exposure(life: Life, minimum: float, goal: float) -> float:
    """Q(minimum), once both lives are checked."""
    return requirement(life, minimum, goal)[0]


def edges(plan: Plan) -> tuple[Floats, Floats]:
    """The boundaries before blanks are put in: the paper's d − b and c − b, which may be negative."""
    return plan._boundaries


def path(decision: Decision) -> tuple[float, ...] | None:
    """The exposure at each failure up to the decision, if their order is known."""
    return decision._path


def whole_log(decision: Decision) -> tuple[int, float]:
    """The failures and the exposure of the log, with what came after the decision."""
    return decision.failures + decision.ignored, decision._logged


def quickest_time(plan: Plan) -> float:
    """The clock time in which a test with no failure accepts."""
    return float(invert(plan.life.H, plan._rule.accept[0] / (plan.stations or 1)))


def _slowest_clock(life: Life, exposure: float, stations: int, failures: int) -> float:
    if isinstance(life, CompetingWeibull) and not life.wears_out:
        return min(_slowest_clock(Weibull(shape=k), exposure, stations, failures) for k in life.shapes)
    # Under wear, exposure builds up most slowly if the failures keep all units equally young. Otherwise they hasten it.
    each, more = divmod(failures * life.wears_out, stations)

    def reached(t: Any) -> Any:
        return (stations - more) * (each + 1) * life.H(t / (each + 1)) + (
            more and more * (each + 2) * life.H(t / (each + 2))
        )

    return float(invert(reached, exposure))


def longest_time(plan: Plan) -> float:
    """The clock time by which the test is sure to end, if each failed unit is replaced at once."""
    accept = plan._rule.accept
    return _slowest_clock(plan.life, accept[-1], plan.stations or 1, accept.size - 1) if accept.size else 0.0


def length(plan: Plan, favour: str) -> float:
    """The expected exposure that a shortest plan makes least, for any plan."""
    (low, high), (accept, reject) = requirement(plan.life, plan.minimum, plan.goal), plan._boundaries
    return low * favoured_length(accept / low, reject / low, high / low, favour)


def least_limit(plan: Plan, consumer_risk: float, producer_risk: float) -> float:
    """The exposure below which no test between this plan's two lives has those risks."""
    low, high = requirement(plan.life, plan.minimum, plan.goal)
    return low * least_longest(high / low, consumer_risk, producer_risk)


def weak_plan(plan: BayesPlan) -> BayesPlan | None:
    """The plan that the `prior` check compares with."""
    return plan._weak


def _same_life(plan: Plan, theta: float, shape: float) -> float:
    """The 63% life that meets the same requirement at another shape. An exponential plan's is on the mean life."""
    return theta / math.gamma(1 + 1 / shape) if is_exponential(plan.life) else theta


def under_shape(plan: Plan, data: Any, shape: float) -> tuple[str, float]:
    """The action and the log's exposure, were the life Weibull of that shape.

    The boundaries and the exposure are both taken in multiples of Q(minimum), which keeps the consumer's risk.
    """
    life, rule = Weibull(shape=shape), plan._rule
    low = requirement(plan.life, plan.minimum, plan.goal)[0]
    unit = float(life._q("minimum", _same_life(plan, cast(float, plan.minimum), shape)))
    accept, reject = (edge / low * unit for edge in plan._boundaries)
    decision, units, _ = replay(rule._replace(life=life, accept=accept, reject=reject), data)
    return decision.action, units.total / unit


def simulate_steeper(plan: Plan, theta: float, steeper: float, runs: int, seed: int) -> Simulation:
    """The plan as it stands, on units whose true shape is `steeper` times the one that it assumes."""
    return simulate(plan._rule, _same_life(plan, theta, steeper), runs, seed, steeper)

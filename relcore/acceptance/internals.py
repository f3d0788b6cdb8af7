"""The reports need these parts of the acceptance tests, and their users do not."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from relcore.acceptance._bayes import Bayes
from relcore.acceptance._decision import totals_at_failures as totals_at_failures
from relcore.acceptance._doubts import overruled
from relcore.acceptance._figures import Figures as Figures
from relcore.acceptance._figures import accepted_share as accepted_share
from relcore.acceptance._figures import chance_runs as chance_runs
from relcore.acceptance._figures import chances as chances
from relcore.acceptance._figures import figures as figures
from relcore.acceptance._figures import has_exact_chances as has_exact_chances
from relcore.acceptance._figures import has_risk as has_risk
from relcore.acceptance._figures import margins as margins
from relcore.acceptance._figures import passing as passing
from relcore.acceptance._figures import what_if as what_if
from relcore.acceptance._lot import Lot
from relcore.acceptance._plan import Plan
from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import SCREEN, SIFT, ragged
from relcore.acceptance._work import budget as budget
from relcore.acceptance.censored._design import CensoredTest
from relcore.acceptance.censored._early_plan import StopEarlyPlan
from relcore.acceptance.censored._model import risks as censored_risks
from relcore.acceptance.censored._plan import CensoredPlan
from relcore.acceptance.step_stress._doubts import stages as stages
from relcore.acceptance.step_stress._model import StepStressLot, tables
from relcore.acceptance.step_stress._model import risks as stress_risks
from relcore.acceptance.step_stress._plan import StepStressPlan
from relcore.acceptance.step_stress._posterior import JointPosterior
from relcore.acceptance.step_stress._search import Stress as Stress
from relcore.common.arguments import Floats, Ints
from relcore.evidence import Check


def bayes(lot: Lot) -> Bayes:
    """Return the lot's decision rule, which is worked out once."""
    return lot._bayes


def plan_checks(plan: Plan) -> list[Check]:
    """List the doubts that a plan raises with no log."""
    check = plan._lopsided()
    if isinstance(plan, CensoredPlan) and plan.units and not isinstance(plan, StopEarlyPlan):
        most = (plan.end - plan.spread / 2) ** plan.test.shape
        check = check or overruled(plan.test, plan.units, most, plan.failures or plan.units)
    elif isinstance(plan, StepStressPlan) and plan.units:
        raised = (plan.end - plan.switch) * (plan.test.max_acceleration - 1) / 2 if plan.threshold else 0
        check = check or overruled(plan.test, plan.units, plan.end + raised, plan.units)
    return [check] if check else []


def informative(plan: Plan) -> bool:
    """Tell whether some result of the test would change the decision."""
    return plan._informative


def mean_life(rate: float, shape: float) -> float:
    return rate ** (-1 / shape) * math.gamma(1 + 1 / shape)


def even_life(lot: Lot) -> float | None:
    """Find the known mean life in use at which accepting and rejecting cost the same; None if there is none."""
    shape, rate = lot._life_shape, lot._bayes.even_rate / lot._speed
    if not 0 < rate < math.inf or abs(math.log10(rate)) > 100 * shape:
        return None
    return mean_life(rate, shape)


def boundary(lot: StepStressLot, failures: tuple[int, int], ratios: Floats) -> tuple[Floats, Floats]:
    """Find the points (w1, w2) at which the decision changes, one on each ray w2 = ratio × (β + w1)."""
    prior, largest = Gamma(shape=lot.prior.shape, rate=1), lot.max_acceleration
    rays = (
        JointPosterior(prior=prior, max_acceleration=largest, failures=failures, total_time=(0, r))
        for r in ratios
    )
    base = lot._bayes.break_even(list(np.transpose([ray._moments(len(lot.loss) - 1) for ray in rays])))
    return base - lot.prior.rate, base * ratios


def extent(posterior: JointPosterior, tail: float) -> tuple[float, float, float]:
    """Return the failure rate's standard deviation, and the accelerations that leave `tail` on each side."""
    factors, weights = posterior._mixture
    low, high = np.interp([tail, 1 - tail], weights.cumsum(), factors).tolist()
    return math.sqrt(max(float(posterior._moments(2)[2]) - posterior.mean() ** 2, 0)), low, high


def simulated_log(
    plan: StepStressPlan, rate: float, factor: float, random: np.random.Generator
) -> tuple[Floats, Any, bool]:
    """Simulate one test at this rate and acceleration. Return the times, the failures, and whether the stress rose."""
    time, failed = plan._run_units(np.array([rate]), np.array([factor]), random)
    return time[:, 0], failed[:, 0], bool(plan._statistics(time, failed)[-1][0])


def reachable(plan: CensoredPlan | StepStressPlan) -> tuple[Any, Any, float]:
    """Give the failures possible at normal stress throughout, each count's least total time, and the greatest."""
    if isinstance(plan, StepStressPlan):
        failures = np.arange(plan.threshold, plan.units + 1)
        return failures, (plan.units - failures) * plan.end, plan.units * plan.end
    failures = np.arange((plan.failures or plan.units) + 1)
    least = (
        (plan.units - failures) * (plan.end - plan.spread) ** plan.test.shape * (failures != plan.failures)
    )
    return failures, least, plan.units * plan.end**plan.test.shape


def rough_risks(plan: CensoredPlan, units: int, ends: Floats, spread: float) -> Floats:
    """Give the risk of `plan` with these units at each of the `ends`, as precisely as a chart needs."""
    stop = plan.failures and min(plan.failures, units)
    if not 0 < plan.test._bayes.required[units] < math.inf:
        return np.array(
            [replace(plan, units=units, end=end, spread=spread, failures=stop).risk for end in ends]
        )
    return censored_risks(
        plan.test, units, ends, np.full(ends.size, spread), np.array([stop or units + 1]), SIFT
    )[:, 0]


def rough_stress_risks(plan: StepStressPlan, times: Floats) -> Floats:
    """Give the risk of `plan` for each row of two stages' lengths, as precisely as a chart needs."""
    return stress_risks(plan.test, plan.units, times, np.array([plan.threshold]), SCREEN)[:, 0]


def raised_counts(plan: StepStressPlan) -> tuple[Ints, Ints]:
    """List each pair of the failures before the switch and after it that a test at raised stress can have."""
    return ragged(plan.units + 1 - np.arange(plan.threshold if plan.switch else 1))


def raised_time_needed(plan: StepStressPlan, before: Ints, after: Ints) -> tuple[Floats, Floats]:
    """Give the total time at raised stress that passes, if the failures before the switch came last, and first."""
    limits = tables(plan.test, plan.units)
    least, most = (
        limits.later_needed(limits.row(1, before, after), plan.test.prior.rate + running * plan.switch)
        for running in (np.full(before.shape, plan.units), plan.units - before)
    )
    return least, most


def unstressed(test: StepStressLot, speed: float = 1) -> CensoredTest:
    """Give the same lot at normal stress, with every unit salvaged and time `speed` times cheaper."""
    costs = {"unit_cost": test.unit_cost - test.salvage, "time_cost": test.time_cost / speed}
    return CensoredTest(prior=test.prior, loss=test.loss, rejection_cost=test.rejection_cost, **costs)

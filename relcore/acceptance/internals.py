"""What the reports need of the acceptance tests, and their users do not."""

import math
from typing import Any

import numpy as np

from relcore.acceptance._doubts import overruled
from relcore.acceptance._figures import Figures as Figures
from relcore.acceptance._figures import Margins as Margins
from relcore.acceptance._figures import accepted_share as accepted_share
from relcore.acceptance._figures import chance_runs as chance_runs
from relcore.acceptance._figures import chances as chances
from relcore.acceptance._figures import figures as figures
from relcore.acceptance._figures import has_exact_chances as has_exact_chances
from relcore.acceptance._figures import has_risk as has_risk
from relcore.acceptance._figures import margins as margins
from relcore.acceptance._figures import passing as passing
from relcore.acceptance._figures import what_if as what_if
from relcore.acceptance._lot import Lot as Lot
from relcore.acceptance._lot import bayes as bayes
from relcore.acceptance._plan import Plan
from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import SCREEN as SCREEN
from relcore.acceptance._splines import SIFT as SIFT
from relcore.acceptance._splines import ragged as ragged
from relcore.acceptance._work import budget as budget
from relcore.acceptance.censored._early_plan import StopEarlyPlan
from relcore.acceptance.censored._lot import model as _censored
from relcore.acceptance.censored._plan import CensoredPlan
from relcore.acceptance.step_stress._doubts import stages as stages
from relcore.acceptance.step_stress._lot import StepStressLot
from relcore.acceptance.step_stress._lot import model as _stress
from relcore.acceptance.step_stress._plan import StepStressPlan
from relcore.acceptance.step_stress._posterior import JointPosterior
from relcore.acceptance.step_stress._search import Stress as Stress
from relcore.common.arguments import Floats
from relcore.evidence import Check

censored_model, stress_model = _censored, _stress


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


def even_life(lot: Lot) -> float | None:
    """Find the known mean life in use at which accepting and rejecting cost the same; None if there is none."""
    shape, rate = lot._life_shape, lot._even_rate / lot._speed
    if not 0 < rate < math.inf or abs(math.log10(rate)) > 100 * shape:
        return None
    return rate ** (-1 / shape) * math.gamma(1 + 1 / shape)


def boundary(lot: StepStressLot, failures: tuple[int, int], ratios: Floats) -> tuple[Floats, Floats]:
    """Find the points (w1, w2) at which the decision changes, one on each ray w2 = ratio × (β + w1)."""
    prior, largest = Gamma(shape=lot.prior.shape, rate=1), lot.max_acceleration
    rays = (
        JointPosterior(prior=prior, max_acceleration=largest, failures=failures, total_time=(0, r))
        for r in ratios
    )
    base = bayes(lot).break_even(list(np.transpose([ray._moments(len(lot.loss) - 1) for ray in rays])))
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

"""A lot's study doubts or assumes this much beyond its decision, since only the parameters show it."""

import math
from dataclasses import replace
from typing import Any

from relcore.acceptance import Decision, StepStressPlan, internals
from relcore.evidence import Assumption
from relcore.evidence.assumptions import Opposite, assumed
from relcore.evidence.checks import Check, doubt
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.lots.plans import Plan
from relcore.studies.words import roughly


def unstated_plan(plan: Plan, decision: Decision, log: Any) -> Assumption:
    """The log fits a plan that we searched for. Only the time at which it raises the stress bears on the decision."""
    opposites = []
    if isinstance(plan, StepStressPlan):
        opposites = [
            Opposite("If the stress was never raised", replace(plan, threshold=0).decide(log).action),
            Opposite(
                "If it was raised from the start",
                replace(plan, switch=0, threshold=plan.units).decide(log).action,
            ),
        ]
    return assumed(
        "design",
        "The test is taken to have followed the plan of least cost, which nobody has stated.",
        decision.action,
        opposites,
        remedy="State the plan that was run.",
        advice="Set units, switch, end and threshold.",
        keys=["units", "switch", "end", "threshold"],
    )


def search_advice(plan: Plan) -> list[str]:
    if plan.cut_short:
        return ["The search was cut short. To let it finish, lower max_units or give units."]
    if plan.capped:
        return ["A larger test is not ruled out. If the plan is near max_units, raise that."]
    return []


def read_in_powers(p: AcceptanceStudy, plan: Plan) -> Check | None:
    """Figures meant for plain time, but read in a power of it, put the break-even life out of the test's scale.

    Most units of a lot that passes then fail in the test; or hardly one of them does; or no test pays.
    """
    meant = (p.prior_life and p.lot_size) or {"prior_time", "loss"} & {*(p.confirmed or ())}
    even, shape = internals.even_life(plan.test), p.life_shape
    if shape == 1 or meant or not even:
        return None
    # The failures expected of one unit of a break-even lot, by the end of the test.
    hazard = (plan.end * p.acceleration_factor * math.gamma(1 + 1 / shape) / even) ** shape
    if plan.units * hazard > 0.3 and hazard < 1.5:
        return None
    what = "decides with no test"
    if plan.units:
        what = (
            "accepts a lot of which most units fail" if hazard > 1 else "can hardly tell one lot from another"
        )
    return doubt(
        "design",
        f"This plan {what}. Its prior or loss was read in time to the power {shape:g}, which puts the break-even "
        f"mean life at {roughly(p, even)}: check that this is what you meant.",
        "Give prior_life, lot_size, warranty and failure_cost, which are in plain time; or confirmed: [loss].",
    )

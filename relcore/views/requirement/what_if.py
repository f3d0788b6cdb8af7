"""What would change the answer: no prior, or another shape of life."""

import math
from dataclasses import replace
from typing import Any

from relcore import evidence
from relcore.common.words import percent
from relcore.demonstration import MtbfTest, RequirementDecision
from relcore.evidence.checks import EXTREME_SHAPES, allowed_shapes
from relcore.parameters.requirement import Parameters
from relcore.requirement.internals import passes_at_shape
from relcore.views import Table
from relcore.views.requirement import study, words
from relcore.views.requirement.study import Plan
from relcore.views.tables import TRUE_SHAPES, shape_assumptions, shape_table, what_if_table


def decisions(p: Parameters, plan: Plan, decision: RequirementDecision, log: Any) -> Table | None:
    """The decision with no prior, and at the ends of the shapes that the log allows, or else at extreme ones."""
    rows = [("As assumed", decision.action, words.level(p, decision.demonstrated))]
    if p.prior:
        alone = study.without_prior(p, plan, decision, log)
        rows.append(("No prior", alone.action, words.level(p, alone.demonstrated)))
    ends = allowed_shapes(log) if study.has_times(log) and plan.test_time is not None else None
    for name, k in shape_assumptions(ends or EXTREME_SHAPES, from_log=bool(ends)):
        if isinstance(plan, MtbfTest) and ends:
            scale = evidence.observed_life(log, shape=k).lower(p.confidence)
            life = scale * math.gamma(1 + 1 / k) * plan.acceleration
            if_short = "continue" if decision.failures <= plan.failures else "reject"
            action = "accept" if life >= plan.mtbf else if_short
            rows.append((name + ", and no prior" * bool(p.prior), action, words.level(p, life)))
        elif not isinstance(plan, MtbfTest) and p.mission_time and not words.is_sequential(plan):
            other = study.decision_of(p, replace(plan, shape=k), log) or decision
            rows.append((name, other.action, words.level(p, other.demonstrated)))
    return what_if_table(rows, "The results show") if len(rows) > 1 else None


def real_risks(p: Parameters, plan: Plan) -> Table | None:
    """The plan's real consumer's risk, if the shape is not the assumed one."""
    if not plan.test_time or not study.effort(plan):
        return None
    assumed = p.shape or 1
    shapes = {*TRUE_SHAPES, assumed}
    note = (
        f"The test is meant to pass a product just short of the requirement {percent(1 - p.confidence, 4)} of the "
        f"time{', but for the prior' * bool(p.prior)}."
    )
    if not isinstance(plan, MtbfTest):
        if p.mission_time and math.isclose(plan.test_time * plan.acceleration, p.mission_time):
            return None
        risks = {k: replace(plan, shape=k).acceptance_probability(study.required(p)) for k in shapes}
    elif (p.units or p.test_time) and passes_at_shape(plan, 1) is not None:
        risks = {k: passes_at_shape(plan, k) for k in shapes}
        note += " Here the mean life is the required MTBF, and each failed unit is replaced by a new one."
    else:
        return None
    return shape_table(risks, assumed, ["A product just short of the requirement passes"], note)

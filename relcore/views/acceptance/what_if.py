"""What would change the answer: another prior or another life, on the user's log or on the plan."""

import math
from collections.abc import Iterable
from typing import Any

from relcore.acceptance import Decision, internals
from relcore.evidence.checks import EXTREME_SHAPES
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.tables import TRUE_SHAPES, shape_assumptions, shape_table, what_if_table
from relcore.views import Table
from relcore.views.acceptance import words
from relcore.views.acceptance.words import Plan

LIVES, MOST_RUNS, FEWEST_RUNS = 1_000_000, 4000, 100
"""The lives and the tests that may be simulated for each chance. 4,000 runs leave a standard error under 0.8%."""


def _warranty_on_test(p: AcceptanceStudy, plan: Plan) -> float | None:
    return p.warranty and p.warranty / words.acceleration(plan)


def decisions(
    p: AcceptanceStudy, plan: Plan, decision: Decision, log: Any, more: Iterable[tuple[str, float]] = ()
) -> Table:
    """`more` adds assumptions, each with its expected loss on accepting."""
    found = internals.what_if(plan, log, _warranty_on_test(p, plan), EXTREME_SHAPES)
    losses = [("As assumed", decision.accept_loss)]
    if found.weak_prior is not None:
        losses.append(("A weak prior: worth one failure, and favouring neither decision", found.weak_prior))
    losses += [(name, found.shapes[k]) for name, k in shape_assumptions(found.shapes, from_log=found.allowed)]
    now = " if stopped now" * (decision.action == "continue")
    rows = [
        (text, ("accept" if loss <= decision.reject_loss else "reject") + now, _rounded(p, loss))
        for text, loss in (*losses, *more)
    ]
    return what_if_table(rows, f"Expected loss if accepted, against {words.cost(p, decision.reject_loss)}")


def _rounded(p: AcceptanceStudy, loss: float) -> str:
    """A shape carried far beyond the log's ages can give a loss of any size."""
    most = 1000 * p.rejection_cost
    return f"over {words.cost(p, most)}" if loss > most > 0 else words.cost(p, loss)


def real_risks(p: AcceptanceStudy, plan: Plan) -> Table | None:
    """How often the rule decides wrongly, under each true shape. None if it never depends on the lot."""
    even, runs = internals.even_life(plan.test), min(LIVES // (plan.units + 1), MOST_RUNS)
    if not even or not internals.informative(plan) or runs < FEWEST_RUNS:
        return None
    assumed, age = p.life_shape, _warranty_on_test(p, plan)

    def accepted(life: float, shape: float) -> float:
        life /= words.acceleration(plan)
        scale = life / math.gamma(1 + 1 / shape)
        if age:  # The scale at which a unit fails within the warranty as often as under the assumed shape.
            ratio = math.log(life / math.gamma(1 + 1 / assumed) / age) * assumed / shape
            scale = age * math.exp(min(max(ratio, -200), 200))
        return internals.accepted_share(plan, scale, shape, runs, p.seed)

    risks = {k: (accepted(even / 2, k), 1 - accepted(2 * even, k)) for k in {*TRUE_SHAPES, assumed}}
    note = (
        f"A poor lot has a mean life of {words.time(p, even / 2, 3)}, half the break-even life, and a good one "
        f"twice that life{'; under another shape, each fails as often within the warranty' * bool(age)}. "
        f"Each figure is from {runs:,} simulated tests."
    )
    return shape_table(risks, assumed, ["Poor lots accepted", "Good lots rejected"], note)

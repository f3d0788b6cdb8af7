"""What would change the answer: another prior or another life, on the user's log or on the plan."""

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd

from relcore._words import show
from relcore.acceptance import Decision, internals
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.views import Table
from relcore.views.acceptance import words
from relcore.views.acceptance.words import Plan
from relcore.views.evidence import what_if_table

OTHER_SHAPES = 0.5, 3.0
"""Early defects and wear-out, for a log that says nothing of the shape."""
TRUE_SHAPES = 0.5, 1.0, 2.0, 3.0
LIVES, MOST_RUNS, FEWEST_RUNS = 1_000_000, 4000, 100
"""For each chance that is simulated. 4,000 runs leave a standard error under 0.8%."""


def _warranty_on_test(p: AcceptanceStudy, plan: Plan) -> float | None:
    return p.warranty and p.warranty / getattr(plan.test, "acceleration", 1.0)


def decisions(
    p: AcceptanceStudy, plan: Plan, decision: Decision, log: Any, more: Iterable[tuple[str, float]] = ()
) -> Table:
    """`more` adds assumptions, each with its expected loss on accepting."""
    found = internals.what_if(plan, log, _warranty_on_test(p, plan), OTHER_SHAPES)
    losses = [("As assumed", decision.accept_loss)]
    if found.weak_prior is not None:
        losses.append(("A weak prior: worth one failure, and favouring neither decision", found.weak_prior))
    for (shape, loss), end in zip(found.shapes.items(), ("least", "greatest"), strict=False):
        why = f"the {end} that the log allows" if found.allowed else "which the log cannot rule out"
        losses.append((f"A Weibull shape of {show(shape, 2)}, {why}", loss))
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
        life /= getattr(plan.test, "acceleration", 1.0)
        scale = life / math.gamma(1 + 1 / shape)
        if age:
            ratio = math.log(life / math.gamma(1 + 1 / assumed) / age) * assumed / shape
            scale = age * math.exp(min(max(ratio, -200), 200))
        return internals.accepted_share(plan, scale, shape, runs, p.seed)

    rows = {
        f"{shape:g}{' (as assumed)' * (shape == assumed)}": (
            accepted(even / 2, shape),
            1 - accepted(2 * even, shape),
        )
        for shape in sorted({*TRUE_SHAPES, assumed})
    }
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=["Poor lots accepted", "Good lots rejected"])
    return Table(
        frame.rename_axis("True Weibull shape"),
        f"What if the failure pattern is not as assumed? A shape below 1 is early defects, and above 1 wear-out. "
        f"A poor lot has a mean life of {words.time(p, even / 2, 3)}, half the break-even life, and a good one "
        f"twice that life{'; under another shape, each fails as often within the warranty' * bool(age)}. "
        f"Each figure is from {runs:,} simulated tests.",
        ".1%",
    )

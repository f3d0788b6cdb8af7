"""An engineer's own selection test: the three procedures side by side."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from relcore import selection
from relcore._errors import InputError
from relcore._protocols import FailureLog
from relcore._words import percent, plural, show
from relcore.parameters.sobel import Parameters
from relcore.selection import _chain
from relcore.views import Table

Plan = selection.FixedPlan | selection.SequentialPlan
NAMES = {
    "no replacement": "Fixed, no replacement (R1)",
    "replacement": "Fixed, replacement (R2)",
    "sequential": "Sequential (R3)",
}
MAX_STATES = 150_000
"""A report simulates a chain larger than this, to stay quick."""
MAX_TABLE_ROWS = 40


def plans(p: Parameters) -> dict[str, Plan]:
    """The smallest plan of each procedure that meets the specification. R1 is left out if none does."""
    found: dict[str, Plan] = {}
    for name, units in ("no replacement", p.units), ("replacement", None):
        try:
            r = selection.required_failures(
                ratio=p.ratio, confidence=p.confidence, units=units, processes=p.processes
            )
        except InputError:
            if p.procedure == name:
                raise
        else:
            found[name] = selection.FixedPlan(
                units=p.units, failures=r, replace=units is None, processes=p.processes
            )
    sequential = selection.SequentialPlan(
        ratio=p.ratio, confidence=p.confidence, processes=p.processes, units=p.units
    )
    return found | {"sequential": sequential}


def lives_at(p: Parameters, ratio: float) -> list[float]:
    return [ratio * p.expected_life, *[p.expected_life] * (p.processes - 1)]


def true_lives(p: Parameters) -> list[float]:
    return p.true_lives or lives_at(p, p.true_ratio or p.ratio)


def outcome(p: Parameters, plan: Plan, lives: Sequence[float]) -> selection.Outcome:
    """Exact where that is possible and quick; otherwise a `Simulation`."""
    *others, best = ordered = sorted(lives)
    if isinstance(plan, selection.FixedPlan):
        if others[0] == others[-1] and not (p.guarantee and plan.replace):
            correct, failures, time = plan._curves(np.array([best / others[0]]))[:, 0].tolist()
            return selection.Outcome(
                correct_selection=correct,
                expected_failures=failures,
                expected_time=p.guarantee + others[0] * time,
            )
        events = plan.failures * p.processes
    else:
        groups = tuple(np.unique(ordered, return_inverse=True)[1].tolist())
        if not p.guarantee and (p.processes == 2 or _chain.size(plan._boundary, groups) <= MAX_STATES):
            return plan.outcome(lives)
        events = plan.lead**2 * p.processes
    runs = int(np.clip(1e6 // events, 200, 5000))
    return selection.simulate(plan, lives=lives, guarantee=p.guarantee, runs=runs, seed=p.seed)


def outcomes(p: Parameters, found: dict[str, Plan]) -> dict[str, selection.Outcome]:
    return {name: outcome(p, plan, true_lives(p)) for name, plan in found.items()}


def supposition(p: Parameters) -> str:
    if p.true_lives:
        return f"the mean lives are {', '.join(map(show, p.true_lives))} {p.time_unit}"
    ratio = p.true_ratio or p.ratio
    best = (
        "never fails" if math.isinf(ratio) else f"{show(ratio * p.expected_life + p.guarantee)} {p.time_unit}"
    )
    poorer = "the poorer process" if p.processes == 2 else "each poorer process"
    return (
        f"{poorer} lasts {show(p.expected_life + p.guarantee)} {p.time_unit} on average and the best {best}"
    )


def answer(p: Parameters, found: dict[str, Plan], results: dict[str, selection.Outcome]) -> str:
    result = results[p.procedure]
    other = "replacement" if p.procedure == "sequential" else "sequential"
    return (
        f"{found[p.procedure].rule} If {supposition(p)}, this selects the best with probability "
        f"{percent(result.correct_selection)}, after {show(result.expected_failures, 3)} failures and "
        f"{show(result.expected_time, 3)} {p.time_unit} on average. The "
        f"{'sequential test' if other == 'sequential' else 'fixed test with replacement'} would take "
        f"{show(results[other].expected_time, 3)} {p.time_unit}."
    )


def headline(
    p: Parameters, found: dict[str, Plan], results: dict[str, selection.Outcome]
) -> dict[str, float]:
    chosen = results[p.procedure]
    numbers = {
        name: getattr(chosen, name) for name in ("correct_selection", "expected_failures", "expected_time")
    }
    for name, plan in found.items():
        key, size = (
            ("failures", plan.failures) if isinstance(plan, selection.FixedPlan) else ("lead", plan.lead)
        )
        numbers[f"{name.replace(' ', '_')}_{key}"] = size
    return numbers


def side_by_side(p: Parameters, found: dict[str, Plan], results: dict[str, selection.Outcome]) -> Table:
    rows = {}
    for name, plan in found.items():
        result = results[name]
        basis = "exact"
        if isinstance(result, selection.Simulation):
            error = result.error
            errors = f"± {error.correct_selection:.1%}, ± {show(error.expected_time, 2)} {p.time_unit}"
            basis = f"{result.runs:,} simulated tests: {errors}"
        rows[NAMES[name]] = {
            "Chance of a correct selection": result.correct_selection,
            "Expected failures": result.expected_failures,
            f"Expected time ({p.time_unit})": result.expected_time,
            "Basis": basis,
            "Rule": plan.rule,
        }
    caption = f"The smallest plan of each kind that meets the specification, if {supposition(p)}."
    if "no replacement" not in found:
        caption += f" Without replacement, {plural(p.units, 'unit')} of each process cannot meet it."
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Procedure")
    return Table(frame, caption, {"Chance of a correct selection": ".2%"})


def stopping_table(plan: selection.SequentialPlan) -> Table | None:
    """None if the table would be too long to use at a bench."""
    if not (rows := plan._short_table(MAX_TABLE_ROWS)):
        return None
    frame = pd.DataFrame(rows, columns=[f"Lead over place {place}" for place in range(2, plan.processes + 1)])
    return Table(
        frame,
        "Rank the processes by fewest failures. Stop when the leader's leads reach all entries of a row.",
    )


def check_guarantee(p: Parameters, data: FailureLog) -> None:
    if (first := np.min(data.time, initial=math.inf)) < p.guarantee:
        raise InputError(
            f"the log has a failure at {show(first, 6)}, inside the guarantee of {show(p.guarantee, 6)}"
        )


def verdict(p: Parameters, decision: selection.Decision) -> str:
    counts = ", ".join(f"{count} for {name}" for name, count in decision.failures.items())
    when = f"{show(decision.time, 6)} {p.time_unit}"
    text = {
        "select": f"Select {decision.selected}. The stopping rule was met at {when}",
        "continue": f"Continue the test. The stopping rule was not met by {when}",
        "tie": f"The test ended in a tie at {when}",
    }[decision.action] + f". Failures by then: {counts}."
    if decision.ignored:
        text += f" The log has {plural(decision.ignored, 'later failure')}, which the rule does not use."
    return text

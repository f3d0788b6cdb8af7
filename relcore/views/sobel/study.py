"""An engineer's own selection test: the three procedures side by side."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import pandas as pd

from relcore import selection
from relcore.common.errors import InputError
from relcore.common.words import isolate, percent, plural, show
from relcore.evidence.records import FailureLog
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies.tables import by_row
from relcore.studies.words import SIMULATED, time
from relcore.views import Table

Plan = selection.FixedPlan | selection.SequentialPlan
NAMES = {
    "no replacement": "Fixed, no replacement (R1)",
    "replacement": "Fixed, replacement (R2)",
    "sequential": "Sequential (R3)",
}
MAX_STATES = 150_000
"""A report simulates a chain larger than this, to stay quick."""
BUDGET = 1.5e8
"""The work allowed to one simulation: about 15 seconds. It is enough for the largest lead that the parameters allow."""
_simulated = lru_cache(maxsize=64)(internals.simulate_within)
MAX_TABLE_ROWS = 40


def plan(p: Parameters, procedure: str) -> Plan:
    """The smallest plan of that procedure that meets the specification."""
    if procedure == "sequential":
        return selection.SequentialPlan(
            ratio=p.ratio, confidence=p.confidence, processes=p.processes, units=p.units
        )
    replace = procedure == "replacement"
    failures = selection.required_failures(
        ratio=p.ratio, confidence=p.confidence, processes=p.processes, units=None if replace else p.units
    )
    return selection.FixedPlan(units=p.units, failures=failures, replace=replace, processes=p.processes)


def plans(p: Parameters) -> dict[str, Plan]:
    """A plan of each procedure. R1 is left out if its units are too few, unless it is the one that is run."""
    found = {}
    for name in NAMES:
        try:
            found[name] = plan(p, name)
        except InputError:
            if p.procedure == name:
                raise
    return found


def lives_at(p: Parameters, ratio: float) -> list[float]:
    """One process that lasts `ratio` times as long as all the others."""
    return [ratio * p.expected_life, *[p.expected_life] * (p.processes - 1)]


def true_lives(p: Parameters) -> list[float]:
    return p.true_lives or lives_at(p, p.true_ratio or p.ratio)


def outcome(
    p: Parameters, plan: Plan, lives: Sequence[float], most_runs: float = math.inf
) -> selection.Outcome:
    """Exact where that is possible and quick; otherwise a `Simulation`."""
    *others, best = sorted(lives)
    if isinstance(plan, selection.FixedPlan):
        if others[0] == others[-1] and not (p.guarantee and plan.replace):
            correct, failures, time = internals.curves(plan, best / others[0]).tolist()
            return selection.Outcome(
                correct_selection=correct,
                expected_failures=failures,
                expected_time=p.guarantee + others[0] * time,
            )
        events = plan.failures * p.processes
    else:
        if not p.guarantee and (p.processes == 2 or internals.chain_states(plan, lives) <= MAX_STATES):
            return plan.outcome(lives)
        events = plan.lead**2 * p.processes
    # About a million events in all keep a simulation near a second.
    runs = int(max(min(1e6 // events, most_runs, 5000), 200))
    return _simulated(BUDGET, plan, tuple(lives), p.guarantee, runs, p.seed)


def outcomes(p: Parameters, found: dict[str, Plan]) -> dict[str, selection.Outcome]:
    return {name: outcome(p, plan, true_lives(p)) for name, plan in found.items()}


def any_simulated(results: Iterable[selection.Outcome]) -> bool:
    return any(isinstance(result, selection.Simulation) for result in results)


def supposition(p: Parameters) -> str:
    """The true lives at which the procedures are compared, to follow the word "if"."""
    if p.true_lives:
        return f"the mean lives are {', '.join(map(show, p.true_lives))} {p.time_unit}"
    ratio = p.true_ratio or p.ratio
    best = "never fails" if math.isinf(ratio) else f"{time(p, ratio * p.expected_life + p.guarantee)}"
    poorer = "the poorer process" if p.processes == 2 else "each poorer process"
    return f"{poorer} lasts {time(p, p.expected_life + p.guarantee)} on average and the best {best}"


def answer(p: Parameters, found: dict[str, Plan], results: dict[str, selection.Outcome]) -> str:
    """The headline of the first release's notebook, which has no brief."""
    result = results[p.procedure]
    other = "replacement" if p.procedure == "sequential" else "sequential"
    return (
        f"{found[p.procedure].rule} If {supposition(p)}, this selects the best with probability "
        f"{percent(result.correct_selection)}, after {show(result.expected_failures, 3)} failures and "
        f"{time(p, result.expected_time, 3)} on average. The "
        f"{'sequential test' if other == 'sequential' else 'fixed test with replacement'} would take "
        f"{time(p, results[other].expected_time, 3)}."
    ) + SIMULATED * any_simulated([result, results[other]])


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
            errors = f"± {error.correct_selection:.1%}, ± {time(p, error.expected_time, 2)}"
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
    return Table(by_row(rows, "Procedure"), caption, {"Chance of a correct selection": ".2%"})


def stopping_table(plan: selection.SequentialPlan) -> Table | None:
    """None if the table would be too long to use at a bench."""
    if not (rows := internals.short_table(plan, MAX_TABLE_ROWS)):
        return None
    frame = pd.DataFrame(rows, columns=[f"Lead over place {place}" for place in range(2, plan.processes + 1)])
    return Table(
        frame,
        "Rank the processes by fewest failures. Stop when the leader's leads reach all entries of a row.",
    )


def action(decision: selection.Decision) -> str:
    return {
        "select": f"Select {isolate(decision.selected)}",
        "continue": "Continue the test",
        "tie": "A tie",
    }[decision.action]


def conclusion(p: Parameters, decision: selection.Decision, end: float) -> str:
    """`end` is the log's last time."""
    met = (
        f"not met by {show(end, 6)}" if decision.action == "continue" else f"met at {show(decision.time, 6)}"
    )
    failures = plural(sum(decision.failures.values()), "failure")
    later = f" It does not use the {plural(decision.ignored, 'later failure')}." * bool(decision.ignored)
    return f"{action(decision)}. The stopping rule was {met} {p.time_unit}, after {failures}.{later}"


def check_guarantee(p: Parameters, data: FailureLog) -> None:
    """For the first release's notebook, which does not give `decide` the guarantee."""
    internals.groups_of(plan(p, "sequential"), data, p.names, p.guarantee)


def verdict(p: Parameters, decision: selection.Decision) -> str:
    """For the first release's notebook."""
    counts = ", ".join(f"{count} for {isolate(name)}" for name, count in decision.failures.items())
    return f"{conclusion(p, decision, decision.time)} Failures by then: {counts}."

"""Lay out the tables of a selection test."""

import math

import pandas as pd

from relcore import selection
from relcore.common.words import isolate, plural
from relcore.pages.tables import Table
from relcore.selection import internals
from relcore.studies.sobel import plans, what_if
from relcore.studies.sobel.facts import MOST_ROWS
from relcore.studies.sobel.plans import NAMES, Case
from relcore.studies.sobel.summary import supposition
from relcore.studies.tables import by_row, shape_assumptions, shape_table, what_if_table
from relcore.studies.words import time


def procedures(case: Case) -> Table:
    p, found, rows = case.p, plans.all_plans(case), {}
    for name, result in plans.outcomes(p, found).items():
        basis = "exact"
        if isinstance(result, selection.Simulation):
            errors = f"± {result.error.correct_selection:.1%}, ± {time(p, result.error.expected_time, 2)}"
            basis = f"{result.runs:,} simulated tests: {errors}"
        rows[NAMES[name]] = {
            "Chance of a correct selection": result.correct_selection,
            "Expected failures": result.expected_failures,
            f"Expected time ({p.time_unit})": result.expected_time,
            "Basis": basis,
            "Rule": found[name].rule,
        }
    caption = (
        f"The smallest plan of each kind that meets the specification, if {supposition(p, case.facts.plan)}."
    )
    if "no replacement" not in found:
        caption += f" Without replacement, {plural(p.units, 'unit')} of each process cannot meet it."
    return Table(by_row(rows, "Procedure"), caption, {"Chance of a correct selection": ".1%"})


def stopping_rows(case: Case) -> Table | None:
    plan = plans.other_plan(case, "sequential")
    if not isinstance(plan, selection.SequentialPlan) or plan.processes == 2:
        return None
    if not (rows := internals.short_table(plan, MOST_ROWS)):
        return None
    return Table(
        pd.DataFrame(rows, columns=[f"Lead over place {place}" for place in range(2, plan.processes + 1)]),
        "The sequential test's table. Rank the processes by fewest failures. A lead is how many fewer the first has "
        "had than another. Stop when its leads reach all entries of a row.",
    )


def process_table(case: Case) -> Table | None:
    if not (result := case.facts.result):
        return None
    unit, rows = f"({case.p.time_unit})", {}
    for x in result.processes:
        row = {"Units at the start": x.units, "Failures": x.failures, f"Time at risk {unit}": x.time_at_risk}
        if x.life is not None:
            life = x.life if x.failures else math.nan
            row |= {f"Mean life {unit}": life, f"90% lower bound {unit}": x.life_lower}
        rows[x.name] = row
    caption = "Each process over the whole log."
    if not result.lists_units:
        caption += " The log does not list every unit, so the units and their time at risk are assumed."
    return Table(by_row(rows, "Process"), caption)


def what_if_decisions(case: Case) -> Table | None:
    if not (result := case.facts.result):
        return None
    groups = plans.groups_of(case)
    rows: list[tuple[str, str, int | None]] = [
        ("Constant failure rates, as assumed", internals.verdict(case.decision), result.failures_used)
    ]
    for words, shape in shape_assumptions(internals.allowed_shapes(groups) or ()):
        if decision := what_if.at_shape(case, groups, shape):
            rows.append((words, internals.verdict(decision), sum(decision.failures.values())))
        else:
            rows.append((words, "Too few units to decide", None))
    if result.ignored:
        best = what_if.at_the_end(case.p, groups)
        verdict = f"Select {isolate(best)}" if best else "Continue the test"
        rows.append(("The test had stopped only at the end of the log", verdict, case.facts.log.failures))
    return what_if_table(rows, "Failures used", formats=",.0f")


def wrong_shape(case: Case) -> Table | None:
    if case.decision:
        return None
    chances, runs = what_if.chances_by_shape(case.p, case.plan)
    note = "This test is too long to simulate under other shapes."
    if runs:
        note = f"Each other shape has {runs:,} simulated tests."
    note = f"The mean lives differ by the ratio worth detecting. {note}"
    return shape_table(chances, 1, ["Chance of a correct selection"], note)

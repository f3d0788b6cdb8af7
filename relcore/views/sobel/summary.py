"""What a customer reads of a selection test: the brief, and what the log shows."""

import math

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from relcore import selection
from relcore.common.words import isolate, listed, percent, plural, show
from relcore.evidence.records import FailureLog
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies.tables import failure_listing
from relcore.studies.words import time
from relcore.views import Brief, Table
from relcore.views.sobel import study
from relcore.views.sobel.study import Plan

MOST_NAMED = 3
"""The processes whose lives the summary gives. It must fit on a page, and a table has them all."""


def groups_of(p: Parameters, plan: Plan, log: FailureLog) -> internals.Groups:
    return internals.groups_of(plan, log, p.names, p.guarantee)


def _seen(p: Parameters, groups: internals.Groups) -> list[tuple[str, int, float, float, float]]:
    """Each process's name, failures, time at risk, mean life and its 90% lower bound; the highest bound first."""
    totals = zip(
        groups.labels, groups.stretch.failures[-1].tolist(), groups.stretch.exposure[-1].tolist(), strict=True
    )
    rows = [
        (name, r, t, p.guarantee + t / r if r else math.inf, p.guarantee + t / float(gammaincinv(r + 1, 0.9)))
        for name, r, t in totals
    ]
    return sorted(rows, key=lambda row: -row[-1])


def _observed(p: Parameters, groups: internals.Groups) -> str:
    seen = _seen(p, groups)
    lives = "; ".join(
        f"{isolate(name)}, {f'{show(life)} from ' + plural(r, 'failure') if r else 'no failure'} (at least {show(low)})"
        for name, r, _, life, low in seen[:MOST_NAMED]
    )
    which = f" for the best {MOST_NAMED}" * (len(seen) > MOST_NAMED)
    return (
        f"Mean life in {p.time_unit} over the whole log{which}, with its 90% lower bound: {lives}. "
        f"The evidence reaches to an age of {time(p, groups.end)} at most."
    )


def _duration(p: Parameters, plan: Plan, result: selection.Outcome) -> tuple[str, selection.Outcome]:
    """The sentence, and the slowest case that it quotes."""
    expected = f"About {time(p, result.expected_time, 3)} as planned, if {study.supposition(p)}."
    if p.guesses_as_the_paper:
        expected += " That life is the paper's example, not this product's."
    poor = min(study.true_lives(p))
    if isinstance(plan, selection.FixedPlan):
        slowest = study.outcome(p, plan, [math.inf, *[poor] * (p.processes - 1)])
        most = plural(p.processes * plan.failures - 1, "failure")
        end = f"It ends within {most}, and is longest if the best never fails"
    else:
        slowest = study.outcome(p, plan, [poor] * p.processes)
        end = "It has no set end, and is longest if the processes are equally good"
    return f"{expected} {end}: {time(p, slowest.expected_time, 3)} on average.", slowest


def _rule(p: Parameters, plan: Plan, even: bool) -> str:
    """`even` says that every process had as many units on test, as the plan's own rule assumes."""
    if even:
        return plan.rule.partition(". ")[2]
    if isinstance(plan, selection.FixedPlan):
        return f"Select the process that takes the most time on test to reach {plural(plan.failures, 'failure')}."
    return (
        f"Weigh each failure by the units then on test. Select a process when its chance of being the best reaches "
        f"{percent(p.confidence, 4)}."
    )


def brief(
    p: Parameters,
    plan: Plan,
    result: selection.Outcome,
    decision: selection.Decision | None = None,
    log: FailureLog | None = None,
) -> Brief:
    """`result` is the plan's outcome at the supposed lives."""
    duration, slowest = _duration(p, plan, result)
    units = f"{plural(p.units, 'unit')} of each of {p.processes} processes"
    replaced, even, observed = p.procedure != "no replacement", True, ""
    answer = (
        f"Test {units}, for about {time(p, result.expected_time, 3)}. That selects the best with "
        f"probability {percent(result.correct_selection)}, if {study.supposition(p)}."
    )
    if decision and log is not None:
        groups = groups_of(p, plan, log)
        replaced, even = groups.replaced, groups.even_at(decision.time)
        answer, observed = study.conclusion(p, decision, groups.end), _observed(p, groups)
        if (groups.sizes != p.units).any():
            sizes = zip(groups.labels, groups.sizes.tolist(), strict=True)
            units = listed(f"{plural(size, 'unit')} of {isolate(name)}" for name, size in sizes)
    better = (
        "never fails" if math.isinf(p.ratio) else f"lasts at least {show(p.ratio)} times as long as any other"
    )
    start = f" after {time(p, p.guarantee)} in which none can fail" * bool(p.guarantee)
    return Brief(
        answer=answer,
        required=f"If one process {better}, select it with a chance of at least {percent(p.confidence, 4)}.",
        test=f"{units} start together. A unit that fails is {'replaced at once' if replaced else 'not replaced'}.",
        rule=_rule(p, plan, even),
        duration=duration,
        observed=observed,
        assumptions=[
            f"Each process fails at a constant rate{start}. All are tested under the same conditions."
        ],
        checks=decision.checks if decision else (),
        decided=decision is not None,
        simulated=study.any_simulated([result, slowest]),
    )


def judge(p: Parameters, log: FailureLog) -> Brief:
    plan = study.plan(p, p.procedure)
    decision = plan.decide(log, names=p.names, guarantee=p.guarantee)
    return brief(p, plan, study.outcome(p, plan, study.true_lives(p)), decision, log)


def process_table(p: Parameters, groups: internals.Groups) -> Table:
    unit = f"({p.time_unit})"
    columns = ["Process", "Failures", f"Time at risk {unit}", f"Mean life {unit}", f"90% lower bound {unit}"]
    frame = pd.DataFrame(_seen(p, groups), columns=columns).set_index("Process")
    frame.insert(0, "Units at the start", dict(zip(groups.labels, groups.sizes.tolist(), strict=True)))
    return Table(
        frame.replace(math.inf, math.nan), "What the whole log shows of each process, with classical bounds."
    )


def failure_table(p: Parameters, groups: internals.Groups) -> Table:
    rows, processes = np.repeat(np.nonzero(groups.fresh), groups.fresh[groups.fresh > 0], axis=1)
    columns = {
        "Process": np.array(groups.labels, dtype=object)[processes],
        f"Time ({p.time_unit})": groups.stretch.start[rows],
        "Its units at risk": groups.at_risk[rows, processes],
    }
    return failure_listing(columns, "time")

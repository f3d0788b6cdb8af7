"""What a customer reads of a selection test: the brief, what the log shows, and what would change the answer."""

import math

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from relcore import selection
from relcore._errors import InputError
from relcore._protocols import FailureLog
from relcore._words import isolate, listed, percent, plural, show
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.views import Brief, Table
from relcore.views.evidence import MOST_LISTED, what_if_table
from relcore.views.sobel import study
from relcore.views.sobel.study import Plan

MOST_NAMED = 3
OTHER_SHAPES = {"Early defects (Weibull shape 0.5)": 0.5, "Wear-out (Weibull shape 3)": 3.0}
WORK, RUNS = 3e7, (200, 4000)
"""The array cells that a simulation under another shape may touch, which is about a second; its least and most runs."""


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
        f"The evidence reaches to an age of {show(groups.end)} {p.time_unit} at most."
    )


def _duration(p: Parameters, plan: Plan, result: selection.Outcome) -> tuple[str, selection.Outcome]:
    """The sentence, and the slowest case that it quotes."""
    expected = f"About {show(result.expected_time, 3)} {p.time_unit} as planned, if {study.supposition(p)}."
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
    return f"{expected} {end}: {show(slowest.expected_time, 3)} {p.time_unit} on average.", slowest


def _rule(p: Parameters, plan: Plan, even: bool) -> str:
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
        f"Test {units}, for about {show(result.expected_time, 3)} {p.time_unit}. That selects the best with "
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
    start = f" after {show(p.guarantee)} {p.time_unit} in which none can fail" * bool(p.guarantee)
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
        simulated=any(isinstance(x, selection.Simulation) for x in (result, slowest)),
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
    frame = pd.DataFrame(columns, index=pd.RangeIndex(1, rows.size + 1, name="Failure"))
    if rows.size <= MOST_LISTED:
        return Table(frame, "The failures, in order.", ",.7g")
    shown = (*range(MOST_LISTED - 5), *range(rows.size - 5, rows.size))
    return Table(frame, "The first and the last failures. The CSV has all.", ",.7g", shown, gaps=True)


def what_if(p: Parameters, groups: internals.Groups) -> Table:
    """Under a common Weibull shape, a ratio of lives is a ratio of failure rates raised to that shape."""
    shapes = {"Constant failure rates, as assumed": 1.0}
    for end, shape in zip(("lowest", "highest"), internals.allowed_shapes(groups) or (), strict=False):
        shapes[f"Weibull shape {show(shape, 2)}, the {end} that the log allows"] = shape
    rows: list[tuple[str, str, int | None]] = []
    for words, shape in shapes.items():
        ratio = min(p.ratio, internals.LARGEST_RATIO) ** shape
        try:
            decision = internals.judge(study.plan(p.model_copy(update={"ratio": ratio}), p.procedure), groups)
        except InputError:
            rows.append((words, "Too few units to decide", None))
        else:
            rows.append((words, study.action(decision), sum(decision.failures.values())))
    if (rows[0][2] or math.inf) < (failures := int(groups.fresh.sum())):
        chance = internals.chances(groups, p.ratio)[-1]
        best = f"Select {isolate(groups.labels[chance.argmax()])}"
        words = "The test had stopped only at the end of the log"
        rows.append((words, best if chance.max() >= p.confidence else "Continue the test", failures))
    table = what_if_table(rows, "Failures used")
    return Table(table.frame, table.caption, ",.0f")


def real_risks(p: Parameters, plan: Plan) -> Table:
    """With no log: the chance of a correct selection at the specified ratio, if the rates are not constant."""
    # Only ratios matter here, and finite ones of a modest size keep the lives' powers in range.
    lives = np.array([min(p.ratio, 1e6), *[1.0] * (p.processes - 1)])
    assumed = study.outcome(p, plan, study.lives_at(p, p.ratio))
    # Hardly any test takes ten times the failures expected, so units that fail later than that play no part.
    units = min(p.units, int(10 * assumed.expected_failures) + 20)
    runs = min(
        int(WORK / (assumed.expected_failures * (units + 20 * p.processes))),
        int(WORK / 10 / (units * p.processes)),
        RUNS[1],
    )
    chances = {"Constant failure rates, as assumed": assumed.correct_selection}
    note = "This test is too long to simulate under other shapes."
    if runs >= RUNS[0]:
        period = min(p.guarantee / p.expected_life, 1e6)
        for words, shape in OTHER_SHAPES.items():
            chances[words] = internals.weibull_chance(plan, lives, shape, period, units, runs, p.seed)
        note = f"Each other shape has {runs:,} simulated tests."
    frame = pd.DataFrame({"Chance of a correct selection": chances}).rename_axis("The true lives")
    return Table(
        frame,
        f"What if the rates are not constant? The mean lives differ by the ratio worth detecting. {note}",
        ".1%",
    )

"""Word the summary to sign: a plan for a selection test, or its result."""

import math

from relcore.common.words import failure_count, isolate, listed, percent, plural, show
from relcore.evidence.checks import doubts
from relcore.parameters.sobel import Parameters
from relcore.studies.brief import Brief
from relcore.studies.sobel.facts import Facts, Outlook, PlanFacts, ProcessFacts, ResultFacts
from relcore.studies.words import in_days, margin, roughly, sentences, terms_used, time

MOST_NAMED = 3
"""The summary names so many processes or stopping rows. It must fit on a page, and a table has them all."""


def supposition(p: Parameters, plan: PlanFacts) -> str:
    """Word the true lives at which the procedures are compared, to follow the word "if"."""
    if p.true_lives:
        beyond = " beyond the failure-free period" if p.guarantee else ""
        return f"the mean lives are {listed(map(show, p.true_lives))} {isolate(p.time_unit)}{beyond}"
    best = "never fails" if math.isinf(plan.best_life) else time(p, plan.best_life)
    poorer = "the poorer process" if p.processes == 2 else "each poorer process"
    return f"{poorer} lasts {time(p, plan.poorer_life)} on average and the best {best}"


def _required(p: Parameters) -> str:
    better = f"lasts at least {show(p.ratio)} times as long as any other on average"
    if math.isinf(p.ratio):
        better = "never fails"
    return f"If one process {better}, select it with a chance of at least {percent(p.confidence, 4)}."


def _rule(p: Parameters, plan: PlanFacts) -> str:
    if plan.failures is not None:
        failures = plural(plan.failures, "failure")
        if p.processes == 2:
            return f"Stop when either process has had {failures}, and select the other."
        return f"Drop a process when it has had {failures}, and select the last one left."
    rows, start = plan.stopping_rows, "Stop and select a process when it has had"
    lead = f"{start} {plural(plan.lead or 0, 'failure')} fewer than {'the' if p.processes == 2 else 'every'} other"
    if len(rows) == 1 and len(set(rows[0])) == 1:
        return f"{lead}."
    if not rows:
        return f"{lead}, or sooner by the sum that is given under Method."
    if len(rows) > MOST_NAMED:
        return f"{lead}, or sooner by the plan's table."
    leads = ", or by ".join(listed(map(str, row)) for row in rows)
    return f"{start} fewer failures than the others, from the nearest to the furthest, by at least {leads}."


def _rule_for_unequal_groups(p: Parameters, plan: PlanFacts) -> str:
    if plan.failures is not None:
        return f"Select the process that takes the most time on test to reach {plural(plan.failures, 'failure')}."
    return (
        "Weigh each failure by the units then on test. Select a process when its chance of being the best reaches "
        f"{percent(p.confidence, 4)}."
    )


def _method(p: Parameters, plan: PlanFacts, *, even: bool) -> str:
    text = "Lives are taken to be exponential, so that the counts of failures can be compared. "
    if plan.failures is not None:
        text += "The test stops at the fewest failures that give the required chance of selecting the best process"
    elif p.processes == 2:
        text += "The test stops at the smallest lead in failures that gives the required chance of selecting the best"
    else:
        text += (
            "Take the process with the fewest failures. For each other, raise the ratio "
            f"{show(p.ratio, 6)} to its extra failures, and divide 1 by that. The test stops when these add up to "
            f"at most {show(plan.stopping_limit, 6)}"
        )
    text += (
        " (Sobel, “Statistical Techniques for Reducing the Experiment Time in Reliability Studies”, 1956)."
    )
    if plan.failures is not None and p.processes > 2:
        text += " Dropping processes one by one is our extension of that test for two."
    if not even:
        text += (
            " These groups are unequal, so our extension of it allows for the units on test at each failure."
        )
    return text


def _stated(p: Parameters) -> list[str]:
    if not p.guarantee:
        return []
    return [f"No unit can fail in its first {time(p, p.guarantee)}. The ratio is of the lives beyond that."]


def _size(p: Parameters, plan: PlanFacts) -> str:
    return f"{plural(plan.units, 'unit')} of each of {p.processes} processes"


def _duration(p: Parameters, plan: PlanFacts, outlook: Outlook) -> str:
    if outlook.most_failures is None:
        end = "it has no set end, and is longest if the processes are equally good"
    else:
        end = f"it ends within {plural(outlook.most_failures, 'failure')}, and is longest if the best never fails"
    return sentences(
        f"about {roughly(p, plan.expected_time)}{in_days(p, plan.expected_time)}, with "
        f"{show(plan.expected_failures, 3)} failures on average",
        f"{end}: {roughly(p, outlook.slowest_time)} on average",
    )


def _planned(p: Parameters, plan: PlanFacts, outlook: Outlook) -> Brief:
    size, stated = _size(p, plan), _stated(p)
    assumed = ["Each process fails at a constant rate. All are tested under the same conditions."]
    if p.guesses_as_the_paper:
        assumed.append("The mean life behind these times is an example's, and not this product's.")
    else:
        stated.append("The mean lives behind these times are a guess.")
    replacing = "A unit that fails is not replaced."
    if plan.replaces:
        replacing = "A unit that fails is replaced at once, so each failure takes a spare."
    risks = ""
    if math.isfinite(p.ratio):
        risks = (
            f"If the best process lasts just {show(p.ratio)} times as long as the rest, another is selected "
            f"{percent(outlook.wrong_selection)} of the time. A smaller difference is missed more often: the test "
            "selects one even if all are alike."
        )
    return Brief(
        question=f"What test finds the longest-lived of {p.processes} processes?",
        answer=f"Test {size}, for about {roughly(p, plan.expected_time)}. That selects the best "
        f"{percent(plan.correct_selection)} of the time, if {supposition(p, plan)}.",
        required=_required(p),
        test=f"Start {size} together. {replacing}",
        rule=_rule(p, plan),
        risks=risks,
        duration=_duration(p, plan, outlook),
        stated=stated,
        assumptions=assumed,
        explained=["Process", "Mean life"],
        method=_method(p, plan, even=True),
        simulated=outlook.simulated,
    )


def conclusion(p: Parameters, action: str, selected: str | None, at: float, failures: int) -> str:
    """`at` is when the rule was met, or else the end of the log."""
    when = f"{time(p, at, 6)}, after {failure_count(failures)}"
    if action == "continue":
        return f"Continue the test. The stopping rule was not met by {when}."
    verdict = "A tie" if action == "tie" else f"Select {isolate(selected)}"
    return f"{verdict}. The stopping rule was met at {when}."


def _answer(p: Parameters, result: ResultFacts) -> str:
    at = result.end if result.action == "continue" else result.time
    answer = conclusion(p, result.action, result.selected, at, result.failures_used)
    if any(x.name == result.selected and (x.life or math.inf) > result.end for x in result.processes):
        answer += f" That holds for constant failure rates: the log ends at {time(p, result.end, 6)}."
    return answer


def _test_run(p: Parameters, plan: PlanFacts, result: ResultFacts) -> str:
    """Say what the log shows of the test, and then as much of the plan as was stated."""
    run = f"the log has the failures of {p.processes} processes, and does not list every unit"
    if result.lists_units:
        units = listed(f"{plural(x.units, 'unit')} of {isolate(x.name)}" for x in result.processes)
        if len({x.units for x in result.processes}) == 1:
            units = f"{plural(result.processes[0].units, 'unit')} of each of {p.processes} processes"
        run = f"the log shows {units}"
        if any(x.failures for x in result.processes):
            run += f", {'replaced' if result.replaced else 'not replaced'} on failure"
    if not p.states("procedure"):
        return sentences(run, f"the plan was {plural(plan.units, 'unit')} each" if p.states("units") else "")
    kind = "a sequential test" if plan.failures is None else "a fixed test"
    size = f" of {plural(plan.units, 'unit')} each" if p.states("units") else ""
    return sentences(run, f"the plan was {kind}{size}, {'with' if plan.replaces else 'without'} replacement")


def _process(p: Parameters, process: ProcessFacts) -> str:
    text = f"{isolate(process.name)} had {failure_count(process.failures)}"
    if process.life is None or process.life_lower is None:
        return text
    if not process.failures:
        return f"{text} (a mean life of at least {time(p, process.life_lower)})"
    return f"{text} (a mean life of {time(p, process.life)}, and at least {time(p, process.life_lower)})"


def _observed(p: Parameters, result: ResultFacts) -> str:
    named = result.processes[:MOST_NAMED]
    which = f", of the best {MOST_NAMED}" if len(result.processes) > MOST_NAMED else ""
    return sentences(
        f"over the whole log{which}, {listed(_process(p, x) for x in named)}",
        "" if named[0].life is None else "each “at least” has 90% confidence",
        f"the rule does not use the {plural(result.ignored, 'later failure')}" if result.ignored else "",
        f"the evidence reaches to an age of {time(p, result.end, 6)} at most",
    )


def _judged(p: Parameters, facts: Facts, result: ResultFacts) -> Brief:
    plan, risks = facts.plan, ""
    if result.selected and not doubts(facts.checks) and math.isfinite(p.ratio):
        risks = (
            f"The process selected may not be the best. With {percent(p.confidence, 4)} confidence, no other has a "
            f"mean life more than {show(p.ratio)} times as long."
        )
    has_lives = risks or result.processes[0].life is not None
    used = {
        "Process": True,
        "Mean life": has_lives,
        "Confidence": has_lives,
        "Weibull shape": result.least_shape,
    }
    return Brief(
        question=f"Which of {p.processes} processes makes the longest-lived units?",
        answer=_answer(p, result),
        required=_required(p),
        test=_test_run(p, plan, result),
        rule=_rule(p, plan) if result.even else _rule_for_unequal_groups(p, plan),
        risks=risks,
        observed=_observed(p, result),
        margin=margin(result.least_shape, None, None),
        stated=_stated(p),
        assumptions=["All units started together, and were tested under the same conditions."],
        explained=terms_used(used),
        method=_method(p, plan, even=result.even),
        decided=True,
    )


def summary(p: Parameters, facts: Facts) -> Brief:
    if facts.result:
        return _judged(p, facts, facts.result)
    assert facts.outlook
    return _planned(p, facts.plan, facts.outlook)

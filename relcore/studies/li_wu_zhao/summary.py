"""This words the summary of a growth test."""

from relcore.common.words import bound_text, chance_text, failure_count, listed, percent, plural
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.brief import Brief
from relcore.studies.li_wu_zhao.facts import Facts
from relcore.studies.words import sentences

MOST_NAMED = 6
"""The summary gives the failures of at most so many stages one by one."""
METHOD = (
    "Each fix is taken to remove an unknown share of the failures that were left, and the prior says what share was "
    "expected. Bayes's rule combines that with the trials of all stages, to give the chance that the latest stage "
    "reaches any reliability. The lower bound is the reliability that it reaches with the required probability. The "
    "checks repeat this with a weak prior, which expects only that reliability does not fall, and for a product "
    "with no growth. Reference: G.-Y. Li, Q.-G. Wu and Y.-H. Zhao, On Bayesian Analysis of Binomial Reliability "
    "Growth (2002)."
)


def _way(facts: Facts) -> str:
    """Word the shortest further test, as in "stage 4 needs 32 trials with no failure"."""
    step = facts.next_step
    trial = "trial" if step.stage > facts.stage else "more trial"
    return (
        f"{facts.stages[step.stage - 1].name} needs {plural(step.options[0].trials, trial)} with no failure"
    )


def answer(facts: Facts) -> str:
    basis = f"with {percent(facts.confidence, 4)} probability, given the prior"
    if not facts.stage:
        return sentences(f"to show a reliability of {facts.target:.12g} {basis}, {_way(facts)}")
    return sentences(
        "the target is met"
        if facts.action == "target met"
        else "continue testing: the target is not met yet",
        f"after {facts.stages[facts.stage - 1].name}, reliability is at least "
        f"{bound_text(facts.lower_bounds[-1], facts.target)} {basis}",
        f"the target is {facts.target:.12g}",
    )


def _test(p: Parameters, facts: Facts) -> str:
    tested = sum(1 for stage in facts.stages if stage.trials)
    run = f"{plural(facts.total_trials, 'pass-or-fail trial')} in {plural(tested, 'stage')}"
    ahead = len(facts.stages) - facts.stage
    return sentences(
        run if tested else "pass-or-fail trials, of which none has been run",
        f"the prior covers {plural(ahead, 'stage')} still to come" if ahead else "",
        "each stage ends at its first failure" if p.until_failure else "",
    )


def _failures(facts: Facts) -> str:
    if not facts.total_failures:
        return "None." if facts.stage else ""
    failed = [stage for stage in facts.stages if stage.failures]
    counts = [f"{stage.failures:,} of {stage.trials:,} at {stage.name}" for stage in failed]
    if len(failed) > MOST_NAMED:
        return sentences(f"{failure_count(facts.total_failures)}, the latest being {counts[-1]}")
    return sentences(f"{failure_count(facts.total_failures)}: {listed(counts)}")


def _observed(facts: Facts) -> str:
    if not (facts.support and facts.mean):
        return ""
    last = facts.stages[facts.stage - 1]
    bounds = (
        f"the {plural(last.trials, 'trial')} of {last.name}, with {failure_count(last.failures)}, "
        f"{'shows' if last.trials == 1 else 'show'} at least {bound_text(facts.support.last_bound, facts.target)}"
    )
    if facts.total_trials > last.trials:
        bounds += f", and all trials together {bound_text(facts.support.pooled_bound, facts.target)},"
    return sentences(
        "" if facts.doubts_model else f"given the prior, the best estimate is {chance_text(facts.mean)}",
        f"with no prior, {bounds} with {percent(facts.confidence, 4)} confidence",
        "the evidence reaches only to that stage's product, under the conditions of its trials",
    )


def further(p: Parameters, facts: Facts) -> str:
    """Word the testing that would show the target."""
    step = facts.next_step
    if facts.action == "target met" and not facts.doubts_model:
        return ""
    trials = plural(step.trials_without_prior, "new trial")
    alone = f"judged alone and with no prior, {trials} with no failure would show the target"
    if facts.doubts_model:
        return sentences(alone)
    way = _way(facts)
    if step.would_be_doubted:
        return sentences(way, "so narrow a pass would be doubted, as resting on the prior", alone)
    if not p.until_failure:
        way += f", or {step.options[1].trials:,} with at most one"
    return sentences(way, alone)


def _risks(facts: Facts) -> str:
    step = facts.next_step
    if facts.action == "target met" or facts.doubts_model:
        return ""
    shortest = step.options[0]
    return sentences(
        f"a product just short of the target passes {plural(shortest.trials, 'trial')} with no failure "
        f"{percent(step.consumer_risk, 0)} of the time",
        f"by the prior{' and the trials so far' if facts.stage else ''}, this product's chance of passing is "
        f"{percent(shortest.chance, 0)}",
    )


def _stated(facts: Facts) -> str:
    """Word what the prior says of the stages that the page speaks of."""
    numbers = {max(facts.stage, 1)}
    if facts.action == "continue":
        numbers.add(facts.next_step.stage)
    stages = [facts.stages[k - 1] for k in sorted(numbers)]
    means = listed(f"{chance_text(stage.prior_mean)} at {stage.name}" for stage in stages)
    return sentences(f"before any trial, the prior expected a reliability of {means}")


def summary(p: Parameters, facts: Facts) -> Brief:
    target, is_met = f"{facts.target:.12g}", facts.action == "target met"
    is_borrowed = "the prior" in p.borrowed()
    assumptions = ["Trials are independent, and no fix makes the product worse."]
    if facts.stage and not p.until_failure:
        assumptions.append("The number of trials in a stage did not depend on how they went.")
    if is_borrowed:
        assumptions.append(_stated(facts))
    question = "Do the trials show" if facts.stage else "How many trials would show"
    return Brief(
        question=f"{question} a reliability of {target}?",
        answer=answer(facts),
        required=f"A reliability of {target}: the chance that one trial succeeds.",
        test=_test(p, facts),
        rule=f"At the latest stage tested, the prior and all trials give the target a probability of at least "
        f"{percent(facts.confidence, 4)}.",
        failures=_failures(facts),
        observed=_observed(facts),
        more={
            "For a sound pass" if is_met else "To pass": further(p, facts),
            "Risks of that test": _risks(facts),
        },
        stated=[] if is_borrowed else [_stated(facts)],
        assumptions=assumptions,
        explained=["Stage", "Prior", *(["Confidence"] if facts.stage else [])],
        method=METHOD,
        decided=facts.stage > 0,
    )

"""What a customer reads of a growth test: the brief."""

from relcore import growth
from relcore.common.words import percent, plural
from relcore.evidence.records import StageData
from relcore.growth.internals import bound_text, support
from relcore.parameters.li_wu_zhao import Parameters
from relcore.views import Brief
from relcore.views.li_wu_zhao import study


def _observed(p: Parameters, decision: growth.Decision) -> str:
    post = decision.posterior.after(decision.stage)
    found, last = support(post, p.target, p.confidence), study.name(decision, decision.stage)
    counts = f"{post.successes[-1]:,} of {plural(post.trials[-1], 'trial')} succeeded at {last}"
    bounds = f"at least {bound_text(found.last_bound, p.target)}"
    if any(post.trials[:-1]):
        counts += f", and {sum(post.successes):,} of {sum(post.trials):,} in all"
        bounds += f" from that stage alone, or {bound_text(found.pooled_bound, p.target)} from all trials,"
    return (
        f"{counts}. Using no prior, reliability is {bounds} with {percent(p.confidence, 4)} confidence. The evidence "
        "reaches to that stage's product, under the conditions of its trials."
    )


def _rule(p: Parameters, decision: growth.Decision) -> str:
    rule = "The lower bound from the prior and all trials must reach the target, at the latest stage tested."
    if decision.action == "target met":
        return rule
    claimed = decision.posterior.after(study.next_stage(decision)).confidence(p.target) >= p.confidence
    why = "The next stage's prior already claims the target, so a short test adds little. " * claimed
    trials = plural(study.trials_without_prior(p), "trial")
    return f"{rule} {why}With no prior it would take {trials} without a failure."


def _duration(decision: growth.Decision, planned: list[study.Option]) -> str:
    done = f"The test is counted in trials, and has taken {sum(decision.posterior.trials):,}."
    if decision.action == "target met":
        return done
    longest = planned[-1]
    return (
        f"{done if decision.stage else 'The test is counted in trials.'} The next step takes {planned[0].trials:,} "
        f"if none fails, and {longest.trials:,} if {longest.failures} do."
    )


def brief(
    p: Parameters, decision: growth.Decision, planned: list[study.Option], log: StageData | None = None
) -> Brief:
    post = decision.posterior
    stage = max(decision.stage, 1)
    ends = " Each stage ends at its first failure." * p.until_failure
    return Brief(
        answer=study.answer(p, decision, planned),
        required=f"A trial succeeds with a chance of at least {p.target:.12g}, shown with "
        f"{percent(p.confidence, 4)} probability.",
        test=f"Pass-or-fail trials in {plural(len(post.trials), 'stage')}, with any fixes made between stages.{ends}",
        rule=_rule(p, decision),
        duration=_duration(decision, planned),
        observed=_observed(p, decision) if decision.stage else "",
        assumptions=[
            "Trials are independent, and no fix makes the product worse.",
            f"Before any trial, the prior expected a reliability of {bound_text(post.prior.mean()[stage - 1], 0)} at "
            f"{study.name(decision, stage)}.",
        ],
        checks=[*decision.checks, *study.own_checks(p, decision, log is not None)],
        decided=decision.stage > 0,
    )


def judge(p: Parameters, log: StageData) -> Brief:
    decision = study.plan(p).decide(log)
    return brief(p, decision, study.next_options(p, decision), log)

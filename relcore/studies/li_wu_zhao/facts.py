"""The facts hold every number that the summary of a growth test gives."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from relcore import growth, logs
from relcore.common.words import percent, plural
from relcore.evidence.checks import Check, doubt, doubts, ok
from relcore.growth.internals import MAX_TRIALS, Support, stage_name, support
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies import case as skeleton

ALLOWED = (0, 1, 2)
"""A next stage is planned for each of these numbers of failures."""


@dataclass(frozen=True, kw_only=True)
class Option:
    """These further `trials` show the target if at most `failures` of them fail, which has that `chance`."""

    failures: int
    trials: int
    chance: float


@dataclass(frozen=True, kw_only=True)
class Stage:
    """A stage's `name` has its number, and its label in the log."""

    name: str
    trials: int
    failures: int
    prior_mean: float


@dataclass(frozen=True, kw_only=True)
class NextStep:
    """This says what would show the target at the next stage that has a prior, or else at the latest.

    Attributes
    ----------
    consumer_risk
        The chance that a product just short of the target passes the option that allows no failure.
    would_be_doubted
        Whether the checks would doubt that pass.
    trials_without_prior
        The trials with no failure that show the target by themselves.
    """

    stage: int
    options: tuple[Option, ...]
    consumer_risk: float
    would_be_doubted: bool
    trials_without_prior: int


@dataclass(frozen=True, kw_only=True)
class Facts(skeleton.Facts):
    """`stage` is the latest that has trials. Before any trial it is 0, and there is no `mean` and no `support`."""

    action: str
    target: float
    confidence: float
    stages: tuple[Stage, ...]
    stage: int
    total_trials: int
    total_failures: int
    lower_bounds: tuple[float, ...]
    mean: float | None
    probability: float
    support: Support | None
    next_step: NextStep

    @property
    def doubts_model(self) -> bool:
        """A page that doubts the model gives none of its estimates and forecasts beyond the answer itself."""
        return self.is_doubted("growth", "prior")


Case = skeleton.Case[Parameters, Facts]


def next_stage(decision: growth.Decision) -> int:
    """Return the stage after the latest tested one, if it has a prior. Otherwise the latest is tested further."""
    return min(decision.stage + 1, len(decision.labels))


def options(case: Case, stage: int) -> tuple[Option, ...]:
    plan, now = case.plan, case.decision.posterior.after(stage)
    least = 1 if stage > case.decision.stage else 0  # A stage is judged only once it has a trial.
    trials = [
        max(now.required_trials(target=plan.target, confidence=plan.confidence, failures=failures), least)
        for failures in ALLOWED
    ]
    chances = now.pass_probability(trials, ALLOWED).tolist()
    return tuple(
        Option(failures=failures, trials=count, chance=chance)
        for failures, count, chance in zip(ALLOWED, trials, chances, strict=True)
    )


def _would_be_doubted(case: Case, stage: int, further: int) -> bool:
    post = case.decision.posterior.after(stage)
    if case.decision.action == "target met" or post.trials[-1] + further > MAX_TRIALS:
        return False
    added = np.append(np.zeros(stage - 1, dtype=int), further)
    log = logs.StageData(
        stage=np.arange(stage) + 1, trials=post.trials + added, successes=post.successes + added
    )
    # The further trials are a set number, however the earlier stages ended.
    return bool(doubts(replace(case.plan, prior=post.prior, until_failure=False).decide(log).checks))


def _next_step(case: Case) -> NextStep:
    plan, stage = case.plan, next_stage(case.decision)
    found = options(case, stage)
    return NextStep(
        stage=stage,
        options=found,
        consumer_risk=plan.target ** found[0].trials,
        would_be_doubted=_would_be_doubted(case, stage, found[0].trials),
        trials_without_prior=math.ceil(math.log1p(-plan.confidence) / math.log(plan.target) - 1e-9),
    )


def _design_check(trials: list[int], decision: growth.Decision) -> Check:
    pairs = zip(trials, decision.posterior.trials[: decision.stage], strict=False)
    for stage, (planned, run) in enumerate(pairs, 1):
        if planned and planned != run:
            return doubt(
                "design",
                f"The plan has {plural(planned, 'trial')} for {stage_name(decision.labels, stage)}, and the log has "
                f"{run:,}. The log is used: check that it is complete.",
                "With data, trials and successes can be left out.",
            )
    return ok("design", "The log has the planned number of trials in each stage.")


def own_checks(p: Parameters, decision: growth.Decision) -> list[Check]:
    """Make the checks that need the parameters as well as the decision."""
    found = []
    if p.prior_form == "beta" and all(a < 1 and b < 1 for a, b in p.prior):
        found.append(
            doubt(
                "prior",
                "The prior says that each stage removes either almost all of the failures or almost none. Check "
                "that this is what was meant.",
                "If the pairs are means and standard deviations, set prior_form: mean and sd.",
                keys=["prior_form"],
            )
        )
    if not decision.stage and decision.probability >= p.confidence:
        claim = f"The prior gives the target a chance of {percent(decision.probability)} before any trial"
        found.append(
            doubt("prior", f"{claim}, so this test adds little. Show where it comes from, or test longer.")
        )
    if p.data and p.trials and not p.at_default("trials"):
        found.append(_design_check(p.trials, decision))
    return found


def facts(case: Case) -> Facts:
    plan, decision = case.plan, case.decision
    post = decision.posterior
    now = post.after(decision.stage) if decision.stage else None
    step, checks = _next_step(case), [*decision.checks, *own_checks(case.p, decision)]
    if not decision.stage and step.would_be_doubted and not doubts(checks):
        text = (
            "The prior would decide this test, not its trials: a product just short of the target passes "
            f"{percent(step.consumer_risk, 0)} of the time. Show where the prior comes from, or test longer."
        )
        checks.append(doubt("prior", text))
    stages = tuple(
        Stage(name=stage_name(decision.labels, k), trials=n, failures=n - s, prior_mean=float(mean))
        for k, (n, s, mean) in enumerate(zip(post.trials, post.successes, post.prior.mean(), strict=True), 1)
    )
    return Facts(
        action=decision.action,
        target=plan.target,
        confidence=plan.confidence,
        stages=stages,
        stage=decision.stage,
        total_trials=sum(stage.trials for stage in stages),
        total_failures=sum(stage.failures for stage in stages),
        lower_bounds=decision.lower_bounds,
        mean=now.mean() if now else None,
        probability=decision.probability,
        support=support(now, plan.target, plan.confidence) if now else None,
        next_step=step,
        checks=tuple(checks),
        assumptions=decision.assumptions,
    )


def results(p: Parameters, facts: Facts) -> dict[str, Any]:
    found = {
        "decision": facts.action,
        "lower_bound": facts.lower_bounds[-1] if facts.stage else None,
        "mean": facts.mean,
        "target_probability": facts.probability,
        "lower_bounds": facts.lower_bounds,
        "next_stage": facts.next_step.stage,
    }
    for option in facts.next_step.options:
        found[f"trials_allowing_{option.failures}"] = option.trials
        found[f"pass_probability_allowing_{option.failures}"] = option.chance
    return found

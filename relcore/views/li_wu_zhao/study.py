"""An engineer's own growth test: where it stands, and what the next stage needs."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from relcore import growth
from relcore.common.words import percent, plural, show
from relcore.evidence.checks import Check, doubt, doubts, ok
from relcore.growth.internals import bound_text, decimals_for, stage_name, support
from relcore.parameters.li_wu_zhao import Parameters
from relcore.views import Table

ALLOWED = (0, 1, 2)
"""The numbers of failures that a next stage is planned for."""


class Stages(NamedTuple):
    stage: tuple[str, ...]
    trials: tuple[int, ...]
    successes: tuple[int, ...]


class Option(NamedTuple):
    """The trials that show the target if at most `failures` of them fail, and the chance of that."""

    failures: int
    trials: int
    chance: float


def prior(p: Parameters) -> growth.Prior:
    pairs: Any = p.prior
    if p.prior_form == "mean and sd":
        pairs = growth.Prior.from_moments(mean=[m for m, _ in pairs], sd=[sd for _, sd in pairs]).stages
    return growth.Prior(stages=[(p.prior_weight * a, p.prior_weight * b) for a, b in pairs])


def plan(p: Parameters) -> growth.GrowthPlan:
    return growth.GrowthPlan(
        prior=prior(p), target=p.target, confidence=p.confidence, until_failure=p.until_failure
    )


def stages(p: Parameters) -> Stages:
    """The trials that the parameters list, as a log. With no successes given, each stage ended at its one failure."""
    trials = p.trials or []
    successes = p.successes or [max(n - 1, 0) for n in trials]
    return Stages(tuple(str(k + 1) for k in range(len(trials))), tuple(trials), tuple(successes))


def name(decision: growth.Decision, stage: int) -> str:
    return stage_name(decision.labels, stage)


def next_stage(decision: growth.Decision) -> int:
    """The stage after the latest tested one if it has a prior; else that one, tested further."""
    return min(decision.stage + 1, len(decision.labels))


def options(p: Parameters, decision: growth.Decision, stage: int) -> list[Option]:
    now = decision.posterior.after(stage)
    least = int(stage > decision.stage)  # A stage is judged only once it has a trial.
    trials = [
        max(now.required_trials(target=p.target, confidence=p.confidence, failures=f), least) for f in ALLOWED
    ]
    return list(map(Option, ALLOWED, trials, now.pass_probability(trials, ALLOWED).tolist()))


def next_options(p: Parameters, decision: growth.Decision) -> list[Option]:
    return options(p, decision, next_stage(decision))


def trials_without_prior(p: Parameters) -> int:
    """The failure-free trials that show the target with no prior."""
    return math.ceil(math.log1p(-p.confidence) / math.log(p.target) - 1e-9)


def _bound_name(p: Parameters) -> str:
    return f"{percent(p.confidence, 4)} lower bound"


def verdict(p: Parameters, decision: growth.Decision) -> str:
    if not decision.stage:
        return f"There are no trials yet, so the target of {p.target:.12g} is still to be shown."
    met = decision.action == "target met"
    return (
        f"{'The target is met' if met else 'Continue testing: the target is not met yet'}. After "
        f"{name(decision, decision.stage)}, reliability is at least {bound_text(decision.lower_bounds[-1], p.target)} "
        f"with {percent(p.confidence, 4)} probability, against a target of {p.target:.12g}."
    )


def advice(decision: growth.Decision, planned: list[Option]) -> str:
    stage = next_stage(decision)
    trial = "trial" if stage > decision.stage else "more trial"
    none, one = planned[:2]
    return (
        f"To show it, {name(decision, stage)} needs {plural(none.trials, trial)} without a failure "
        f"(chance of passing: {percent(none.chance, 0)}), or {one.trials:,} with at most one "
        f"({percent(one.chance, 0)})."
    )


def answer(p: Parameters, decision: growth.Decision, planned: list[Option]) -> str:
    if decision.action == "continue":
        return f"{verdict(p, decision)} {advice(decision, planned)}"
    mean = decision.posterior.after(decision.stage).mean()
    return f"{verdict(p, decision)} The best estimate is {mean:.{decimals_for(mean)}f}."


def _design_check(trials: list[int], decision: growth.Decision) -> Check:
    pairs = zip(trials, decision.posterior.trials[: decision.stage], strict=False)
    for k, (planned, run) in enumerate(pairs, 1):
        if planned and planned != run:
            return doubt(
                "design",
                f"The plan has {plural(planned, 'trial')} for {name(decision, k)}, and the log has {run:,}. The log "
                "is used: check that it is complete.",
                "With data, trials and successes can be left out.",
            )
    return ok("design", "The log has the planned number of trials in each stage.")


def own_checks(p: Parameters, decision: growth.Decision, logged: bool) -> list[Check]:
    """The checks that need the parameters as well as the decision. `logged` says that the trials are a log's."""
    found = []
    if p.prior_form == "beta" and all(a < 1 and b < 1 for a, b in p.prior):
        found.append(
            doubt(
                "prior",
                "The prior says that each stage removes either almost all of the failures or almost none. Check "
                "that this is what was meant.",
                "If the pairs are means and standard deviations, set prior_form: mean and sd.",
            )
        )
    if not decision.stage and decision.probability >= p.confidence:
        claim = f"The prior gives the target a chance of {percent(decision.probability)} before any trial"
        found.append(
            doubt("prior", f"{claim}, so this test adds little. Show where it comes from, or test longer.")
        )
    if logged and p.trials and p.trials != Parameters.model_fields["trials"].default:
        found.append(_design_check(p.trials, decision))
    return found


def cautions(p: Parameters, decision: growth.Decision) -> list[str]:
    """For the first release's notebook, whose answer shows the decision's own doubts but not these."""
    return [check.text for check in doubts(own_checks(p, decision, bool(p.data)))]


def headline(decision: growth.Decision, planned: list[Option]) -> dict[str, Any]:
    tested = decision.stage > 0
    results = {
        "decision": decision.action,
        "lower_bound": decision.lower_bounds[-1] if tested else None,
        "mean": decision.posterior.after(decision.stage).mean() if tested else None,
        "target_probability": decision.probability,
        "lower_bounds": decision.lower_bounds,
        "next_stage": next_stage(decision),
    }
    for option in planned:
        results[f"trials_allowing_{option.failures}"] = option.trials
        results[f"pass_probability_allowing_{option.failures}"] = option.chance
    return results


def _spec(p: Parameters) -> str:
    return f".{decimals_for(p.target)}f"


def stage_table(p: Parameters, decision: growth.Decision) -> Table:
    post, rows = decision.posterior, []
    for k, (n, s) in enumerate(zip(post.trials, post.successes, strict=True), 1):
        then = post.after(k)
        chance = then.confidence(p.target)
        rows.append([n, n - s, then.mean(), then.lower_bound(p.confidence), chance, post.stage(k).mean()])
    columns = ["Trials", "Failures", "Mean", _bound_name(p), "Chance of target", "Mean in hindsight"]
    frame = pd.DataFrame(rows, columns=columns, index=pd.Index(decision.labels, name="Stage"))
    caption = (
        "Reliability as known at the end of each stage. The last column also uses the later stages' trials."
    )
    if 0 in post.trials:
        caption += " A stage with no trials shows a prediction."
    return Table(frame, caption, dict.fromkeys(columns[2:], _spec(p)) | {"Chance of target": ".1%"})


def prior_table(p: Parameters, decision: growth.Decision) -> Table:
    belief = decision.posterior.prior
    a, b = np.transpose(belief.stages)
    columns = {"Mean": belief.mean(), "Standard deviation": np.sqrt(belief.variance()), "Mode": belief.mode()}
    frame = pd.DataFrame(
        {"a": a, "b": b, "Share removed": belief.conditional_mean(0), **columns},
        index=pd.Index(decision.labels, name="Stage"),
    )
    return Table(
        frame,
        "The prior: the share of the unreliability that each stage is expected to remove, and its reliability "
        "before any trial. A flat or U-shaped density has no mode.",
        dict.fromkeys(columns, _spec(p)) | {"Share removed": ".0%"},
    )


def option_table(p: Parameters, decision: growth.Decision, planned: list[Option]) -> Table:
    stage = next_stage(decision)
    ways = {stage: planned}
    if 0 < decision.stage < stage:
        ways[decision.stage] = options(p, decision, decision.stage)
    rows = [
        (f"{'Test' if k > decision.stage else 'Go on with'} {name(decision, k)}", *option)
        for k, found in ways.items()
        for option in found
    ]
    columns = ["Next step", "Failures allowed", "Trials needed", "Chance of passing"]
    return Table(
        pd.DataFrame(rows, columns=columns).set_index("Next step"),
        f"The fewest further trials after which the {_bound_name(p)} is at least {p.target:.12g}, and the chance "
        "of no more failures than allowed.",
        {"Chance of passing": ".1%"},
    )


def sensitivity_table(p: Parameters, decision: growth.Decision) -> Table:
    post = decision.posterior.after(decision.stage)
    halved = np.maximum(np.array(post.prior.stages) / 2, 0.001).tolist()
    others = {
        "Yours, at half its weight": halved,
        "Uniform over rising reliabilities": growth.Prior.uniform(decision.stage),
    }
    bounds = {"Yours": decision.lower_bounds[-1]} | {
        words: growth.posterior(prior=other, trials=post.trials, successes=post.successes).lower_bound(
            p.confidence
        )
        for words, other in others.items()
    }
    alone = f"None: the latest {plural(post.trials[-1], 'trial')} alone (Clopper–Pearson)"
    bounds[alone] = support(post, p.target, p.confidence).last_bound
    frame = pd.DataFrame({_bound_name(p): bounds}).rename_axis("Prior")
    frame["Target met"] = frame[_bound_name(p)] >= p.target - 1e-12
    return Table(
        frame, f"How much the bound after {name(decision, decision.stage)} owes to the prior.", _spec(p)
    )


def key_numbers(p: Parameters, decision: growth.Decision, planned: list[Option]) -> dict[str, str]:
    return {
        _bound_name(p): bound_text(decision.lower_bounds[-1], p.target) if decision.stage else show(None),
        "Chance that the target is met": percent(decision.probability),
        "Failure-free trials needed": show(planned[0].trials if decision.action == "continue" else 0),
    }

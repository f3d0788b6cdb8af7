"""The tables say where a growth test stands, what the next stage needs, and what the prior contributes."""

import numpy as np
import pandas as pd

from relcore import growth
from relcore.common.moments import LEAST
from relcore.common.words import bound_text, decimals_for, percent, plural
from relcore.growth.internals import TIE
from relcore.pages.tables import Table
from relcore.studies.li_wu_zhao.facts import Case, options
from relcore.studies.tables import what_if_table


def bound_name(case: Case) -> str:
    return f"{percent(case.plan.confidence, 4)} lower bound"


def _spec(case: Case) -> str:
    """A table has as many decimals as the summary gives to the bound."""
    return f".{decimals_for(case.facts.lower_bounds[-1] if case.facts.stage else case.facts.target)}f"


def stage_table(case: Case) -> Table:
    plan, post, rows = case.plan, case.decision.posterior, []
    for k, stage in enumerate(case.facts.stages, 1):
        then = post.after(k)
        bound, chance = then.lower_bound(plan.confidence), then.confidence(plan.target)
        rows.append([stage.trials, stage.failures, then.mean(), bound, chance, post.stage(k).mean()])
    columns = ["Trials", "Failures", "Mean", bound_name(case), "Chance of target", "Mean in hindsight"]
    frame = pd.DataFrame(rows, columns=columns, index=pd.Index(case.decision.labels, name="Stage"))
    caption = (
        "Reliability as known at the end of each stage, given the prior. The mean is the best estimate; in "
        "hindsight it also uses the later stages' trials."
    )
    if 0 in post.trials:
        caption += " A stage with no trials shows a prediction."
    return Table(frame, caption, dict.fromkeys(columns[2:], _spec(case)) | {"Chance of target": ".1%"})


def prior_table(case: Case) -> Table:
    prior = case.decision.posterior.prior
    a, b = np.transpose(prior.stages)
    columns = {"Mean": prior.mean(), "Standard deviation": np.sqrt(prior.variance()), "Mode": prior.mode()}
    frame = pd.DataFrame(
        {"a": a, "b": b, "Share removed": prior.conditional_mean(0), **columns},
        index=pd.Index(case.decision.labels, name="Stage"),
    )
    return Table(
        frame,
        "The prior: the share of the unreliability that each stage is expected to remove, and its reliability "
        "before any trial. A flat or U-shaped density has no mode.",
        dict.fromkeys(columns, _spec(case)) | {"Share removed": ".0%"},
    )


def option_table(case: Case) -> Table:
    facts, step = case.facts, case.facts.next_step
    ways = {step.stage: step.options}
    if 0 < facts.stage < step.stage:
        ways[facts.stage] = options(case, facts.stage)
    rows = [
        (
            f"{'Test' if k > facts.stage else 'Go on with'} {facts.stages[k - 1].name}",
            x.failures,
            x.trials,
            x.chance,
        )
        for k, found in ways.items()
        for x in found
    ]
    columns = ["Next step", "Failures allowed", "Trials needed", "Chance of passing"]
    return Table(
        pd.DataFrame(rows, columns=columns).set_index("Next step"),
        f"The fewest further trials after which the {bound_name(case)} is at least {facts.target:.12g}, and the "
        "chance of no more failures than allowed.",
        {"Chance of passing": ".0%"},
    )


def other_priors(case: Case) -> Table | None:
    facts, name = case.facts, bound_name(case)
    if not facts.support:
        return None
    last = facts.stages[facts.stage - 1]
    now = case.decision.posterior.after(facts.stage)
    halved = np.maximum(np.array(now.prior.stages) / 2, LEAST).tolist()
    half, uniform = (
        growth.posterior(prior=prior, trials=now.trials, successes=now.successes).lower_bound(
            facts.confidence
        )
        for prior in (halved, growth.Prior.uniform(facts.stage))
    )
    bounds = {
        "Yours": facts.lower_bounds[-1],
        "Yours, at half its weight": half,
        "Uniform over rising reliabilities": uniform,
        f"None: the latest {plural(last.trials, 'trial')} alone (Clopper–Pearson)": facts.support.last_bound,
    }
    frame = pd.DataFrame({name: bounds}).rename_axis("Prior")
    frame["Target met"] = frame[name] >= facts.target - TIE
    return Table(frame, f"How much the bound after {last.name} owes to the prior.", _spec(case))


def what_if(case: Case) -> Table:
    """Show the decision under another prior, or none. With no trials yet, show the risk if the prior is wrong."""
    facts, found = case.facts, case.facts.support
    if not found:
        return _real_risks(case)
    chances = {"Your prior, by which every fix works": facts.probability}
    classical = {"the last stage alone": (found.last_bound, found.last_confidence)}
    if facts.total_trials > facts.stages[facts.stage - 1].trials:
        no_growth = f"The fixes may have done nothing (the trials put that at {percent(found.no_growth)})"
        chances[no_growth] = found.mixed_chance
        classical["all trials pooled"] = found.pooled_bound, found.pooled_confidence
    chances["A weak prior: any rising reliabilities are equally likely"] = found.weak_chance
    for words, (bound, confidence) in classical.items():
        chances[f"No prior: {words}, with a lower bound of {bound_text(bound, facts.target)}"] = confidence
    rows = [
        (words, "Target met" if chance >= facts.confidence - TIE else "Continue", percent(chance))
        for words, chance in chances.items()
    ]
    return what_if_table(rows, "Confidence in the target")


def _real_risks(case: Case) -> Table:
    step = case.facts.next_step
    plans = {"With your prior": step.options[0].trials, "With no prior": step.trials_without_prior}
    frame = pd.DataFrame({"Failure-free trials": plans}).rename_axis("Plan")
    frame["Chance of passing just below the target"] = [case.facts.target**n for n in plans.values()]
    return Table(
        frame, "What if the prior is wrong? The risk of passing a product that falls just short.", ".0%"
    )

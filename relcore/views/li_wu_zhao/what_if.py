"""What would change the answer: another prior, or none."""

import pandas as pd

from relcore import growth
from relcore.common.words import percent
from relcore.growth.internals import TIE, bound_text, classical_confidence, support
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.tables import what_if_table
from relcore.views import Table
from relcore.views.li_wu_zhao import study


def decisions(p: Parameters, decision: growth.Decision) -> Table:
    post = decision.posterior.after(decision.stage)
    found = support(post, p.target, p.confidence)
    chances = {"Your prior, by which every fix works": decision.probability}
    classical = {"the last stage alone": (post.trials[-1], post.successes[-1], found.last_bound)}
    if any(post.trials[:-1]):
        chances[f"The fixes may have done nothing (the trials put that at {percent(found.no_growth)})"] = (
            found.mixed_chance
        )
        classical["all trials pooled"] = sum(post.trials), sum(post.successes), found.pooled_bound
    chances["A weak prior: any rising reliabilities are equally likely"] = found.weak_chance
    for words, (n, s, bound) in classical.items():
        level = float(classical_confidence(s, n - s, p.target))
        chances[f"No prior: {words}, with a lower bound of {bound_text(bound, p.target)}"] = level
    rows = [
        (words, "Target met" if chance >= p.confidence - TIE else "Continue", percent(chance))
        for words, chance in chances.items()
    ]
    return what_if_table(rows, "Confidence in the target")


def real_risks(p: Parameters, planned: list[study.Option]) -> Table:
    """With no trials yet: how often the first stage passes a product that the prior has overrated."""
    plans = {"With your prior": planned[0].trials, "With no prior": study.trials_without_prior(p)}
    frame = pd.DataFrame({"Failure-free trials": plans}).rename_axis("Plan")
    frame["Chance of passing just below the target"] = [p.target**n for n in plans.values()]
    return Table(
        frame, "What if the prior is wrong? The risk of passing a product that falls just short.", ".1%"
    )

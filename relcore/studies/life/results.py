"""The headline numbers, which a sweep tabulates."""

from typing import Any

from relcore.common.acceleration import EFFECTS
from relcore.parameters.life import Parameters
from relcore.studies.life.facts import Facts
from relcore.studies.life.populations import Population


def _of_population(p: Parameters, found: Population) -> dict[str, Any]:
    numbers = {
        "life": found.life.value,
        "life_lower": found.life.lower,
        "life_upper": found.life.upper,
        "sigma" if p.distribution == "lognormal" else "shape": found.spread.value if found.spread else None,
        "scale": found.scale,
        "units": found.units,
        "failures": found.failures,
    }
    if p.mission_time and found.reliability:
        numbers |= {"reliability": found.reliability.value, "reliability_lower": found.reliability.lower}
    return numbers


def results(p: Parameters, facts: Facts) -> dict[str, Any]:
    """With groups, each number is a mapping by group. So is the effect of two stresses under one law, by column."""
    if plan := facts.plan:
        keys = ["units", "life", "precision", "real_precision", "chance_no_fit"]
        if p.stress:
            keys += ["stresses", "allocation"]
        return {key: getattr(plan, key) for key in keys}
    found: dict[str, Any] = {"decision": facts.action} if facts.action else {}
    found |= {"life": None, "life_lower": None}
    by_group = {x.name: _of_population(p, x) for x in facts.populations}
    for key in next(iter(by_group.values()), ()):
        found[key] = {name: x.get(key) for name, x in by_group.items()} if p.groups else by_group[""][key]
    if difference := facts.difference:
        found["p_value"] = difference.p_value
        found["ratio"] = {name: x.value for name, x in difference.ratios.items()}
        found["ratio_lower"] = {name: x.lower for name, x in difference.ratios.items()}
        found["ratio_upper"] = {name: x.upper for name, x in difference.ratios.items()}
    for stress in facts.stresses:
        alike = {x.name: x.effect.value for x in facts.stresses if x.model == stress.model}
        found[EFFECTS[stress.model]] = alike if len(alike) > 1 else stress.effect.value
        found["extrapolation"] = facts.extrapolation
    return found

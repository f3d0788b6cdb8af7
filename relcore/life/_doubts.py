"""Each part of the `model` check doubts about `LEVEL` of sound logs, so that together they doubt under 7%."""

import math
from typing import Any

import numpy as np
from scipy import optimize, special

from relcore.common.arguments import Floats, Ints
from relcore.common.words import percent, show
from relcore.evidence import Check
from relcore.evidence.checks import chance, doubt, ok, unchecked
from relcore.evidence.likelihood import Likelihood
from relcore.evidence.lives import Lives
from relcore.life._bounds import FEWEST, Model, exp
from relcore.life._sample import coarse, part

LEVEL = 0.015
NAMES = {"weibull": "Weibull", "lognormal": "lognormal"}
OTHER = {"weibull": "lognormal", "lognormal": "weibull"}
BETTER = 2.5
"""This is the gain in log likelihood at which one distribution contradicts the other."""
MIXED = 6.5
"""A mixture of two needs this gain. It has three more parameters and no standard test, so simulation set it."""
ENOUGH = 10
"""Fewer failures cannot support a distribution, although they can contradict one."""
MOST_LEVELS = 30


def gain_of_other(lives: Lives, distribution: str, covariates: Floats | None, model: Model) -> float:
    """Give how much higher the other distribution's log likelihood is."""
    return Likelihood(lives, OTHER[distribution], covariates).highest().value - model.best.value


@np.errstate(all="ignore")
def _mixture(likelihood: Likelihood) -> tuple[float, float, Floats]:
    """Give the best mixture of two lives: its gain in log likelihood, the share of the shorter, and the two medians.

    Each has its own place and its own k. That is kept within a factor of the single fit's, so that no spike can
    sit on one failure.
    """
    single, weight = likelihood.highest(), likelihood.weight
    ages = likelihood.design[
        np.append(likelihood.failed > 0, np.ones(weight.size - likelihood.split, bool)), 1
    ]
    k, middle = single.theta[1], likelihood.law.quantile(0.5)

    def loss(x: Floats) -> tuple[float, Floats]:
        """`x` has each log median and each log k, in units of the single k; and the log odds of the first."""
        places, ks = x[:2] / k, k * np.exp(x[2:4])
        points = [
            likelihood.at(np.array([middle - b * place, b])) for place, b in zip(places, ks, strict=True)
        ]
        logs = np.array([point.logs for point in points]) + special.log_expit([[x[4]], [-x[4]]])
        total = np.logaddexp(*np.nan_to_num(logs, nan=-np.inf, neginf=-1e6))
        belong = weight * np.nan_to_num(np.exp(logs - total))
        by_a, by_k = np.einsum("ij,ijk->ki", belong, np.nan_to_num([point.scores for point in points]))
        odds = belong[0].sum() - weight.sum() * special.expit(x[4])
        return single.value - weight @ total, -np.array(
            [*(-by_a * ks / k), *((by_k - by_a * places) * ks), odds]
        )

    tries = []
    for cut in np.quantile(ages, [0.25, 0.6, 1]):
        early, late = ages[ages <= cut], ages[ages > cut]
        share = min(early.size / ages.size * likelihood.failures / weight.sum(), 0.95)
        later = (
            np.median(late) if late.size and likelihood.failures > weight.sum() / 2 else ages.max() + 1 / k
        )
        start = [k * np.median(early), k * later, 0.5, 0.5, special.logit(share)]
        limits = [(None, None)] * 2 + [(-1.5, 2)] * 2 + [(-20, 20)]
        tries.append(
            optimize.minimize(loss, start, jac=True, bounds=limits, options={"maxfun": 40, "ftol": 1e-3})
        )
    best = min(tries, key=lambda found: found.fun)
    share = special.expit(best.x[4] if best.x[0] < best.x[1] else -best.x[4])
    return -best.fun, share, np.array([exp(place / k + likelihood.centre) for place in sorted(best.x[:2])])


def distribution_check(lives: Lives, distribution: str, gain: float, where: str = "") -> Check:
    """`lives` are all brought to one condition, which `where` names. `gain` is that of the other distribution."""
    name, other, failures = NAMES[distribution], OTHER[distribution], int(lives.failed.sum())
    enough = failures >= ENOUGH and np.unique(lives.latest[lives.failed]).size > 3
    if enough:
        mixed, share, medians = _mixture(Likelihood(coarse(lives), distribution))
        if mixed > MIXED + max(gain, 0):
            first, second = (show(median, 2) for median in medians)
            rest = f"one of about {second}" if medians[1] < lives.reach else "one beyond the test"
            how = f"about {percent(share, 0)} of units with a median life of {first}{where}, and the rest with {rest}"
            if medians[1] < 1.5 * medians[0]:
                how = "their median lives are much alike, but one is more widely spread"
            return doubt(
                "model",
                f"The failures do not follow one {name} life. Two populations fit far better: {how}. "
                "Look for two failure modes or a weak batch, and fit each by itself.",
            )
    if gain > BETTER:
        times = f"{show(math.exp(gain), 2)} times" if gain < 13.8 else "over a million times"
        text = f"The log contradicts a {name} life: it is {times} as likely under a {NAMES[other]} one."
        return doubt("model", text, f"Set distribution: {other}.", keys=["distribution"])
    if not enough:
        few = "failures" if failures < ENOUGH else "different ages of failure"
        return unchecked("model", f"The log has too few {few} to show whether the life is {name}.")
    return ok("model", f"The {failures:,} failures fit a {name} distribution.")


def indicators(level: Ints) -> Floats:
    """Make covariates that give each level but the first a life of its own."""
    return (level[:, None] == np.unique(level)[1:]).astype(float)


def free_levels(lives: Lives, distribution: str, level: Ints) -> float:
    """Give the highest log likelihood with one shape, and a life for each level.

    A level with no failure adds nothing.
    """
    kept = np.isin(level, level[lives.failed])
    return Likelihood(part(lives, kept), distribution, indicators(level[kept])).highest().value


def gain_chance(gain: float, added: int, failures: int, parameters: int) -> float:
    """Give the chance of that gain in log likelihood from `added` covariates, among `parameters` that place the lives.

    It is the F test, which is exact for lognormal lives that all failed. NaN if the failures are too few.
    """
    if (left := failures - parameters) < 1:
        return math.nan
    return float(special.fdtrc(added, left, math.expm1(min(2 * max(gain, 0) / failures, 300)) * left / added))


def law_check(lives: Lives, distribution: str, covariates: Floats, level: Ints, model: Model) -> Check:
    """Tell whether a life of its own for each level fits better than the law. With many levels, a curve is tried."""
    levels, stresses = int(level.max()) + 1, covariates.shape[1]
    if levels > MOST_LEVELS:
        added = stresses
        freer = Likelihood(lives, distribution, np.hstack([covariates, covariates**2])).highest().value
    else:
        added, freer = levels - stresses - 1, free_levels(lives, distribution, level)
    gain, failures = freer - model.best.value, model.likelihood.failures
    p = gain_chance(gain, added, failures, stresses + 1 + added) if added else math.nan
    if p < LEVEL:
        return doubt(
            "model",
            f"The lives at the levels of stress do not follow the stress law (a chance of {chance(p)}), so it cannot "
            "be trusted to reach the stress in use. Look for another failure mode at the highest stress.",
        )
    if math.isnan(p) or np.unique(level[lives.failed]).size <= stresses + 1:
        return unchecked("model", "Units failed at too few levels to show whether the stress law holds.")
    return ok("model", "The lives at the levels of stress follow the stress law.")


def shapes_chance(lives: Lives, distribution: str, level: Ints) -> tuple[float, list[float]]:
    """Give the chance of shapes as unlike as those of the levels that can be fitted alone, and their k.

    It takes two such levels, or is NaN. The test is by the likelihood ratio, with a correction like Bartlett's.
    """
    failures = np.bincount(level, lives.failed)
    alone: dict[Any, Any] = {
        i: Likelihood(part(lives, level == i), distribution).maximum()
        for i in np.argsort(-failures)[:MOST_LEVELS]
        if failures[i] >= FEWEST
    }
    fits = {i: best for i, best in alone.items() if best is not None}
    if len(fits) < 2:
        return math.nan, []
    kept = np.isin(level, list(fits))
    gain = sum(best.value for best in fits.values()) - free_levels(
        part(lives, kept), distribution, level[kept]
    )
    correction = 1 + 1.5 * np.mean(1 / (failures[list(fits)] - 1))
    p = float(special.chdtrc(len(fits) - 1, 2 * max(gain, 0) / correction))
    return p, [best.theta[1] for best in fits.values()]


def shapes_check(p: float, ks: list[float], distribution: str, among: str, meaning: str) -> Check:
    """Make the check from the results of `shapes_chance`. `meaning` says what follows if the shapes differ."""
    word, values = ("shape", ks) if distribution == "weibull" else ("sigma", [1 / k for k in ks])
    if math.isnan(p):
        return unchecked("model", f"There are too few failures to show whether the {among} share one {word}.")
    if p >= LEVEL:
        return ok("model", f"The {among} fit one {word}.")
    spread = f"from {show(min(values), 2)} to {show(max(values), 2)}"
    return doubt(
        "model", f"The {word} differs between the {among}, {spread} (a chance of {chance(p)}). {meaning}"
    )

"""The paper's examples and statements are computed from its own settings."""

import math
from functools import cache
from typing import Any

import numpy as np

from relcore import growth
from relcore.common.words import percent

GAINS = (0.7, 0.2, 0.075, 0.025)
"""These are the α of section 3 and Example 1."""
EXAMPLE_1 = {
    "NF": growth.Prior(stages=[(2.8, 1.2), (2.2, 1.1), (3.3, 1.1)]),
    "OD": growth.Prior.dirichlet(alpha=GAINS, beta=44),
}
DATA_1: dict[str, Any] = {"trials": (3, 5, 5), "successes": (2, 4, 5)}
EXAMPLE_2 = growth.Prior(stages=[(1, 1), (4, 2), (1, 2), (2, 2)])
DATA_2: dict[str, Any] = {"trials": (9, 10, 12, 10), "successes": (6, 9, 11, 10)}
TARGET, CONFIDENCE = 0.92, 0.9
MISPRINT = "b₂ = 1.2, as in the text"
Values = dict[str, Any]
Notes = dict[str, str]


def untested(stages: Any) -> growth.Posterior:
    """Make a distribution of the prior with these stages."""
    return growth.posterior(prior=stages, trials=[0] * len(stages), successes=[0] * len(stages))


@cache
def example_2_posterior() -> growth.Posterior:
    return growth.posterior(prior=EXAMPLE_2, **DATA_2)


def _numbered(pattern: str, values: Any, start: int = 1) -> Values:
    subscripts = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    return {pattern.format(str(k).translate(subscripts)): float(x) for k, x in enumerate(values, start)}


def section_3() -> Values:
    values: Values = {}
    for m in 3, 7:
        means = growth.Prior.uniform(m).mean()
        values |= {f"Uniform, {m} stages: first mean": means[0], f"Uniform, {m} stages: last mean": means[-1]}
    # The first mean falls as stages are added, so the longest tests need no check.
    ends = [growth.Prior.uniform(m).mean()[[0, -1]].round(12) for m in range(1, 51)]
    values["Uniform: first mean in (0.5, 0.8) and last in (0.85, 0.98)"] = not any(
        0.5 < first < 0.8 and 0.85 < last < 0.98 for first, last in ends
    )
    values["Least β for bounded densities"] = 1 / np.min(growth.Prior.dirichlet(alpha=GAINS, beta=1).stages)
    values |= _numbered("β = 44: v{}", EXAMPLE_1["OD"].variance())
    values["β for mean 0.70 and sd 0.14"] = sum(growth.Prior.from_moments(mean=[0.7], sd=[0.14]).stages[0])
    weak = growth.Prior.dirichlet(alpha=GAINS, beta=10)
    for k, name in (1, "R₂"), (2, "R₃"):
        a, b = growth.Prior.from_moments(mean=[weak.mean()[k]], sd=[weak.variance()[k] ** 0.5]).stages[0]
        values |= {f"β = 10: a of {name}": a, f"β = 10: b of {name}": b}
    values |= _numbered("β = 10: v{}", weak.variance()[1:], start=2)
    values["β = 10: density of R₃"] = math.isinf(untested(weak.stages).pdf(1))
    return values


def formulas() -> tuple[Values, Notes]:
    """Check the paper's formulas as printed, each against our quadrature."""
    prior = EXAMPLE_1["NF"]
    stages = [untested(prior.stages).stage(k) for k in (1, 2, 3)]
    a, b = np.transpose(prior.stages)
    means, variances = 1 - np.cumprod(b / (a + b)), [0.0]
    for x, y, before in zip(a, b, np.append(0, means), strict=False):
        own = x * y / ((x + y) ** 2 * (x + y + 1)) * (1 - before) ** 2
        variances.append(own + variances[-1] * y * (y + 1) / ((x + y) * (x + y + 1)))
    failed_at, two = [3, 5], prior.stages[:2]
    right = growth.posterior(prior=two, trials=failed_at, until_failure=True).predict(prior.stages[2])
    swapped = growth.posterior(prior=two, trials=failed_at, successes=[1, 1]).predict(prior.stages[2])
    trial, r = np.arange(1, 6), (np.arange(2000) + 0.5) / 2000
    printed = np.mean(r * (1 - r) ** (trial[:, None] - 1) * stages[0].pdf(r), axis=1)
    values = {
        "(4.7), (4.8)": np.allclose(means, [stage.mean() for stage in stages], rtol=1e-8),
        "(4.9), (4.10)": np.allclose(variances[1:], [stage.variance() for stage in stages], rtol=1e-8),
        "(2.10), (2.12) and the sentence before them": math.isclose(
            swapped.mean(), right.mean(), rel_tol=1e-3
        ),
        "(2.11)": np.allclose(printed, stages[0].first_failure(trial), rtol=0.01),
    }
    notes = {
        "(2.10), (2.12) and the sentence before them": (
            f"With prior NF and failures at trials 3 and 5, (2.2) predicts a mean of {right.mean():.3f} for stage 3; "
            f"the swapped counts give {swapped.mean():.3f}."
        ),
        "(2.11)": (
            f"With prior NF, the very first trial fails with probability {stages[0].first_failure(1):.2f}; "
            f"(2.11) gives {printed[0]:.2f}."
        ),
    }
    return values, notes


def example_1() -> tuple[Values, Notes]:
    nf, od = EXAMPLE_1.values()
    as_in_text = growth.Prior(stages=[nf.stages[0], (2.2, 1.2), nf.stages[2]])
    weak, strong = (growth.posterior(prior=prior, **DATA_1).lower_bound([0.9, 0.95]) for prior in (nf, od))
    a, b = np.transpose(od.stages)
    values = _numbered("NF: μ{}", nf.mean()) | _numbered("NF: v{}", nf.variance())
    values[MISPRINT] = np.allclose(as_in_text.mean(), od.mean(), atol=5e-4)
    values |= _numbered("OD: a{}", a) | _numbered("OD: b{}", b)
    values["Both bounds of OD"] = bool((strong > weak).all())
    mean, variance = as_in_text.mean()[1], as_in_text.variance()[1]
    return values, {MISPRINT: f"With 1.2, μ₂ is {mean:.3f} and v₂ is {variance:.4f}."}


def remark() -> Values:
    uniform = growth.posterior(prior=growth.Prior.uniform(4), **DATA_2)
    values: Values = {
        "The target, 0.92 at 90%": example_2_posterior().lower_bound(CONFIDENCE) >= TARGET,
        "90% bound with the uniform prior": uniform.lower_bound(CONFIDENCE),
    }
    a, b = np.transpose(EXAMPLE_2.stages)
    beta = a[0] + b[0]
    values |= {"To match stage 1: α₁": a[0] / beta, "To match stage 1: the other α": b[0] / beta}
    values["To match stage 1: β"] = beta
    splits = (0.01 + 0.96 * np.eye(4)) * b[0] / beta  # Nearly all of the rest on each α in turn.
    later = [growth.Prior.dirichlet(alpha=[a[0] / beta, *split], beta=beta).stages[1:] for split in splits]
    values["To match stage 1: later a and b"] = bool(np.max(later) <= 1)
    gains = np.append(a, b[-1])
    matched = growth.Prior.dirichlet(alpha=gains / gains.sum(), beta=gains.sum())
    values |= _numbered("To match every a: α{}", gains / gains.sum()) | {"To match every a: β": gains.sum()}
    return values | _numbered("To match every a: b{}", np.array(matched.stages)[:3, 1])


def before_stage_4() -> str:
    fourth = example_2_posterior().before(4)
    needed = fourth.required_trials(target=TARGET, confidence=CONFIDENCE, failures=1)
    return (
        "The paper does not say so, but the first three stages and the fourth's prior already give a 90% bound of "
        f"{fourth.lower_bound(CONFIDENCE):.4f}, before any trial of stage 4. Its 10 trials could only confirm the "
        f"target or lose it. They had a {percent(fourth.pass_probability(10), 0)} chance of all succeeding, and to "
        f"survive one failure there would have had to be {needed}."
    )

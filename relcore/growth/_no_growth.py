"""How often would a product with no growth do as well as this one?

The product in question never improves, and sits just below the target. A prior that expects growth passes it far more
often than the confidence suggests, and how much more depends on the prior and on the trials of each stage. So we run
the same test on that product many times, and count the logs that would pass and are at least as convincing as the
real one.

A log is more *convincing* the likelier it is under growth that ends at or above the target, against the best constant
reliability below it. By Neyman and Pearson's lemma, nearly no other order doubts fewer sound logs for as many passes
with no growth. A log that shows the target with no prior is the most convincing of all.
"""

import numpy as np
from scipy import special

from relcore.common.arguments import Floats
from relcore.growth._posterior import Posterior
from relcore.growth._support import allow_no_growth, classical_confidence

RUNS = 4000
"""A share near 15% then has a standard error of 0.56 points."""
CELLS = 64
"""Reliability is rounded to this many values, so that one pass serves all logs. `Posterior` needs one for each."""
SPAN = 8.0
"""The cells span the logits from -SPAN to SPAN and as far beyond the target; the two outermost take the rest."""


def matching_chance(post: Posterior, target: float, confidence: float, until_failure: bool) -> float:
    """`post` ends with a tested stage. The simulation is seeded, so one log always gets one answer."""
    successes, failures = _logs(post, target, until_failure)
    growing, chance = _under_growth(np.array(post.prior.stages), successes, failures, target)
    passed, failed = successes.sum(axis=1), failures.sum(axis=1)
    passes = np.minimum(chance, allow_no_growth(growing, chance, passed, failed, target)[1]) >= confidence
    last = classical_confidence(successes[:, -1], failures[:, -1], target) >= confidence
    pooled = classical_confidence(passed, failed, target) >= confidence
    constant = np.minimum(passed / (passed + failed), target)
    weight = (
        growing
        + np.log(chance + 1e-300)
        - special.xlogy(passed, constant)
        - special.xlog1py(failed, -constant)
    )
    # The margin lets a log tie with its own copies, whatever the rounding.
    return float(np.mean((passes & (last | pooled | (weight >= weight[0] - 1e-9)))[1:]))


def _logs(post: Posterior, target: float, until_failure: bool) -> tuple[Floats, Floats]:
    """Stack successes and failures by stage. The first row is the real log, and the others have no growth."""
    random, trials = np.random.default_rng(0), np.array(post.trials)
    shape = RUNS, trials.size
    if until_failure:
        # A stage that was stopped before its failure gives the simulated product no more trials either.
        most = np.where(trials > post.successes, np.inf, trials)
        first = random.geometric(1 - target, shape)
        successes, failures = np.minimum(first - 1, most), first <= most
    else:
        successes = random.binomial(trials, target, shape)
        failures = trials - successes
    return np.vstack([post.successes, successes]), np.vstack([trials - post.successes, failures])


def _under_growth(prior: Floats, successes: Floats, failures: Floats, target: float) -> tuple[Floats, Floats]:
    """Compute each row's log marginal likelihood, and the chance that its last stage meets the target."""
    # The target is the middle edge. Near it, where the logs with no growth fall, cells are finest.
    centre = special.logit(target)
    spread = (1 + (successes[0] + failures[0]).sum() * target * (1 - target)) ** -0.5
    steps = np.linspace(-1, 1, 2 * CELLS + 1) * np.arcsinh((SPAN + abs(centre)) / spread)
    logits = centre + spread * np.sinh(steps)
    middles, edges = logits[1::2], np.r_[-np.inf, logits[2:-1:2], np.inf]
    terms = special.log_expit([middles, -middles])

    left, mass, total = np.ones(1), np.ones((len(successes), 1)), np.zeros(len(successes))
    for (a, b), s, f in zip(prior, successes.T, failures.T, strict=True):
        removed = np.maximum(1 - special.expit(-edges) / left[:, None], 0)
        # As complex numbers, the pairs sort quickly. Few of them differ.
        pairs, row = np.unique(s + 1j * f, return_inverse=True)
        likelihood = np.column_stack([pairs.real, pairs.imag]) @ terms
        top = likelihood.max(axis=1, keepdims=True)
        mass = mass @ np.diff(special.betainc(a, b, removed))
        mass *= np.exp(np.maximum(likelihood - top, -300))[row]
        scale = mass.sum(axis=1)
        mass /= scale[:, None]
        left, total = special.expit(-middles), total + top[row, 0] + np.log(scale)
    return total, mass[:, CELLS // 2 :].sum(axis=1)

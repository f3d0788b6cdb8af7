"""The studies need this of the package, beyond its public API. Users should not rely on these names."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import gammaincinv

from relcore.common.arguments import Floats, Ints
from relcore.evidence.checks import Check
from relcore.evidence.records import FailureLog
from relcore.selection import _chain
from relcore.selection._at_risk import LARGEST_RATIO, chances
from relcore.selection._decision import Decision, Rule
from relcore.selection._doubts import allowed_shapes
from relcore.selection._fixed import FixedPlan
from relcore.selection._groups import Groups
from relcore.selection._sequential import SequentialPlan
from relcore.selection._simulate import simulate_within, weibull_chance

__all__ = [
    "LARGEST_RATIO",
    "Groups",
    "allowed_shapes",
    "chain_states",
    "chances",
    "curves",
    "groups_of",
    "judge",
    "long_walk",
    "mean_lives",
    "short_table",
    "simulate_within",
    "verdict",
    "weibull_chance",
    "with_no_plan",
]


def groups_of(plan: Rule, data: FailureLog, names: Sequence[str] | None, guarantee: float) -> Groups:
    """Read the log as `decide` does."""
    return plan._groups(data, names, None, guarantee)


def judge(plan: Rule, groups: Groups) -> Decision:
    """Apply another plan to the same groups, without checks."""
    return plan._judge(replace(groups, design=groups.design._replace(retires_at=plan._retires_at)))


def verdict(decision: Decision) -> str:
    """Put the decision into a few words, such as "Select Alder"."""
    return decision._heading


def with_no_plan(
    plan: Rule, data: FailureLog, groups: Groups, decision: Decision, *, keep_units: bool
) -> tuple[Check, ...]:
    """Check a decision again, where nobody agreed on replacement, nor on the units unless they are kept."""
    design = groups.design._replace(agreed=False)
    if not (keep_units or groups.omits_units):
        design = design._replace(units=int(groups.sizes[0]))
    return plan._qualified(data, replace(groups, design=design), decision, None)["checks"]


def mean_lives(groups: Groups, confidence: float) -> tuple[Floats, Floats]:
    """Estimate each process's mean life at a constant rate, and give its chi-squared lower bound."""
    failures, exposure = groups.stretch.failures[-1], groups.stretch.exposure[-1]
    lives = np.divide(exposure, failures, out=np.full(failures.size, np.inf), where=failures > 0)
    bounds = exposure / gammaincinv(failures + 1, confidence)
    return groups.design.guarantee + lives, groups.design.guarantee + bounds


def curves(plan: FixedPlan, ratio: float) -> Floats:
    """Compute the chance of a correct selection, the expected failures and the expected time, all at once."""
    return plan._curves(np.array([ratio]))[:, 0]


def chain_states(plan: SequentialPlan, lives: Sequence[float]) -> float:
    """Bound from above the states of the chain that gives the plan's exact outcome at these lives."""
    return _chain.size(plan._boundary, tuple(np.unique(sorted(lives), return_inverse=True)[1].tolist()))


def short_table(plan: SequentialPlan, most: int) -> list[tuple[int, ...]]:
    """Return the stopping table if it has at most `most` rows, else nothing."""
    return plan._short_table(most)


def long_walk(lead: int, ratio: float, gap: float, seed: int) -> tuple[Floats, Ints]:
    """Simulate five tests of two processes, and give the longest: its failures' times, and the lead after each.

    `gap` is the mean time between the poorer process's failures.
    """
    random = np.random.default_rng(seed)
    paths: list[Ints] = []
    while len(paths) < 5:
        walk = np.cumsum(np.where(random.random(4 * lead**2 + 20) < ratio / (1 + ratio), 1, -1))
        paths += [walk[: end + 1] for end in np.flatnonzero(abs(walk) == lead)[:1]]
    path = max(paths, key=len)
    return np.cumsum(random.exponential(gap / (1 + 1 / ratio), path.size)), path

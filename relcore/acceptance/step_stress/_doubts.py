"""These checks are made on a step-stress log. In each, `switch` is None if the stress was not raised."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relcore.acceptance._decision import ROUNDING
from relcore.acceptance._doubts import PRIOR_KEYS
from relcore.acceptance.step_stress._posterior import JointPosterior
from relcore.common.words import failure_count, isolate, listed, show, timed
from relcore.evidence.checks import Check, chance, doubt, gathered, ok, unchecked
from relcore.evidence.lives import Lives
from relcore.evidence.priors import prior_count_check
from relcore.evidence.shape import ENOUGH, LEVEL, shape_check, shape_p_value

SCATTER = 0.02
"""Readings of a stress that are within this share of the largest are one level."""


def _levels(values: Any) -> Any:
    """Number each row's level, with −1 for a blank. Numbers rank by size, and words as they come."""
    values = np.asarray(values)
    if values.dtype.kind not in "fiu":
        words = [str(value or "").strip().casefold() for value in values]
        rank = {word: i for i, word in enumerate(dict.fromkeys(filter(None, words)))}
        return np.array([rank.get(word, -1) for word in words])
    sizes = np.unique(np.abs(values[np.isfinite(values)]))
    starts = sizes[np.diff(sizes, prepend=-np.inf) > SCATTER * sizes.max(initial=0)]
    return np.where(np.isfinite(values), np.searchsorted(starts, np.abs(values), "right") - 1, -1)


def _column(name: str, values: Any, lives: Lives, switch: float | None) -> tuple[bool, Check]:
    """Tell whether the column varies, and check it against the plan. It has each unit's last level."""
    order = np.argsort(lives.time, kind="stable")
    level = _levels(np.asarray(values)[order])
    order, level = order[level >= 0], level[level >= 0]
    time, latest, column = lives.time[order], lives.latest[order], f"The log's column “{isolate(name)}”"
    steps = np.flatnonzero(np.diff(level))
    if switch is None:
        plan, agrees = "the plan does not raise the stress in this test", not steps.size
    else:
        plan = f"the plan raises the stress at {timed(switch)}"
        before, after = latest < switch * (1 - ROUNDING), time > switch * (1 + ROUNDING)
        agrees = not (before.any() and after.any())
        if steps.size:
            agrees = level.max() == 1 and not level[before].any() and level[after].all()
    if agrees:
        return bool(steps.size), ok("design", f"{column} agrees with the plan's stress.")
    if not steps.size:
        seen = "never changes"
    elif steps.size > 1:
        seen = "changes more than once"
    else:
        verb = "changes" if level[-1] else "falls"
        seen = f"{verb} between {show(time[steps[0]])} and {timed(time[steps[0] + 1])}"
    return bool(steps.size), doubt(
        "design",
        f"{column} {seen}, but {plan}. The decision follows the plan, so it may count time at the wrong stress: "
        "state the test that was run.",
        "Set switch and threshold.",
        keys=["switch", "threshold"],
    )


def column_check(stresses: Mapping[str, Any], lives: Lives, switch: float | None) -> Check | None:
    """Check the log's own record of the stress against the plan. If any column varies, it is the record."""
    found = [_column(name, values, lives, switch) for name, values in stresses.items()]
    checks = [check for varies, check in found if varies] or [check for _, check in found]
    return gathered(checks)[0] if checks else None


def stages(lives: Lives, switch: float) -> tuple[Lives, Lives]:
    """Split the lives at the switch. A failure that may lie on either side of it is in neither part."""
    later, failed = lives.time > switch, lives.failed & (lives.latest <= switch)
    time = np.minimum(lives.time, switch)
    normal = Lives(lives.entry, time, failed, np.where(failed, lives.latest, time))
    return normal, Lives(
        np.full(later.sum(), switch), lives.time[later], lives.failed[later], lives.latest[later]
    )


def stages_check(lives: Lives, switch: float | None) -> Check:
    """Check that the failure rate is constant within each stage. Between them, any change counts as acceleration."""
    if switch is None:
        return shape_check(lives)
    parts = {
        name: (failures, *shape_p_value(stage))
        for name, stage in zip(("normal", "raised"), stages(lives, switch), strict=True)
        if (failures := int(stage.failed.sum())) > 1
    }
    reach = f"The evidence reaches to an age of {timed(switch)} at normal stress, and {timed(lives.reach)} in all."
    for name, (failures, p, late) in parts.items():
        if p < LEVEL / len(parts):
            cause = (
                "wear-out, so older units will do worse than this test suggests" if late else "early defects"
            )
            return doubt(
                "shape",
                f"The {failures:,} failures at {name} stress came too {'late' if late else 'early'} for a constant "
                f"failure rate (a chance of {chance(p)}). That points to {cause}: find their cause, and test "
                f"further at one stress. {reach}",
            )
    if enough := [name for name, (failures, *_) in parts.items() if failures >= ENOUGH]:
        return ok("shape", f"The failures at {listed(enough)} stress fit a constant failure rate. {reach}")
    few = failure_count(int(lives.failed.sum()))
    return unchecked(
        "shape", f"With {few}, the log cannot show whether a constant failure rate holds. {reach}"
    )


def count_check(posterior: JointPosterior, *, passes_anyway: bool) -> Check:
    """Check that the prior expected the failures: those at normal stress, and all at the acceleration that suits it."""
    prior, (d1, d2), (w1, w2) = posterior.prior, posterior.failures, posterior.total_time
    first = prior_count_check(d1, w1, prior.shape, prior.rate, advice=PRIOR_KEYS, passes_anyway=passes_anyway)
    if not w2:
        return first
    if first.status == "doubt":
        text = (
            f"The prior expected about {show(w1 * prior.mean(), 2)} failures at normal stress, where the log has "
            f"{d1:,}. The prior does not describe this product: judge it under a weak prior instead."
        )
        return doubt("prior", text, PRIOR_KEYS)
    exposure = float(np.clip((d1 + d2) / prior.mean(), w1 + w2, w1 + posterior.max_acceleration * w2))
    whole = prior_count_check(
        d1 + d2, exposure, prior.shape, prior.rate, advice=PRIOR_KEYS, passes_anyway=passes_anyway
    )
    return (
        whole if whole.status == "doubt" else ok("prior", "The failures are no more than the prior allows.")
    )

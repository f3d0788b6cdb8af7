"""Where nobody has said otherwise, a lot's decision assumes that the failure rate is constant."""

import math

import numpy as np
from scipy import special

from relcore.acceptance._lot import Lot
from relcore.common.words import show
from relcore.evidence import assumptions
from relcore.evidence.lives import Lives
from relcore.evidence.shape import EXTREME_SHAPES, allowed_shapes


def plausible_shapes(lives: Lives) -> tuple[tuple[float, ...], bool]:
    """Return the least and the greatest Weibull shape to try, and whether it is the log that sets them."""
    if not lives.reach:
        return (), False
    allowed = allowed_shapes(lives)
    return allowed or EXTREME_SHAPES, allowed is not None


def loss_at_shape(lot: Lot, lives: Lives, shape: float, warranty: float | None) -> float:
    """Compute the expected loss on accepting, if lives are Weibull with another `shape`.

    The prior keeps what it says of the hazard up to the log's greatest age. A lot costs what one of the assumed
    shape would, with the same hazard within the `warranty`; or, if that is None, with the same mean life.
    """
    rule, assumed, reach = lot._bayes, lot._life_shape, lives.reach
    exposure = np.sum((lives.time / reach) ** shape - (lives.entry / reach) ** shape)
    failures = rule.prior.shape + lives.failed.sum()
    log_exposure = np.logaddexp(
        math.log(rule.prior.rate) - assumed * math.log(reach), math.log(exposure or 1e-300)
    )
    # The assumed life's rate is exp(log_factor) times the hazard up to `reach`, raised to `power`.
    if warranty:
        age = warranty / lot._acceleration
        power, log_factor = 1.0, shape * math.log(age / reach) - assumed * math.log(age)
    else:
        power = assumed / shape
        log_factor = assumed * (math.lgamma(1 + 1 / assumed) - math.lgamma(1 + 1 / shape) - math.log(reach))
    k = np.arange(len(rule.loss))
    logs = (
        k * (log_factor - power * log_exposure)
        + special.gammaln(failures + k * power)
        - special.gammaln(failures)
    )
    with np.errstate(divide="ignore"):
        return float(np.sign(rule.loss) @ np.exp(np.minimum(logs + np.log(np.abs(rule.loss)), 600)))


def needs_no_shape(lot: Lot, lives: Lives, action: str, warranty: float | None) -> bool:
    """Tell whether every unit was watched through the warranty, and the failures within it give the same decision."""
    if not warranty:
        return False
    age = warranty / lot._acceleration
    if lives.entry.any() or lives.reach < age or (lives.time[~lives.failed] < age).any():
        return False
    time = np.minimum(lives.time, age)
    within = Lives(lives.entry, time, lives.failed & (lives.time <= age), time)
    return (loss_at_shape(lot, within, lot._life_shape, warranty) <= lot.rejection_cost) == (
        action == "accept"
    )


def constant_rate(lot: Lot, lives: Lives, action: str, warranty: float | None) -> assumptions.Assumption:
    """Weigh the constant rate against other shapes, which carry the log's ages to the end of the warranty otherwise.

    With no warranty, the user gave the loss in terms of a constant rate, so there is no other loss to try.
    """
    opposites = []
    if warranty and action != "continue" and not needs_no_shape(lot, lives, action, warranty):
        for shape in plausible_shapes(lives)[0]:
            passes = loss_at_shape(lot, lives, shape, warranty) <= lot.rejection_cost
            pattern = "wear out" if shape > 1 else "have early defects"
            condition = f"If units {pattern}, with a Weibull shape of {show(shape, 2)}"
            opposites.append(assumptions.Opposite(condition, "accept" if passes else "reject"))
    return assumptions.assumed(
        "shape",
        "The failure rate is taken to be constant, which nobody has stated.",
        action,
        opposites,
        remedy="State the Weibull shape and where it comes from, or test units for as long as the warranty.",
        advice="Set shape; or, if the rate is known to be constant, confirmed: [shape].",
        keys=["shape"],
    )

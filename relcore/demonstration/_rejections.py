"""Sum the chance of rejecting under a prior from positive terms, so that it keeps its digits however small it is.

Between two boundary points x and y, a test that is running with j failures is rejected if the count reaches a
fixed `top`. Given j failures by x, the prior is updated to (a + j, b + x), and the further failures by y are
negative binomial. Given the count k by y, the chance that the product is good is a gamma integral.
"""

import math

import numpy as np
from scipy.special import betainc, gammainc, gammaln

from relcore.common.arguments import Floats
from relcore.demonstration._walk import Mixed, poisson_tail, steps


def rejections(accept: Floats, reject: Floats, a: float, b: float, goal: float) -> tuple[float, float]:
    """Compute P(reject), and P(reject and Q ≥ `goal`), when Q is inverse gamma (a, b)."""
    counts, rejected, both = Mixed(a, b), 0.0, 0.0
    x, j, running = 0.0, np.zeros(1, dtype=int), np.ones(1)
    for step in steps(accept, reject):
        y, top = step.end, step.low + step.running.size
        share = (y - x) / (b + y)
        rejected += running @ betainc(top - j, a + j, share)
        # A good product has no more failures than a Poisson count at the goal: beyond these, its weight is nil.
        k = np.arange(top + poisson_tail((y - x) / goal))[step.low :]
        more = k[top - step.low :, None] - j
        # The logs of a(a + 1)…, as a running sum, keep their digits under a sharp prior.
        rising = np.append(0, np.cumsum(np.log(a + k[:-1])))
        logs = rising[top - step.low :, None] - rising[j - step.low] - gammaln(more + 1)
        logs += more * math.log(share) - (a + j) * math.log1p((y - x) / (b + x))
        both += gammainc(a + k[top - step.low :], (b + y) / goal) @ np.exp(logs) @ running
        x, j = y, np.arange(step.low + step.accepted, top)
        running = step.running[step.accepted :] * counts.weight(j, x)
    return float(rejected), float(both)

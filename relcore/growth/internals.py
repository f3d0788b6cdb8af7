"""What the studies need of this package beyond its public API. Users should not rely on these names."""

import numpy as np

from relcore.growth import Posterior, Prior, posterior
from relcore.growth._doubts import stage_name
from relcore.growth._reliability import TIE
from relcore.growth._stages import MAX_TRIALS
from relcore.growth._support import Support, support

__all__ = ["MAX_TRIALS", "TIE", "Support", "bounds_under_other_priors", "stage_name", "support"]


def bounds_under_other_priors(now: Posterior, confidence: float) -> tuple[float, float]:
    """Give the lower bound under the same prior at half its weight, and under the uniform prior."""
    halved = np.maximum(np.array(now.prior.stages) / 2, 0.001).tolist()
    half, uniform = (
        posterior(prior=prior, trials=now.trials, successes=now.successes)
        for prior in (halved, Prior.uniform(len(halved)))
    )
    return half.lower_bound(confidence), uniform.lower_bound(confidence)

"""What the views need of this package beyond its public API. Users should not rely on these names."""

from relcore.growth._doubts import stage_name
from relcore.growth._plan import Decision, GrowthPlan
from relcore.growth._reliability import TIE, bound_text, decimals_for
from relcore.growth._support import classical_confidence, support

__all__ = ["TIE", "bound_text", "classical_confidence", "decimals_for", "rejudge", "stage_name", "support"]


def rejudge(plan: GrowthPlan, known: Decision) -> Decision:
    """The decision on the same prior and trials at another target or confidence, without a new posterior."""
    return plan._judge(known.posterior, known.labels, known.setbacks)

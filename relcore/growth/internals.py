"""What the studies need of this package beyond its public API. Users should not rely on these names."""

from relcore.growth._doubts import stage_name
from relcore.growth._reliability import TIE
from relcore.growth._stages import MAX_TRIALS
from relcore.growth._support import Support, support

__all__ = ["MAX_TRIALS", "TIE", "Support", "stage_name", "support"]

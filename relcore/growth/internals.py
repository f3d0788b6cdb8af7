"""The studies need these names beyond the public API. Users should not rely on them."""

from relcore.growth import PowerLaw
from relcore.growth._doubts import stage_name
from relcore.growth._reliability import TIE
from relcore.growth._stages import MAX_TRIALS
from relcore.growth._support import Support, support
from relcore.growth.repairs._fit import Fit
from relcore.growth.repairs._history import history

__all__ = ["MAX_TRIALS", "TIE", "Fit", "Support", "fit_behind", "history", "stage_name", "support"]


def fit_behind(law: PowerLaw) -> Fit:
    return law._fit

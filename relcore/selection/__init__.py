"""Which process is better? Select the longest of several exponential mean lives (Sobel, 1956).

A *ratio* is the best mean life over the second best. Where a method takes a ratio, the other
processes are equally poor, and times are in multiples of their mean life.
"""

from relcore.selection._decision import Decision
from relcore.selection._fixed import AdjustedPlan, FixedPlan, efficiency, required_failures
from relcore.selection._gaps import gap_bounds, mean_gap, simulate_gaps
from relcore.selection._guarantee import GuaranteePlan, TwoLivesPlan, approximate, time_bounds
from relcore.selection._outcome import Outcome, Simulation
from relcore.selection._sequential import SequentialPlan
from relcore.selection._simulate import simulate

__all__ = [
    "AdjustedPlan",
    "Decision",
    "FixedPlan",
    "GuaranteePlan",
    "Outcome",
    "SequentialPlan",
    "Simulation",
    "TwoLivesPlan",
    "approximate",
    "efficiency",
    "gap_bounds",
    "mean_gap",
    "required_failures",
    "simulate",
    "simulate_gaps",
    "time_bounds",
]

"""The sizes up to which risks are exact, and plans are searched."""

MAX_UNITS = 150
"""The largest censored test whose risk is computed. A spline of higher order underflows."""
MAX_STRESS_UNITS = 50
"""The largest step-stress test whose risk is computed. The work grows as the fourth power of the units."""

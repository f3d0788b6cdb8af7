"""Risks are exact up to these sizes, and a search may take this long."""

MAX_UNITS = 150
"""A censored test's risk is computed up to this size. A spline of higher order underflows."""
MAX_EARLY_UNITS = 1000
"""A test may stop early up to this size. Beyond it, the exponential that integrates a hazard could overflow."""
MAX_STRESS_UNITS = 100
"""A step-stress test's risk is computed up to this size. Its tables grow as the square of the units."""
SEARCH_SECONDS = 12
"""One search is cut short after this much work. That is counted (see `_work`), and never read from a clock."""

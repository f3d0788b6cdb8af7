"""The sizes up to which risks are exact, and how long a search may take."""

MAX_UNITS = 150
"""The largest censored test whose risk is computed. A spline of higher order underflows."""
MAX_STRESS_UNITS = 100
"""The largest step-stress test whose risk is computed. Its tables grow as the square of the units."""
SEARCH_SECONDS = 12
"""The work after which one search is cut short. It is counted (see `_work`), and never read from a clock."""

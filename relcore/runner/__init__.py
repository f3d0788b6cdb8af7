"""Parameter files, kernels, the output folder and ``relcore check``. Nothing here knows a paper."""

YOUNG_OBJECTS = 100_000
"""New objects between collections of garbage. At Python's 700, collecting takes a tenth of a run."""

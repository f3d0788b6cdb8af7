"""The runner turns parameter files into a folder of reports, and checks them. Nothing here knows a paper."""

YOUNG_OBJECTS = 100_000
"""Garbage is collected after so many new objects. At Python's 700, collecting takes a tenth of a run."""

"""Scenarios that measure how often the checks doubt."""

EACH, TOGETHER = 0.07, 0.15
"""The most of sound logs that one check may doubt, and all of them."""

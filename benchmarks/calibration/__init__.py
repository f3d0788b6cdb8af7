"""Scenarios that measure how often the checks doubt."""

"""Reproduce the papers. Each has a package here, which recomputes its tables and claims and compares them with print.

A package's ``PARTS`` maps the names that its notebook gives to ``report.reproduce`` to functions of the report and the
paper's own case. No user's study depends on anything here.
"""

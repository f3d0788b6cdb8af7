"""The studies of a lot share this, whether its test is censored (`huang_wu`) or raises the stress (`das_pradhan`).

The *break-even life* is the mean life at which accepting a lot costs as much as rejecting it. A *poor* lot has half
that life, and a *good* one twice that life.
"""

"""Judge a user's study. Each notebook has a package here, on the skeleton in `case`.

In a notebook's package, `facts` works out one typed record of all that the summary says. `summary` words that record,
and computes nothing. `tables` and `charts` lay out the facts, and may ask the plan for the points of a curve. The
package itself names these parts in its ``SUBJECT``. The modules here hold what several notebooks share.
"""

"""Check the paper's formula (27) for the volumes ‖Gₙ‖ against the walk. It has 2ⁿ - 1 terms.

Its indices are garbled in our copy. We read it so: for a composition (i₁, …, iₖ), factor j is
a(p, q; y) ** iⱼ / iⱼ!, with p the part before (0 for the first) and q = n less all the parts before.
y is c_q, except in the last factor, where it is b in ρ₁ and d_(n-l) in ρ₂.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import factorial

from relcore.common.arguments import Floats
from relcore.demonstration.internals import Plan, edges, still_running


def _compositions(total: int) -> Iterator[tuple[int, ...]]:
    yield (total,)
    for first in range(1, total):
        for rest in _compositions(total - first):
            yield first, *rest


def formula_volumes(plan: Plan, most: int, unit: float) -> Floats:
    """Compute ‖G₀‖ to ‖G_most‖ by (27), with exposure in multiples of `unit`."""
    # Only differences enter, so exposure can start from 0 in place of b.
    d, c = ((edge / unit).tolist() for edge in edges(plan))
    c = [max(x, 0.0) for x in c]

    def rho(parts: tuple[int, ...], q: int, last: float) -> float:
        product, p = 1.0, 0
        for j, part in enumerate(parts, 1):
            y = last if j == len(parts) else c[q]
            a = max(min(c[p + q], d[q - 1]), y) - max(c[q], y) if p else d[q - 1] - max(c[q], y)
            product *= a**part / math.factorial(part)
            p, q = part, q - part
        return product

    volumes = [1.0]
    for n in range(1, most + 1):
        terms = [rho(parts, n, 0) for parts in _compositions(n)]
        for size in range(2, n + 1):
            ending = (parts for parts in _compositions(size) if parts[-1] >= 2)
            terms += [-rho(parts, n, d[n - size]) * volumes[n - size] for parts in ending]
        volumes.append(math.fsum(terms))
    return np.array(volumes)


def walk_volumes(plan: Plan, most: int, unit: float) -> Floats:
    """Compute the same volumes from the walk."""
    n = np.arange(most + 1)
    return still_running(plan)[n] * (edges(plan)[0][n] / unit) ** n / factorial(n)

"""Solve R3 for three or more processes, as an absorbing Markov chain.

A state is each process's failures less the fewest. A process can trail without limit, so its
deficit is held at a cap. That matters only if it comes back from there, which is exponentially
unlikely in the cap. Each answer is checked against a lower cap, and the cap is raised until they agree.
Processes of equal life are interchangeable, and their states are merged.
"""

import itertools
import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import linalg

from relcore.common.arguments import Floats, Ints
from relcore.common.errors import InputError
from relcore.selection._boundary import Boundary

MAX_STATES = 3_000_000
"""Three processes may have a fifth of these: their equations are solved directly, and not by iteration."""
ACCURACY = {3: (1e-10, 9.0), 4: (1e-8, 6.0), 5: (1e-6, 4.2)}
"""Each number of processes has the agreement asked of two caps, and the first cap in multiples of the lead."""
Deficits = NDArray[np.int16]


class ChainTooLargeError(InputError):
    def __init__(self, reason: str) -> None:
        super().__init__(f"no exact answer: {reason}. Use selection.simulate(plan, lives=...) instead")


def _first_cap(boundary: Boundary, k: int) -> int:
    return math.ceil(ACCURACY[k][1] * boundary.lead(k - 1)) + 2


def size(boundary: Boundary, groups: tuple[int, ...], cap: int | None = None) -> float:
    """Bound the number of states from above, where process i is in the group of equal life ``groups[i]``."""
    k = len(groups)
    if k not in ACCURACY:
        return math.inf
    cap = cap or _first_cap(boundary, k)
    ascending = math.comb(cap + k - 1, k - 1) - math.comb(cap - boundary.lead(k - 1) + k - 1, k - 1)
    return ascending * len(set(itertools.permutations(groups)))


def _encode(deficits: Deficits, groups: tuple[int, ...], cap: int) -> Ints:
    """Encode each state as one integer, the same for all orders within a group. `groups` ascends."""
    parts = [np.sort(deficits[:, np.equal(groups, group)], axis=1) for group in sorted(set(groups))]
    return np.ravel_multi_index(tuple(np.hstack(parts).T), (cap + 1,) * len(groups))


def _running_states(boundary: Boundary, groups: tuple[int, ...], cap: int) -> Ints:
    k = len(groups)
    rows = np.array([(0, second) for second in range(boundary.lead(k - 1))], dtype=np.int16)
    for _ in range(k - 2):
        parent, value = np.nonzero(np.arange(cap + 1) >= rows[:, -1:])
        rows = np.column_stack([rows[parent], value.astype(np.int16)])
    rows = rows[~boundary.reached(rows[:, 1:])]
    orders = (np.argsort(pattern) for pattern in set(itertools.permutations(groups)))
    codes = np.sort(np.concatenate([_encode(rows[:, order], groups, cap) for order in orders]))
    return codes[np.diff(codes, prepend=-1) > 0]


def _expected_visits(system: Any, direct: bool) -> Floats:
    """Solve for the mean number of failures that find the test in each state, from a start with no deficit."""
    start = np.zeros(system.shape[0])
    start[0] = 1
    if direct:
        return linalg.spsolve(system, start)
    # Only a failure of the sole leader lowers a state's code, so the lower triangle is most of the chain.
    sweep = linalg.splu(
        sparse.tril(system, format="csc"), "NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1
    )
    guide = linalg.LinearOperator(system.shape, sweep.solve)
    visits, failed = linalg.bicgstab(system, start, np.full(start.size, 1 / start.size), rtol=1e-12, M=guide)
    if failed:
        visits, failed = linalg.lgmres(system, start, rtol=1e-11, M=guide)
    if failed:
        raise ChainTooLargeError("the chain's equations did not converge")
    return visits


def _solve(boundary: Boundary, shares: Floats, groups: tuple[int, ...], cap: int) -> Floats:
    k = len(groups)
    codes = _running_states(boundary, groups, cap)
    states = np.array(np.unravel_index(codes, (cap + 1,) * k), dtype=np.int16).T
    system = sparse.eye_array(codes.size, format="csc")
    best = np.equal(groups, 0)
    wins = np.zeros(codes.size)
    for process in range(k):
        after = states.copy()
        after[:, process] += 1
        after = np.minimum(after - after.min(axis=1, keepdims=True), cap)
        targets = _encode(after, groups, cap)
        at = np.minimum(np.searchsorted(codes, targets), codes.size - 1)
        running = codes[at] == targets
        wins[~running] += shares[process] * best[after[~running].argmin(axis=1)]
        columns = np.concatenate([[0], np.cumsum(running)])
        system -= sparse.csc_array(
            (np.full(columns[-1], shares[process]), at[running], columns), system.shape
        )
    visits = _expected_visits(system, direct=k == 3)
    return np.array([visits @ wins / best.sum(), visits.sum()])


@lru_cache(maxsize=256)
def solve(boundary: Boundary, lives: tuple[float, ...]) -> tuple[float, float]:
    """Compute the probability of a correct selection and the expected failures, at these true mean lives."""
    k = len(lives)
    if k not in ACCURACY:
        raise ChainTooLargeError(f"the chain is solved for at most {max(ACCURACY)} processes, not {k}")
    rates = np.sort(1 / np.array(lives))
    groups = tuple(np.unique(rates, return_inverse=True)[1].tolist())
    cap, previous = _first_cap(boundary, k), None
    while (states := size(boundary, groups, cap)) <= MAX_STATES // (5 if k == 3 else 1):
        if previous is None:
            previous = _solve(boundary, rates / rates.sum(), groups, cap - max(2, cap // 8))
        current = _solve(boundary, rates / rates.sum(), groups, cap)
        if np.allclose(current, previous, rtol=ACCURACY[k][0], atol=0):
            return min(float(current[0]), 1.0), float(current[1])
        cap, previous = cap + max(2, cap // 8), current
    raise ChainTooLargeError(f"the chain would have about {states:,.0f} states, too many to solve")

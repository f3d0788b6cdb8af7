import itertools
import math
from collections import defaultdict
from fractions import Fraction
from functools import cache

import pytest

from relcore.selection import SequentialPlan

ROOT = 19**0.25


def forward(plan, lives, negligible):
    """Carry the probability of each vector of leads from failure to failure, with no cap and no merging."""
    shares = [1 / life / sum(1 / other for other in lives) for life in lives]
    ratio, limit = Fraction(str(plan.ratio)), 1 / Fraction(str(plan.confidence)) - 1
    stops = cache(lambda leads: sum(ratio**-lead for lead in leads) - 1 <= limit)

    @cache
    def steps(state):
        counts = [[count + (i == j) for j, count in enumerate(state)] for i in range(len(state))]
        after = [tuple(count - min(row) for count in row) for row in counts]
        return [
            (leads, share, stops(tuple(sorted(leads)))) for leads, share in zip(after, shares, strict=True)
        ]

    states, correct, failures = {(0,) * len(lives): 1.0}, 0.0, 0.0
    while states:
        failures += sum(states.values())
        following = defaultdict(float)
        for state, chance in states.items():
            for after, share, stopped in steps(state):
                if not stopped:
                    following[after] += chance * share
                elif after[0] == 0:
                    correct += chance * share
        states = {state: chance for state, chance in following.items() if chance > negligible}
    return correct, failures


@pytest.mark.parametrize(
    ("k", "correct", "failures"), [(2, 0.95, 10.2188781828), (3, 0.9668920925, 30.2149447294)]
)
def test_reference_values(k, correct, failures):
    """From separate prototype code."""
    plan = SequentialPlan(ratio=ROOT, confidence=0.95, processes=k, units=10)
    assert plan.correct_selection(ROOT) == pytest.approx(correct, abs=1e-10)
    assert plan.expected_failures(ROOT) == pytest.approx(failures, abs=1e-10)


@pytest.mark.parametrize(
    ("ratio", "confidence", "lives", "tolerance"),
    [
        (1.5, 0.9, [1.2, 1], 1e-11),
        (2, 0.8, [2, 1.5, 1], 1e-10),
        (2, 0.8, [1, 1, 1], 1e-10),
        (4, 0.7, [5, 5, 2, 1], 1e-8),
        (8, 0.6, [9, 4, 3, 2, 1], 1e-6),
        (8, 0.6, [6, 1, 1, 1, 1], 1e-6),
    ],
)
def test_chain_against_an_uncapped_forward_pass(ratio, confidence, lives, tolerance):
    """The tolerances are the accuracies promised for each number of processes."""
    plan = SequentialPlan(ratio=ratio, confidence=confidence, processes=len(lives))
    found = plan.outcome(lives[::-1])
    assert (found.correct_selection, found.expected_failures) == pytest.approx(
        forward(plan, lives, tolerance * 3e-6), rel=tolerance
    )


def test_digits_survive_near_ratio_one():
    plan, ratio = SequentialPlan(ratio=1.1, confidence=0.95), 1 + Fraction(1, 2**40)
    s = plan.lead
    exact = s * (ratio + 1) / (ratio - 1) * (ratio**s - 1) / (ratio**s + 1)  # the paper's (13)
    assert plan.expected_failures([1, float(ratio), math.inf]) == pytest.approx(
        [s * s, float(exact), s], rel=1e-13
    )


def test_a_whole_number_of_logs_is_not_rounded_up():
    assert SequentialPlan(ratio=2, confidence=0.8).lead == 2
    assert SequentialPlan(ratio=ROOT, confidence=0.95).lead == 4
    assert SequentialPlan(ratio=ROOT, confidence=0.95, processes=3).stopping_table() == [(5, 5)]
    assert SequentialPlan(ratio=math.inf, confidence=0.99, processes=3).stopping_table() == [(1, 1)]


@pytest.mark.parametrize(
    ("ratio", "confidence", "k"), [("2", "0.8", 3), ("2", "0.8", 5), ("1.7", "0.9", 4), ("3", "0.9", 5)]
)
def test_stopping_table_is_the_minimal_set_in_exact_fractions(ratio, confidence, k):
    limit = 1 / Fraction(confidence) - 1
    rows = itertools.combinations_with_replacement(range(1, 15), k - 1)
    stopping = {row for row in rows if sum(Fraction(ratio) ** -lead for lead in row) <= limit}
    minimal = [
        row
        for row in sorted(stopping)
        if not any(tuple(sorted((*row[:i], row[i] - 1, *row[i + 1 :]))) in stopping for i in range(k - 1))
    ]
    assert (
        SequentialPlan(ratio=float(ratio), confidence=float(confidence), processes=k).stopping_table()
        == minimal
    )


@pytest.mark.parametrize(("ratio", "k"), [(1.05, 5), (1.001, 3), (2, 6)])
def test_a_chain_too_large_points_to_the_simulator(ratio, k):
    with pytest.raises(ValueError, match="simulate"):
        SequentialPlan(ratio=ratio, confidence=0.95, processes=k).correct_selection(2)

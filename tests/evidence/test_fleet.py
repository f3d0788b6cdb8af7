"""Whether the systems of a log fail at one rate."""

import numpy as np
import pytest

from relcore import demonstration, growth
from relcore.evidence.checks import doubts
from relcore.evidence.clocks import logged_clocks
from relcore.evidence.fleet import fleet_check
from relcore.logs import StationLog

END = 10_000


def log_of(owners, systems):
    """Each system ran to the end, and the failures are evenly spaced in time."""
    failures = len(owners)
    return StationLog(
        station=[f"S{i}" for i in [*owners, *range(systems)]],
        time=[*(END * (np.arange(failures) + 0.5) / failures), *[END] * systems],
        failed=[True] * failures + [False] * systems,
    )


def is_doubted(owners, systems):
    clocks = logged_clocks(log_of(owners, systems))
    check = fleet_check(clocks, clocks.end - clocks.start)
    return bool(check and doubts([check]))


@pytest.mark.parametrize(
    ("owners", "systems", "exact_chance"),
    [
        ([0, 0, 0, 0], 60, 60**-3),
        ([0, 0, 0], 20, 20**-2),
        ([0, 0, 0], 5, 5**-2),
        ([0, 0], 20, 1 / 20),
        ([0, 0, 1, 2, 3, 4], 200, 1 - np.prod(1 - np.arange(6) / 200)),
    ],
)
def test_few_failures_are_doubted_as_their_exact_chance_says(owners, systems, exact_chance):
    assert is_doubted(owners, systems) == (exact_chance < 0.02)


@pytest.mark.parametrize(("failures", "systems"), [(4, 60), (8, 500), (30, 10), (80, 60)])
def test_like_systems_are_seldom_doubted(failures, systems):
    """The level is 2%, and 300 logs have a standard error of 0.8 points."""
    random = np.random.default_rng(5)
    deals = random.integers(systems, size=(300, failures))
    assert np.mean([is_doubted(owners, systems) for owners in deals]) < 0.02 + 3 * 0.008


def test_one_bad_system_is_doubted_in_a_standard_test_and_in_a_trend():
    log = log_of([7] * 4, 60)
    decision = demonstration.mtbf_test(mtbf=50_000, confidence=0.9, failures=4).decide(log)
    assert decision.action == "accept"
    for found in decision, growth.power_law(log):
        assert any("S7 had 4 failures, where 0.067 were expected" in x.text for x in doubts(found.checks))

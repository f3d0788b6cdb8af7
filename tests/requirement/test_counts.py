"""Counts give no ages, so a decision on them answers for the time of the failed units."""

import pytest

from relcore import demonstration
from relcore.evidence.checks import doubts


@pytest.mark.parametrize(("mtbf", "is_doubted"), [(500, True), (1500, False)])
def test_a_rejection_that_late_failures_would_turn_is_doubted(mtbf, is_doubted):
    """The survivors give 4,000 hours and all units 20,000 at most, which show an MTBF of 178 and of 891."""
    plan = demonstration.mtbf_test(mtbf=mtbf, confidence=0.9, failures=2)
    decision = plan.decide(units=20, failures=16, time=1000, replaced=False)
    assert decision.action == "reject"
    assert any("near the end" in check.text for check in doubts(decision.checks)) == is_doubted

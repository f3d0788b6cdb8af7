"""The case logs, from a file to a decision. Each study is set so that the old misreading would decide otherwise."""

from pathlib import Path

import pytest

from relcore import demonstration, logs
from relcore.evidence.checks import doubts
from tests.notebook_run import run_notebook

CASES = Path(__file__).parent / "cases"
WALD = {"notebook": "sun_berger", "plan": "wald", "consumer_risk": 0.1, "producer_risk": 0.1}
SELECTION = {"notebook": "sobel", "processes": 2, "ratio": 2, "confidence": 0.9, "procedure": "sequential"}


def lot(life, units, end):
    """Accepted if the posterior mean life, (2.2 life + total time) / (2 + failures), is above `life`."""
    costs = {"loss": [0, 30_000 * life], "rejection_cost": 30_000, "unit_cost": 10, "time_cost": 0.1}
    prior = {"prior_life": 1.1 * life, "prior_failures": 2}
    return {"notebook": "huang_wu", "units": units, "end": end, **costs, **prior}


@pytest.mark.parametrize(
    ("name", "study", "action", "doubted"),
    [
        ("late_entry.csv", lot(700, 5, 450), "reject", set()),
        ("inspection_interval.csv", lot(1350, 12, 1000), "reject", {"design"}),
        ("clock_times.csv", WALD | {"minimum": 80, "goal": 160}, "reject", set()),
        ("mixed_parts.csv", WALD | {"minimum": 1000, "goal": 2000}, "accept", {"columns"}),
        ("unequal_groups.csv", SELECTION | {"units": 20, "time_unit": "days"}, "continue", {"design"}),
    ],
)
def test_through_a_notebook(name, study, action, doubted):
    names = run_notebook(study | {"reproduce": False, "data": str(CASES / name)})
    decision = names["decision"] if "decision" in names else names["study"].decision
    assert decision.action == action
    assert doubted <= {check.name for check in doubts(decision.checks)}


@pytest.mark.parametrize(
    ("name", "total", "failures"),
    [
        ("start_age.csv", 2750, 2),
        ("start_stop.csv", 1430, 2),
        ("two_lists.csv", 2225, 4),
        ("category_status.csv", 2383, 3),
        ("censor_code.csv", 313, 3),
        ("kilocycles.csv", 1365, 3),
        ("spaces.txt", 4300, 3),
        ("aligned_tabs.txt", 27_800, 2),
        ("repair_words.tsv", 41, 3),
        ("plain_life.xls", 3990, 3),
        ("plain_life.ods", 3990, 3),
        ("dates.csv", 1068, 2),
    ],
)
def test_a_plan_counts_just_the_time_on_test(name, total, failures):
    """A plan that needs 1% less time than the log has accepts, and one that needs 1% more does not."""
    log = logs.read_demonstration_data(CASES / name)
    per_hour = demonstration.mtbf_test(mtbf=1, confidence=0.9, failures=failures).total_time
    short, long = (
        demonstration.mtbf_test(mtbf=share * total / per_hour, confidence=0.9, failures=failures)
        for share in (0.99, 1.01)
    )
    assert (short.decide(log).action, long.decide(log).action) == ("accept", "continue")

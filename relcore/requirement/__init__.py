"""How many units must run, and for how long? Plan the standard demonstration tests, and say what their results show.

Users reach these names through ``relcore.demonstration``.

The *hazard* of a product is its cumulative hazard over one mission: −ln(reliability), or for an MTBF the failures
expected in one required MTBF. A unit's *wear* is the number of missions that its time on test is worth:
(acceleration × time / mission)^shape. It passes with chance exp(−hazard × wear).
A *tally* is the wear and the failures of a test, and a *belief* is a prior or the lack of one.
"""

from relcore.requirement._decision import RequirementDecision
from relcore.requirement._mtbf import MtbfTest, mtbf_test
from relcore.requirement._pass_fail import PassFailPlan, pass_fail_plan
from relcore.requirement._success_run import SuccessRun, success_run

__all__ = [
    "MtbfTest",
    "PassFailPlan",
    "RequirementDecision",
    "SuccessRun",
    "mtbf_test",
    "pass_fail_plan",
    "success_run",
]

"""Time the sequential pass/fail plan for 0.999 against 0.9995, beside surpyval's; and a decision's checks."""

import math
from collections.abc import Iterator

from benchmarks._measure import Result, seconds
from relcore import demonstration, logs
from relcore.requirement._sequential import band

MINIMUM, GOAL, RISK = 0.999, 0.9995, 0.1


def measure() -> Iterator[Result]:
    from surpyval.test_planning import sequential_demonstration_test

    def theirs() -> tuple[float, float]:
        test = sequential_demonstration_test(MINIMUM, GOAL, alpha_ci=RISK, producer_risk=RISK)
        return test.consumer_risk, test.producer_risk

    def ours(*, sequential: bool) -> demonstration.PassFailPlan:
        return demonstration.pass_fail_plan(
            minimum=MINIMUM, goal=GOAL, consumer_risk=RISK, producer_risk=RISK, sequential=sequential
        )

    def same_plan() -> tuple[float, float]:
        """Walk Wald's nominal band, cut at the fixed test, as surpyval has it."""
        fixed, bad, good, edge = (
            ours(sequential=False),
            -math.log(MINIMUM),
            -math.log(GOAL),
            math.log(1 / RISK - 1),
        )
        wald = band(bad, good, edge, edge, fixed.units - fixed.failures, fixed.failures)
        return wald.walk(bad)[0], 1 - wald.walk(good)[0]

    if not all(math.isclose(x, y, rel_tol=1e-9) for x, y in zip(same_plan(), theirs(), strict=True)):
        raise RuntimeError("the two libraries give different risks for one plan")
    plan = demonstration.success_run(reliability=0.9, mission_time=50_000, units=60, failures=2)
    ages = [9000, 17_000, 26_000, 31_000, 38_000, 44_000]
    log = logs.LifeData(time=ages + [70_000] * 54, failed=[True] * 6 + [False] * 54)
    yield Result(
        "A standard test of 60 units: a decision with all its checks",
        seconds(lambda: plan.decide(log)),
        "a decision on counts",
        seconds(lambda: plan.decide(units=60, failures=6, time=70_000)),
        at_most=0.05,
    )
    baseline = seconds(theirs)
    yield Result(
        "Wald's pass/fail test of 0.999 against 0.9995, with both exact risks",
        seconds(same_plan),
        "surpyval",
        baseline,
        ratio_at_most=1 / 20,
    )
    yield Result(
        "The same, designed to keep its exact risks",
        seconds(lambda: ours(sequential=True).risks()),
        "surpyval's nominal design",
        baseline,
        ratio_at_most=1,
    )

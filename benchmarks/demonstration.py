"""Time Sun and Berger's risks, Wald's plan, the shortest plan and the checks, and measure memory at the size limit."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from benchmarks._measure import Result, seconds
from relcore import demonstration as d
from relcore import logs
from relcore.files.bundle import PARAMS
from relcore.papers.sun_berger import figures as paper
from relcore.papers.sun_berger.volumes import formula_volumes

REFERENCE = (
    (2, 0.12816, 0.12835, 20.6, "both"),
    (2, 0.29935, 0.29278, 4.5, "both"),
    (2, 0.1, 0.1, 22, "both"),
    (2, 0.1, 0.1, 22, "worst"),
)
LARGEST = {
    "Bayes plan of 9,892 failures": "d.BayesPlan(prior=d.InverseGamma(a=3, b=3), minimum=1, goal=1.026, "
    "accept_risk=0.1, reject_risk=0.1)",
    "widest table": "d.TabulatedPlan(accept=[*[6e3] * 5000, None], reject=[*range(5000), 6e3])",
}


def peak_megabytes(code: str) -> float:
    """Measure the peak resident memory of a fresh process that runs `code`, where /proc tells it."""
    script = f"from relcore import demonstration as d\n{code}\nprint(open('/proc/self/status').read())"
    status = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def shortest(
    goal: float, consumer: float, producer: float, longest: float, favour: str = "both"
) -> d.ShortestPlan:
    return d.shortest_plan(
        minimum=1, goal=goal, consumer_risk=consumer, producer_risk=producer, longest=longest, favour=favour
    )


def shortest_plans() -> Iterator[Result]:
    for terms in REFERENCE:
        goal, consumer, producer = terms[:3]
        wald = partial(
            d.wald_plan, minimum=1, goal=goal, consumer_risk=consumer, producer_risk=producer, exact=True
        )
        name = f"Shortest plan: risks {consumer:.1%} and {producer:.1%}, favouring {terms[4]}"
        yield Result(
            name, seconds(partial(shortest, *terms)), "the exact Wald plan", seconds(wald), at_most=0.2
        )
    small, large = partial(shortest, 1.5, 0.1, 0.1, 80), partial(shortest, 1.15, 0.1, 0.1, 580)
    plan, size = large(), small().max_failures
    yield Result(
        f"Shortest plan of {plan.max_failures} failures",
        seconds(large, 1),
        f"one of {size}",
        seconds(small),
        ratio_at_most=(plan.max_failures / size) ** 2,
    )
    yield Result(
        "Its length", plan.length, "its lower bound", plan.lower_bound, unit="lives", ratio_at_most=1.001
    )


def checks() -> Result:
    """Time each decision on a new plan, since a plan keeps its twin under the weak prior."""
    life, log = d.Weibull(shape=1.6), logs.read_demonstration_data(PARAMS / "examples" / "pump.csv")
    prior = d.InverseGamma.from_moments(mean=4500, sd=2500, life=life)
    make = partial(
        d.BayesPlan.meeting,
        life=life,
        prior=prior,
        minimum=3000,
        goal=5000,
        consumer_risk=0.1,
        producer_risk=0.2,
    )
    plans = [make() for _ in range(3)]
    taken = seconds(lambda: plans.pop().decide(log))
    return Result(
        "Demonstration: a decision with all its checks", taken, "making its plan", seconds(make), at_most=0.05
    )


def measure() -> Iterator[Result]:
    from surpyval.test_planning import sequential_mtbf_test

    formula = seconds(lambda: formula_volumes(paper.example(0.8), 14, 2e5), 1)
    for k, limit in (0.8, 0.01), (0.95, 0.5):
        yield Result(
            f"Sun and Berger: all risks at i0 = {paper.example(k).max_failures:,}",
            seconds(lambda k=k: paper.example(k).risks(), 5),
            "formula (27), to n = 14 only",
            formula,
            at_most=limit,
        )

    def theirs() -> tuple[float, float]:
        test = sequential_mtbf_test(1000, 1100, alpha_ci=0.1, producer_risk=0.1)
        return test.consumer_risk, test.producer_risk

    yield Result(
        "Wald plan of 724 failures: both exact risks",
        seconds(lambda: d.wald_plan(minimum=1000, goal=1100, consumer_risk=0.1, producer_risk=0.1).risks()),
        "surpyval",
        seconds(theirs),
        ratio_at_most=0.1,
    )
    yield from shortest_plans()
    yield checks()
    if sys.platform == "linux":
        idle = peak_megabytes("")
        for name, plan in LARGEST.items():
            peak = peak_megabytes(f"{plan}.expected_time(d.InverseGamma(a=3, b=3))")
            yield Result(f"Peak memory: {name}", peak, "the imports alone", idle, unit="MB", at_most=500)

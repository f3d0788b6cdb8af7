"""Sun and Berger's risks, Wald's plan beside surpyval, and memory at the size limit."""

import subprocess
import sys
from collections.abc import Iterator

from benchmarks._measure import Result, seconds
from relcore import demonstration as d
from relcore.demonstration.internals import formula_volumes
from relcore.views.sun_berger import paper

LARGEST = {
    "Bayes plan of 9,892 failures": "d.BayesPlan(prior=d.InverseGamma(a=3, b=3), minimum=1, goal=1.026, "
    "accept_risk=0.1, reject_risk=0.1)",
    "widest table": "d.TabulatedPlan(accept=[*[6e3] * 5000, None], reject=[*range(5000), 6e3])",
}


def peak_megabytes(code: str) -> float:
    """The peak resident memory of a fresh process that runs `code`, where /proc tells it."""
    script = f"from relcore import demonstration as d\n{code}\nprint(open('/proc/self/status').read())"
    status = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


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
    if sys.platform == "linux":
        idle = peak_megabytes("")
        for name, plan in LARGEST.items():
            peak = peak_megabytes(f"{plan}.expected_time(d.InverseGamma(a=3, b=3))")
            yield Result(f"Peak memory: {name}", peak, "the imports alone", idle, unit="MB", at_most=500)

"""The shortest plan: against a separate prototype, a simulation, other plans, and induction with no structure."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.stats import poisson

from relcore import demonstration as d
from relcore.demonstration._induction import Problem
from relcore.demonstration._shortest import FAVOURS, least_longest
from relcore.logs import LifeData

CONTRACT = {"minimum": 1000, "goal": 2000, "consumer_risk": 0.1, "producer_risk": 0.1}


def shortest(ratio, consumer, producer, longest, favour="both"):
    """The plan, once it is seen to keep every promise."""
    plan = d.shortest_plan(
        minimum=1, goal=ratio, consumer_risk=consumer, producer_risk=producer, longest=longest, favour=favour
    )
    assert plan.risks().consumer <= consumer
    assert plan.risks().producer <= producer
    assert plan.accept[-2] <= longest
    assert plan.lower_bound <= plan.length <= 1.001 * plan.lower_bound
    return plan


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ((2, 0.12816, 0.12835, 20.6), "8.705"),
        ((2, 0.12816, 0.12835, 20.6, "goal"), "9.595"),
        ((2, 0.29935, 0.29278, 4.5), "2.195"),
        ((2, 0.1, 0.1, 22), "11.360"),
    ],
)
def test_reference_lengths(terms, expected):
    """From a separate prototype, to three decimals."""
    assert f"{shortest(*terms).length:.3f}" == expected


def test_each_favour_is_best_at_its_own_life():
    lives = np.append([1, 2], np.linspace(1, 2, 201))
    times = {favour: shortest(2, 0.1, 0.1, 22, favour) for favour in FAVOURS}
    curves = {favour: plan.expected_time(lives) for favour, plan in times.items()}
    measures = {
        "both": lambda t: t[:2].mean(),
        "goal": lambda t: t[1],
        "minimum": lambda t: t[0],
        "worst": max,
    }
    for favour, measure in measures.items():
        assert min(curves, key=lambda other: measure(curves[other])) == favour
        # The grid of lives misses the peak by up to 0.0025, where the curve is flat.
        assert times[favour].length == pytest.approx(measure(curves[favour]), rel=1e-4)


def test_against_simulated_stations():
    """Within four standard errors. Under a Weibull life the limit and the length are in exposure."""
    plan = d.shortest_plan(**CONTRACT, longest=22_000, stations=4)
    bad, good = (plan.simulate(life, runs=20_000, seed=5) for life in (1000, 2000))
    assert bad.acceptance == pytest.approx(0.1, abs=4 * bad.acceptance_error)
    assert good.acceptance == pytest.approx(0.9, abs=4 * good.acceptance_error)
    error = 2 * np.hypot(bad.time_error, good.time_error)
    assert 2 * (bad.expected_time + good.expected_time) == pytest.approx(plan.length, abs=4 * error)
    worn = d.shortest_plan(**CONTRACT | {"goal": 2**0.5 * 1000}, longest=22e6, life=d.Rayleigh())
    assert worn.length == pytest.approx(1000 * plan.length, rel=1e-6)
    assert replace(worn, stations=2).decide(LifeData(time=[1700] * 2, failed=[0, 0])).action == "accept"


def test_five_hundred_failures():
    assert shortest(1.15, 0.1, 0.1, 540).max_failures > 450


def test_with_no_limit_it_is_walds_test():
    """Wald and Wolfowitz: parallel lines of this slope are then the best."""
    plan = d.shortest_plan(**CONTRACT, longest=np.inf)
    for edge in plan.boundaries():
        assert np.diff(edge[4:12]) == pytest.approx(2000 * np.log(2), rel=1e-3)


def test_no_other_plan_beats_the_bound():
    for rival in (
        d.wald_plan(**CONTRACT),
        d.wald_plan(**CONTRACT, exact=True),
        d.wald_plan(**CONTRACT, max_failures=9),
    ):
        risks = rival.risks()
        plan = shortest(2, risks.consumer, risks.producer, rival.accept[-2] / 1000)
        assert 1000 * plan.length < rival.expected_time([1000, 2000]).mean()


@pytest.mark.parametrize("rates", [(1, 0.5), (1,), (0.5,), (0.7,)])
def test_two_boundaries_are_the_best_of_all_rules(rates):
    """`least_cost` may stop anywhere, but only at the grid's points, which costs it about the square of the step."""
    problem, prices = Problem(2, 22, rates, 4000), np.log([70, 90])
    assert problem.solve(prices).cost == pytest.approx(problem.least_cost(prices), rel=1e-5)


def test_the_least_limit():
    """At that limit, a linear program over the chances of accepting each count just meets both risks."""
    least, counts = least_longest(2, 0.1, 0.1), np.arange(60)
    passing = linprog(-poisson.pmf(counts, least / 2), [poisson.pmf(counts, least)], [0.1], bounds=(0, 1))
    assert -passing.fun == pytest.approx(0.9, abs=1e-7)
    with pytest.raises(
        ValueError, match=r"longest must be at least .* fixed-length test takes 20,128"
    ) as refusal:
        d.shortest_plan(**CONTRACT, longest=19_000)
    quoted = float(re.search(r"least ([\d,]+)", str(refusal.value))[1].replace(",", "")) / 1000
    assert least < quoted < 1.001 * least
    shortest(2, 0.1, 0.1, quoted)


def test_a_fixed_length_test_with_no_room_to_spare():
    fixed = d.fixed_plan(**CONTRACT)
    plan = d.shortest_plan(**CONTRACT | {"producer_risk": fixed.risks().producer + 1e-10})
    assert plan.accept == pytest.approx(fixed.accept)
    assert plan.lower_bound < plan.length


def test_any_contract():
    """Ratios of up to 30 make plans of one failure, and tight limits the steepest searches."""
    random = np.random.default_rng(6)
    for _ in range(25):
        ratio, consumer, producer, room = np.exp(
            random.uniform([0.8, -6, -6, -6], [3.4, -0.8, -0.8, 0])
        ).tolist()
        longest = least_longest(ratio, consumer, producer) * (1 + room)
        shortest(ratio, consumer, producer, longest, str(random.choice(FAVOURS[:3])))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"favour": "mine"}, "favour must be one of"),
        ({"longest": -1}, "longest must be a number above 0"),
        ({"goal": 1050}, "limit of 1,000 failures; move minimum"),
        ({"goal": 1150, "longest": 1e9}, "limit of 1,000 failures; lower longest"),
    ],
)
def test_refusals(changes, reason):
    with pytest.raises(ValueError, match=reason):
        d.shortest_plan(**CONTRACT | changes)

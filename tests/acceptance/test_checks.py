"""The checks on a lot's decision, late entry and inspections, acceleration, and what would change the answer."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from relcore.acceptance import CensoredTest, Gamma, StepStressTest, internals
from relcore.logs import LifeData

COSTS = {"loss": (0, 6e9), "unit_cost": 150, "time_cost": 4, "rejection_cost": 200_000}
LOT = CensoredTest(prior=Gamma(shape=2, rate=80_000), **COSTS)
STEP = StepStressTest(prior=LOT.prior, max_acceleration=10, **COSTS)
USED = LifeData(time=[900, 1200, 450, 1500, 1100], failed=[1, 0, 1, 0, 1], entry=[800, 1000, 0, 1400, 950])


def sixty(*failures, **more):
    return LifeData(
        time=[*failures, *[2000] * (60 - len(failures))], failed=np.arange(60) < len(failures), **more
    )


def check(decision, name):
    return next(check for check in decision.checks if check.name == name)


@pytest.mark.parametrize("end", [450, 1500], ids=["time on test", "age"])
def test_only_time_on_test_counts(end):
    decision = LOT.evaluate(units=5, end=end).decide(USED)
    assert (decision.total_time, decision.posterior) == (1000, Gamma(shape=5, rate=81_000))


def test_late_entry_under_a_weibull_life_and_under_a_step():
    decision = replace(LOT, shape=2).evaluate(units=5, end=450).decide(USED)
    assert decision.total_time == np.sum(USED.time**2 - USED.entry**2)
    assert "already aged" in check(decision, "design").text
    with pytest.raises(ValueError, match="cannot use late entry"):
        STEP.evaluate(units=5, switch=100, end=1500, threshold=5).decide(USED)


@pytest.mark.parametrize(("cost", "status"), [(183_000, "doubt"), (200_000, "ok")])
def test_failures_between_inspections_count_at_the_earliest(cost, status):
    """The loss is 6e9 × 6 / 192,000 = 187,500 at the earliest, and 180,000 at the latest."""
    data = sixty(0, 0, 0, 0, latest=[2000] * 60)
    decision = replace(LOT, rejection_cost=cost).evaluate(units=60, end=2000).decide(data)
    assert (decision.accept_loss, check(decision, "design").status) == (pytest.approx(187_500), status)


def test_a_hybrid_test_may_run_until_its_failure_is_found():
    data = LifeData(time=[0, 250, 500], failed=[1, 1, 0], latest=[250, 500, 500])
    assert LOT.evaluate(units=3, end=1000, failures=2).decide(data).cautions == ()


def test_a_data_frame_gets_the_checks_too():
    frame = pd.DataFrame({"time": [300, 900, 1500, *[2000] * 57], "failed": np.arange(60) < 3})
    checks = LOT.evaluate(units=60, end=2000).decide(frame).checks
    assert [(x.name, x.status) for x in checks] == [("design", "ok"), ("shape", "ok"), ("prior", "ok")]


@pytest.mark.parametrize(
    ("volts", "switch", "threshold", "words"),
    [
        ([5, 9, 9, 9, 9, 9], 50, 6, "agrees"),
        ([5.01, 8.98, 9, 9.03, 9, np.nan], 62, 6, "agrees"),
        (["use", "hot", "Hot", "hot", "hot", "hot"], 35, 6, "agrees"),
        ([5, 9, 9, 9, 9, 9], 20, 6, "changes between 35 and 62, but the plan raises the stress at 20"),
        ([5, 9, 9, 9, 9, 9], 70, 6, "changes between 35 and 62"),
        ([5, 9, 9, 9, 9, 9], 50, 1, "does not raise the stress"),
        ([9, 5, 5, 5, 5, 5], 50, 6, "falls"),
        ([5, 9, 9, 12, 12, 12], 50, 6, "more than once"),
        ([5] * 6, 50, 6, "never changes"),
    ],
)
def test_a_stress_column_is_held_against_the_plan(volts, switch, threshold, words):
    data = LifeData(time=[35, 62, 68, 74, 120, 120], failed=[1, 1, 1, 1, 0, 0], columns={"Volts": volts})
    design = check(STEP.evaluate(units=6, switch=switch, end=120, threshold=threshold).decide(data), "design")
    assert words in design.text
    assert (design.status == "ok") == (words == "agrees")


def test_acceleration_is_not_mistaken_for_wear_out_but_wear_out_within_a_stage_shows():
    plan = STEP.evaluate(units=60, switch=1500, end=2000, threshold=60)
    assert check(plan.decide(sixty(*np.linspace(1520, 1980, 9))), "shape").status == "ok"
    assert check(plan.decide(sixty(*np.linspace(1900, 1990, 9))), "shape").status == "doubt"


@pytest.mark.parametrize(("failures", "status"), [(2, "ok"), (4, "not checked"), (6, "doubt")])
def test_a_firm_prior_that_outweighs_the_log(failures, status):
    firm = replace(LOT, prior=Gamma(shape=40, rate=2e6))
    decision = firm.evaluate(units=60, end=2000).decide(sixty(*np.linspace(500, 1500, failures)))
    assert (decision.action, check(decision, "prior").status) == ("accept", status)


@pytest.mark.parametrize("test", [LOT, STEP])
def test_where_no_test_pays_a_log_is_still_judged(test):
    plan = replace(test, prior=Gamma(shape=40, rate=2e6)).optimize()
    decision = plan.decide(sixty(*range(100, 2000, 100)))
    assert (plan.units, decision.failures, check(decision, "prior").status) == (0, 19, "doubt")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"shape": 2}, "accepts nearly anything"),
        ({"loss": (20, 5, 10)}, "accepts every lot"),
        ({"shape": 0.5, "prior": Gamma(shape=2, rate=400)}, "rejects every lot"),
        ({"prior": Gamma(shape=40, rate=2e6)}, "prior outweighs"),
    ],
)
def test_a_rule_that_takes_or_refuses_anything_is_called_out(changes, words):
    (found,) = internals.plan_checks(replace(LOT, **changes).evaluate(units=60, end=2000))
    assert words in found.text
    assert internals.plan_checks(LOT.evaluate(units=60, end=2000)) == []


@pytest.mark.parametrize("shape", [1, 2])
def test_an_accelerated_test_is_a_longer_one_on_a_cheaper_bench(shape):
    slow = replace(LOT, shape=shape, prior=Gamma(shape=2, rate=2 * 4e4**shape), loss=(9, 2e5 * 3e4**shape, 7))
    fast, slow = replace(slow, acceleration=8), replace(slow, time_cost=0.5)
    short, long = fast.evaluate(units=3, end=2000), slow.evaluate(units=3, end=16_000)
    assert short.costs == pytest.approx(long.costs)
    assert short.acceptance_probability(25_000) == pytest.approx(long.acceptance_probability(25_000))
    assert short.simulate(500).risk == pytest.approx(long.simulate(500).risk)
    ours, theirs = (
        plan.decide(LifeData(time=np.array([500, 2000, 2000]) * k, failed=[1, 0, 0]))
        for plan, k in ((short, 1), (long, 8))
    )
    assert (ours.accept_loss, ours.posterior.mean()) == pytest.approx(
        (theirs.accept_loss, theirs.posterior.mean())
    )
    if shape == 1:
        assert fast.stop_early().risk == pytest.approx(slow.stop_early().risk)


@pytest.mark.parametrize("warranty", [None, 8000])
def test_the_loss_under_another_shape_by_quadrature(warranty):
    data, plan = sixty(700, 1500), LOT.evaluate(units=60, end=2000)
    losses = internals.what_if(plan, data, warranty).shapes
    assert len(losses) == 2
    for shape, loss in losses.items():
        hazard = stats.gamma(4, scale=1 / (40 + np.sum((data.time / 2000) ** shape)))

        def rate(h, shape=shape):
            life = stats.weibull_min(shape, scale=2000 * h ** (-1 / shape))
            return -life.logsf(warranty) / warranty if warranty else 1 / life.mean()

        mean = integrate.fixed_quad(lambda h, f=hazard: rate(h) * f.pdf(h), 0, hazard.isf(1e-13), n=200)[0]
        assert loss == pytest.approx(6e9 * mean, rel=1e-6)


@pytest.mark.parametrize(
    "plan",
    [
        LOT.evaluate(units=8, end=20_000, spread=9000),
        LOT.evaluate(units=8, end=30_000, failures=5),
        STEP.evaluate(units=8, switch=8000, end=12_000, threshold=3),
        STEP.evaluate(units=8, switch=0, end=5000, threshold=8),
    ],
)
def test_the_counts_that_always_pass_and_never_pass(plan):
    (sure, possible), random = internals.passing(plan), np.random.default_rng(3)
    run = plan._run(random.gamma(2, size=20_000) / 50_000, random)
    assert 0 <= sure < run.failures[~run.accepted].min()
    assert sure <= run.failures[run.accepted].max() <= possible


def test_a_plan_too_large_for_exact_figures_is_simulated(monkeypatch):
    plan = LOT.evaluate(units=100, end=2000)
    exact = internals.figures(plan)
    monkeypatch.setattr(type(plan), "_largest", 99)
    simulated = internals.figures(plan, 2)
    assert exact.error is None
    assert abs(simulated.risk - exact.risk) < 4 * simulated.error < 0.002 * exact.risk

"""Building plans: lifetimes, priors, the classical plans, inverse design, and what is refused."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import invgamma, poisson

from relcore import demonstration as d

WEIBULL = d.Weibull(shape=1.35)
CONTRACT = {"minimum": 1000, "goal": 2000, "consumer_risk": 0.1, "producer_risk": 0.1}
PLAN = d.BayesPlan(
    prior=d.InverseGamma(a=3, b=3000), minimum=1000, goal=2000, accept_risk=0.1, reject_risk=0.1
)


def test_the_papers_priors():
    """Reference values from a separate prototype, to the digits given."""
    second = d.InverseGamma.from_moments(mean=8000, sd=6000, life=WEIBULL)
    third = d.InverseGamma.from_quartiles(median=5000, upper=9147, life=WEIBULL)
    assert (round(second.a, 4), round(second.b), round(third.a, 4), round(third.b)) == (
        2.4781,
        300893,
        2.9987,
        378935,
    )


@pytest.mark.parametrize("shape", [0.4, 1, 3])
@pytest.mark.parametrize("sd", [1, 60])
def test_moments_come_back(shape, sd):
    """By scipy's quadrature over the prior's quantiles, which is good to about 1e-6 in its tail."""
    life = d.Weibull(shape=shape)
    prior = d.InverseGamma.from_moments(mean=100, sd=sd, life=life)
    theta = lambda u: invgamma.ppf(u, prior.a, scale=prior.b) ** (1 / shape)  # noqa: E731
    assert prior.mean(life) == pytest.approx(100, rel=1e-10)
    assert quad(lambda u: (theta(u) - 100) ** 2, 0, 1)[0] == pytest.approx(sd**2, rel=1e-5)


def test_posterior_against_scipy():
    posterior = d.InverseGamma(a=2.5, b=3e5).updated(failures=4, exposure=7e5)
    expected = invgamma.ppf([0.1, 0.9], 6.5, scale=1e6) ** (1 / 1.35)
    assert posterior.quantile([0.1, 0.9], WEIBULL) == pytest.approx(expected, rel=1e-12)
    assert posterior.cdf(expected, WEIBULL) == pytest.approx([0.1, 0.9], rel=1e-12)


@pytest.mark.parametrize(
    "life", [d.CompetingWeibull(shapes=(0.7, 3), power=2), d.ExtremeValue(rate=2), d.Pareto()]
)
def test_mean_life_and_inverse(life):
    """Against adaptive quadrature of the reliability, to its default tolerance."""
    area = quad(lambda t: np.exp(-life.H(t) / life.Q(0.4)), 0, np.inf)[0]
    assert life.mean(0.4) == pytest.approx(area, rel=1e-8)
    ages = np.array([0, 1e-9, 1, 50])
    assert life.H_inverse(life.H(ages)) == pytest.approx(ages, rel=1e-12, abs=0)


def test_infinite_means_are_infinite():
    own = d.CustomLife(H=np.log1p, Q=lambda theta: theta)
    assert own.mean([0.5, 0.99, 1, 2]) == pytest.approx([1, 99, math.inf, math.inf])
    assert (
        d.InverseGamma(a=1, b=1).mean() == d.InverseGamma(a=1.9, b=1).mean(d.Weibull(shape=0.5)) == math.inf
    )
    plan = replace(PLAN, life=d.Pareto(), prior=d.InverseGamma(a=3, b=3), minimum=1, goal=2)
    assert plan.time_bounds() == plan.time_bounds(1.5) == (None, math.inf)


@pytest.mark.parametrize(
    ("accept", "reject", "goal", "producer", "consumer"),
    [
        (
            [4.4, 5.79, 7.18, 8.56, 9.94, 11.34, 12.72, 14.1, 15.49, 16.88, 18.26, 19.65, *[20.6] * 4, None],
            [
                *[None] * 3,
                0.7,
                2.08,
                3.48,
                4.86,
                6.24,
                7.63,
                9.02,
                10.4,
                11.79,
                13.18,
                14.56,
                15.94,
                17.34,
                20.6,
            ],
            *(2, 0.1283451794, 0.1281620168),
        ),
        (
            [3.75, 5.4, 7.05, 8.7, 10.35, 10.35, 10.35, None],
            [None, None, 0.57, 2.22, 3.87, 5.52, 7.17, 10.35],
            *(3, 0.1111412246, 0.1094123266),
        ),
        (np.array([1.72, 3.1, 4.5, np.nan]), [None, None, None, 4.5], 2, 0.2927841271, 0.2993515179),
    ],
)
def test_standard_plans(accept, reject, goal, producer, consumer):
    """Public transcriptions, apparently of MIL-HDBK-781 plans. Ten decimals from a separate prototype."""
    risks = d.TabulatedPlan(accept=accept, reject=reject, minimum=1, goal=goal).risks()
    assert (risks.producer, risks.consumer) == pytest.approx((producer, consumer), abs=1e-10)


@pytest.mark.parametrize(
    ("consumer", "producer", "expected"),
    [
        (0.1, 0.1, (15, 20128.011869, 0.1281954576, 0.1029675984)),
        (0.05, 0.2, (13, 19442.569330, 0.0611333845, 0.2175416470)),
    ],
)
def test_wald_plan(consumer, producer, expected):
    """What surpyval 0.30's sequential_mtbf_test gives, to ten digits."""
    plan = d.wald_plan(minimum=1000, goal=2000, consumer_risk=consumer, producer_risk=producer)
    found = plan.max_failures, plan.accept[-2], plan.risks().consumer, plan.risks().producer
    assert found == pytest.approx(expected, rel=1e-9)


def test_wald_plan_truncated_far_out_accepts_as_wald_says():
    """Acceptance never overshoots, so its two chances are in the ratio A = 0.1/0.9 exactly."""
    risks = d.wald_plan(**CONTRACT, max_failures=600).risks()
    assert risks.consumer / (1 - risks.producer) == pytest.approx(1 / 9, rel=1e-10)


def test_fixed_plan_against_the_poisson_law():
    plan = d.fixed_plan(**CONTRACT | {"goal": 1100}, stations=5)
    lives, most = np.array([1000, 1100]), plan.max_failures
    assert plan.acceptance_probability(lives) == pytest.approx(
        poisson.cdf(most - 1, plan.accept[0] / lives), rel=1e-10
    )
    failures = poisson.sf(np.arange(most), plan.accept[0] / 1000).sum()
    assert plan.expected_units(1000) == pytest.approx(failures + 5 - 0.9, rel=1e-10)


@pytest.mark.parametrize(("b", "action"), [(30_000, "accept"), (100, "reject")])
def test_no_test_needed(b, action):
    plan = replace(PLAN, prior=d.InverseGamma(a=3, b=b))
    risks, accepts = plan.risks(), action == "accept"
    assert (plan.without_test, plan.max_failures, PLAN.without_test) == (action, 0, None)
    assert (risks.consumer, risks.producer, risks.acceptance) == (accepts, not accepts, accepts)
    assert math.isnan(risks.posterior_producer if accepts else risks.posterior_consumer)
    assert plan.expected_time() == plan.expected_units() == plan.simulate(runs=2).expected_time == 0
    assert plan.failure_cdf().tolist() == [1]


def test_inverse_design():
    """Each risk is at its limit, unless the setting that raises it can go no higher. Large ratios make the
    plans of one failure, where the search is hardest."""
    random = np.random.default_rng(5)
    for _ in range(40):
        goal, a, scale, consumer, producer = np.exp(
            random.uniform([0.5, -3, -1, -6, -6], [3.4, 3, 1.5, -0.8, -0.8])
        )
        contract = {"minimum": 1, "goal": goal, "consumer_risk": consumer, "producer_risk": producer}
        prior = d.InverseGamma(a=a, b=a * scale)
        bayes = d.BayesPlan.meeting(prior=prior, **contract)
        for risks in bayes.risks(), d.wald_plan(**contract, exact=True).risks():
            assert consumer * (1 - 1e-7) < risks.consumer <= consumer
            assert risks.producer <= producer
        at_top = bayes.reject_risk == pytest.approx(1 - prior.cdf(goal), rel=1e-4)
        assert at_top or bayes.risks().producer == pytest.approx(producer, rel=1e-7)


def test_a_contract_that_no_plan_meets():
    with pytest.raises(ValueError, match=r"no Bayes plan .* limit of 10,000 failures"):
        d.BayesPlan.meeting(prior=PLAN.prior, **CONTRACT | {"goal": 1010})
    with pytest.raises(ValueError, match=r"no Bayes plan .* all but certain that θ is above the minimum"):
        d.BayesPlan.meeting(prior=d.InverseGamma(a=100, b=1e7), **CONTRACT)


def table(accept, reject):
    return lambda: d.TabulatedPlan(accept=accept, reject=reject).acceptance_probability(1)


@pytest.mark.parametrize(
    ("attempt", "reason"),
    [
        (lambda: replace(PLAN, minimum=2000), "minimum must be below the goal"),
        (lambda: replace(PLAN, minimum=1999), "limit of 10,000 failures"),
        (lambda: replace(PLAN, accept_risk=0.9), "boundaries cross"),
        (lambda: replace(PLAN, stations=0), "stations must be a whole number"),
        (lambda: replace(PLAN, life="weibull"), "life must be a lifetime"),
        (lambda: replace(PLAN, prior=(3, 3000)), "prior must be an InverseGamma"),
        (lambda: replace(PLAN, life=d.Weibull(shape=200)), "another unit of time"),
        (lambda: replace(PLAN, life=WEIBULL).expected_time(1), "use simulate"),
        (lambda: PLAN.acceptance_probability([1, -1]), "theta must be .* above 0; got -1"),
        (lambda: d.wald_plan(**CONTRACT).expected_failures(), "theta must be a true θ"),
        (lambda: d.wald_plan(**CONTRACT | {"goal": 1001}), "limit of 10,000 failures"),
        (lambda: d.wald_plan(**CONTRACT | {"consumer_risk": 0.95}), "must be below 1"),
        (lambda: d.InverseGamma.from_quartiles(median=5, upper=9), "upper quartile must be above 10"),
        (lambda: d.CustomLife(H=lambda t: -t, Q=np.sqrt), "H must be positive and rising"),
        (lambda: d.CustomLife(H=np.exp, Q=np.sqrt), r"H\(0\) must be 0"),
        (lambda: d.CustomLife(H=np.sqrt, Q=math.sqrt), "Q must be a function that takes a numpy array"),
        (table([1, 2, None], [None, 3, 3]), "boundaries cross in the row for 1"),
        (table([2, 1, None], [None, None, 3]), "accept must not fall"),
        (table([1, 2, None], [None, None, 1]), "never closes"),
        (table([1, None], [None, None, 1]), "one length"),
        (table([None, None], [None, 1]), "first row"),
        (table(["1", None], [None, 1]), "accept must be a finite number"),
        (table([*[9e3] * 6000, None], [*range(6000), 9e3]), "failures apart"),
    ],
)
def test_refusals(attempt, reason):
    with pytest.raises(ValueError, match=reason):
        attempt()

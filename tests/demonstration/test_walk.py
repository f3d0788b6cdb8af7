"""The exact results, against reference values and against methods that share no code with the walk."""

from dataclasses import replace
from functools import cache

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import gammainc
from scipy.stats import poisson

from relcore import demonstration as d
from relcore.papers.sun_berger.volumes import formula_volumes, walk_volumes

PRIOR = d.InverseGamma(a=2.5, b=304931)


@cache
def example(k, unit=1.0):
    """The plan of section 3.6, with time in multiples of `unit` hours. Tests share it, and so its walk."""
    return d.BayesPlan(
        life=d.Weibull(shape=1.35),
        prior=d.InverseGamma(a=2.5, b=304931 / unit**1.35),
        minimum=k * 8650 / unit,
        goal=8650 / unit,
        accept_risk=0.1,
        reject_risk=0.1,
    )


def carry(plan, q=None, prior=None):
    """P(accept) and P(N = n), by carrying probabilities in long double and adding up what leaves the band.

    The steps are Poisson at a known Q, and negative binomial under a prior.
    """
    accept, reject = (np.nan_to_num(edge).astype(np.longdouble) for edge in plan.boundaries())
    accept, stops, accepted = accept[:-1], np.zeros(accept.size, np.longdouble), 0
    live, low, x = np.ones(1, np.longdouble), 0, 0
    for y in np.unique([*accept, *reject[reject > 0]]):
        top = np.searchsorted(reject, y)
        m = np.arange(1, top - low, dtype=np.longdouble)
        if prior is None:
            mean = (y - x) / q
            new = np.convolve(live, np.cumprod([np.exp(-mean), *(mean / m)]))[: top - low]
        else:
            shape = prior.a + low + np.arange(live.size, dtype=np.longdouble)[:, None]
            stay = (prior.b + x) / (prior.b + y)
            steps = live[:, None] * np.cumprod(
                np.hstack([stay**shape, (shape + m - 1) / m * (1 - stay)]), axis=1
            )
            new = np.zeros(top - low, np.longdouble)
            for j, row in enumerate(steps):
                new[j:] += row[: new.size - j]
        stops[top] += live.sum() - new.sum()
        done = np.searchsorted(accept, y, "right") - low
        stops[low : low + done] += new[:done]
        accepted += new[:done].sum()
        live, low, x = new[done:], low + done, y
    return float(accepted), stops.astype(float)


def check(plan, theta, tolerance):
    under = {"prior": theta} if isinstance(theta, d.InverseGamma) else {"q": float(plan.life.Q(theta))}
    accepted, stops = carry(plan, **under)
    assert plan.acceptance_probability(theta) == pytest.approx(accepted, abs=tolerance)
    assert plan.failure_cdf(theta) == pytest.approx(stops.cumsum(), abs=tolerance)
    assert plan.expected_failures(theta) == pytest.approx(stops @ np.arange(stops.size), rel=tolerance)


@pytest.mark.parametrize(
    ("k", "size", "expected"),
    [
        (
            0.70,
            23,
            "0.3307513955 0.2740273635 0.1427342012 0.0936489859 0.0714592304 0.1 0.4152262129 2.5433875155",
        ),
        (
            0.80,
            64,
            "0.4062387989 0.2672300466 0.1624098396 0.0628529304 0.0727179075 0.1 0.3461334106 3.7110918087",
        ),
        (
            0.95,
            1340,
            "0.5315364559 0.3242384881 0.1822497610 0.0415549680 0.0741402879 0.1 0.2803341709 7.7916483225",
        ),
    ],
)
def test_reference_risks(k, size, expected):
    """Ten decimals from a separate prototype, in the order of the fields of BayesRisks."""
    plan = example(k)
    assert plan.max_failures == size
    assert list(vars(plan.risks()).values()) == pytest.approx(list(map(float, expected.split())), abs=1e-10)


@pytest.mark.parametrize("theta", [0.9738 * 8650, 8650, PRIOR])
def test_five_thousand_failures(theta):
    """The promise is 1e-9; this keeps a tenfold margin."""
    plan = example(0.9738)
    assert plan.max_failures > 5000
    check(plan, theta, 1e-10)


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_unit_of_time_changes_nothing(unit):
    assert vars(example(0.9738, unit).risks()) == pytest.approx(vars(example(0.9738).risks()), rel=1e-9)


def test_far_boundaries_against_mpmath():
    """The gamma quantiles (13) at 5,000 failures, put back into a 30-digit distribution function."""
    plan = example(0.9738)
    accept, reject = (edge[5000] + PRIOR.b for edge in plan.boundaries())
    with mpmath.workdps(30):
        below = [
            mpmath.gammainc(5002.5, 0, x / t**1.35, regularized=True)
            for x, t in [(accept, plan.minimum), (reject, 8650)]
        ]
    assert list(map(float, below)) == pytest.approx([0.9, 0.1], abs=1e-12)


def test_a_band_wider_than_one_block():
    plan = d.TabulatedPlan(
        accept=[*np.repeat(np.linspace(1000, 1300, 40), 30), None],
        reject=[*np.repeat(np.linspace(0, 900, 60), 20), 1300],
    )
    check(plan, 0.85, 1e-10)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    rows=st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=12),
    theta=st.floats(0.02, 50),
    a=st.floats(0.05, 30),
)
def test_any_table(rows, theta, a):
    """Whole-number steps make ties within and between the columns. Both methods are good to rounding."""
    accept, reject = np.cumsum(rows, axis=0).T
    accept = accept + 1.0
    plan = d.TabulatedPlan(
        accept=[*accept, None], reject=[0, *np.minimum(reject[:-1], accept[1:]), accept[-1]]
    )
    check(plan, theta, 1e-11)
    check(plan, d.InverseGamma(a=a, b=a * theta), 1e-11)
    assert plan.acceptance_probability(theta) <= plan.acceptance_probability(1.1 * theta) + 1e-15


def test_formula_27():
    """Its alternating sum loses a few digits."""
    plan, unit = example(0.75), 8650**1.35
    assert formula_volumes(plan, 13, unit) == pytest.approx(walk_volumes(plan, 13, unit), rel=1e-11)


def over_prior(prior, f, low=0, high=np.inf):
    """The integral of f(Q) over b/Q from `low` to `high`."""
    density = lambda u: u ** (prior.a - 1) * np.exp(-u) / float(mpmath.gamma(prior.a))  # noqa: E731
    return quad(lambda u: f(prior.b / u) * density(u), low, high, epsabs=0, epsrel=1e-11, limit=300)[0]


def test_average_risks_by_quadrature():
    plan = example(0.8)
    risks, edge = plan.risks(), PRIOR.b / 8650**1.35
    rejected = over_prior(PRIOR, lambda q: 1 - plan.acceptance_probability(q ** (1 / 1.35)), high=edge)
    assert risks.average_producer == pytest.approx(rejected / gammainc(2.5, edge), abs=1e-10)
    assert risks.posterior_producer == pytest.approx(rejected / (1 - risks.acceptance), abs=1e-10)


@pytest.mark.parametrize("a", [0.4, 1, 2.5])
def test_expected_time_under_a_prior_with_or_without_a_mean(a):
    """Theorem 3.7 divides by a - 1, but a test of bounded length has a finite mean. Against quadrature."""
    prior = d.InverseGamma(a=a, b=1.2 * a)
    plan = d.BayesPlan(prior=prior, minimum=1, goal=2, accept_risk=0.1, reject_risk=0.1, stations=3)
    assert plan.expected_time() == pytest.approx(over_prior(prior, plan.expected_time), rel=1e-9)
    assert np.isinf(plan.time_bounds()[1]) == (a <= 1)


def test_extreme_lives():
    """A perfect product runs to the first accept; a hopeless one fails until it can be rejected."""
    plan = d.wald_plan(minimum=1000, goal=2000, consumer_risk=0.1, producer_risk=0.1)
    assert plan.expected_time(1e30) == pytest.approx(plan.accept[0], rel=1e-12)
    assert plan.expected_failures(1e-30) == pytest.approx(4, rel=1e-12)
    assert plan.acceptance_probability([[1e-30, 1e30]]).tolist() == [[0, pytest.approx(1)]]


def test_a_sharp_prior():
    """With a = 1e6, a difference of log gammas would lose the ninth digit."""
    plan = d.wald_plan(minimum=1, goal=1.3, consumer_risk=0.1, producer_risk=0.1)
    check(plan, d.InverseGamma(a=1e6, b=1.1e6), 1e-11)


LIVES = [
    d.Exponential(),
    d.Rayleigh(),
    d.Weibull(shape=0.5),
    d.Pareto(),
    d.CompetingWeibull(shapes=(1, 2.5), power=2),
    d.ExtremeValue(rate=0.7),
    d.CustomLife(H=lambda t: t + t**3, Q=np.sinh, wears_out=True),
]


@pytest.mark.parametrize("life", LIVES, ids=str)
@pytest.mark.parametrize("theta", [0.4, None])
def test_against_simulated_stations(life, theta):
    """Within four standard errors, which a right answer misses once in 16,000 seeds."""
    low = float(life.Q(0.3))
    prior, goal = d.InverseGamma(a=3, b=3.5 * low), float(life.Q_inverse(1.7 * low))
    plan = d.BayesPlan(
        life=life, prior=prior, minimum=0.3, goal=goal, accept_risk=0.1, reject_risk=0.1, stations=3
    )
    assert plan.max_failures > 3
    run = plan.simulate(theta, runs=8000, seed=4)
    assert run.acceptance == pytest.approx(plan.acceptance_probability(theta), abs=4 * run.acceptance_error)
    assert run.expected_failures == pytest.approx(plan.expected_failures(theta), abs=4 * run.failures_error)
    lower, upper = plan.time_bounds(theta)
    assert (lower is not None) == life.wears_out
    assert (lower or 0) - 4 * run.time_error < run.expected_time < upper
    if life == d.Exponential():
        assert run.expected_time == pytest.approx(plan.expected_time(theta), abs=4 * run.time_error)


def test_bounds_by_quadrature_match_the_weibulls_closed_form():
    plan = example(0.7)
    own = replace(plan, life=d.CustomLife(H=lambda t: t**1.35, Q=lambda t: t**1.35, wears_out=True))
    assert own.time_bounds() == pytest.approx(plan.time_bounds(), rel=1e-9)


def test_simulation_is_seeded():
    plan = example(0.7)
    assert plan.simulate(runs=50, seed=2) == plan.simulate(runs=50, seed=2) != plan.simulate(runs=50, seed=3)


@pytest.mark.parametrize("margin", [0.3, 1e-2, 1e-7])
def test_a_plan_that_all_but_never_rejects(margin):
    """The prior nearly accepts by itself. Against Poisson steps at each fixed rate, and quadrature over the prior."""
    prior = d.InverseGamma(a=3, b=8)
    risk = prior.cdf(1) * (1 - margin)
    plan = d.BayesPlan(prior=prior, minimum=1, goal=4, accept_risk=risk, reject_risk=0.01)
    accept, reject = (np.nan_to_num(edge).tolist() for edge in plan.boundaries())

    def rejecting(rate):
        live, total, x = np.ones(1), 0.0, 0.0
        for y in sorted({*accept, *reject} - {0}):
            top, mean = np.searchsorted(reject, y), rate * (y - x)
            total += live @ gammainc(top - np.arange(live.size), mean)
            live = np.convolve(live, poisson.pmf(np.arange(top), mean))[:top]
            live[: np.searchsorted(accept[:-1], y, "right")], x = 0, y
        return total

    nodes, weights = np.polynomial.legendre.leggauss(40)

    def integral(low, high):
        rates = low + (high - low) * (nodes + 1) / 2
        return (high - low) / 2 * weights @ [rejecting(r) * r**2 * np.exp(-8 * r) for r in rates]

    good = integral(0, 0.25)
    expected = good / (good + integral(0.25, 2) + integral(2, 9))
    assert plan.risks().posterior_producer == pytest.approx(expected, rel=1e-9)
    assert (1 - plan.risks().acceptance < 1e-7) == (margin == 1e-7)

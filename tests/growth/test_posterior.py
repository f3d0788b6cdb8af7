"""The posterior against reference values, finite sums, mpmath and simulation."""

import mpmath
import numpy as np
import pytest
from scipy import stats

from relcore import growth

NF = [(2.8, 1.2), (2.2, 1.1), (3.3, 1.1)]
OD = [(30.8, 13.2), (8.8, 4.4), (3.3, 1.1)]
EXAMPLE_2 = [(1, 1), (4, 2), (1, 2), (2, 2)]
DATA_1 = {"trials": [3, 5, 5], "successes": [2, 4, 5]}
DATA_2 = {"trials": [9, 10, 12, 10], "successes": [6, 9, 11, 10]}
RISING = np.round(500 * (1 - 0.4 * 0.8 ** np.arange(20))).astype(int).tolist()
LARGE = {
    "rising": RISING,
    "falling, against the model": RISING[::-1],
    "no failures": [500] * 20,
    "no successes": [0] * 20,
}


def near(expected, tolerance=1e-9):
    """The promise is 1e-8. The finite sums' own rounding reaches 1e-10 at 10,000 trials."""
    return pytest.approx(expected, abs=tolerance, rel=0)


@pytest.mark.parametrize(
    ("prior", "data", "stage", "mean", "bounds"),
    [
        (NF, DATA_1, 3, 0.9718909815, {0.9: 0.9332284526, 0.95: 0.9107266446}),
        (OD, DATA_1, 3, 0.9752193924, {0.9: 0.9451280410, 0.95: 0.9306156610}),
        (EXAMPLE_2, DATA_2, 1, 0.6363636364, {0.8: 0.5163427626}),
        (EXAMPLE_2, DATA_2, 2, 0.8882291477, {0.8: 0.8402189548}),
        (EXAMPLE_2, DATA_2, 3, 0.9229159631, {0.8: 0.8900933847}),
        (EXAMPLE_2, DATA_2, 4, 0.9687512715, {0.9: 0.9372879675}),
        (growth.Prior.uniform(4), DATA_2, 4, 0.9568785396, {0.9: 0.9055443102}),
    ],
)
def test_reference_values(prior, data, stage, mean, bounds):
    """From a separate prototype, to ten decimals."""
    post = growth.posterior(prior=prior, **data).after(stage)
    assert post.mean() == near(mean, 1e-10)
    assert post.lower_bound(list(bounds)) == near(list(bounds.values()), 1e-10)


@pytest.mark.parametrize(("a", "b"), [(3, 2), (0.3, 0.2), (0.02, 5), (1, 1), (40_000, 3), (1e6, 1e6)])
def test_one_stage_is_a_beta_distribution(a, b):
    post, beta = growth.posterior(prior=[(a, b)], trials=[0], successes=[0]), stats.beta(a, b)
    r = beta.ppf(p := np.array([[0.001, 0.1], [0.5, 0.9]]))
    assert post.quantile(p) == pytest.approx(r, rel=1e-8)
    assert post.cdf(r) == near(p)
    assert post.pdf(r) == pytest.approx(beta.pdf(r), rel=1e-8)
    assert post.pdf([0, 1]) == pytest.approx(beta.pdf([0, 1]))
    assert post.cdf([0, 1]).tolist() == [0, 1]
    assert [post.mean(), post.variance(), post.median()] == pytest.approx(
        [*beta.stats(), beta.median()], rel=1e-8
    )


@pytest.mark.parametrize("successes", LARGE.values(), ids=LARGE)
@pytest.mark.parametrize("pair", [(2, 3), (0.3, 0.6)])
def test_twenty_stages_of_500_have_the_finite_sums_moments(exact, pair, successes):
    case = [pair] * 20, [500] * 20, successes
    post = growth.posterior(prior=case[0], trials=case[1], successes=successes)
    # The unreliability is checked relatively, since it is near 1e-7 with no failures.
    assert post.first_failure(1) == pytest.approx(exact.moments(*case, [(0, 1)])[0], rel=1e-8)
    assert post.stage(7).mean() == near(exact.moments(*case, [(1, 0)], stage=7)[0])


@pytest.mark.parametrize(
    ("gains", "trials", "successes"),
    [
        ([0.7] * 21, [500] * 20, RISING),
        ([0.7] * 21, [500] * 20, RISING[::-1]),
        ([0.2] * 20 + [0.6], [500] * 20, [500] * 20),
        ([9, 0.5, 0.3, 0.4], [20_000, 30_000, 50_000], [19_990, 29_995, 49_997]),
        ([1, 1, 0.1, 2], [300, 0, 300], [300, 0, 0]),
    ],
    ids=["rising", "falling", "no failures", "four nines", "collapse"],
)
def test_bounds_under_a_dirichlet_prior_are_a_beta_mixtures(exact, gains, trials, successes):
    prior = growth.Prior.dirichlet(alpha=np.divide(gains, sum(gains)), beta=sum(gains))
    confidence = np.array([0.05, 0.5, 0.9, 0.999])
    bounds = growth.posterior(prior=prior, trials=trials, successes=successes).lower_bound(confidence)
    assert exact.dirichlet_cdf(gains, trials, successes, bounds) == near(1 - confidence, 1e-8)


@pytest.mark.parametrize("seed", range(30))
def test_random_tests_have_the_finite_sums_moments(exact, seed):
    rng = np.random.default_rng(seed)
    m = rng.integers(2, 7)
    prior, trials = 10 ** rng.uniform(-2.5, 1.7, (m, 2)), (10 ** rng.uniform(-0.5, 2.7, m)).astype(int)
    successes, k = rng.binomial(trials, rng.choice([0, 0.1, 0.5, 0.9, 0.99, 1], m)), rng.integers(1, m + 1)
    post = growth.posterior(prior=prior, trials=trials, successes=successes)
    first, second, tenth = exact.moments(prior, trials, successes, [(1, 0), (2, 0), (9, 1)], stage=k)
    stage = post.stage(k)
    assert [stage.mean(), stage.variance(), stage.first_failure(10)] == near(
        [first, second - first**2, tenth]
    )
    assert np.all(np.diff([post.stage(j + 1).mean() for j in range(m)]) > -1e-9)


def test_densities_of_both_stages_match_the_papers_integral():
    """(4.11) by mpmath, with a and b below 1 and a prior that is not Dirichlet."""
    (a1, b1), (a2, b2) = prior = [(0.6, 1.7), (0.7, 0.4)]
    post = growth.posterior(prior=prior, trials=[7, 4], successes=[4, 3])

    def joint(x, y):
        return x ** (4 + a1 - 1) * (1 - x) ** (b1 + 3 - a2 - b2) * (y - x) ** (a2 - 1) * y**3 * (1 - y) ** b2

    points = [0.05, 0.5, 0.97]
    with mpmath.workdps(25):
        last = np.array([float(mpmath.quad(lambda x, r=r: joint(x, r), [0, r])) for r in points])
        first = np.array([float(mpmath.quad(lambda y, r=r: joint(r, y), [r, 1])) for r in points])
    constants = np.append(last / post.pdf(points), first / post.stage(1).pdf(points))
    assert constants == pytest.approx(constants[0], rel=1e-8)


def test_simulated_tests_until_failure():
    """Draw products, test each until it fails, and keep those whose log is ours. Limits are 4 standard errors."""
    rng = np.random.default_rng(1)
    r = 1 - np.cumprod([1 - rng.beta(a, b, 1_000_000) for a, b in NF], axis=0).clip(1e-12)
    failed_at = rng.geometric(1 - r)
    kept = (failed_at[0] == 2) & (failed_at[1] == 3)
    post = growth.posterior(prior=NF[:2], trials=[2, 3], until_failure=True)
    third = post.predict(NF[2])
    pairs = [
        (r[0] < 0.6, post.stage(1).cdf(0.6)),
        (r[1] < post.lower_bound(0.9), 0.1),
        (r[2] < 0.95, third.cdf(0.95)),
        (failed_at[2] == 4, third.first_failure(4)),
        (failed_at[2] > 20, third.pass_probability(20)),
        (rng.binomial(30, 1 - r[2]) <= 2, third.pass_probability(30, 2)),
    ]
    for event, chance in pairs:
        assert event[kept].mean() == near(chance, 4 * np.sqrt(chance * (1 - chance) / kept.sum()))


def test_an_untested_stage_is_the_prediction_and_changes_nothing_earlier():
    short = growth.posterior(prior=NF, **DATA_1)
    long = growth.posterior(prior=[*NF, (0.5, 0.1)], trials=[3, 5, 5, 0], successes=[2, 4, 5, 0])
    r = [0.8, 0.99, 1 - 1e-9]
    assert long.cdf(r) == near(short.predict((0.5, 0.1)).cdf(r))
    assert long.before(4).cdf(r) == near(long.cdf(r))
    assert long.stage(2).cdf(r) == near(short.stage(2).cdf(r))


def test_the_lattice_rule_agrees():
    """Its error is about 1 / points."""
    post, rule = (
        growth.posterior(prior=NF, **DATA_1),
        growth.lattice_posterior(prior=NF, **DATA_1, points=100_003),
    )
    assert rule.lower_bound(0.9) == near(post.lower_bound(0.9), 1e-4)
    assert rule.cdf([0, 0.95, 1]) == near(post.cdf([0, 0.95, 1]), 1e-3)
    assert [rule.mean(1), rule.mean()] == near([post.stage(1).mean(), post.mean()], 2e-4)
    assert 100 < rule.effective_points() < rule.points


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"successes": [2, 6, 5]}, r"stage 2 has more successes \(6\) than trials \(5\)"),
        ({"successes": [2, 4]}, "stage 3 has an entry in prior but none in successes"),
        ({"prior": NF[:1]}, "stage 2 has an entry in trials but none in prior"),
        ({"trials": [3, 5.5, 5]}, "trials of stage 2 must be a whole number"),
        ({"successes": [2, 4, -1]}, "successes of stage 3 must be a whole number at least 0"),
        ({"prior": [(1, 1), (0, 1), (1, 1)]}, "a of stage 2 must be"),
        ({"prior": [(1, 1), (1, 1), 3]}, "the prior of stage 3 must be a pair"),
        ({"prior": []}, "at least one pair"),
        ({"trials": 5}, "trials must be a list"),
        ({"successes": None}, "successes must be given"),
        ({"successes": [2, 3, 5], "until_failure": True}, "stage 2 has 2 failures"),
        ({"successes": [3, 4, 5], "until_failure": True}, "stage 1 has 0 failures"),
    ],
)
def test_bad_input_names_the_stage(change, message):
    with pytest.raises(ValueError, match=message):
        growth.posterior(**{"prior": NF, **DATA_1, **change})


def test_a_scalar_gives_a_float():
    """The larger of two uniform draws has density 2r."""
    post = growth.posterior(prior=growth.Prior.uniform(2), trials=[0, 0], successes=[0, 0])
    values = [post.pdf(0.5), post.pdf(1), post.cdf(0.5), post.quantile(0.25), post.first_failure(1)]
    assert {type(value) for value in values} == {float}
    assert values == near([1, 2, 0.25, 0.5, 1 / 3])

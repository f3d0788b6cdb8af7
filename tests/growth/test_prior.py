"""The prior's closed forms against quadrature and scipy's beta distribution. 1e-8 is the promised accuracy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from relcore import growth
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.case import Case

priors = st.lists(st.tuples(st.floats(0.1, 50), st.floats(0.5, 50)), min_size=1, max_size=4)
quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)


@quick
@given(priors)
def test_moments_match_quadrature(stages):
    prior, none = growth.Prior(stages=stages), [0] * len(stages)
    post = growth.posterior(prior=prior, trials=none, successes=none)
    assert [prior.mean()[-1], prior.variance()[-1]] == pytest.approx([post.mean(), post.variance()], rel=1e-8)


@quick
@given(priors)
def test_means_and_deviations_lead_back_to_a_and_b(stages):
    """The way back takes 1 - mean and a difference of variances, which costs some digits."""
    prior = growth.Prior(stages=stages)
    mean, sd = prior.mean().tolist(), np.sqrt(prior.variance()).tolist()
    assert np.allclose(growth.Prior.from_moments(mean=mean, sd=sd).stages, stages, rtol=1e-5)
    p = Parameters(notebook="li_wu_zhao", prior=list(zip(mean, sd, strict=True)), prior_form="mean and sd")
    assert np.allclose(Case(p).plan.prior.stages, stages, rtol=1e-5)


def test_dirichlet_marginals_are_the_betas_of_3_7():
    prior = growth.Prior.dirichlet(alpha=[0.7, 0.2, 0.075, 0.025], beta=44)
    a = 44 * np.array([0.7, 0.9, 0.975])
    assert prior.variance() == pytest.approx(stats.beta(a, 44 - a).var())
    assert prior.mode() == pytest.approx((a - 1) / 42, abs=1e-8)


def test_uniform_marginals_are_order_statistics():
    assert growth.Prior.uniform(4).mean() == pytest.approx(np.arange(1, 5) / 5)
    assert growth.Prior.uniform(4).mode() == pytest.approx(np.arange(4) / 3, abs=1e-8)


def test_conditional_moments_are_a_shifted_betas():
    prior, previous = growth.Prior(stages=[(2, 5), (4, 2)]), np.array([0, 0.6])
    beta = stats.beta([2, 4], [5, 2], loc=previous, scale=1 - previous)
    assert prior.conditional_mean(previous) == pytest.approx(beta.mean())
    assert prior.conditional_variance(previous) == pytest.approx(beta.var())
    assert prior.conditional_mode(previous) == pytest.approx([0.2, 0.9])


@pytest.mark.parametrize(
    ("pair", "mode"),
    [
        ((1, 1), np.nan),
        ((0.5, 0.5), np.nan),
        ((1, 2), 0),
        ((2, 1), 1),
        ((1, 0.5), 1),
        ((0.5, 1), 0),
        ((2, 0.5), 1),
    ],
)
def test_modes_of_densities_without_a_peak(pair, mode):
    prior = growth.Prior(stages=[pair])
    assert [*prior.mode(), *prior.conditional_mode(0)] == pytest.approx([mode, mode], nan_ok=True)


@pytest.mark.parametrize(
    ("mean", "sd", "message"),
    [
        ([0.5], [0.5], "deviation of stage 1 must be above 0 and below 0.5 "),
        # Halving the unreliability exactly halves its deviation; all or nothing gives √(0.29 / 2 - 0.25²).
        ([0.5, 0.75], [0.2, 0.09], "deviation of stage 2 must be above 0.1 and below 0.287228 "),
        ([0.5, 0.75], [0.2, 0.29], "deviation of stage 2 must be above 0.1 and below 0.287228 "),
        ([0.8, 0.7], [0.1, 0.1], "mean of stage 2 must be .*above 0.8 and below 1"),
    ],
)
def test_an_impossible_pair_is_refused_by_the_library_and_the_parameters(mean, sd, message):
    with pytest.raises(ValueError, match=message):
        growth.Prior.from_moments(mean=mean, sd=sd)
    with pytest.raises(ValueError, match=message):
        Parameters(notebook="li_wu_zhao", prior=list(zip(mean, sd, strict=True)), prior_form="mean and sd")


def test_dirichlet_gains_must_add_up():
    with pytest.raises(ValueError, match="add up to 1"):
        growth.Prior.dirichlet(alpha=[0.7, 0.2], beta=10)

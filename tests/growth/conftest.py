"""Second methods: finite sums of positive terms, which share nothing with the library's quadrature."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.special import betainc, betaln, gammaln, logsumexp, softmax


def log_evidence(prior, successes, failures):
    """log E[∏ R_k^s (1 - R_k)^f] under the prior.

    Going backwards, the later trials' likelihood is Σ c_j R^j (1 - R)^(N - j). Expanding
    R_k = R_(k-1) + (1 - R_(k-1)) W by the binomial theorem and averaging over W keeps that form.
    """
    logs, total = np.zeros(1), 0
    for (a, b), s, f in reversed(list(zip(prior, successes, failures, strict=True))):
        logs, total = np.append(np.full(s, -np.inf), logs), total + s + f
        j = np.arange(len(logs))
        terms, kernel = (
            logs + gammaln(j + 1) + gammaln(b + total - j),
            np.exp(gammaln(a + j) - gammaln(j + 1)),
        )
        for i in range(0, len(j), 32):  # in blocks, each with its own scale, so that nothing underflows
            top = terms[i:].max()
            scaled = np.append(np.exp(np.maximum(terms[i:] - top, -600)), np.zeros(31))
            logs[i : i + 32] = (np.log(np.correlate(scaled, kernel[: len(j) - i]) + 1e-300) + top)[
                : len(j) - i
            ]
        logs -= gammaln(j + 1) + gammaln(a + b + total - j) + betaln(a, b)
    return logs[0]


def moments(prior, trials, successes, powers, stage=None):
    """The posterior mean of R^p (1 - R)^q at `stage`, for each (p, q) of `powers`."""
    s, f = np.array(successes), np.subtract(trials, successes)
    at = np.arange(1, len(s) + 1) == (stage or len(s))
    logs = [log_evidence(prior, s + p * at, f + q * at) for p, q in [(0, 0), *powers]]
    return np.exp(np.array(logs[1:]) - logs[0])


def dirichlet_cdf(gains, trials, successes, reliability):
    """The last stage's cdf under the ordered Dirichlet prior with parameters `gains` (β times α).

    It is a mixture of beta distributions, over how many failures' factors 1 - R_k = (1 - R_(k+1)) + gain
    have gone to the gains.
    """
    logs, first, failures = np.zeros(1), gains[0], 0
    for k, (n, s) in enumerate(zip(trials, successes, strict=True)):
        if k:
            j = np.arange(failures + 1)
            moved = np.maximum(j[:, None] - j, 0)
            ways = gammaln(failures - j + 1) - gammaln(moved + 1) - gammaln(failures - j[:, None] + 1)
            terms = np.pad(logs, (0, len(j) - len(logs)), constant_values=-np.inf) + ways
            terms += betaln(first + j, gains[k] + moved)
            logs, first = logsumexp(np.where(j[:, None] >= j, terms, -np.inf), axis=1), first + gains[k]
        first, failures = first + s, failures + n - s
    j = np.arange(len(logs))
    a, b = first + j, gains[-1] + failures - j
    return betainc(a, b, np.asarray(reliability)[..., None]) @ softmax(logs + betaln(a, b))


@pytest.fixture(scope="session")
def exact():
    return SimpleNamespace(log_evidence=log_evidence, moments=moments, dirichlet_cdf=dirichlet_cdf)

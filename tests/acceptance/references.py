"""Second methods for the acceptance tests, and seeded random problems. They share no numerics with the library."""

import itertools
import math

import mpmath as mp
import numpy as np
from scipy import integrate, interpolate, optimize, special, stats

from relcore.acceptance import CensoredTest, Gamma, StepStressTest

CENSORED = CensoredTest(
    prior=Gamma(shape=3, rate=2), loss=(20, 5, 10), unit_cost=0.5, time_cost=0.5, rejection_cost=50
)
STEP_STRESS = StepStressTest(
    prior=Gamma(shape=3, rate=1),
    max_acceleration=10,
    loss=(2, 3, 2),
    unit_cost=0.5,
    salvage=0.2,
    stress_cost=0.1,
    time_cost=5,
    rejection_cost=30,
)


def posterior_loss(lot, m, z):
    return sum(
        a * special.poch(lot.prior.shape + m, k) / (lot.prior.rate + z) ** k for k, a in enumerate(lot.loss)
    )


def threshold(lot, m):
    if posterior_loss(lot, m, 0) <= lot.rejection_cost:
        return 0.0
    scale = lot.prior.rate
    return scale * optimize.brentq(
        lambda x: posterior_loss(lot, m, scale * x) - lot.rejection_cost, 0, 1e12, xtol=1e-15, maxiter=500
    )


def decision_risk(plan):
    return plan.costs["acceptance"] + plan.costs["rejection"]


def alternating_sum(lot, n, end, spread=0, stop=None):
    """The decision's risk by inclusion and exclusion, as in Huang and Wu's (3.9), in 60 digits or more."""
    with mp.workdps(60 + 2 * n):
        alpha, beta, t, e = map(mp.mpf, (lot.prior.shape, lot.prior.rate, end, spread))
        gains = [mp.mpf(lot.rejection_cost) - lot.loss[0], *(-mp.mpf(a) for a in lot.loss[1:])]

        def rejected(m, order, shift, limit):
            """E (Cr - h) λ^m ∫ u^(order - 1) / (order - 1)! exp(-λ (shift + u)) du, up to a total of `limit`."""
            x, c = limit - shift, beta + shift
            if x <= 0:
                return 0
            return (
                x**order
                / mp.factorial(order)
                * sum(
                    g
                    * mp.rf(alpha, m + k)
                    * beta**alpha
                    / c ** (alpha + m + k)
                    * mp.hyp2f1(alpha + m + k, order, order + 1, -x / c)
                    for k, g in enumerate(gains)
                )
            )

        total = sum(a * mp.rf(alpha, k) / beta**k for k, a in enumerate(lot.loss))
        limits = [mp.mpf(threshold(lot, m)) for m in range(n + 1)]
        for m in range(stop or n + 1):
            for j in range(m + 1):
                ways, out = (-1) ** j * math.comb(n, m) * math.comb(m, j), n - m + j
                if spread:
                    total += (
                        ways
                        / e**out
                        * sum(
                            (-1) ** k
                            * math.comb(out, k)
                            * rejected(m, n + j, out * (t - e) + k * e, limits[m])
                            for k in range(out + 1)
                        )
                    )
                else:
                    total += ways * rejected(m, m, out * t, limits[m])
                if stop:  # Had the test run on to failure `stop`: those paths are not to be counted below.
                    total -= ways * rejected(stop, stop, out * t, limits[stop])
        return float(total + (rejected(stop, stop, 0, limits[stop]) if stop else 0))


def lattice(lot, n, first, last, cells):
    """The decision's risk by direct convolution and Richardson's rule, for large n.

    Censoring runs from `first` to `last` on the exponential scale; both are whole multiples of 1 / `cells`.
    """
    alpha, beta, index = lot.prior.shape, lot.prior.rate, 1 / lot.shape

    def at(h):
        u, spread = h * np.arange(round(last / h) + 1), last**index - first**index
        survival = h * (np.minimum((last**index - u**index) / spread, 1) if spread else np.ones(u.size))
        survival[[0, -1]] /= 2
        density = np.ones(1)
        if spread:
            density = h * index * u[round(first / h) :] ** (index - 1) / spread
            density[[0, -1]] /= 2
        size = round(threshold(lot, n) / h) + 12
        failed, alive = [np.ones(1)], [np.ones(1)]
        for _ in range(n):
            failed.append(np.convolve(failed[-1], survival)[:size])
            alive.append(np.convolve(alive[-1], density)[:size])
        total = posterior_loss(lot, 0, 0)
        for m in range(1, n + 1):
            if (limit := threshold(lot, m)) > (n - m) * first:
                weight = np.append(np.convolve(failed[m], alive[n - m]) / h, np.zeros(size))[:size]
                z = (n - m) * first + h * np.arange(size)
                logs = (
                    special.gammaln(alpha + m)
                    - special.gammaln(alpha)
                    + alpha * np.log(beta)
                    - (alpha + m) * np.log(beta + z)
                )
                values = (
                    math.comb(n, m) * weight * np.exp(logs) * (lot.rejection_cost - posterior_loss(lot, m, z))
                )
                total += interpolate.make_interp_spline(z, values, 5).integrate(z[0], limit)
        return total

    a, b, c = (at(1 / (cells * k)) for k in (1, 2, 4))
    return (64 * c - 20 * b + a) / 45


def one_unit(lot, end, spread):
    """The decision's risk with one unit, by adaptive quadrature over its observed clock time."""
    alpha, beta, k = lot.prior.shape, lot.prior.rate, lot.shape

    def density(x):
        u = x**k
        lasts = (beta / (beta + u)) ** alpha
        fails = lasts * alpha / (beta + u) * k * x ** (k - 1) * min((end - x) / spread, 1)
        ends = (fails, 1), (lasts * (x > end - spread) / spread, 0)
        return sum(chance * min(posterior_loss(lot, m, u), lot.rejection_cost) for chance, m in ends)

    edges = sorted(
        {
            0,
            end - spread,
            *np.geomspace(1e-18 * end, end, 37),
            *(min(threshold(lot, m) ** (1 / k), end) for m in (0, 1)),
        }
    )
    return sum(
        integrate.quad(density, a, b, epsabs=1e-12, epsrel=1e-10, limit=200)[0]
        for a, b in itertools.pairwise(edges)
        if b > a * (1 + 1e-12)
    )


def tensor_grid(lot, n, switch, end, stress_below, points=240):
    """The decision's risk of a step-stress plan, on a fine grid of (w1, w2) that ignores the boundary.

    Here λ is integrated numerically and φ in closed form: the other way round from the library.
    """
    prior = stats.gamma(lot.prior.shape, scale=1 / lot.prior.rate)
    step = 0.7 / math.sqrt(lot.prior.shape + n + 6)
    logs = np.arange(*np.log([prior.ppf(1e-12), prior.isf(1e-15)]), step)
    rates, top = np.exp(logs), lot.max_acceleration
    gains = (
        step
        * rates
        * prior.pdf(rates)
        * (np.polynomial.polynomial.polyval(rates, lot.loss) - lot.rejection_cost)
    )

    def axis(failed, alive, length, count):
        if not failed:
            return np.array([alive * length]), np.ones(1)
        panels = failed * math.ceil(count / 3 / failed)
        x, w = np.polynomial.legendre.leggauss(3)
        x = ((np.arange(panels)[:, None] + (x + 1) / 2) * failed / panels).ravel()
        spline = interpolate.BSpline.basis_element(np.arange(failed + 1))(x)
        return (alive + x) * length, np.tile(w, panels) / 2 * failed / panels * spline * length**failed

    def gain(d1, d2, w1, w2):
        y = rates[:, None] * w2
        later = np.exp(-y)
        if d1 < stress_below and w2.any():
            mass = np.where(
                y > d2 + 1,
                special.gammaincc(d2 + 1, y) - special.gammaincc(d2 + 1, top * y),
                special.gammainc(d2 + 1, top * y) - special.gammainc(d2 + 1, y),
            )
            later = math.factorial(d2) * mass / np.maximum(y ** (d2 + 1), 1e-300) / (top - 1)
        return (np.exp(-w1[:, None] * rates) * gains * rates ** (d1 + d2)) @ later

    total = lot.rejection_cost
    for d1 in range(n + 1):
        for d2 in range(n - d1 + 1):
            if gain(d1, d2, np.array([n * switch]), np.array([(n - d1) * (end - switch)])).item() > 0:
                continue  # Rejected even at the longest times.
            # The raised stress squeezes the integrand in w2, and few failures before it leave the kink sharp.
            finer = 8 if not d1 else 4 if d1 < min(stress_below, 3) else 1
            w1, weights1 = axis(d1, n - d1, switch, points if d2 else 8 * points)
            w2, weights2 = axis(d2, n - d1 - d2, end - switch, finer * points)
            values = np.minimum(gain(d1, d2, w1, w2), 0)
            total += math.comb(n, d1) * math.comb(n - d1, d2) * weights1 @ values @ weights2
    return total


def random_costs(seed):
    """A prior and costs for which a test is usually worth running, at a random time scale."""
    random = np.random.default_rng(seed)

    def spread(low, high):
        return math.exp(random.uniform(math.log(low), math.log(high)))

    shape, life = spread(0.7, 8), spread(1e-3, 1e7)
    loss = (spread(0.5, 10), spread(2, 20) * life, spread(2, 20) * life**2)
    expected = loss[0] + loss[1] / life + loss[2] / life**2 * (1 + 1 / shape)
    costs = {
        "prior": Gamma(shape=shape, rate=shape * life),
        "loss": loss,
        "unit_cost": expected * spread(0.006, 0.06),
        "time_cost": expected * spread(0.003, 0.6) / life,
        "rejection_cost": expected * spread(0.65, 1.4),
    }
    return costs, life, spread


def random_censored(seed, **changes):
    costs, life, _ = random_costs(seed)
    lot = CensoredTest(**costs | changes)
    # Under a Weibull life the same numbers describe the time raised to the shape.
    clock = life ** (1 / lot.shape)
    return CensoredTest(**costs | {"time_cost": costs["time_cost"] * life / clock} | changes), clock


def random_step_stress(seed):
    costs, life, spread = random_costs(seed)
    unit = costs["unit_cost"]
    extra = {
        "max_acceleration": spread(1.5, 30),
        "salvage": unit * spread(0.05, 0.6),
        "stress_cost": unit * spread(0.02, 1),
    }
    return StepStressTest(**costs, **extra), life


def real_lot(seed):
    """The costs of a lot whose units are so cheap that its best test has dozens, and what a raised stress adds."""
    costs, life, spread = random_costs(seed)
    unit = costs["unit_cost"] / 20
    stress = {
        "max_acceleration": spread(2, 30),
        "salvage": unit * spread(0.05, 0.6),
        "stress_cost": unit / 10,
    }
    return costs | {"unit_cost": unit, "time_cost": costs["rejection_cost"] * spread(0.2, 1) / life}, stress

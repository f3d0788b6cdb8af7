"""Check the numbers and statements in the paper's text, each by computation.

Each function returns the values by label, and the evidence for those that need some.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import quad
from scipy.special import factorial, gamma, gammainccinv, gammaincinv

from relcore import demonstration as d
from relcore.demonstration.internals import edges
from relcore.papers.sun_berger.figures import (
    FIGURE_1,
    LIFE,
    PRIOR,
    RISK,
    STYLES,
    accepting_corner,
    corner,
    example,
    measures,
)
from relcore.papers.sun_berger.volumes import formula_volumes, walk_volumes

Checked = tuple[dict[str, Any], dict[str, str]]
BETA = LIFE.shape
GUESS, GUESS_SD, MEDIAN, UPPER = 8000, 6000, 5000, 9147
"""Section 2.2 has this guess at θ and standard deviation, and these ages by which half and three quarters fail."""


def _close(first: Any, second: Any, tolerance: float = 1e-7) -> bool:
    return bool(np.allclose(first, second, rtol=tolerance, atol=0))


def _average(prior: d.InverseGamma, f: Any, above: float = 0) -> float:
    """Compute the mean of f(Q) where Q is above a value, by quadrature of the density (7) in b/Q."""
    top = prior.b / above if above else math.inf
    integral, _ = quad(lambda u: f(prior.b / u) * u ** (prior.a - 1) * math.exp(-u), 0, top, epsabs=0)
    return integral / gamma(prior.a)


def _moments(prior: d.InverseGamma, power: float) -> list[float]:
    mean, square = (_average(prior, lambda q, j=j: q ** (j / power)) for j in (1, 2))
    return [mean, math.sqrt(square - mean**2)]


def priors() -> Checked:
    first = d.InverseGamma.from_moments(mean=GUESS, sd=GUESS_SD)
    second = d.InverseGamma.from_moments(mean=GUESS, sd=GUESS_SD, life=LIFE)
    third = d.InverseGamma.from_quartiles(median=MEDIAN, upper=UPPER, life=LIFE)
    spread = math.log1p((GUESS_SD / GUESS) ** 2)
    iterated = start = (3 + math.exp(2 / BETA * spread)) / (2 * BETA)
    for _ in range(200):
        x = iterated * BETA - 1
        iterated = 0.5 + (spread + 2 / BETA * math.log(1 - 1 / x)) / math.log(1 - x**-2)
    surviving = [_average(third, lambda q, t=t: math.exp(-LIFE.H(t) / q)) for t in (MEDIAN, UPPER)]
    edge = d.InverseGamma.from_quartiles(median=1, upper=2 ** (1 / BETA) * (1 + 1e-6), life=LIFE)

    def likelihood(q: float) -> float:
        return (4e5 / q) ** 3 * math.exp(-4e5 / q)

    quantile = PRIOR.updated(failures=3, exposure=4e5).quantile(0.1, LIFE)
    above = _average(PRIOR, likelihood, LIFE.Q(quantile)) / _average(PRIOR, likelihood)
    a2, a3 = round(second.a, 1), round(third.a, 1)
    return {
        "Posterior (10) and quantile (11)": _close(above, 0.9),
        "Option 1": _close(_moments(first, 1), [GUESS, GUESS_SD]),
        "Option 2": _close(_moments(second, BETA), [GUESS, GUESS_SD]),
        "Option 2, iteration (within 10%)": _close(iterated, second.a, 0.1),
        "Option 2, starting value (within 10%)": _close(start, second.a, 0.1),
        "Option 2, a": second.a,
        "Option 2, b": second.b,
        "Option 2, b from a as rounded": float(LIFE.Q(GUESS * gamma(a2) / gamma(a2 - 1 / BETA))),
        "Option 3": _close(surviving, [0.5, 0.25]),
        "Option 3, its condition": edge.a > 1e5,
        "Option 3, a": third.a,
        "Option 3, b": third.b,
        "Option 3, b from a as rounded": float(LIFE.H(MEDIAN) / (2 ** (1 / a3) - 1)),
    }, {
        "Option 2, iteration (within 10%)": f"It settles at {iterated:.3f}; the equation's root is {second.a:.3f}.",
        "Option 2, starting value (within 10%)": f"It is {start:.2f}, against {second.a:.2f}.",
    }


def boundaries() -> Checked:
    plan, b = FIGURE_1, FIGURE_1.prior.b
    accept, reject = edges(plan)
    rows = range(2, plan.max_failures)
    on_accept = [plan.prior.updated(failures=n, exposure=accept[n]) for n in rows]
    on_reject = [plan.prior.updated(failures=n, exposure=reject[n]) for n in rows]
    below_goal = [
        plan.prior.updated(failures=3, exposure=x).cdf(plan.goal, LIFE) for x in np.linspace(0, 2e6, 20)
    ]
    shapes = plan.prior.a + np.arange(10_000)
    open_at_equal = bool((gammaincinv(shapes + 1, RISK) < gammainccinv(shapes, RISK)).all())
    closes = [
        (gammaincinv(shapes + 1, RISK) >= k**BETA * gammainccinv(shapes, RISK)).any() for k in (0.5, 0.97)
    ]
    rejecting, accepting = example(0.75, 1.01 * corner(0)), example(0.75, 0.99 * accepting_corner(0) / 0.75)
    return {
        "Accept boundary in (12), (13)": _close([x.quantile(RISK, LIFE) for x in on_accept], plan.minimum),
        "Reject boundary in (12), (13)": _close([x.quantile(1 - RISK, LIFE) for x in on_reject], plan.goal),
        "Constant losses": _close([x.cdf(plan.minimum, LIFE) for x in on_accept], RISK)
        and _close([1 - x.cdf(plan.goal, LIFE) for x in on_reject], RISK),
        "Semicontinuity": bool((np.diff(below_goal) < 0).all()),
        "b ≤ c0": rejecting.without_test == "reject" and PRIOR.cdf(rejecting.goal, LIFE) > 1 - RISK,
        "b ≥ d0": accepting.without_test == "accept" and PRIOR.cdf(accepting.minimum, LIFE) < RISK,
        "Figure 1, c0 < b < d0": bool(reject[0] < 0 < accept[0]),
        "Figure 1, c9 < d8": bool(reject[9] < accept[8]),
        "Figure 1, i0": plan.max_failures,
        "θ1 < θ2, first statement": all(closes),
        "θ1 < θ2, second statement": not any(closes),
    }, {
        "Figure 1, i0": f"c8 = {reject[8] + b:,.0f} is well below d7 = {accept[7] + b:,.0f}.",
        "θ1 < θ2, second statement": f"At θ1 = θ2 the region is {'open' if open_at_equal else 'closed'} at "
        "failure 10,000.",
    }


def theory(seed: int) -> Checked:
    """Check sections 2.1 and 3.2 to 3.5."""
    plan = example(0.75)
    unit = float(LIFE.Q(plan.goal))
    root = d.Weibull(shape=0.5)
    early = replace(plan, life=root, prior=d.InverseGamma(a=2.5, b=1.5), minimum=0.6**2, goal=1)
    short, bound = early.simulate(1, runs=40_000, seed=seed), root.mean(1) * early.expected_failures(1)
    constant = replace(plan, life=d.Exponential(), prior=d.InverseGamma(a=3, b=16_000), stations=3)
    timed = constant.simulate(runs=20_000, seed=seed)
    # min(T, 3) of section 3.5.2. At θ = 1 it is 1 with no failure by then, 2 with one by then and no more, else 3.
    capped = d.TabulatedPlan(accept=[1, 2, *[3] * 40, None], reject=[*[None] * 42, 3])
    capped_time = 3 - 2 * math.exp(-1) - math.exp(-2)
    mean_life = _average(PRIOR, lambda q: LIFE.mean(LIFE.Q_inverse(q)))
    printed = gamma(1 + 1 / BETA) * (PRIOR.b**PRIOR.a * gamma(PRIOR.a - 1 / BETA) / gamma(PRIOR.a)) ** (
        1 / BETA
    )
    t, modes = np.array([0.5, 1.5, 3]), d.CompetingWeibull(shapes=(1, 3), power=2)
    lower, upper = plan.time_bounds()
    wearing = plan.simulate(runs=20_000, seed=seed)
    return {
        "Example 2.2": _close((t / 2) ** 1 + (t / 2) ** 3, modes.H(t) / modes.Q(2)),
        "Example 2.3": _close(t**2 * (1 / factorial(np.arange(1, 20))).sum(), d.ExtremeValue(rate=2).H(t)),
        "(27), n ≤ 12": _close(formula_volumes(plan, 12, unit), walk_volumes(plan, 12, unit), 1e-10),
        "Bounds on E(T), shape 1.35": lower < wearing.expected_time < upper,
        "Lower bound on E(T), shape 0.5": short.expected_time + 4 * short.time_error > bound,
        "Remark 3.1, E(t11)": _close(printed, mean_life),
        "Counterexample to (52)": not _close(capped.expected_failures(1), capped_time),
        "Theorem 3.7": abs(timed.expected_time - constant.expected_time()) < 4 * timed.time_error,
    }, {
        "Bounds on E(T), shape 1.35": f"At k = 0.75, θ2 = 8,650: simulated {wearing.expected_time:,.0f} ± "
        f"{wearing.time_error:.0f}, between {lower:,.0f} and {upper:,.0f}.",
        "Lower bound on E(T), shape 0.5": "At shape 0.5 the simulated E(T) is "
        f"{short.expected_time:.2f} ± {short.time_error:.2f}, and the bound {bound:.2f}.",
        "Remark 3.1, E(t11)": f"As written it gives {printed:.3g}, not {mean_life:,.2f}.",
        "Counterexample to (52)": f"At θ = 1 the capped rule has E(M) = {capped.expected_failures(1):.6f} and "
        f"E(T) = {capped_time:.6f}.",
    }


def _around(key: str, goal: float, k: float = 0.75) -> Any:
    """Measure how a curve changes in the hour below `goal`, and in the hour above."""
    return np.diff([measures(k, goal + step)[key] for step in (-1, 0, 1)])


def _bends(goal: float) -> bool:
    """Tell whether the slope of most curves changes by more than 5%."""
    slopes = [
        _around(key, goal) for key in ("producer", "consumer", "acceptance", "expected_failures", "time")
    ]
    return bool(sum(abs(above - below) > 0.05 * abs(below) for below, above in slopes) >= 4)


def numerical_example(drawn: pd.DataFrame) -> Checked:
    by_k = {key: drawn[key].unstack("k").dropna() for key in drawn}
    change = {key: np.diff(frame.to_numpy(), axis=1) for key, frame in by_k.items()}
    consumer = by_k["consumer"]
    posterior = [drawn.loc[k]["posterior_producer"] for k in STYLES]
    falling = ("consumer", "average_consumer", "acceptance")
    minima, notes = {}, {}
    for i in 1, 2, 3:
        slopes = [_around("posterior_producer", corner(i), k) for k in STYLES]
        label = f"Posterior producer's risk, i = {i}"
        minima[label] = all(below < 0 < above for below, above in slopes)
        if not minima[label]:
            goals = corner(i) + np.arange(0, 500, 10)
            falls = np.diff([example(0.7, goal).risks().posterior_producer for goal in goals]) < 0
            notes[label] = (
                f"At k = 0.70 it falls on past {corner(i):,.0f}, to about {goals[falls.argmin()]:,.0f}."
            )
    lower, upper = example(0.75).time_bounds()
    guess = d.InverseGamma.from_moments(mean=GUESS, sd=GUESS_SD, life=LIFE)
    values = {
        "a": guess.a,
        "b": guess.b,
        "E(t11)": upper - lower,
        "Shape of the consumer's curves": all(
            (drawn.loc[k][key].diff()[1:] < 0).all() for k in STYLES for key in falling
        ),
        "Where the curves bend": _bends(accepting_corner(1)),
        "Posterior consumer's risk": _close(drawn["posterior_consumer"], RISK, 1e-9),
        "Posterior producer's risk, shape": all(x.diff().min() < 0 < x.diff().max() for x in posterior),
        "Posterior producer's risk, size": bool(drawn["posterior_producer"].max() < RISK),
        "Posterior producer's risk, i = 0": all(x.idxmin() == x.index[-1] for x in posterior),
        **minima,
        "Larger k: chance of rejecting": bool((change["acceptance"] < 0).all()),
        "Larger k: producer's risks": all(
            (change[key] > 0).all() for key in change if key.endswith("producer")
        ),
        "Larger k: expected failures": bool((change["expected_failures"] > 0).all()),
        "Larger k: time, by T*": bool((change["time"] > 0).all()),
        "Larger k: average consumer's risk": bool((change["average_consumer"] < 0).all()),
        "Larger k: classical consumer's risk": bool((change["consumer"] < 0).all()),
        **{f"Figure {n}, plotted values": "redrawn" for n in (1, 2, 3, 4)},
    }
    return values, notes | {
        "Where the curves bend": f"That is {accepting_corner(1):,.0f}, where the prior accepts without a test. With α2 "
        f"for 1 − α1 it is {corner(1):,.0f}, where they {'do' if _bends(corner(1)) else 'do not'} bend.",
        "Larger k: classical consumer's risk": f"At θ2 = 12,000 it is {consumer.loc[12_000, 0.7]:.4f}, "
        f"{consumer.loc[12_000, 0.75]:.4f} and {consumer.loc[12_000, 0.8]:.4f} for the three k. It rises from "
        f"0.70 to 0.80 at every θ2 above about {consumer.index[consumer[0.8] < consumer[0.7]].max():,.0f}.",
    }

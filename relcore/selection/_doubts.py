"""Check a selection: was the test run as planned, are the rates constant, and do later failures agree?"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from relcore.common.arguments import Floats
from relcore.common.words import failure_count, isolate, listed, plural, timed
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.checks import Check, chance, doubt, ok, unchecked
from relcore.evidence.likelihood import likelihood_drop
from relcore.evidence.shape import ENOUGH, REAL_SHAPES, uneven_chance
from relcore.selection._groups import Groups

TREND_LEVEL, CROSSING_LEVEL = 0.04, 0.02
"""The two parts of the shape check doubt these shares of sound logs. Together they stay under 7%."""
LATER_LEVEL = 0.05
"""The check of the later failures doubts this share of logs, if all processes are equally good."""
SHAPES = np.geomspace(*REAL_SHAPES, 161)
"""These shapes are 2.5% apart."""


def _each(groups: Groups, counts: list[int]) -> str:
    return listed(f"{n:,} of {isolate(name)}" for name, n in zip(groups.labels, counts, strict=True) if n)


def _departures(groups: Groups, until: float) -> list[str]:
    """List how the test differed from its plan, up to the time `until`."""
    design, found = groups.design, []
    failures = np.concatenate(groups.failed)
    last = failures[failures <= until].max(initial=0)
    if np.ptp(groups.sizes):
        found.append(f"the groups are unequal ({_each(groups, groups.sizes.tolist())})")
    # A plan that does not give its units has one.
    elif design.units > 1 and groups.sizes[0] != design.units:
        found.append(f"it lists {plural(groups.sizes[0], 'unit')} of each process, not {design.units:,}")
    dropped = [
        own[int(design.retires_at) - 1] if own.size >= design.retires_at > 0 else last
        for own in groups.failed
    ]
    early = [int((own < min(last, at)).sum()) for own, at in zip(groups.withdrawn, dropped, strict=True)]
    if any(early):
        found.append(f"units left the test unfailed ({_each(groups, early)})")
    if design.agreed and groups.replaced != design.replaces and failures.size:
        found.append("failed units were replaced" if groups.replaced else "failed units were not replaced")
    if (groups.stretch.exposed < 0).any():
        found.append("a process has more failures than its units can have with this guarantee period")
    return found


def design_check(groups: Groups, action: str, time: float) -> Check:
    design = groups.design
    if not (departures := _departures(groups, time)):
        if groups.omits_units:
            return unchecked(
                "design",
                "The log does not list every unit, so the groups are taken to be as planned. If they were unequal, "
                "list the unfailed units too.",
            )
        return ok(
            "design", f"The log lists equal groups, kept on test{' as planned' if design.agreed else ''}."
        )
    if groups.even_at(time):
        method = "The groups are equal, so the rule still applies, but the plan's figures may not."
    elif np.isfinite(design.retires_at):
        method = "So each process is judged by its total time on test, which keeps the confidence."
    else:
        method = (
            "So it is judged by the numbers at risk. The confidence then holds on average over which process "
            "is best, and is lower for a small group."
        )
    empty = [
        isolate(name) for name, n in zip(groups.labels, groups.stretch.exposed[-1], strict=True) if n <= 0
    ]
    remedy = "Check that the log lists every unit."
    if action == "continue" and empty and groups.end > design.guarantee:
        remedy = f"No unit of {listed(empty)} is left on test: add some."
    expected = "the planned test" if design.agreed else "the test that the rule is made for"
    return doubt("design", f"The log is not {expected}: {'; '.join(departures)}. {method} {remedy}")


def unlisted_units(groups: Groups, verdict: str, decide: Callable[[Groups], str]) -> Assumption | None:
    """Units that the log omits are taken to have run on. If it has a status, they may never have existed."""
    if not groups.omits_units:
        return None
    failures = np.array([own.size for own in groups.failed])
    if not (groups.has_status and failures.any()):
        return assumed(
            "design",
            f"Each process is taken to have had {plural(groups.design.units, 'unit')} on test, "
            f"{'replaced' if groups.replaced else 'not replaced'} on failure.",
            verdict,
            [],
        )
    missing = groups.sizes - groups.rows + (failures if groups.replaced else 0)
    return assumed(
        "design",
        "The log says of each unit whether it failed, yet lacks survivors that are taken to have run on "
        f"({_each(groups, np.maximum(missing, 0).tolist())}).",
        verdict,
        [Opposite("If there were no such units", decide(groups.as_listed()))],
        remedy="List every unit, with the time at which it was last seen running.",
        advice="If the log is meant to list only failures, set columns: {status: none}.",
        keys=["columns"],
    )


def without_assurance(check: Check) -> Check:
    """A check of the failure rates cannot reassure while the units behind those rates are in doubt."""
    if check.status != "ok":
        return check
    return unchecked(check.name, "The failure rates depend on units that the log does not show.")


def constant_rates(verdict: str, shape: Check) -> Assumption:
    """A test that stops on its boundary turns at any lower shape, so only the log's evidence counts against this."""
    assumption = assumed("shape", "Each process is taken to fail at a constant rate.", verdict, [])
    return replace(assumption, holds=shape.status != "doubt")


def _shares(groups: Groups) -> list[Floats]:
    """Compute each failure's share of its own process's time on test. At constant rates the shares are uniform.

    A failure that ends its process's time on test has the share 1 by design, and is left out.
    """
    totals, exposure = groups.stretch.exposure[-1], groups.stretch.exposure
    own = [np.repeat(exposure[:, i], groups.fresh[:, i]) for i in range(totals.size)]
    return [x[x < total] / total if total else x[:0] for x, total in zip(own, totals, strict=True)]


def _crossing(shares: list[Floats]) -> tuple[float, int, int]:
    """Return the p-value of one process failing later or earlier than the rest, then the latest and the earliest.

    Under any common Weibull shape, minus the log of a share is exponential, so one process's part of their sum
    has a beta law.
    """
    counts = np.array([x.size for x in shares])
    if (tested := np.flatnonzero(counts)).size < 2:
        return 1.0, 0, 0
    # A time rounded to 0 would have an infinite log. The least of n shares is seldom below a tenth of 1 / n.
    sums = np.array([-np.log(np.maximum(x, 0.1 / counts.sum())).sum() for x in shares])
    late = special.betainc(counts[tested], counts.sum() - counts[tested], sums[tested] / sums.sum())
    tries = tested.size if tested.size > 2 else 1
    return 2 * tries * min(late.min(), 1 - late.max()), tested[late.argmin()], tested[late.argmax()]


def shape_check(groups: Groups, *, exact: bool) -> Check:
    """`exact` says that no failure is known only between inspections."""
    shares, failures = _shares(groups), int(groups.fresh.sum())
    reach = f"The evidence reaches to an age of {timed(groups.end, 6)} at most."
    if not exact:
        return unchecked("shape", "Failures found at inspections are too coarse to show a pattern.", reach)
    advice = reach
    if groups.has_status and not (groups.omits_units or groups.replaced):
        advice += " To compare the processes by fitted lives, use `notebook: life`, with `groups` set to their column."
    pooled = np.concatenate(shares)
    trend = uneven_chance(pooled)
    crossing, late, early = _crossing(shares)
    if crossing < CROSSING_LEVEL:
        return doubt(
            "shape",
            f"The failures of {isolate(groups.labels[late])} came much later than those of "
            f"{isolate(groups.labels[early])} (a chance of {chance(crossing)}), so their rates may cross. The best "
            f"process then depends on the age: compare them over the service life.",
            advice,
        )
    if failures > 1 and trend < TREND_LEVEL:
        when, cause = ("late", "wear-out") if pooled.mean() > 0.5 else ("early", "early defects")
        return doubt(
            "shape",
            f"The {failures:,} failures came too {when} for constant failure rates (a chance of {chance(trend)}). "
            f"That points to {cause}, so the order may change with age: compare the processes at the service age.",
            advice,
        )
    if failures < ENOUGH:
        few = failure_count(failures)
        return unchecked("shape", f"With {few}, the log cannot show whether the rates are constant.", reach)
    return ok("shape", f"The {failures:,} failures fit constant rates, with no sign that they cross.", reach)


def allowed_shapes(groups: Groups) -> tuple[float, float] | None:
    """Bound at 95% a Weibull shape that all processes share, each at its own scale, or give None if the log cannot.

    `evidence.shape` cannot serve: it fits one scale, to each unit's own age. A log of failures has only the
    test's clock, which stands in for age here although a replacement is younger.
    """
    stretch, g = groups.stretch, groups.design.guarantee
    ages = np.maximum(stretch.start - g, 0) / max(groups.end - g, 1e-300)
    fresh = groups.fresh * (ages > 0)[:, None]
    counts, failures = fresh.sum(axis=0), fresh.sum(axis=1)
    if counts.sum() < 2:
        return None
    exposed = np.maximum(stretch.exposed[:-1, counts > 0], 0).astype(float)
    totals = np.maximum([np.diff(ages**shape) @ exposed for shape in SHAPES], 1e-300)
    logs = counts.sum() * np.log(SHAPES) + SHAPES * special.xlogy(failures, ages).sum()
    logs -= np.log(totals) @ counts[counts > 0]
    allowed = SHAPES[logs >= logs.max() - likelihood_drop(0.95)]
    return float(allowed[0]), float(allowed[-1])


def later_check(groups: Groups, selected: str | None, time: float) -> Check | None:
    """Check whether the selected process failed more than a rival after the rule was met, or over the whole log."""
    stretch, row = groups.stretch, np.searchsorted(groups.stretch.start, time, "right") - 1
    whole = stretch.failures[-1], stretch.exposure[-1]
    later = whole[0] - stretch.failures[row], whole[1] - stretch.exposure[row]
    if selected is None or not later[0].any():
        return None
    own, name = groups.labels.index(selected), isolate(selected)
    # Given the failures of a pair, the selected process's count is binomial if their rates are equal.
    shares = [times[own] / np.maximum(times[own] + times, 1e-300) for _, times in (later, whole)]
    tails = np.array(
        [
            special.bdtrc(counts[own] - 1, counts[own] + counts, share)
            for (counts, _), share in zip((later, whole), shares, strict=True)
        ]
    )
    tails[:, own] = 1
    part, rival = np.unravel_index(tails.argmin(), tails.shape)
    if (p := tails[part, rival] * (len(groups.labels) - 1)) < LATER_LEVEL:
        counts = (later, whole)[part][0]
        return doubt(
            "later",
            f"{('After the rule was met', 'Over the whole log')[part]}, {name} had "
            f"{plural(counts[own], 'failure')} against {counts[rival]:,} for {isolate(groups.labels[rival])} "
            f"(a chance of {chance(p)} if it were as good). Do not rely on this selection: compare the processes "
            "over the whole log.",
        )
    more = plural(later[0].sum(), "later failure")
    if (whole[0][own] * whole[1] > whole[0] * whole[1][own]).any():
        return unchecked(
            "later",
            f"With the {more}, {name} no longer has the lowest failure rate, but the gap could be chance.",
        )
    return ok("later", f"With the {more}, {name} still has the lowest failure rate.")

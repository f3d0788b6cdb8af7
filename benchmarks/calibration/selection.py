"""Simulated selection tests: how often the checks doubt, and how often unequal groups select correctly."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from relcore import logs, selection
from relcore.evidence import Check
from relcore.parameters.sobel import Parameters
from relcore.studies.case import Case

Plan = selection.FixedPlan | selection.SequentialPlan
LIFE = 50_000.0


def replaced_log(
    random: np.random.Generator, units: int, lives: Sequence[float], shapes: Sequence[float], end: float
) -> logs.FailureLog:
    """The failures up to `end` of Weibull units with these mean lives, each replaced as it fails."""
    times = []
    for life, shape in zip(lives, shapes, strict=True):
        spans = random.weibull(shape, (units, int(40 + 4 * end / life))) * life / math.gamma(1 + 1 / shape)
        times.append((clock := spans.cumsum(axis=1))[clock <= end])
    names = np.repeat(list("ABCDE")[: len(lives)], [own.size for own in times])
    return logs.FailureLog(process=names, time=np.concatenate(times))


def listed_log(
    random: np.random.Generator, sizes: Sequence[int], lives: Sequence[float], end: float = math.inf
) -> logs.FailureLog:
    """Every unit of exponential groups, none replaced. With no `end`, the last to fail is listed as running."""
    names, times = np.repeat(list("ABCDE")[: len(sizes)], sizes), random.exponential(np.repeat(lives, sizes))
    failed = times < (end := min(end, times.max()))
    return logs.FailureLog(
        process=names[failed],
        time=times[failed],
        unfailed_process=names[~failed],
        unfailed_time=np.full((~failed).sum(), end),
    )


def _checks(plan: Plan, log: logs.FailureLog, stop: bool) -> tuple[Check, ...]:
    names = list("ABCDE")[: plan.processes]
    decision = plan.decide(log, names=names)
    if stop and decision.ignored:
        kept = log.time <= decision.time
        decision = plan.decide(logs.FailureLog(process=log.process[kept], time=log.time[kept]), names=names)
    return decision.checks


def rates(runs: int) -> Iterator[tuple[str, bool, list[tuple[Check, ...]]]]:
    random = np.random.default_rng(1956)
    two, three = (selection.SequentialPlan(ratio=2, confidence=0.9, processes=k, units=60) for k in (2, 3))
    fixed = selection.FixedPlan(units=60, failures=12, replace=True, processes=3)
    # Each has the plan, the mean lives, their shapes, the test's greatest length, and whether it ends with the rule.
    scenarios: dict[str, tuple[Plan, list[float], list[float], float, bool]] = {
        "Two processes at a ratio of 2, stopped by the rule": (two, [2, 1], [1, 1], 2, True),
        "Three equal processes, stopped by the rule": (three, [1, 1, 1], [1, 1, 1], 2, True),
        "Three processes at a ratio of 2, fixed plan": (fixed, [2, 1, 1], [1, 1, 1], 2, True),
        "Three processes at a ratio of 2, run on after the rule": (three, [2, 1, 1], [1, 1, 1], 0.6, False),
        "Two equal processes, run on after the rule": (two, [1, 1], [1, 1], 0.6, False),
        "Both processes wear out (shape 3), about 12 failures": (two, [1.3, 1], [3, 3], 0.6, False),
        "The shorter-lived process wears out (shape 4), run on": (two, [0.5, 1], [4, 1], 0.7, False),
    }
    for words, (plan, lives, shapes, end, stop) in scenarios.items():
        drawn = (replaced_log(random, 60, [LIFE * x for x in lives], shapes, end * LIFE) for _ in range(runs))
        yield (
            f"Selection: {words[0].lower()}{words[1:]}",
            set(shapes) == {1},
            [_checks(plan, log, stop) for log in drawn],
        )
    unreplaced = selection.FixedPlan(units=60, failures=9)
    for words, sizes in ("Every unit listed, none replaced", [60, 60]), ("Groups of 60 and 20", [60, 20]):
        drawn = (listed_log(random, sizes, [2 * LIFE, LIFE], LIFE / 4) for _ in range(runs))
        yield (
            f"Selection: {words[0].lower()}{words[1:]}",
            sizes[0] == sizes[1],
            [unreplaced.decide(log).checks for log in drawn],
        )
    # The user states no procedure, so the notebook's default rule judges these.
    p = Parameters(notebook="sobel", units=60, confidence=0.9)
    drawn = (replaced_log(random, 60, [2 * LIFE, LIFE], [1, 1], LIFE / 4) for _ in range(runs))
    yield "Selection: failures alone, with no procedure stated", True, [Case(p, log).checks for log in drawn]
    drawn = (listed_log(random, [60, 60], [2 * LIFE, LIFE], LIFE / 4) for _ in range(runs))
    yield (
        "Selection: every unit listed and none replaced, with no procedure stated",
        "the procedure is unknown",
        [Case(p, log).checks for log in drawn],
    )
    drawn = (listed_log(random, [6, 12], [LIFE, 2 * LIFE]) for _ in range(runs))
    yield (
        "Selection: groups of 6 and 12 where 60 were planned, with a status",
        False,
        [unreplaced.decide(log).checks for log in drawn],
    )


def correct(plan: Plan, sizes: Sequence[int], best: int, runs: int, seed: int = 0) -> tuple[float, float]:
    """With group `best` twice as long-lived: the share of tests that decide, and of those that select it."""
    random, lives = np.random.default_rng(seed), [LIFE * (1 + (i == best)) for i in range(len(sizes))]
    chosen = [plan.decide(listed_log(random, sizes, lives)).selected for _ in range(runs)]
    decided = [name for name in chosen if name]
    return len(decided) / runs, decided.count("ABCDE"[best]) / len(decided)


def coverage(runs: int) -> Iterator[str]:
    """How often unequal groups select correctly, at a ratio of 2 and a confidence of 0.9."""
    r = selection.required_failures(ratio=2, confidence=0.9, processes=3)
    rules: dict[str, Plan] = {
        "Sequential": selection.SequentialPlan(ratio=2, confidence=0.9, processes=3),
        "Fixed": selection.FixedPlan(units=1, failures=r, replace=True, processes=3),
    }
    yield "| Plan | Units in each group | Correct if the best is the first | Second | Third | Least share decided |"
    yield "|---" * 6 + "|"
    for name, rule in rules.items():
        for groups in (40, 80, 120), (15, 30, 150):
            ended, right = zip(
                *(correct(rule, groups, best, runs, seed=best) for best in range(3)), strict=True
            )
            cells = [name, ", ".join(map(str, groups)), *(f"{x:.1%}" for x in (*right, min(ended)))]
            yield f"| {' | '.join(cells)} |"

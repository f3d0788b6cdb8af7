"""These nine tables stand for Das and Pradhan's Tables 2 to 10.

We lack the paper, so its base case is not ours to fix: the tables vary the parameter file's own values.
"""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from relcore.acceptance import Gamma, JointPosterior, StepStressPlan, StepStressTest, internals
from relcore.common.words import plural, show
from relcore.parameters.das_pradhan import Parameters
from relcore.studies.das_pradhan.facts import NAMES, relative_saving
from relcore.studies.lots import terms
from relcore.studies.lots.plans import plan_facts
from relcore.studies.lots.tables import simulated
from relcore.studies.tables import by_row
from relcore.views import Chart, Report, Table, new_chart

VARIED = {
    "prior": ("α, β", "Prior"),
    "max_acceleration": ("l", "Largest acceleration"),
    "a0": ("a0", "Constant loss"),
    "a1": ("a1", "Loss per λ"),
    "a2": ("a2", "Loss per λ²"),
    "stress_cost": ("Ca", "Cost of stressing a unit"),
    "time_cost": ("Ct", "Cost of time"),
    "rejection_cost": ("Cr", "Cost of rejection"),
}
SECONDS, SECONDS_EACH, SIMULATING = 20, 3, 0.15
"""All the tables may take this work, one case that, and its simulations add the last. Ours need a third of it."""
OVER = {"never": "never raising", "always": "always raising"}


def provenance(p: Parameters, report: Report) -> str:
    """Say what a reader must know before trusting this report as the paper's."""
    text = "We have only the abstract of Das and Pradhan's paper, so the model here is our reconstruction."
    if report.has_printed:
        return f"{text} The tables are compared with the printed values that came with the parameter file."
    ours = (
        "The base case, the grids and the numbering of the tables are ours, and no" if p.reproduce else "No"
    )
    return f"{text} {ours} printed value was compared."


def _changed(test: StepStressTest, key: str, value: Any) -> StepStressTest:
    if key == "prior":
        value = Gamma(shape=value[0], rate=value[1])
    elif key in ("a0", "a1", "a2"):
        loss = [*test.loss, 0, 0]
        loss[int(key[1])] = value
        key, value = "loss", loss
    return replace(test, **{key: value})


def _labels(value: Any) -> list[str]:
    return [f"{x:.12g}" for x in np.atleast_1d(value)]


class Sweeps:
    """This finds the three best plans along each grid. A case that several grids share is solved once.

    Cases beyond the work allowed are left out, and their table says so.
    """

    def __init__(self, p: Parameters, base: StepStressTest) -> None:
        self.p, self.base = p, base
        self._left: float = SECONDS
        self._solved: dict[StepStressTest, dict[str, dict[str, Any]]] = {}

    def _rows(self, key: str, value: Any) -> dict[str, dict[str, Any]]:
        test = _changed(self.base, key, value)
        if test not in self._solved and self._left > 0:
            # Searching a copy keeps the search's large tables out of the dictionary's keys.
            searched = replace(test)
            with internals.budget(SECONDS_EACH) as work:
                best = {kind: searched.optimize(stress=kind, max_units=self.p.max_units) for kind in NAMES}
            self._left -= work.spent + SIMULATING
            self._solved[test] = {
                kind: self._row(plan, np.nan if kind == "adaptive" else 100 * relative_saving(best, kind))
                for kind, plan in best.items()
            }
        return self._solved.get(test, {})

    def _row(self, plan: StepStressPlan, saving: float) -> dict[str, Any]:
        return {
            "n": plan.units,
            "t1": plan.switch,
            "t2": plan.end,
            "m": plan.threshold,
            "Risk": plan.risk,
            **simulated(plan, self.p.seed),
            "RRS (%)": saving,
            "E(D)": plan.expected_failures,
            "E(τ)": plan.expected_duration,
            "E(stressed)": plan.expected_stressed,
            "P(accept)": plan.acceptance,
            "capped": plan.capped,
            "cut short": plan.cut_short,
        }

    def table(self, key: str) -> Table:
        symbol, name = VARIED[key]
        rows = {
            (*_labels(value), kind): row
            for value in getattr(self.p, f"{key}_grid")
            for kind, row in self._rows(key, value).items()
        }
        caption = f"{name} ({symbol}): the three best plans."
        if missing := len(getattr(self.p, f"{key}_grid")) - len(rows) // len(NAMES):
            caption += f" With {plural(missing, 'value')} left out: so many searches for this lot would take too long."
        if not rows:
            return Table(pd.DataFrame(columns=["Plan"]), caption)
        frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis([*symbol.split(", "), "Plan"])
        if frame.pop("cut short").any():
            caption += " Some searches were cut short, so their plans may not be the best."
        if frame.pop("capped").any():
            caption += f" In some rows a test of more than {self.p.max_units} units is not ruled out."
        two = dict.fromkeys(
            ["Simulated", "Standard error", "RRS (%)", "E(D)", "E(stressed)", "P(accept)"], ".2f"
        )
        return Table(frame, caption, two | dict.fromkeys(["t1", "t2", "E(τ)"], "#.3g") | {"Risk": ".4f"})

    def chart(self) -> Chart:
        figure, panels = new_chart(4, 2, height=8.6, sharey=True)
        for axes, (key, (symbol, name)) in zip(panels.flat, VARIED.items(), strict=True):
            grid = getattr(self.p, f"{key}_grid")
            grid = grid if key == "prior" else sorted(grid)
            x = ["\n".join(_labels(value)) for value in grid] if key == "prior" else grid
            for (kind, text), style in zip(OVER.items(), ("o-", "s--"), strict=True):
                savings = [self._rows(key, value).get(kind, {}).get("RRS (%)", np.nan) for value in grid]
                axes.plot(x, savings, style, markersize=4, label=f"Over {text} the stress")
            axes.set(xlabel=f"{name} ({symbol})")
            axes.yaxis.set_major_locator(MaxNLocator(4))
        figure.supylabel("Relative risk saving of the adaptive plan (%)", fontsize=11)
        figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
        both = max(min(rows[kind]["RRS (%)"] for kind in OVER) for rows in self._solved.values())
        return Chart(
            figure,
            f"Against the better of the other two plans, adapting saves at most {both:.2f}% on these grids. "
            "A larger saving over one of them comes from choosing whether to raise the stress at all.",
            "Eight panels, one for each table: the two relative risk savings against the value that is varied.",
        )


def simulated_tests(p: Parameters, plan: StepStressPlan) -> Table:
    """Draw lots from the prior, test each under `plan`, and decide it as a log would be decided."""
    random, rows = np.random.default_rng(p.seed), {}
    for i in range(1, p.simulated_tests + 1):
        rate = max(random.gamma(p.prior_failures), 1e-150) / p.prior_rate
        factor = random.uniform(1, p.max_acceleration)
        time, failed, raised = internals.simulated_log(plan, rate, factor, random)
        decision = plan.decide(SimpleNamespace(time=time, failed=failed))
        posterior = decision.posterior
        assert isinstance(posterior, JointPosterior)
        truth = rate, factor, "yes" if raised else "no"
        means = posterior.mean(), posterior.mean_acceleration()
        rows[i] = (
            *truth,
            *posterior.failures,
            *posterior.total_time,
            *means,
            decision.accept_loss,
            decision.action,
        )
    columns = "λ", "φ", "Raised", "d1", "d2", "w1", "w2", "Mean λ", "Mean φ", "Loss if accepted", "Decision"
    caption = (
        f"Decisions on simulated tests of the best adaptive plan, which is to {terms.test(p, plan_facts(plan))}. "
        "λ and φ are the lot's true values and the means are the posterior's; d1 and w1 count all time at normal "
        f"stress. Rejection costs {show(p.rejection_cost)}."
    )
    return Table(by_row(rows, "Test", columns=columns), caption)

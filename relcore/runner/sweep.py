"""A sweep's summary has one table and one plot of the headline results."""

import itertools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from relcore.common.words import plural, show
from relcore.pages.csvtext import to_csv
from relcore.pages.results import doubts_in, headline, to_json
from relcore.pages.site import STUDY_FILE
from relcore.pages.templating import render
from relcore.parameters._text import yaml_value
from relcore.runner.job import Job, versions
from relcore.runner.processes import load_charts

if TYPE_CHECKING:
    from relcore.pages.charts import Chart

MAX_PANELS = 8
MAX_LEGEND = 12
"""With more lines than this, the plot has no legend."""
LOG_SPAN = 50
"""A swept key gets a logarithmic axis if its largest value is over this many times its smallest."""
Runs = Mapping[str, dict[str, Any] | None]
"""This maps each run's folder to its results.json, or to None if it failed."""


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _chart(points: list[dict[str, Any]], results: list[dict[str, Any]], names: list[str]) -> "Chart | None":
    """Draw a panel for each result, against the key with the most values, and a line for each setting of the rest."""
    load_charts()
    from relcore.pages.charts import Chart, new_chart

    def spread(records: list[dict[str, Any]], key: str) -> int:
        return len({repr(record.get(key)) for record in records})

    numeric = [name for name in names if any(_is_number(result.get(name)) for result in results)]
    shown = ([name for name in numeric if spread(results, name) > 1] or numeric)[:MAX_PANELS]
    if not shown:
        return None
    across = max(points[0], key=lambda key: spread(points, key))
    scaled = all(_is_number(point[across]) for point in points)
    lines: dict[str, list[tuple[Any, dict[str, Any]]]] = {}
    for point, result in zip(points, results, strict=True):
        label = ", ".join(f"{key} {show(value, 6)}" for key, value in point.items() if key != across)
        lines.setdefault(label, []).append((point[across] if scaled else show(point[across]), result))
    columns = min(len(shown), 2)
    rows = math.ceil(len(shown) / columns)
    # Margins in inches. A computed layout of eight panels would cost as much as a run.
    legend = 0.25 * math.ceil(len(lines) / 2) + 0.1 if 1 < len(lines) <= MAX_LEGEND else 0
    height = 2.6 * rows + legend
    figure, grid = new_chart(rows, columns, height=height, squeeze=False, layout=None)
    figure.subplots_adjust(top=1 - (legend + 0.35) / height, hspace=0.58, wspace=0.42)
    for axes, name in itertools.zip_longest(grid.flat, shown):
        if name is None:
            axes.remove()
            continue
        for line, marker in zip(lines.values(), itertools.cycle("osD^v<>PX")):
            x, found = zip(*(sorted(line, key=lambda pair: pair[0]) if scaled else line), strict=True)
            y = [result[name] if _is_number(result.get(name)) else math.nan for result in found]
            axes.plot(x, y, marker=marker, markersize=4, linestyle="-" if scaled else "")
        axes.set(xlabel=across.replace("_", " "), title=name.replace("_", " "))
        if scaled and 0 < LOG_SPAN * min(x) < max(x):
            axes.set_xscale("log")
    if legend:
        figure.legend(grid[0, 0].lines, list(lines), loc="upper center", ncols=2)
    others = " and ".join(key for key in points[0] if key != across)
    caption = f"The headline results against {across}" + (
        f", with a line for each setting of {others}." if others else "."
    )
    return Chart(figure, caption, f"Panels of {', '.join(shown)} against {across}.")


def _checks(runs: Runs) -> list[dict[str, str]]:
    """List each check of the runs once, with its worst status, and the text of the first run that has that."""
    found: dict[str, dict[str, list[tuple[str, str]]]] = {}
    for run, stored in runs.items():
        for check in (stored or {}).get("checks", []):
            found.setdefault(check["name"], {}).setdefault(check["status"], []).append((run, check["text"]))
    checks = []
    for name, by_status in found.items():
        status = next(status for status in ("doubt", "not checked", "ok") if status in by_status)
        (run, text), count = by_status[status][0], len(by_status[status])
        checks.append(
            {"name": name, "status": status, "text": f"In {count} of {len(runs)} runs. {run}: {text}"}
        )
    return checks


def _stored_values(jobs: list[Job], key: str) -> list[Any]:
    """List a swept key's values. Logs that share a name are each given by a run that has the copy."""
    runs = {yaml_value(job.parameters[key]): job for job in jobs}.values()
    values = [job.stored_study()[key] for job in runs]
    if key != "data" or len(set(values)) == len(values):
        return values
    return [log and f"{Path(job.name).name}/inputs/data/{log}" for job, log in zip(runs, values, strict=True)]


def _study_text(jobs: list[Job], swept: list[str]) -> str:
    """Write the first run's parameter file, with the sweep added."""
    lines = ["", "# These take the place of the values above, with a run for each combination.", "sweep:"]
    lines += [f"  {key}: [{', '.join(map(yaml_value, _stored_values(jobs, key)))}]" for key in swept]
    return jobs[0].study_text() + "\n".join(lines) + "\n"


def summarise(jobs: list[Job], swept: list[str], runs: Runs) -> dict[str, bytes]:
    """Make the files of a sweep's summary. `jobs` and `runs` are in the same order."""
    points = [{key: job.parameters[key] for key in swept} for job in jobs]
    results = [headline(run["results"] if run else {}) for run in runs.values()]
    doubts = {name: doubts_in(run or {}) for name, run in runs.items()}
    names = list(dict.fromkeys(name for result in results for name in result))
    rows = {
        run: [*point.values(), *map(result.get, names)]
        for run, point, result in zip(runs, points, results, strict=True)
    }
    header = [*swept, *(f"{name}_result" if name in swept else name for name in names)]
    failed, doubted = sum(run is None for run in runs.values()), sum(map(bool, doubts.values()))
    answer = f"A sweep of {plural(len(runs), 'run')} over {' and '.join(swept)}."
    if failed:
        answer += f" {failed} failed."
    if doubted:
        answer += f" {plural(doubted, 'has a doubt', 'have doubts')}."
    stored: dict[str, Any] = {
        "parameters": {key: value for key, value in jobs[0].parameters.items() if key not in swept},
        "sweep": dict(zip(runs, points, strict=True)),
        "results": {name: None if run is None else headline(run["results"]) for name, run in runs.items()},
        "facts": {},
        "checks": _checks(runs),
        "summary": jobs[0].subject() | {"answer": answer, "verdicts": {}, "findings": [], "advice": []},
        "provenance": {"versions": versions(), "inputs": {"library": jobs[0].library}},
    }
    chart = _chart(points, results, names)
    title = stored["parameters"].get("title") or stored["summary"]["question"]
    table: list[list[Any]] = [["report", *header, "doubts", "doubts_in_full"]]
    for run, row in rows.items():
        brief, full = ", ".join(x["name"] for x in doubts[run]), " ".join(x["text"] for x in doubts[run])
        table.append([run, *row, brief, full])
    notes = list(dict.fromkeys(check["text"] for found in doubts.values() for check in found))
    return {
        "index.html": render(
            "sweep.html",
            title=title,
            chart=chart,
            header=header,
            rows=rows,
            doubts=doubts,
            notes=notes,
            **stored,
        ).encode(),
        "results.json": to_json(stored),
        STUDY_FILE: _study_text(jobs, swept).encode(),
        "tables/summary.csv": to_csv(table),
    } | ({"figures/summary.svg": chart.svg.encode()} if chart else {})

"""From an input to the new chart on screen, under Chromium: a slider in JupyterLab, and a field of the app."""

import shutil
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nbformat
from playwright.sync_api import Page, sync_playwright

from benchmarks._measure import Result
from relcore.files.bundle import PARAMS
from relcore.parameters import notebooks
from tests.browser.lab import TYPE, app_page, app_server, explorer_page, lab_server, move, upload

BARE = """
from relcore.parameters.sobel import Parameters
from relcore.views import Chart, Explorer, Frame, Report, Slider, new_chart

def draw(p):
    figure, axes = new_chart()
    axes.plot([0, p.units])
    return Frame(Chart(figure, "", "A line"), {"Units": p.units}, "")

Report(Parameters(notebook="sobel")).explore(Explorer([Slider("units", "Units", 1, 9, step=1)], draw))
"""

STUDIES = "bearing_b10", "valve_life", "compressor_fleet"
"""Examples of requirement, life and repairs, each with a log."""


def app_times(page: Page, example: str) -> list[float]:
    """The medians of six entries, until the verdict and until the chart."""
    upload(page, *PARAMS.glob(f"examples/{example}.*"))
    page.get_by_text(f"{example}.csv", exact=True).wait_for()
    page.locator(".relcore-chart img").wait_for()
    box = page.get_by_label("Confidence", exact=True)
    times = [box.evaluate(TYPE, text) for text in ["85%", "80%"] * 3]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def _slowest_slider(page: Page) -> float:
    """The median of six moves, for the slider where it is largest."""
    medians = []
    for slider in range(page.locator(".relcore-explorer .noUi-handle").count()):
        handle = page.locator(".relcore-explorer .noUi-handle").nth(slider)
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        keys = ["ArrowLeft", "ArrowRight"] if at_top else ["ArrowRight", "ArrowLeft"]
        medians.append(statistics.median(move(page, key, slider) for key in keys * 3))
    return max(medians)


def measure() -> Iterator[Result]:
    with (
        tempfile.TemporaryDirectory() as scratch,
        lab_server(Path(scratch)) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
        bare = nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_code_cell(BARE)], metadata={"kernelspec": kernel}
        )
        nbformat.write(bare, Path(scratch, "relcore-notebooks", "bare.ipynb"))
        with explorer_page(browser, server, "bare") as page:
            baseline = _slowest_slider(page)
        for name in notebooks():
            with explorer_page(browser, server, name) as page:
                slow = page.locator(".relcore-slow").count()
                what = f"Explorer, {name}: slowest slider{', on release' if slow else ''}"
                limit = None if slow else 200
                yield Result(what, _slowest_slider(page), "one that plots a bare line", baseline, "ms", limit)
        with app_server(Path(scratch, "app")) as app, app_page(browser, app) as page:
            for example in STUDIES:
                what = f"App, {example}: from a field to its verdict and chart"
                yield Result(
                    what, app_times(page, example)[1], "a slider on a bare line", baseline, "ms", 300
                )

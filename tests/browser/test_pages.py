"""The published pages in reports/, as a reader's browser shows them."""

import functools
import http.server
import re
import threading
from urllib.parse import urldefrag

import pytest

from relcore.files.bundle import ROOT
from relcore.pages.results import read_results
from relcore.parameters import model_of
from relcore.runner.job import digest, library_digest
from relcore.runner.planning import plan
from tests.browser.printing import printed_pages

SITE = ROOT / "reports"
PAPERS = sorted(path.stem for path in ROOT.glob("params/*.yml"))
EXAMPLES = sorted(path.stem for path in ROOT.glob("params/examples/*.yml"))
# A study of each notebook has the same explorer as its paper.
EXPLORERS = [*PAPERS, "bearing_b10"]


class Tab:
    """Opens a page with every other request blocked, and notes any such request or console error."""

    def __init__(self, context):
        self.page, self.url, self.problems = context.new_page(), None, []
        self.page.route("**/*", self._guard)
        self.page.on("console", lambda said: said.type in ("error", "warning") and self._note(said.text))
        self.page.on("pageerror", lambda error: self._note(str(error)))

    def _note(self, problem):
        self.problems.append(f"{self.url}: {problem}")

    def _guard(self, route):
        if route.request.url == self.url:
            route.continue_()
        else:
            self._note(f"requested {route.request.url}")
            route.abort()

    def open(self, url, width):
        self.url = url
        self.page.emulate_media(media="null")
        self.page.set_viewport_size({"width": width, "height": 800})
        self.page.goto(url)
        return self.page


@pytest.fixture(scope="module")
def tabs(browser):
    """With scripts and without. The tests share them, since a new tab costs more than a page."""
    with browser.new_context() as scripted, browser.new_context(java_script_enabled=False) as still:
        yield {True: Tab(scripted), False: Tab(still)}


@pytest.fixture
def visit(tabs):
    yield lambda url, width=1280, scripts=True: tabs[scripts].open(url, width)
    problems = [problem for tab in tabs.values() for problem in tab.problems]
    for tab in tabs.values():
        tab.problems.clear()
    assert problems == []


def address(name):
    return (SITE / name / "index.html").as_uri()


@pytest.mark.parametrize("name", PAPERS + EXAMPLES)
def test_the_page_was_made_by_this_code(name):
    """Otherwise the tests here would be of an older page. ``make reports`` mends it."""
    stored = read_results(SITE / name)
    made_from, notebook = stored["provenance"]["inputs"], stored["parameters"]["notebook"]
    assert made_from["library"] == library_digest()
    assert made_from["notebook"] == digest((ROOT / "notebooks" / f"{notebook}.ipynb").read_bytes())


@pytest.mark.parametrize("name", PAPERS + EXAMPLES)
def test_page_shows_math_and_figures_on_a_phone(visit, name):
    assert (SITE / name / "index.html").stat().st_size < 3_000_000
    page = visit(address(name), width=390)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == [
        "loaded"
    ]
    assert page.locator("math[display=block]").first.bounding_box()["height"] > 15
    images = page.eval_on_selector_all("img", "all => all.map(image => [image.naturalWidth, image.alt])")
    assert len(images) >= (4 if name in PAPERS else 3)
    assert all(width > 0 and alt for width, alt in images)
    assert (
        page.locator("figure:not(:has(figcaption)), details[open], button, select, pre.output").count() == 0
    )
    in_dollars = read_results(SITE / name)["parameters"].get("currency") == "$"
    unset_math = r"\$[\\A-Za-z]" if in_dollars else r"\$"
    assert not re.search(rf"{unset_math}|VBox|\\frac", page.inner_text("main"))
    for link in page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))"):
        file, anchor = urldefrag(link)
        assert page.locator(f'[id="{anchor}"]').count() == 1 if anchor else (SITE / name / file).is_file()
    assert all("≠" in row for row in page.locator("tr:has(td.differs)").all_inner_texts())
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})  # the text width of A4
    assert page.evaluate("document.documentElement.scrollWidth") <= 700


@pytest.mark.parametrize("name", EXPLORERS)
def test_each_slider_changes_the_numbers_by_keyboard(visit, name):
    page = visit(address(name))
    sliders = page.locator(".explorer input[type=range]").all()
    assert 1 <= len(sliders) <= 2
    for slider in sliders:
        shown = set()
        for key in "Home", "End", "ArrowLeft":
            slider.press(key)
            shown.add(page.inner_text(".frame .numbers"))
            assert page.locator(".frame img").count() == 1
        assert len(shown) > 1


@pytest.mark.parametrize("name", EXPLORERS)
def test_without_scripts_the_default_frame_shows_and_no_control(visit, name):
    still = visit(address(name), scripts=False)
    assert not still.locator(".controls").is_visible()
    assert still.locator(".frame img").is_visible()
    assert still.inner_text(".frame") == visit(address(name)).inner_text(".frame")


def test_the_index_leads_to_every_report_on_a_static_host(visit):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=ROOT)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            index = visit(f"http://127.0.0.1:{server.server_port}/reports/", width=390)
            assert index.evaluate("document.documentElement.scrollWidth") <= 390
            links = index.eval_on_selector_all("h3 a", "all => all.map(a => a.href)")
            names = [link.split("/")[-2] for link in links]
            assert (sorted(names[: len(EXAMPLES)]), sorted(names[len(EXAMPLES) :])) == (EXAMPLES, PAPERS)
            for name, link in zip(names, links, strict=True):
                summary = read_results(SITE / name)["summary"]
                assert all(
                    words in index.text_content("main")
                    for words in [summary["question"], *summary["findings"]]
                )
                assert index.request.get(link).text() == (SITE / name / "index.html").read_text(
                    encoding="utf-8"
                )
        finally:
            server.shutdown()


def test_each_examples_downloads_make_its_study(visit, tmp_path):
    cards = visit(address("")).locator(".card:has(.downloads)").all()
    assert len(cards) == len(EXAMPLES)
    for card in cards:
        for link in card.locator(".downloads a").all():
            (tmp_path / link.get_attribute("download")).write_bytes(
                (SITE / link.get_attribute("href")).read_bytes()
            )
    for name in EXAMPLES:
        (theirs,), (ours,) = (
            plan(folder / f"{name}.yml", {}).jobs for folder in (tmp_path, ROOT / "params/examples")
        )
        assert (theirs.parameters, theirs.inputs) == (ours.parameters, ours.inputs)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_examples_summary_is_one_page_in_a_customers_words(visit, name):
    page, stored = visit(address(name)), read_results(SITE / name)
    assert not [
        check for check in stored["checks"] if (check["name"], check["status"]) == ("example", "doubt")
    ]
    assert not re.search(r"[α-ωΑ-Ω]|\de[+-]\d", page.inner_text(".brief"))
    keys = [key for key in model_of(stored["parameters"]["notebook"]).model_fields if "_" in key]
    words = page.inner_text(".report").replace(stored["parameters"]["data"] or "\0", "")
    assert [key for key in keys if key in words] == []
    assert printed_pages(page) == 1

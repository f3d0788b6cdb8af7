"""The published pages in reports/, as a reader's browser shows them."""

import functools
import http.server
import re
import subprocess
import sys
import threading
from urllib.parse import urldefrag

import pytest

from relcore.files.bundle import ROOT
from relcore.pages.html import standalone
from relcore.pages.results import read_results
from relcore.parameters import model_of
from relcore.runner.job import digest, library_digest
from relcore.runner.planning import plan
from tests.browser.printing import printed
from tests.studies import CASES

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


def unfold(page):
    """Open each section of a study's working, as a reader would."""
    for heading in page.locator("details.section > summary").all():
        heading.dispatch_event("click")
    return page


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
    unfold(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == [
        "loaded"
    ]
    assert page.locator("math[display=block]").first.bounding_box()["height"] > 15
    images = page.eval_on_selector_all("img", "all => all.map(image => [image.naturalWidth, image.alt])")
    assert len(images) >= (4 if name in PAPERS else 2)
    assert all(width > 0 and alt for width, alt in images)
    assert page.locator("figure:not(:has(figcaption)), details.code[open], select, pre.output").count() == 0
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
    page = unfold(visit(address(name)))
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
    for heading in still.locator("summary:has(#explore)").all():
        heading.click()
    assert not still.locator(".controls").is_visible()
    assert still.locator(".frame img").is_visible()
    assert still.inner_text(".frame") == unfold(visit(address(name))).inner_text(".frame")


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


def prints_as_a_customers_report(page, folder):
    stored = read_results(folder)
    model, title = model_of(stored["parameters"]["notebook"]), page.title()
    for paper in "A4", "Letter":
        pages = printed(page, paper)
        assert 2 <= len(pages) <= 4
        assert " ".join(stored["summary"]["answer"].split()[:6]) in pages[0]
        assert "Prepared by" in pages[0]
        assert "Method." not in pages[0]
        assert all(
            f"Page {n} of {len(pages)}" in text and title[:30] in text for n, text in enumerate(pages, 1)
        )
    words = " ".join(pages).replace(stored["parameters"]["data"] or "\0", "")
    assert [key for key in model.model_fields if "_" in key and key in words] == []
    assert not re.search(r"[α-ωΑ-Ω]|\de[+-]\d|Against print|Finding\.|import ", words)
    assert not (model.year and str(model.year) in pages[0] and model.paper[:5] in pages[0])
    return pages


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_prints_as_a_customers_report(visit, name):
    checks = read_results(SITE / name)["checks"]
    assert ("example", "doubt") not in [(check["name"], check["status"]) for check in checks]
    prints_as_a_customers_report(visit(address(name)), SITE / name)


def test_studies_that_left_their_defaults_alone_print_so_too(visit, tmp_path):
    first_pages = {
        "actuator": ["Valve actuator", "1 failure, at 163,400 cycles", "shape of at least 1.87"],
        "radio": ["Radio, qualification test", "4 stations", "412"],
        "driver_lot": ["LED drivers", "2 failures, at 212 and 731 hours"],
    }
    files = [CASES / f"{name}.yml" for name in first_pages]
    subprocess.run([sys.executable, "-m", "relcore", "run", *files, "--out", tmp_path], check=True)
    texts = {}
    for name, phrases in first_pages.items():
        texts[name] = prints_as_a_customers_report(
            visit((tmp_path / name / "index.html").as_uri()), tmp_path / name
        )
        assert [phrase for phrase in phrases if phrase not in texts[name][0]] == []
    assert "163,400 A-103 Gear tooth wear FA-2291" in texts["actuator"][1]
    assert "FR-04" in texts["radio"][1]


def test_the_buttons_print_and_save_a_page_that_works_alone(visit, tmp_path):
    page = visit(address("bearing_b10"))
    page.evaluate("window.print = () => { document.body.dataset.printed = 'yes' }; 0")
    page.click("#print")
    assert page.get_attribute("body", "data-printed") == "yes"
    with page.expect_download() as saved:
        page.click("#save")
    saved.value.save_as(tmp_path / "saved.html")
    sent = standalone((SITE / "bearing_b10/index.html").read_text(encoding="utf-8"))
    (tmp_path / "sent.html").write_text(sent, encoding="utf-8")
    for name in "saved.html", "sent.html":
        alone = unfold(visit((tmp_path / name).as_uri()))
        assert alone.locator("a:not([href^='#']), #save").count() == 0
        assert alone.locator("#print").is_visible()
        assert alone.locator(".frame img").is_visible()

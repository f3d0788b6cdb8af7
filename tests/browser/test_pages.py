"""The published pages in reports/, as a reader's browser shows them."""

import functools
import http.server
import threading
from urllib.parse import urldefrag

import pytest

from relcore._bundle import ROOT
from relcore.pages.results import read_results
from relcore.parameters import notebooks
from relcore.runner.job import digest, library_digest

SITE = ROOT / "reports"


@pytest.fixture
def visit(browser):
    """Opens a page with every other request blocked, and fails on any such request or console error."""
    problems, contexts = [], []

    def visit(url, **options):
        def guard(route):
            if route.request.url == url:
                route.continue_()
            else:
                problems.append(f"requested {route.request.url}")
                route.abort()

        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.route("**/*", guard)
        page.on(
            "console", lambda message: message.type in ("error", "warning") and problems.append(message.text)
        )
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(url)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert problems == []


def address(name):
    return (SITE / name / "index.html").as_uri()


@pytest.mark.parametrize("name", notebooks())
def test_the_page_was_made_by_this_code(name):
    """Otherwise the tests here would be of an older page. ``make reports`` mends it."""
    made_from = read_results(SITE / name)["provenance"]["inputs"]
    assert made_from["library"] == library_digest()
    assert made_from["notebook"] == digest((ROOT / "notebooks" / f"{name}.ipynb").read_bytes())


@pytest.mark.parametrize("name", notebooks())
def test_page_shows_math_and_figures_on_a_phone(visit, name):
    assert (SITE / name / "index.html").stat().st_size < 3_000_000
    page = visit(address(name), viewport={"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == [
        "loaded"
    ]
    assert page.locator("math[display=block]").first.bounding_box()["height"] > 15
    images = page.eval_on_selector_all("img", "all => all.map(image => [image.naturalWidth, image.alt])")
    assert len(images) >= 4
    assert all(width > 0 and alt for width, alt in images)
    assert (
        page.locator("figure:not(:has(figcaption)), details[open], button, select, pre.output").count() == 0
    )
    assert not any(leftover in page.inner_text("main") for leftover in ("$", "VBox", "\\frac"))
    for link in page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))"):
        file, anchor = urldefrag(link)
        assert page.locator(f'[id="{anchor}"]').count() == 1 if anchor else (SITE / name / file).is_file()
    assert all("≠" in row for row in page.locator("tr:has(td.differs)").all_inner_texts())
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})  # the text width of A4
    assert page.evaluate("document.documentElement.scrollWidth") <= 700


@pytest.mark.parametrize("name", notebooks())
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


@pytest.mark.parametrize("name", notebooks())
def test_without_scripts_the_default_frame_shows_and_no_control(visit, name):
    still = visit(address(name), java_script_enabled=False)
    assert not still.locator(".controls").is_visible()
    assert still.locator(".frame img").is_visible()
    assert still.inner_text(".frame") == visit(address(name)).inner_text(".frame")


def test_the_index_leads_to_every_report_on_a_static_host(visit):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=ROOT)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            index = visit(
                f"http://127.0.0.1:{server.server_port}/reports/", viewport={"width": 390, "height": 800}
            )
            assert index.evaluate("document.documentElement.scrollWidth") <= 390
            links = index.eval_on_selector_all("h3 a", "all => all.map(a => a.href)")
            for name in notebooks():
                summary = read_results(SITE / name)["summary"]
                assert all(
                    words in index.text_content("main")
                    for words in [summary["question"], *summary["findings"]]
                )
                (link,) = [link for link in links if f"/{name}/" in link]
                assert visit(link).locator(".answer").first.is_visible()
        finally:
            server.shutdown()

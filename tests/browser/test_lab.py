import pytest

from relcore.parameters import notebooks
from relcore.runner.paramfile import ParameterFile
from tests.browser.lab import lab_page, lab_server, move, run_all


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def page(browser, folder):
    with lab_server(folder) as server, lab_page(browser, server) as page:
        yield page


@pytest.mark.parametrize("name", notebooks())
def test_run_all_then_move_a_control_and_save(page, folder, name):
    def save(number):
        page.get_by_role("button", name="Save these settings").click()
        page.get_by_text(f"relcore run {name}-study-{number}.yml").wait_for()
        return ParameterFile.read(folder / f"relcore-notebooks/{name}-study-{number}.yml").study()

    with run_all(page, name):
        start = save(1)
        assert start == start.checked({"notebook": name, "reproduce": False})
        assert all(menu.input_value() for menu in page.locator(".relcore-explorer select").all())
        before = page.inner_text(".relcore-frame")
        move(page, "PageDown")
        assert page.inner_text(".relcore-frame") != before
        assert page.locator(".relcore-explorer img").count() == 1
        box = page.locator(".relcore-explorer input[type=number]").first
        typed = float(f"{1.0123 * float(box.input_value()):.5g}")
        box.fill(str(typed))
        box.press("Enter")
        page.wait_for_timeout(1000)  # for the slider's echo, which must not replace the typed value
        assert typed in save(2).stored().values()


def test_upload_a_log_then_make_its_report(page, folder):
    def setting(key, text):
        box = page.get_by_label(key, exact=True)
        box.fill(text)
        box.press("Enter")

    def upload(name, text):
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Upload a log").click()
        chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})

    worn = "Hours,Status,Count\n1850,F,1\n1900,F,1\n1950,F,1\n1990,F,1\n2000,S,56\n"
    with run_all(page, "requirement"):
        verdict = page.locator(".relcore-verdict")
        setting("mtbf", "10000")
        upload("<b>bad.csv", "Hours,Status\n12,F\nsoon,S\n")
        verdict.get_by_text("soon").wait_for()
        assert "<b>bad.csv" in verdict.inner_text()
        upload("fans.csv", worn)
        verdict.locator(".answer.doubted").wait_for()
        assert all(words in verdict.inner_text() for words in ("Accept", "wear-out", "Life data", "119,690"))
        page.get_by_role("button", name="Make the report").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the report").click()
        (kept,) = folder.glob("relcore-notebooks/reports/requirement-study-*/index.html")
        assert download.value.path().read_bytes() == kept.read_bytes()
        assert "wear-out" in kept.read_text(encoding="utf-8")
        assert next(folder.glob("relcore-notebooks/requirement-study-*-fans.csv")).read_text() == worn

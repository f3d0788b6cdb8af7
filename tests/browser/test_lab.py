import pytest

from relcore.parameters import notebooks
from relcore.runner.paramfile import ParameterFile
from tests.browser.lab import explorer_page, lab_server, move


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def server(browser, folder):
    with lab_server(folder) as server:
        yield server


@pytest.mark.parametrize("name", notebooks())
def test_run_all_then_move_a_control_and_save(browser, server, folder, name):
    def save(page, number):
        page.get_by_role("button", name="Save these settings").click()
        page.get_by_text(f"relcore run {name}-study-{number}.yml").wait_for()
        return ParameterFile.read(folder / f"relcore-notebooks/{name}-study-{number}.yml").study()

    with explorer_page(browser, server, name) as page:
        start = save(page, 1)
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
        assert typed in save(page, 2).stored().values()

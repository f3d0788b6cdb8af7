import pytest

from relcore.parameters import notebooks
from relcore.report.paramfile import ParameterFile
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
    with explorer_page(browser, server, name) as page:
        before = page.inner_text(".relcore-frame")
        move(page, "PageUp")
        assert page.inner_text(".relcore-frame") != before
        assert page.locator(".relcore-explorer img").count() == 1
        page.get_by_role("button", name="Save these settings").click()
        page.get_by_text("relcore run").last.wait_for()
    saved = ParameterFile.read(folder / f"relcore-notebooks/{name}-study-1.yml").study()
    assert saved != saved.checked({"notebook": name, "reproduce": False})

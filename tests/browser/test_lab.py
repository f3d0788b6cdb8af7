"""JupyterLab itself. tests/browser/test_app.py has the form, and tests/test_explorers.py the sliders."""

from relcore.files.bundle import NOTEBOOKS
from relcore.runner.notebooks import cells_of
from tests.browser.lab import download, enter, lab_page, lab_server, move, open_notebook, run_all

EDIT = """it => {
    const cell = [...it.model.cells].find(cell => cell.getMetadata("tags")?.includes("plan")).sharedModel;
    cell.setSource(cell.getSource().replace('"failures": p.failures', '"failures": 3'));
}"""


def test_a_notebooks_form_outlives_run_all_and_reports_by_its_unsaved_plan(browser, tmp_path):
    with lab_server(tmp_path) as server, lab_page(browser, server) as page:
        assert page.get_by_text("from relcore.app import App").is_visible()
        with open_notebook(page, "requirement") as notebook:
            run_all(page, notebook)
            before = page.inner_text(".relcore-frame")
            move(page, "PageDown")
            assert page.inner_text(".relcore-frame") != before

            form = page.locator(".relcore-app")
            notebook.evaluate("it => it.content.scrollToItem(3)")
            enter(page, "Reliability", "90%")
            form.locator(".relcore-verdict").get_by_text("22 trials").wait_for()
            notebook.evaluate(EDIT)
            run_all(page, notebook)
            notebook.evaluate("it => it.content.scrollToItem(3)")
            form.locator(".relcore-verdict").get_by_text("65 trials").wait_for()
            assert page.get_by_label("Reliability", exact=True).input_value() == "90%"
            assert "65 trials" in download(page)
    assert "without encryption" not in (tmp_path / "server.log").read_text()
    copy = tmp_path / "relcore-notebooks/requirement.ipynb"
    assert cells_of(copy.read_bytes()) == cells_of((NOTEBOOKS / copy.name).read_bytes())

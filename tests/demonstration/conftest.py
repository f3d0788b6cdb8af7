from pathlib import Path

import pytest

from relcore.views import Report
from tests.notebook_run import run_file, run_notebook


@pytest.fixture(scope="session")
def cases():
    """Made-up logs and studies, each of which once gave a wrong or an unqualified answer."""
    return Path(__file__).parent / "cases"


@pytest.fixture
def notebook(monkeypatch):
    """Runs sun_berger on a parameter file or on keys. Charts are built, but not turned into SVG, which is slow."""
    monkeypatch.setattr(Report, "figure", lambda *_: None)
    monkeypatch.setattr(Report, "explore", lambda *_: None)

    def run(path=None, **values):
        values = {"notebook": "sun_berger", "reproduce": False, **values}
        return run_file(path, **values) if path else run_notebook(values)

    return run

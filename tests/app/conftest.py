import html
import re
from pathlib import Path

import ipywidgets as widgets
import pytest

from relcore.app import App


class User:
    """Someone at the app, with no browser: widgets are found by their labels, as they stand on the page."""

    def __init__(self, app):
        self.app = app

    def widgets(self, box=None):
        self.app.worker.wait()
        for child in getattr(box or self.app.box, "children", ()):
            yield child
            yield from self.widgets(child)

    def find(self, label):
        found = [x for x in self.widgets() if getattr(x, "description", "").lstrip("▸▾ ").startswith(label)]
        return min(found, key=lambda x: len(x.description))

    def click(self, label):
        self.find(label).click()

    def enter(self, values):
        for label, text in values.items():
            box = self.find(label)
            setattr(box, "label" if isinstance(box, widgets.Dropdown) else "value", text)

    def add(self, *paths, **texts):
        files = {Path(x).name: Path(x).read_bytes() for x in paths}
        self.app.files._begun()
        self.app.take(files | {f"{name}.csv": text.encode() for name, text in texts.items()})

    def reads(self, box=None):
        parts = [x.value for x in self.widgets(box) if isinstance(x, widgets.HTML)]
        return html.unescape(re.sub(r"(?s)<style>.*?</style>|<[^>]*>", "", " ".join(parts)))

    @property
    def answer(self):
        return self.reads(self.app.answer.box)

    @property
    def study(self):
        return self.app.draft.study()


@pytest.fixture
def user(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return User(App())

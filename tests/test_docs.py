import re

import pytest

from relcore._bundle import ROOT
from relcore.parameters import model_of, notebooks

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = page.read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), {})
    links = re.findall(r"\]\(([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("name", notebooks())
def test_every_parameter_is_documented(name):
    common, *sections = (ROOT / "docs/parameters.md").read_text(encoding="utf-8").split("\n### ")
    (section,) = [section for section in sections if section.startswith(name)]
    assert [key for key in model_of(name).model_fields if f"`{key}`" not in common + section] == []

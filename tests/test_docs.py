"""``python tests/test_docs.py`` rewrites the tables of docs/parameters.md from the models."""

import re

import pytest

from relcore.files.bundle import ROOT
from relcore.parameters import Study, model_of, notebooks
from relcore.parameters._text import meaning, yaml_value
from relcore.parameters._values import plain

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
REFERENCE = ROOT / "docs/parameters.md"
MARK = "<!-- The rest is made from the models: python tests/test_docs.py -->\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = page.read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), {})
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings
            ]


def key_table(model, keys):
    essential = {key for group in model.essentials.values() for key in group}
    lines = ["| Key | Meaning | Default |", "|---|---|---|"]
    for key in sorted(keys, key=lambda key: key not in essential):
        field = model.model_fields[key]
        default = (
            "" if field.is_required() or field.default is None else f"`{yaml_value(plain(field.default))}`"
        )
        words = re.sub(r"([*|<])", r"\\\1", meaning(model, key))
        lines.append(f"| `{key}`{' †' * (key in essential)} | {words} | {default} |")
    return "\n".join(lines)


def reference():
    parts = ["## Keys of every notebook", key_table(Study, Study.model_fields), "## Keys of each notebook"]
    for name in sorted(notebooks(), key=lambda name: model_of(name).year):
        model = model_of(name)
        own = [key for key in model.model_fields if key not in Study.model_fields]
        parts += [f"### {name}", model.question, key_table(model, own)]
    opening = REFERENCE.read_text(encoding="utf-8").partition(MARK)[0]
    return opening + MARK + "\n" + "\n\n".join(parts) + "\n"


def test_the_parameter_reference_is_the_models():
    assert REFERENCE.read_text(encoding="utf-8") == reference()


if __name__ == "__main__":
    REFERENCE.write_text(reference(), encoding="utf-8")

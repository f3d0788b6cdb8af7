"""The index page of an output folder lists the studies under their questions, and then the papers."""

import os
from pathlib import Path
from urllib.parse import quote

from pydantic import BaseModel, ValidationError

from relcore.common.errors import InputError
from relcore.pages.comparison import VERDICTS
from relcore.pages.results import doubts_in, read_results
from relcore.pages.templating import render

STUDY_FILE = "study.yml"
"""This file has a report's own parameters, to download and edit."""
TOPICS = {
    "example": "Inputs",
    "columns": "The log",
    "design": "How the test was run",
    "shape": "Failure pattern",
    "trend": "Trend in failures",
    "model": "Fit of the model",
    "prior": "Prior belief",
    "later": "After the decision",
    "growth": "Growth",
}
"""A customer sees the checks under these names."""


class _Card(BaseModel):
    """A card is what the index needs of a results.json, which may be damaged or from an earlier release."""

    name: str
    link: str
    downloads: list[tuple[str, str, str]]
    notebook: str
    title: str | None = None
    paper: str
    year: int
    question: str
    answer: str
    verdicts: dict[str, int]
    findings: list[str]
    doubts: list[tuple[str, str]]
    is_paper: bool


def link_to(name: str) -> str:
    return quote(os.fsencode(name))


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _card(folder: Path) -> _Card:
    stored, name = read_results(folder), _printable(folder.name)
    downloads = [("parameter file", STUDY_FILE, f"{name}.yml")] if (folder / STUDY_FILE).is_file() else []
    downloads += [
        (words, f"inputs/{kind}/{link_to(path.name)}", _printable(path.name))
        for kind, words in (("data", "log"), ("notebook", "notebook"))
        for path in sorted(folder.glob(f"inputs/{kind}/*"))
    ]
    own = {
        "name": name,
        "link": link_to(folder.name),
        "downloads": downloads,
        "doubts": [(TOPICS.get(x["name"], x["name"]), x["text"]) for x in doubts_in(stored)],
        # A user's study may compare with print too, but only a user's study has its inputs checked.
        "is_paper": bool(stored["summary"].get("verdicts"))
        and all(check["name"] != "example" for check in stored.get("checks", [])),
    }
    card = _Card.model_validate(stored["parameters"] | stored["summary"] | own)
    card.verdicts = {verdict: card.verdicts[verdict] for verdict in VERDICTS if verdict in card.verdicts}
    return card


def index_page(folders: list[Path]) -> str:
    cards, broken = [], []
    for folder in folders:
        try:
            cards.append(_card(folder))
        except (InputError, ValidationError):
            broken.append((_printable(folder.name), link_to(folder.name)))
    papers = []
    questions: dict[str, list[_Card]] = {}
    # The standard methods, which have no paper and so the year 0, come first.
    for card in sorted(cards, key=lambda card: card.year):
        if card.is_paper:
            papers.append(card)
        else:
            questions.setdefault(card.question, []).append(card)
    page = render(
        "index.html", title="Reliability life tests", papers=papers, questions=questions, broken=broken
    )
    return _printable(page)

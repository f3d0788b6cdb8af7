"""The index page of an output folder: the studies under their questions, and then the papers."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel, ValidationError

from relcore._errors import InputError
from relcore.pages.comparison import VERDICTS
from relcore.pages.results import read_results
from relcore.pages.templating import render

STUDY_FILE = "study.yml"
"""A report's own parameters, to download and edit."""
TOPICS = {
    "example": "Inputs",
    "columns": "The log",
    "design": "Test as planned",
    "shape": "Failure pattern",
    "prior": "Prior belief",
    "later": "After the decision",
    "growth": "Growth",
}
"""The checks' names, for a customer."""


class _Check(BaseModel):
    name: str
    status: str
    text: str


class _Card(BaseModel):
    """What the index needs of a results.json, which may be damaged or from an earlier release."""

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
    checks: list[_Check]

    @property
    def doubts(self) -> list[tuple[str, str]]:
        return [(TOPICS.get(x.name, x.name), x.text) for x in self.checks if x.status == "doubt"]

    @property
    def is_paper(self) -> bool:
        """A user's study may compare with print too, but only a user's study has its inputs checked."""
        return bool(self.verdicts) and not any(x.name == "example" for x in self.checks)


def _link(name: str) -> str:
    return quote(os.fsencode(name))


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _card(folder: Path) -> _Card:
    stored, name = read_results(folder), _printable(folder.name)
    downloads = [("parameter file", STUDY_FILE, f"{name}.yml")] * (folder / STUDY_FILE).is_file()
    downloads += [
        ("log", f"inputs/data/{_link(log.name)}", _printable(log.name))
        for log in sorted(folder.glob("inputs/data/*"))
    ]
    own = {
        "name": name,
        "link": _link(folder.name),
        "downloads": downloads,
        "checks": stored.get("checks", []),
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
            broken.append((_printable(folder.name), _link(folder.name)))
    papers = sorted((card for card in cards if card.is_paper), key=lambda card: card.year)
    questions: dict[str, list[Any]] = {}
    # The standard methods, which have no paper and so the year 0, come first.
    for card in sorted(cards, key=lambda card: card.year):
        if not card.is_paper:
            questions.setdefault(card.question, []).append(card)
    page = render(
        "index.html", title="Reliability life tests", papers=papers, questions=questions, broken=broken
    )
    return _printable(page)

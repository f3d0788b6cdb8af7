"""The index page of an output folder."""

from pathlib import Path
from typing import Any
from urllib.parse import quote

from relcore._errors import InputError
from relcore.pages.results import read_results
from relcore.pages.templating import render


def index_page(folders: list[Path]) -> str:
    papers: list[dict[str, Any]] = []
    studies: list[dict[str, Any]] = []
    for folder in folders:
        try:
            stored = read_results(folder)
        except InputError:
            studies.append({"name": folder.name, "link": quote(folder.name), "title": None, "summary": None})
            continue
        entry = {"name": folder.name, "link": quote(folder.name), "title": stored["parameters"].get("title")}
        (papers if stored["summary"]["verdicts"] else studies).append(
            entry | {"summary": stored["summary"], "notebook": stored["parameters"].get("notebook")}
        )
    papers.sort(key=lambda entry: entry["summary"]["year"])
    return render("index.html", title="Reliability life tests", papers=papers, studies=studies)

"""An executed notebook becomes one self-contained page."""

import re
from functools import lru_cache
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from markupsafe import Markup
from math_core import LatexToMathML
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from relcore.pages.mathfont import font_face
from relcore.pages.templating import render

METHOD = "## The method"


def _mathml(latex: str, options: dict[str, Any]) -> str:
    return LatexToMathML().convert_with_local_state(latex, displaystyle=options["display_mode"])


def _prose(markdown: str) -> str:
    # Pages are made in several threads, and a parser cannot be shared until its first use is over.
    parser = MarkdownIt("commonmark").enable("table")
    html = parser.use(dollarmath_plugin, renderer=_mathml, double_inline=True).render(markdown)
    html = html.replace("<table>", '<div class="scroll"><table class="prose">').replace(
        "</table>", "</table></div>"
    )
    # Browsers would break a line between a short formula and the comma after it.
    formula = r'<span class="math inline">(?:(?!</span>).){1,400}</span>[,.;:)]'
    return re.sub(formula, r'<span class="nowrap">\g<0></span>', html)


@lru_cache(maxsize=256)
def _listing(code: str) -> str:
    """Highlight code. The result is cached, since the runs of a sweep differ only in their parameters' cell."""
    return highlight(code, PythonLexer(), HtmlFormatter(cssclass="source"))


def _output(output: dict[str, Any]) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        return "".join(data["text/html"])
    if "text/markdown" in data:
        return _prose("".join(data["text/markdown"]))
    return f'<pre class="output">{escape("".join(output.get("text") or data.get("text/plain", "")))}</pre>'


def _marks(output: dict[str, Any]) -> dict[str, Any]:
    """Return the metadata that the report attached to an output."""
    return output.get("metadata", {}).get("relcore", {})


def _body(cells: list[dict[str, Any]]) -> str:
    """Render prose and outputs, with each run of code folded into one disclosure after what it shows.

    A cell tagged ``shown`` is part of the explanation, so its code stands open, ahead of its output.
    """
    parts: list[str] = []
    code: list[str] = []
    for cell in [*cells, {"cell_type": "markdown", "source": ""}]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            if "shown" in cell.get("metadata", {}).get("tags", []):
                parts.append(_listing(source.strip()))
            else:
                code.append(source.strip())
            # Warnings name the machine's paths. They stay in report.ipynb, and leave no trace here.
            shown = [x for x in cell["outputs"] if x.get("name") != "stderr" and not _marks(x)]
            parts += map(_output, shown)
        elif cell["cell_type"] == "markdown":
            if code:
                listing = _listing("\n\n".join(code))
                parts.append(f'<details class="code"><summary>Code</summary>{listing}</details>')
                code = []
            parts.append(_prose(source))
    return "\n".join(parts)


def _without_empty_sections(cells: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Leave out each section whose code showed nothing, since it does not apply to this study."""
    sections: list[list[dict[str, Any]]] = [[]]
    for cell in cells:
        if cell["cell_type"] == "markdown" and "".join(cell["source"]).startswith("## "):
            sections.append([])
        sections[-1].append(cell)

    def applies(section: list[dict[str, Any]]) -> bool:
        code = [cell for cell in section if cell["cell_type"] == "code"]
        return not code or any(
            cell["outputs"] or "shown" in cell["metadata"].get("tags", []) for cell in code
        )

    return [cell for section in [sections[0], *filter(applies, sections[1:])] for cell in section]


def _method_last(cells: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Move the notebook's introduction under its heading on the method, since a study's reader wants the test first."""
    sources = ["".join(cell["source"]) if cell["cell_type"] == "markdown" else "" for cell in cells]
    method = next((i for i, source in enumerate(sources) if source.startswith(f"{METHOD}\n")), None)
    if method is None or not sources[0].startswith("# "):
        return cells
    title, _, introduction = sources[0].partition("\n")
    moved = {0: title, method: sources[method].replace(METHOD, f"{METHOD}\n{introduction}\n", 1)}
    return [cell | {"source": moved[i]} if i in moved else cell for i, cell in enumerate(cells)]


def _css_text(text: str) -> str:
    """Quote a user's words as a string in a style sheet."""
    return '"' + "".join(c if c.isalnum() or c == " " else f"\\{ord(c):06x} " for c in text[:110]) + '"'


def standalone(page: str) -> str:
    """Make the page work alone, by removing what is marked as needing the report's folder beside it."""
    return re.sub(
        r'<(a|p|span|button)\b[^>]*\bclass="[^"]*\bbeside\b[^>]*>.*?</\1>', "", page, flags=re.DOTALL
    )


def _with_anchors(body: str) -> tuple[str, list[tuple[str, str, Markup]]]:
    """Give each heading an id, and list the headings, each with its level, its id and its words."""
    contents: list[tuple[str, str, Markup]] = []

    def anchor(match: re.Match[str]) -> str:
        words = re.sub(r"<[^>]*>|&\w+;", "", match[2]).lower()
        name = re.sub(r"\W+", "-", words).strip("-")
        if any(name == other for _, other, _ in contents):
            name += f"-{len(contents)}"
        contents.append((match[1], name, Markup(match[2])))
        return f'<h{match[1]} id="{name}">{match[2]}</h{match[1]}>'

    return re.sub(r"<h([23])>(.*?)</h\1>", anchor, body), contents


def _sections(body: str) -> list[tuple[str, Markup, Markup]]:
    """Split the body at its main headings. Each section has its id, its heading and its content."""
    parts = ["set-up", "Parameters and plan", *re.split(r'<h2 id="(.*?)">(.*?)</h2>', body)]
    return list(zip(parts[::3], map(Markup, parts[1::3]), map(Markup, parts[2::3]), strict=True))


def report_page(notebook: dict[str, Any], results: dict[str, Any]) -> str:
    """A study opens with the customer's report, and a doubt or a decision comes ahead of a paper's introduction."""
    cells = notebook["cells"]
    first = [output for cell in cells for output in cell.get("outputs", []) if _marks(output)]
    marks = _marks(first[0]) if first else {}
    is_study = marks.get("part") == "study"
    opening = "\n".join(map(_output, first))
    body = _body(_without_empty_sections(_method_last(cells) if is_study else cells))
    heading = re.search(r"<h1>(.*?)</h1>", body)
    body, contents = _with_anchors(body.replace(heading[0], "", 1) if heading else body)
    own_title = Markup(heading[1]) if heading else results["summary"]["question"]
    title = marks.get("title") or results["parameters"]["title"] or own_title
    # The working and the downloads would give the costs away.
    shows_working = not is_study or results["parameters"].get("show_costs", True)
    values = results | {
        "title": title,
        "running_title": Markup(_css_text(Markup.escape(title).unescape())),
        "opening": Markup(opening if shows_working else standalone(opening)),
        "font": Markup(font_face(body) if shows_working else ""),
        "shows_working": shows_working,
        "own_notebook": any(name.startswith("notebook/") for name in results["provenance"].get("inputs", ())),
    }
    if is_study:
        return render(
            "study.html", sections=_sections(body), prints_working=marks["prints_working"], **values
        )
    return render("report.html", body=Markup(body), contents=contents, **values)

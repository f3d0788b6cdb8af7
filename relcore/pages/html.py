"""An executed notebook as one self-contained page."""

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
    """Kept, since the runs of a sweep differ only in their parameters' cell."""
    return highlight(code, PythonLexer(), HtmlFormatter(cssclass="source"))


def _output(output: dict[str, Any]) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        return "".join(data["text/html"])
    if "text/markdown" in data:
        return _prose("".join(data["text/markdown"]))
    return f'<pre class="output">{escape("".join(output.get("text") or data.get("text/plain", "")))}</pre>'


def _body(cells: list[dict[str, Any]]) -> str:
    """Prose and outputs, with each run of code folded into one disclosure after what it shows."""
    parts: list[str] = []
    code: list[str] = []
    for cell in [*cells, {"cell_type": "markdown", "source": ""}]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            code.append(source.strip())
            # Warnings name the machine's paths. They stay in report.ipynb, and leave no trace here.
            parts += [_output(output) for output in cell["outputs"] if output.get("name") != "stderr"]
        elif cell["cell_type"] == "markdown":
            if code:
                listing = _listing("\n\n".join(code))
                parts.append(f'<details class="code"><summary>Code</summary>{listing}</details>')
                code = []
            parts.append(_prose(source))
    return "\n".join(parts)


def _method_last(cells: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Move the notebook's introduction under its heading on the method, since a study's reader wants the test first."""
    sources = ["".join(cell["source"]) if cell["cell_type"] == "markdown" else "" for cell in cells]
    method = next((i for i, source in enumerate(sources) if source.startswith(f"{METHOD}\n")), None)
    if method is None or not sources[0].startswith("# "):
        return cells
    title, _, introduction = sources[0].partition("\n")
    moved = {0: title, method: sources[method].replace(METHOD, f"{METHOD}\n{introduction}\n", 1)}
    return [cell | {"source": moved[i]} if i in moved else cell for i, cell in enumerate(cells)]


def report_page(notebook: dict[str, Any], results: dict[str, Any]) -> str:
    cells, decided = notebook["cells"], "decision" in results["results"]
    outputs = (output.get("data", {}) for cell in cells for output in cell.get("outputs", []))
    sheet = any('<section class="brief sheet"' in "".join(data.get("text/html", "")) for data in outputs)
    body = _body(_method_last(cells) if sheet else cells)
    heading = re.search(r"<h1>(.*?)</h1>", body)
    body = body.replace(heading[0], "", 1) if heading else body
    # A study opens with its summary, and a doubt or a decision comes ahead of the notebook's introduction.
    brief = re.search(r'<section class="brief.*?</section>', body, re.DOTALL)
    opening = brief[0] if brief and (sheet or decided or "answer doubted" in brief[0]) else ""
    body = body.replace(opening, "", 1)
    contents: list[tuple[str, str, Markup]] = []

    def anchor(match: re.Match[str]) -> str:
        words = re.sub(r"<[^>]*>|&\w+;", "", match[2]).lower()
        name = re.sub(r"\W+", "-", words).strip("-")
        name += f"-{len(contents)}" if any(name == other for _, other, _ in contents) else ""
        contents.append((match[1], name, Markup(match[2])))
        return f'<h{match[1]} id="{name}">{match[2]}</h{match[1]}>'

    body = re.sub(r"<h([23])>(.*?)</h\1>", anchor, body)
    title = results["parameters"]["title"] or (
        Markup(heading[1]) if heading else results["summary"]["question"]
    )
    return render(
        "report.html",
        title=title,
        kind="relcore" if not sheet else "Test report" if decided else "Test plan",
        sheet=sheet,
        opening=Markup(opening),
        body=Markup(body),
        contents=contents,
        font=Markup(font_face(body)),
        **results,
    )

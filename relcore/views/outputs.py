"""A report's pieces go onto the notebook's page, and in a batch run into files as well."""

import json
import os
import re
import zlib
from html import escape
from pathlib import Path
from typing import Any

from IPython import get_ipython
from IPython.display import display

from relcore.files import bundle
from relcore.pages.charts import Chart
from relcore.pages.tables import Table


def is_at_keyboard() -> bool:
    """Tell whether somebody runs this cell by hand, and not papermill or plain Python."""
    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent().get("content", {}).get("allow_stdin"))


class Outputs:
    """`job` is the scratch folder of a batch run; None in a notebook that somebody runs by hand."""

    def __init__(self) -> None:
        job = os.environ.get(bundle.JOB_VARIABLE)
        self.job = Path(job) if job else None
        self.files: dict[str, bytes] = {}
        self.marks: dict[str, Any] = {}
        """The page's builder is told this of each piece, such as that it belongs to the customer's report."""

    def show(self, html: str, text: str) -> None:
        # MathJax, in JupyterLab, skips this class, so a $ in a user's text stays a dollar.
        content = {"text/html": f'<div class="mathjax_ignore">{html}</div>', "text/plain": text}
        display(content, raw=True, metadata={"relcore": dict(self.marks)})

    def figure(self, name: str, chart: Chart) -> None:
        caption = escape(chart.caption) + self._keep("figures", name, "svg", chart.svg.encode())
        self.show(f"<figure>{chart.image()}<figcaption>{caption}</figcaption></figure>", chart.alt)

    def table(self, name: str, table: Table, html: str, caption: str) -> None:
        """`html` and `caption` are markup."""
        caption += self._keep("tables", name, "csv", table.csv())
        self.show(f'<figure class="table"><figcaption>{caption}</figcaption>{html}</figure>', table.caption)

    def _keep(self, folder: str, name: str, suffix: str, content: bytes) -> str:
        """Keep a file for the report, and return a link to it."""
        if self.job is None:
            return ""
        # A file's name keeps only the ASCII letters, of which there may be none.
        if any(letter.isalpha() and not letter.isascii() for letter in name):
            name += f" {zlib.crc32(name.encode()):08x}"
        path = f"{folder}/{re.sub('[^a-z0-9]+', '-', name.lower()).strip('-')}.{suffix}"
        if path in self.files:
            raise RuntimeError(f"two pieces of the report are both named {path}")
        self.files[path] = content
        return f' <a class="download beside" href="{path}" download>{suffix.upper()}</a>'

    def hand_over(self, summary: dict[str, Any]) -> None:
        """Leave the files and the summary for the batch run."""
        assert self.job
        for name, content in self.files.items():
            path = self.job / "outputs" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        (self.job / "summary.json").write_text(json.dumps(summary))

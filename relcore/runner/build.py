"""A job is built into the files of its report, with no effect outside a scratch folder."""

import json
import tempfile
import time
from collections.abc import Generator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from relcore.pages.results import to_json
from relcore.runner.job import Job, library_digest

if TYPE_CHECKING:  # A run that finds everything unchanged does not load these.
    from relcore.runner.kernel import Progress
    from relcore.runner.processes import WarmParent

CELL_TIMEOUT = 600
"""One cell may take so many seconds, unless ``--timeout`` says otherwise."""


@dataclass(frozen=True)
class Built:
    """A build gives a report's files, or the reason why there are none."""

    files: dict[str, bytes] = field(default_factory=dict)
    error: str = ""
    bad_input: bool = False
    failed_notebook: bytes | None = None
    warned: bool = False
    seconds: float = 0.0


Finished = Generator[tuple[Job, Built], None, None]
"""This yields each job with its result, as it finishes. Closing the generator stops the rest."""


def _unsound(summary: dict[str, Any]) -> str:
    """Say what keeps a paper's own report from being published."""
    lines = [f"{' / '.join(key)} is printed but was not compared" for key in summary["missed"]]
    lines += [
        f"{table} / {row} / {column} differs (printed {printed}, computed {computed}) and has no note"
        for table, row, column, printed, computed in summary["unexplained"]
    ]
    return "\n".join(lines)


def _build_in(
    folder: Path, job: Job, cell_timeout: int, progress: "Progress", parent: "WarmParent | None"
) -> Built:
    from relcore.pages.html import report_page
    from relcore.pages.site import STUDY_FILE
    from relcore.runner.kernel import CellError, execute

    files = {f"inputs/{name}": content for name, content in job.inputs.items()}
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    executed, outputs = folder / "report.ipynb", folder / "outputs"
    try:
        execute(job, folder, cell_timeout, progress, parent)
    except CellError as error:
        kept = executed.read_bytes() if executed.exists() and not error.bad_input else None
        return Built(error=str(error), bad_input=error.bad_input, failed_notebook=kept)
    files["report.ipynb"] = executed.read_bytes()
    if not (folder / "summary.json").exists():
        return Built(error="the notebook never called report.close()", failed_notebook=files["report.ipynb"])
    summary = json.loads((folder / "summary.json").read_text())
    if job.audited and (problems := _unsound(summary)):
        return Built(error=problems, failed_notebook=files["report.ipynb"])
    for path in filter(Path.is_file, outputs.rglob("*")):
        files[path.relative_to(outputs).as_posix()] = path.read_bytes()
    results = {
        "parameters": job.parameters,
        "results": summary["results"],
        "facts": summary.get("facts", {}),
        "checks": summary["checks"],
        "summary": job.subject()
        | {key: summary[key] for key in ("answer", "verdicts", "findings", "advice")},
        "provenance": job.provenance(),
    }
    notebook = json.loads(files["report.ipynb"])
    files |= {"index.html": report_page(notebook, results).encode(), "results.json": to_json(results)}
    files[STUDY_FILE] = job.study_text().encode()
    shown = [output for cell in notebook["cells"] for output in cell.get("outputs", [])]
    return Built(
        files, warned=any(o.get("name") == "stderr" and "Warning" in "".join(o["text"]) for o in shown)
    )


def build(job: Job, cell_timeout: int, progress: "Progress", parent: "WarmParent | None" = None) -> Built:
    """Run `job`. Any failure comes back as a value, so that the other jobs go on."""
    if job.library != library_digest():
        return Built(
            error="this worker has another version of relcore; install the same one on every machine"
        )
    start = time.monotonic()
    try:
        with tempfile.TemporaryDirectory(prefix="relcore-", ignore_cleanup_errors=True) as scratch:
            built = _build_in(Path(scratch), job, cell_timeout, progress, parent)
    except Exception as error:
        built = Built(error=f"{type(error).__name__}: {error}")
    return replace(built, seconds=time.monotonic() - start)

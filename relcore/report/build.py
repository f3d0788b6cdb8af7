"""From a job to the files of its report, with no effect outside a scratch folder."""

import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from relcore.parameters import model_of
from relcore.report.job import Job

FORMAT = 1
CELL_TIMEOUT = 600


@dataclass(frozen=True)
class Built:
    """A report's files, or why there are none."""

    files: dict[str, bytes] = field(default_factory=dict)
    error: str = ""
    bad_input: bool = False
    failed_notebook: bytes | None = None


def _unsound(summary: dict[str, Any]) -> str:
    lines = [f"{' / '.join(key)} is printed but was not compared" for key in summary["missed"]]
    lines += [
        f"{table} / {row} / {column} differs (printed {printed}, computed {computed}) and has no note"
        for table, row, column, printed, computed in summary["unexplained"]
    ]
    return "\n".join(lines)


def build(
    job: Job, cell_timeout: int = CELL_TIMEOUT, progress: Callable[[float], None] = lambda _: None
) -> Built:
    from relcore.report.html import report_page
    from relcore.report.kernel import CellError, execute

    with tempfile.TemporaryDirectory(prefix="relcore-") as scratch:
        folder = Path(scratch)
        for name, content in job.inputs.items():
            (folder / "inputs" / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / "inputs" / name).write_bytes(content)
        executed = folder / "report.ipynb"
        try:
            execute(job, folder, cell_timeout, progress)
        except CellError as error:
            kept = executed.read_bytes() if executed.exists() and not error.bad_input else None
            return Built(error=str(error), bad_input=error.bad_input, failed_notebook=kept)
        summary = json.loads((folder / "summary.json").read_text())
        notebook = executed.read_bytes()
        if job.strict and (problems := _unsound(summary)):
            return Built(error=problems, failed_notebook=notebook)
        outputs = folder / "outputs"
        files = {
            path.relative_to(outputs).as_posix(): path.read_bytes()
            for path in sorted(outputs.rglob("*"))
            if path.is_file()
        }
    model = model_of(job.parameters["notebook"])
    results = {
        "format": FORMAT,
        "parameters": job.parameters,
        "results": summary["results"],
        "summary": {"paper": model.paper, "year": model.year, "question": model.question}
        | {key: summary[key] for key in ("answer", "verdicts", "findings")},
        "provenance": job.provenance(),
    }
    files["index.html"] = report_page(json.loads(notebook), results).encode()
    files["results.json"] = (
        json.dumps(results, indent=1, ensure_ascii=False, allow_nan=False) + "\n"
    ).encode()
    files |= {f"inputs/{name}": content for name, content in job.inputs.items()}
    return Built(files | {"report.ipynb": notebook})

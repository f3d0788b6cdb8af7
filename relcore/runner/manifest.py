"""A report's ``manifest.json`` lists the files in its folder that relcore made, with the hash of each."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from relcore.runner.job import digest
from relcore.runner.notebooks import cells_digest

MANIFEST = "manifest.json"
UNSTABLE = "report.ipynb"
"""It holds timestamps, so the manifest has a hash only of its cells' text, and a published report may leave it out."""
ESSENTIAL = "index.html", "results.json"
PAGE_MARK = b'<meta name="generator" content="relcore">'


def read_json(path: Path) -> dict[str, Any]:
    """Read a JSON file. The result is empty unless the file holds a mapping."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def new_manifest(files: dict[str, bytes], fingerprint: str, in_sweep: bool) -> bytes:
    hashes = {file: None if file == UNSTABLE else digest(files[file]) for file in sorted(files)}
    manifest = {"generator": "relcore", "fingerprint": fingerprint, "in_sweep": in_sweep, "files": hashes}
    if UNSTABLE in files:
        manifest["cells"] = cells_digest(files[UNSTABLE])
    return f"{json.dumps(manifest, indent=1)}\n".encode()


def manifest_of(folder: Path) -> dict[str, Any]:
    """Read the manifest. The result is empty unless `folder` is a report."""
    manifest = read_json(folder / MANIFEST)
    is_ours = manifest.get("generator") == "relcore" and isinstance(manifest.get("files"), dict)
    return manifest if is_ours else {}


def reports_in(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.iterdir()) if manifest_of(path)] if folder.is_dir() else []


def made_files(folder: Path) -> set[Path]:
    """List the files that relcore made for the report in `folder`, relative to it."""
    manifest = manifest_of(folder)
    return set(map(Path, [MANIFEST, *manifest["files"]])) if manifest else set()


def files_of(folder: Path) -> list[Path]:
    """Find those of the `made_files` that are still there."""
    made = made_files(folder)
    return [path for path in folder.rglob("*") if path.relative_to(folder) in made and path.is_file()]


def provenance_of(folder: Path) -> dict[str, Any]:
    """Read from results.json what the report was made from. The manifest fills in any input that it lacks."""
    stored = read_json(folder / "results.json").get("provenance")
    provenance = stored if isinstance(stored, dict) else {}
    recorded, hashes = provenance.get("inputs"), manifest_of(folder).get("files", {})
    copies = {name.removeprefix("inputs/"): hashes[name] for name in hashes if name.startswith("inputs/")}
    return provenance | {"inputs": copies | (recorded if isinstance(recorded, dict) else {})}


def edited(folder: Path) -> list[str]:
    """List the report's files that hold something that relcore did not write."""
    manifest = manifest_of(folder)
    hashes = manifest.get("files", {})
    hashes |= {f"inputs/{name}": x for name, x in provenance_of(folder)["inputs"].items() if "/" in name}
    hashes[UNSTABLE] = manifest.get("cells")
    return [
        name
        for name, recorded in hashes.items()
        if recorded and os.path.isfile(folder / name)
        if recorded != (cells_digest if name == UNSTABLE else digest)((folder / name).read_bytes())
    ]


def is_our_page(path: Path) -> bool:
    if not os.path.isfile(path):
        return False
    with path.open("rb") as file:
        return PAGE_MARK in file.read(300)  # base.html has it in its first lines.


def altered(folder: Path) -> Iterator[str]:
    """Yield a line for each file of the report that is not as it was made."""
    if not (manifest := manifest_of(folder)):
        yield f"{MANIFEST}: is missing or damaged, so nothing shows that the files are as they were made"
        return
    hashes = manifest["files"]
    for name in sorted({*hashes, *ESSENTIAL} - {UNSTABLE}):
        if not os.path.isfile(folder / name):
            yield f"{name}: is missing"
        elif digest((folder / name).read_bytes()) != hashes.get(name):
            yield f"{name}: was changed after the report was made"
    for name, recorded in provenance_of(folder)["inputs"].items():
        if "/" in name and hashes.get(f"inputs/{name}") != recorded:
            yield f"inputs/{name}: is not the file that results.json says the report was made from"

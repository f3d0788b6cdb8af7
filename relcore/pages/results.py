"""These functions write results.json, and read back any that a release has written."""

import json
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError

FORMAT = 1
SECTIONS = "parameters", "results", "summary", "provenance"


def to_json(content: dict[str, Any]) -> bytes:
    text = json.dumps({"format": FORMAT, **content}, indent=1, ensure_ascii=False, allow_nan=False)
    return f"{text}\n".encode()


def read_results(folder: Path) -> dict[str, Any]:
    path = folder / "results.json"
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from None
    if not isinstance(content, dict) or not isinstance(content.get("format"), int):
        raise InputError(f"{path}: not a results file of relcore")
    if content["format"] != FORMAT:
        raise InputError(
            f"{path}: has format {content['format']}, and this relcore reads {FORMAT}; upgrade it"
        )
    if missing := [section for section in SECTIONS if not isinstance(content.get(section), dict)]:
        raise InputError(f"{path}: lacks {', '.join(missing)}")
    summary, checks = content["summary"], content.get("checks", [])
    lists = [checks, summary.get("findings", []), summary.get("advice", [])]
    if not (
        all(isinstance(entry, list) for entry in lists)
        and all(isinstance(check, dict) for check in checks)
        and all(isinstance(check.get(key), str) for check in checks for key in ("name", "status", "text"))
        and all(isinstance(text, str) for text in [summary.get("answer", ""), *lists[1], *lists[2]])
    ):
        raise InputError(f"{path}: its summary or its checks are damaged")
    return content


def doubts_in(stored: dict[str, Any]) -> list[dict[str, str]]:
    """List the checks that doubt the answer. The first release wrote no checks."""
    return [check for check in stored.get("checks", []) if check["status"] == "doubt"]


def headline(results: dict[str, Any]) -> dict[str, Any]:
    """Keep the results that fit in one cell of a table."""
    return {key: value for key, value in results.items() if not isinstance(value, list | dict)}

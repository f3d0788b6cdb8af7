"""The latest release, as a baseline that runs in the same sitting as today's code."""

import atexit
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

RELEASE = "9e41ef0"
ROOT = Path(__file__).parents[1]


@cache
def released() -> Path:
    """A folder that holds the release, taken from git."""
    folder = Path(tempfile.mkdtemp(prefix="relcore-release-"))
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def python(root: Path, *arguments: object) -> str:
    """What Python prints when it is run with the relcore in `root`, which is `ROOT` or ``released()``."""
    command = [sys.executable, *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(root)}
    return subprocess.run(
        command, cwd=root, env=environment, capture_output=True, text=True, check=True
    ).stdout

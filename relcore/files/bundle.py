"""The notebooks and the papers' files are inside a wheel, or beside the package in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
IN_CHECKOUT = not (PACKAGE / "bundled").is_dir()
ROOT = PACKAGE.parent if IN_CHECKOUT else PACKAGE / "bundled"
NOTEBOOKS = ROOT / "notebooks"
PARAMS = ROOT / "params"

JOB_VARIABLE = "RELCORE_JOB"
"""This names the scratch folder of a batch run to its kernel: ``inputs/`` to read, ``outputs/`` to fill."""
HOME_VARIABLE = "RELCORE_HOME"
"""This names the folder in which ``relcore app`` or ``relcore lab`` was given, where the app keeps studies."""
BAD_INPUT = "bad-input"
"""This is the file that a kernel leaves there if it stops on the user's input."""
PROGRESS = "progress.json"
"""This is the file in which it keeps ``[share, words]`` while a cell is long at work."""


def printed_file(notebook: str, params: Path = PARAMS) -> Path:
    return params / "printed" / f"{notebook}.csv"

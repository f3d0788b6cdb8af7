"""Parameter files as cases of the skeleton, with no notebook running."""

from functools import cache
from pathlib import Path

from relcore.runner.paramfile import ParameterFile
from relcore.studies.case import Case, subject_of
from relcore.studies.inputs import read_log

CASES = Path(__file__).with_name("cases")
"""Made-up studies that drifted from their plans, or that break an assumption."""


@cache
def case_of(path, **changes):
    """`path` is a parameter file, or the name of one of `CASES`."""
    path = CASES / f"{path}.yml" if isinstance(path, str) else path
    p = ParameterFile.read(path).study().changed(**changes)
    reader = subject_of(p.notebook).reader(p)
    return Case(p, read_log(reader, path.parent / p.data, p) if p.data else None)


def doubts(case):
    return [check.name for check in case.checks if check.status == "doubt"]


def page_one(case):
    return case.brief.text([check for check in case.checks if check.status == "doubt"])

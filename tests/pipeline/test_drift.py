"""What counts as changed, and what as only new or reworded."""

import json

import pytest

from relcore.pages.csvtext import to_csv
from relcore.runner.drift import Drift

SAME, NEWS, CHANGED = (False, False), (False, True), (True,)
LOG = b"process,time\nPump Rev 1.10,5\nPump Rev 1.11,7\nAcme,1\nZenith,2\n"


def outcome(old, new, name="tables/a.csv"):
    results = {"parameters": {}, "results": {}, "summary": {"answer": "", "findings": [], "verdicts": {}}}
    shared = {"results.json": json.dumps(results).encode(), "inputs/data/log.csv": LOG}
    # The first release wrote no byte-order mark.
    drift = Drift(shared | {name: to_csv(old).decode("utf-8-sig").encode()}, shared | {name: to_csv(new)})
    return CHANGED if drift.changed else (False, bool(drift.news))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("0.5", "0.5000001", SAME),
        ("0.5", "0.50001", CHANGED),
        ("1e-12", "2e-12", CHANGED),
        ("10000001", "10000002", CHANGED),
        ("0.5", "", CHANGED),
        ("it gives 0.123", "it gives 0.124", SAME),
        ("it gives 0.123", "it gives 0.125", CHANGED),
        ("it gives 0.8", "it gives 0.9", CHANGED),
        ("stop at 4 failures", "stop at 5 failures", CHANGED),
        ("stop at 4 of 5 units", "stop at 5 of 5 units", CHANGED),
        ("Rev 1.1", "Rev 1.2", CHANGED),
        ("Pump Rev 1.10", "Pump Rev 1.11", CHANGED),
        ("We select Acme today", "We select Zenith today", CHANGED),
        ("Accept", "Reject", CHANGED),
        ("Accept the whole lot", "Reject the whole lot", CHANGED),
        ("The target is met", "The target is not met", CHANGED),
        (
            "Test 3 units for 1448 hours",
            "Run 3 units, each for 1,448 hours, and accept with 2 failures",
            NEWS,
        ),
        ("Test 3 units for 1448 hours", "Run 4 units for 1448 hours in all", CHANGED),
        ("The risk is 0.1234 here", "The risk is 12.3% here", NEWS),
    ],
)
def test_a_cell(old, new, expected):
    assert outcome(*([["row", "value"], ["first", cell]] for cell in (old, new))) == expected


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        ([["Plan", "Risk"], ["Fixed", 1.5], ["Acme", 2.5]], SAME),
        ([["Plan", "Time", "Risk"], ["Fixed", 7, 1.5], ["Acme", 8, 2.5]], NEWS),
        ([["Plan", "Time", "Risk"], ["Fixed", 7, 1.5], ["Acme", 8, 2.6]], CHANGED),
        ([["Plan", "Expected cost"], ["Fixed", 1.5], ["Acme", 2.5]], NEWS),
        ([["Plan", "Expected cost"], ["Fixed", 1.5], ["Acme", 2.6]], CHANGED),
        ([["Plan", "Risk"], ["Early", 1.0], ["Fixed", 1.5], ["Acme", 2.5]], NEWS),
        ([["Plan", "Risk"], ["Early", 1.0], ["Fixed length", 1.5], ["Acme", 2.5]], NEWS),
        ([["Plan", "Risk"], ["Fixed", 1.5], ["Zenith", 2.5]], CHANGED),
        ([["Plan", "Risk"], ["Acme", 1.5], ["Fixed", 2.5]], CHANGED),
        ([["Plan", "Risk"], ["Fixed", 1.5]], CHANGED),
    ],
)
def test_a_table(new, expected):
    assert outcome([["Plan", "Risk"], ["Fixed", 1.5], ["Acme", 2.5]], new) == expected


@pytest.mark.parametrize(
    ("printed", "old", "expected"),
    [("238", "last digit", NEWS), ("238", "agrees", CHANGED), ("23.8", "last digit", CHANGED)],
)
def test_only_the_verdict_on_a_count_may_have_become_stricter(printed, old, expected):
    header = ["table", "row", "column", "printed", "verdict"]
    tables = ([header, ["T", "r", "c", printed, verdict]] for verdict in (old, "differs"))
    assert outcome(*tables, "comparison.csv") == expected

"""The working cell of the toy notebook."""

import json
import os
import sys
import time
from pathlib import Path

x, then, gate = (globals().get(key) for key in ("x", "then", "gate"))
if then == "wait":
    from relcore.files import bundle

    Path(bundle.PROGRESS).write_text(json.dumps([0.25, "waiting at the gate"]))
    Path(f"{gate}.{os.getpid()}.waiting").touch()
    while not Path(gate).exists():
        time.sleep(0.05)
if then == "fail":
    raise ZeroDivisionError("on purpose")
if then == "die":
    os._exit(3)
if then == "lag":
    # As on a busy machine: the cell's reply is sent at once, and the end of its output only after nbclient's 4 s.
    kernel = globals()["get_ipython"]().kernel
    publish = kernel._publish_status

    def late(*arguments, **options):
        kernel._publish_status = publish
        time.sleep(4.5)
        publish(*arguments, **options)

    kernel._publish_status = late
if then in ("wait", "hurry", "lag"):
    # The least that a run accepts, without the second that pandas and matplotlib take to load.
    # Each run leaves marks wherever a process keeps state, and counts those that it finds.
    marks = hasattr(json, "mark") + ("MARK" in os.environ) + ("mark" in globals()) + ("mark" in sys.modules)
    json.mark = os.environ["MARK"] = mark = "here"
    sys.modules["mark"] = json
    check = {"name": "prior", "status": "doubt" if x == 13 else "ok", "text": f"<{x:g}> is a number."}
    summary = {
        "results": {"twice": 2 * x + marks},
        "answer": f"It is {2 * x:g}.",
        "findings": [],
        "verdicts": {},
    }
    summary |= {"checks": [check], "advice": ["Try another x."] * (x == 13)}
    summary["facts"] = {"halves": [{"value": x / 2, "unit": None}]}
    Path("summary.json").write_text(json.dumps(summary))
if then in ("finish", "refuse"):
    import pandas as pd

    from relcore.common.errors import InputError
    from relcore.views import Table, open_report

    report = open_report("toy", globals())
    if then == "refuse":
        raise InputError(f"x must be larger; got {x:g}")
    report.answer(f"It is {2 * x:g} exactly.")
    report.record(twice=2 * x)
    report.compare("Table 1", Table(pd.DataFrame({"twice": [2 * x]}, index=["x"]), "Twice x."))
    report.close()

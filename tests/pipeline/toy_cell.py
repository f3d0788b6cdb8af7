"""The working cell of the toy notebook."""

import json
import os
import time
from pathlib import Path

x, then, gate = (globals().get(key) for key in ("x", "then", "gate"))
if then == "wait":
    Path(f"{gate}.{os.getpid()}.waiting").touch()
    while not Path(gate).exists():
        time.sleep(0.05)
if then == "fail":
    raise ZeroDivisionError("on purpose")
if then == "die":
    os._exit(3)
if then in ("wait", "hurry"):
    # The least that a run accepts, without the second that pandas and matplotlib take to load.
    check = {"name": "prior", "status": "doubt" if x == 13 else "ok", "text": f"<{x:g}> is a number."}
    summary = {"results": {"twice": 2 * x}, "answer": f"It is {2 * x:g}.", "findings": [], "verdicts": {}}
    summary |= {"checks": [check], "advice": ["Try another x."] * (x == 13)}
    Path("summary.json").write_text(json.dumps(summary))
if then == "finish":
    import pandas as pd

    from relcore.views import Table, open_report

    report = open_report("toy", globals())
    report.record(twice=2 * x)
    report.compare("Table 1", Table(pd.DataFrame({"twice": [2 * x]}, index=["x"]), "Twice x."))
    report.close()

"""The table gives the numbers behind the charts."""

import pandas as pd

from relcore.growth.internals import history
from relcore.pages.tables import Table
from relcore.studies.repairs.facts import Case, fit_of
from relcore.studies.tables import abridged


def history_table(case: Case) -> Table:
    fit, unit = fit_of(case), case.p.time_unit
    past = history(fit)
    columns = {
        "Systems watched": past.systems,
        "Failures so far": past.failures,
        "Fitted failures": past.fitted_failures,
        f"Average MTBF so far ({unit})": past.total_time / past.failures,
        f"Fitted MTBF ({unit})": fit.mtbf(past.age),
    }
    frame = pd.DataFrame(columns, pd.Index(past.age, name=f"Age ({unit})"))
    return abridged(
        frame, "The log beside the fit, at the failures' ages. A long log is thinned to 200 of them."
    )

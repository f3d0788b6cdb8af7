"""This module gives roles by one rule: the user's word, else the header that fits best, else the values (`outcomes`).

A header counts only where the values bear it out. Two columns that fit alike are refused.
"""

from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.dates import looks_like_days
from relcore.logs._cells.headers import LABELS, SIDES
from relcore.logs._cells.numerals import is_amount
from relcore.logs._cells.status import word_of
from relcore.logs._cells.vocabulary import NAMED, POSSIBLE
from relcore.logs._grid import quoted
from relcore.logs._questions import answer
from relcore.logs._table import clues, guesses
from relcore.logs._table.column import DATES, FEW, FLAGS, NOTHING, NUMBERS, WORDS, Column
from relcore.logs._table.table import Table

_BOUNDS = "entry", "last_good"
"""These are the roles of a time that comes before a row's own."""


def assign_roles(table: Table, roles: list[str]) -> None:
    chosen, timed = table.settings.chosen, "time" in roles
    for role, header in chosen.items():
        if header is not None:
            if not table.called(header):
                raise table.layout.not_found(role, table.settings)
            give(table, role, table.called(header))
        elif role != "status":  # A column that looks like a status must still agree that all rows failed.
            table.accounted |= {column for column in table.columns if column.header.fit(role)}
            table.dismissed |= set(table.called(role))
    left = [role for role in roles if role not in chosen]
    if timed:
        if "outage" not in table:
            _assign_sides(table)
            _assign_times(table, "exposure" in roles)
            _assign_failure_counts(table)
        wanted = [*LABELS] if "failures" in table else [*LABELS, "status", "count"]
        wanted = [role for role in wanted if role != "station" or "system" not in table]
        left = [role for role in left if role in wanted]
    for role in left:
        free = table.unexplained()
        if role == "status" and len(table) > 2:
            free = [column for column in free if not clues.numbers_rows(column)]
        if not timed:  # A header may fit two roles, and is then refused.
            free += [column for other, column in table.roles.items() if other not in chosen]
        give(table, role, _best(table, role, free))
    table.roles = {role: table[role] for role in roles if role in table}


def give(table: Table, role: str, columns: list[Column]) -> None:
    """Give the role to the one of `columns`, if there is any."""
    if not columns:
        return
    column, texts = columns[0], [column.header.text for column in columns]
    if len(columns) > 1:
        remedy = ". Rename all but one" if len(set(texts)) == 1 else ""
        answers = [answer(0.5 + place / 10, **{role: x}) for place, x in enumerate(columns[:5])]
        raise table.refusal(f"the columns {quoted(texts)} could each be the {role}{remedy}", answers)
    for other in (other for other in table.roles if table[other] is column):
        raise table.refusal(
            f"the column {texts[0]!r} cannot be both the {other} and the {role}. Give each its own with columns"
        )
    table.roles[role] = column


def _best(table: Table, role: str, columns: list[Column]) -> list[Column]:
    """Find those of `columns` whose headers fit the role best. In a tie, one that picks the rows yields."""
    level = max((x.header.fit(role) for x in columns), default=0)
    best = [x for x in columns if x.header.fit(role) == level > POSSIBLE]
    picking = {column for header in table.settings.where for column in table.called(header)}
    return [x for x in best if x not in picking] or best


def _assign_sides(table: Table) -> None:
    """Failures and suspensions may have a column each: lists of their times, or counts of them at each time."""
    free, chosen = table.unexplained(), table.settings.chosen
    statuses = [x for x in free if x.header.fit("status")]
    times = [x for x in free if x.header.fit("time") or (x.header.fit("end") and not x.header.side)]
    times = [x for x in times if x.holds != WORDS]
    sided = [x for x in free if x.header.side and x.header.topic in (None, "time") and x.holds != WORDS]

    lists = [x for x in sided if not x.header.counting and x.holds != FLAGS]
    mixed = {NUMBERS, DATES} <= {x.holds for x in lists} or any(x.holds == FLAGS for x in statuses)
    if mixed or "time" in table or not set(times) <= set(sided):
        lists = []

    passed = [x for x in free if x.header.fit("successes") and x.holds == NUMBERS and not _staged(table)]
    counts = [x for x in sided + passed if x not in times and not x.header.timed and x.holds != DATES]
    # A column of 0 and 1 under a header such as Failed is a status, unless its partner shows both to be counts.
    flags = set(counts) & set(statuses) and all(x.holds in (FLAGS, NOTHING) for x in counts)
    if flags or not (times or "time" in table):
        counts = []

    worded = "status" in chosen or any(x.holds == WORDS for x in statuses)
    for columns in lists, counts:
        sides = {x: x.header.side or "suspensions" for x in columns}
        found = {role: [x for x in sides if sides[x] == role] for role in SIDES if role not in chosen}
        if all(found.values()) and not worded and (len(table) or not (statuses and times)):
            for role in found:
                give(table, role, found[role])
            break
    if "suspensions" in table and "failures" not in table:
        raise table.refusal("columns names the suspensions, so it must name the failures too")


def _assign_failure_counts(table: Table) -> None:
    """A count of failures needs what it is counted among: units, a total time, or the periods of a clock."""
    if "suspensions" in table:
        return
    if "failures" not in table and not table.settled("status"):
        counts = [x for x in table.unexplained() if x.header.fit("failures") or x.header.name == "rejects"]
        counts = [x for x in counts if x.whole]
        sizes = [x for x in table.unexplained() if x.header.says(known.LOT_SIZE) and (x.values > 1).any()]
        # Under Failed, 0 and 1 are a status. A lot's verdict, pass or fail, is none.
        statuses = [x for x in table.unexplained() if x.header.fit("status")]
        worded = any(x.holds == FLAGS or (x.holds == WORDS and not is_verdict(x)) for x in statuses)
        if len(counts) == 1 and (
            "exposure" in table or (len(sizes) == 1 and not _staged(table) and not worded)
        ):
            give(table, "failures", counts)
            if "exposure" not in table and not table.settled("count"):
                give(table, "count", sizes)
    if "exposure" in table:
        if "failures" not in table and not any(x.header.fit("status") for x in table.columns):
            answers = [
                answer(1 - (x.header.side == "failures"), failures=x) for x in table.about(None) if x.whole
            ]
            raise table.layout.not_found("failures", table.settings, answers)
    elif "failures" in table and "time" not in table:
        raise table.layout.not_found("time", table.settings)
    elif "failures" in table and "count" not in table:
        if not (table.settings.cumulative or "system" in table):
            problem = f"does not say among how many units {table['failures'].title} counts the failures"
            raise table.refusal(problem, guesses.outcomes(table))
        table.roles["count"] = table.roles.pop("failures")
        table.settings.chosen["status"] = None


def _staged(table: Table) -> bool:
    return any(x.header.fit("stage") == NAMED for x in table.columns)


def is_verdict(column: Column) -> bool:
    return any(word_of(cell).startswith("pass") for cell in column.distinct()[:FEW])


def _assign_times(table: Table, totals_allowed: bool) -> None:
    """Find the time; and where a unit's watch began, and when it was last seen working, if the log says."""
    readouts = [x.header.text for x in table.unexplained() if x.header.unit and is_amount(x.header.text)]
    if len(readouts) > 1 and "time" not in table and not any(x.holds == NUMBERS for x in table.about("time")):
        raise table.refusal(
            f"has a column for each readout ({quoted(readouts, 4)}). Give one row for each unit and readout, "
            "with the columns Serial, Inspection and Result"
        )
    holds = {x: x.holds for x in table.unexplained() if x.header.moment or x.header.fit("time")}
    holds = {x: NUMBERS if kind == FLAGS or not len(table) else kind for x, kind in holds.items()}
    if any(kind == DATES and not x.holds_clock for x, kind in holds.items()):
        holds = {x: kind for x, kind in holds.items() if not x.holds_clock}  # It goes with a date.
    usable = [x for x, kind in holds.items() if kind in (NUMBERS, DATES)]
    bounds = {
        role: [x for x in _best(table, role, usable) if x.header.timed or not clues.numbers_rows(x)]
        for role in _BOUNDS
        if role not in table.settings.chosen
    }
    if (
        "time" not in table
        and "exposure" not in table
        and "duration" not in table
        and ("suspensions" not in table or _has_counts(table))
    ):
        give(table, "time", _times(table, holds, [x for columns in bounds.values() for x in columns]))
        totals = [x for x in table.unexplained() if x.header.says(known.EXPOSURE) and x.holds == NUMBERS]
        counted = any(x.header.fit("failures") and x.whole for x in table.unexplained())
        rising = len(table) > 1 and any(clues.rises_within(x.values, None) for x in totals)
        if "time" not in table and counted and totals_allowed and not rising:
            give(table, "exposure", totals)
    if "exposure" in table:
        return
    ending = next((table[role] for role in ("time", "duration", "suspensions") if role in table), None)
    if ending is None:
        raise table.layout.not_found("time", table.settings, guesses.times(table))
    ending = table["failures"] if ending is table.roles.get("suspensions") else ending
    dated = ending.holds == DATES
    paired = dated or not ending.header.fit("time")
    for role, columns in bounds.items():
        alike = [x for x in columns if x is not ending and (holds[x] == DATES) == dated]
        plain = [x for x in alike if paired or x.header.timed or x.header.says(known.PLAIN_BOUND)]
        give(table, role, plain if len(table) else plain[:1])


def _has_counts(table: Table) -> bool:
    """Tell whether the failures and suspensions are counts: another column has the time, and is no mere date."""
    timed = any(
        (x.header.fit("time") or x.header.fit("end")) and x.holds != WORDS for x in table.unexplained()
    )
    return timed and not any(table[role].header.timed or table[role].holds == DATES for role in SIDES)


def _times(table: Table, holds: dict[Column, str], bounds: list[Column]) -> list[Column]:
    """Find those of `holds` that best give the time: a plain time, or else the end of one of `bounds`."""
    dated = {x.holds == DATES for x in bounds + [table[role] for role in _BOUNDS if role in table]}
    others = [x for x in holds if x not in bounds]
    ends = [x for x in others if x.header.fit("end") and holds[x] != WORDS and (holds[x] == DATES) in dated]
    ends = [x for x in ends if not x.header.fit("status") or holds[x] == DATES]
    ends = [x for x in ends if x.header.name != "date"] or ends
    times = _best(table, "time", [x for x in others if holds[x] != DATES])
    if not times and not ends:
        times = _best(table, "time", others)
    # An end yields to the time itself, and a time between failures to its running total.
    times = [x for x in times if x not in ends and not x.header.says(known.BETWEEN)] or times
    # "Time on" is a start beside "Time off", and the time itself if no other header speaks of time.
    own = _best(table, "time", [x for x in bounds if holds[x] != DATES])
    rivals = [x for x in times or ends if x in ends or x.header.fit("time") == NAMED]
    if own and not any(x.header.timed and holds[x] != DATES for x in rivals):
        return own
    # An end with no start is the unit's age, unless another column may be that start.
    rest = [x for x in table.unexplained() if x.holds == NUMBERS and not x.header.fit("count")]
    alone = [x for x in rest if x.header.is_end_time] if len(rest) == 1 else []
    alone = [x for x in alone if not looks_like_days(x.values).all()]
    return times or ends or alone or _best(table, "time", list(holds))

"""What each column means. One rule: the user's word, else the header that fits best, else the values.

A header counts only where the values bear it out. Two columns that fit alike are refused.
"""

from relcore._errors import InputError
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.headers import NAMED, POSSIBLE
from relcore.logs._cells.status import CENSORED, FAILURES, MENDED, ONE, ZERO, meaning, word_of
from relcore.logs._grid import quoted, typed
from relcore.logs._table.layout import called, side
from relcore.logs._table.table import DATES, FLAGS, NOTHING, NUMBERS, WORDS, Table

SIDES = "failures", "suspensions"
_FEW = 50
"""No status column has more different words."""
_PLAINLY_UNFAILED = known.words(r"censor\w*, susp\w*, running, surviv\w*, unfailed, not failed, no failure")
_STATUS_HINT = known.words(r"cens\w*, status, ^e$, ^observed$, fustat, ^died$, ^death$")


def assign_roles(table: Table, roles: list[str]) -> None:
    chosen = table.settings.chosen
    for role, header in chosen.items():
        if header is None:
            table.accounted |= {i for i, h in enumerate(table.headers) if h.fit(role) and role != "status"}
            table.dismissed |= set(called(table.headers, role) if role != "status" else [])
        elif columns := called(table.headers, header):
            _give(table, role, columns)
        else:
            raise table.layout.not_found(role, table.settings)
    if "time" in roles:
        _assign_lists(table)
        _assign_times(table)
    for role in roles:
        timed = "time" in roles and role not in ("status", "count", "process", "station")
        if role not in chosen and not timed and not (role in ("status", "count") and "failures" in table):
            # A header may fit two roles, and is then refused.
            taken = [i for other, i in table.columns.items() if other not in chosen and "time" not in roles]
            free = [
                i
                for i in table.unexplained()
                if role != "status" or len(table) < 3 or not _numbers_rows(table, i)
            ]
            _give(table, role, _best(table, role, free + taken))
    table.columns = {role: table[role] for role in roles if role in table}


def _give(table: Table, role: str, columns: list[int]) -> None:
    if not columns:
        return
    header = table.headers[columns[0]].text
    if len(columns) > 1:
        texts = [table.headers[i].text for i in columns]
        remedy = f"Name one with columns, as in columns: {{{role}: {typed(header)}}}"
        remedy = "Rename all but one" if len(set(texts)) == 1 else remedy
        raise table.refusal(f"the columns {quoted(texts)} could each be the {role}. {remedy}")
    for other in (other for other, column in table.columns.items() if column == columns[0]):
        raise table.refusal(
            f"the column {header!r} cannot be both the {other} and the {role}. Give each its own with columns"
        )
    table.columns[role] = columns[0]


def _best(table: Table, role: str, columns: list[int]) -> list[int]:
    """Those of `columns` whose headers fit the role best. In a tie, one that picks the rows yields."""
    level = max((table.headers[i].fit(role) for i in columns), default=0)
    best = [i for i in columns if table.headers[i].fit(role) == level > POSSIBLE]
    picking = {i for header in table.settings.where for i in called(table.headers, header)}
    return [i for i in best if i not in picking] or best


def is_counting(table: Table, column: int) -> bool:
    header = table.headers[column]
    counts = header.fit("count") or header.name.endswith((" count", " counts", " n", " freq", " frequency"))
    return bool(counts) and header.name != "failures"


def _assign_lists(table: Table) -> None:
    """Failures and suspensions in a column each: their times, or how many there were at each time."""
    free, headers, chosen = table.unexplained(), table.headers, table.settings.chosen
    statuses = [i for i in free if headers[i].fit("status")]
    times = [i for i in free if headers[i].fit("time") or (headers[i].fit("end") and not side(headers[i]))]
    times = [i for i in times if table.holds(i) != WORDS]
    worded = "status" in chosen or any(table.holds(i) == WORDS for i in statuses)
    sided = [
        i for i in free if side(headers[i]) and headers[i].topic in (None, "time") and table.holds(i) != WORDS
    ]
    lists = [i for i in sided if not is_counting(table, i) and table.holds(i) != FLAGS]
    mixed = {NUMBERS, DATES} <= set(map(table.holds, lists)) or FLAGS in map(table.holds, statuses)
    lists = [] if mixed or "time" in table or not set(times) <= set(sided) else lists
    counts = [i for i in sided if i not in times and not headers[i].timed and table.holds(i) != DATES]
    # A column of 0 and 1 under a header such as Failed is a status, unless its partner shows both to be counts.
    flags = set(counts) & set(statuses) and all(table.holds(i) in (FLAGS, NOTHING) for i in counts)
    for columns in (lists, counts * (not flags and bool(times or "time" in table))):
        found = {
            role: [i for i in columns if side(headers[i]) == role] for role in SIDES if role not in chosen
        }
        if all(found.values()) and not worded and (len(table) or not (statuses and times)):
            for role in found:
                _give(table, role, found[role])
            break
    if ("failures" in table) != ("suspensions" in table):
        raise table.refusal("columns must name both the failures and the suspensions, or neither")


def _assign_times(table: Table) -> None:
    """The time; and where a unit's watch began, and when it was last seen working, if the log says."""
    headers = table.headers
    holds = {i: table.holds(i) for i in table.unexplained() if headers[i].moment or headers[i].fit("time")}
    holds = {i: NUMBERS if kind == FLAGS or not len(table) else kind for i, kind in holds.items()}
    if any(kind == DATES and not table.holds_clock(i) for i, kind in holds.items()):
        holds = {i: kind for i, kind in holds.items() if not table.holds_clock(i)}  # It goes with a date.
    usable = [i for i, kind in holds.items() if kind in (NUMBERS, DATES)]
    bounds = {
        role: [i for i in _best(table, role, usable) if headers[i].timed or not _numbers_rows(table, i)]
        for role in ("entry", "last_good")
        if role not in table.settings.chosen
    }
    if "time" not in table and "duration" not in table and ("failures" not in table or _tallied(table)):
        _give(table, "time", _times(table, holds, [i for columns in bounds.values() for i in columns]))
    ending = next((table[role] for role in ("time", "duration", "failures") if role in table), None)
    if ending is None:
        raise table.layout.not_found("time", table.settings)
    dated = table.holds(ending) == DATES
    paired = dated or not headers[ending].fit("time")
    for role, columns in bounds.items():
        alike = [i for i in columns if i != ending and (holds[i] == DATES) == dated]
        plain = [i for i in alike if paired or headers[i].timed or headers[i].says(known.PLAIN_BOUND)]
        _give(table, role, plain if len(table) else plain[:1])


def _tallied(table: Table) -> bool:
    """Whether the failures and suspensions are counts: another column has the time, and is no mere date."""
    others = (i for i in table.unexplained() if table.holds(i) != WORDS)
    timed = any(table.headers[i].fit("time") or table.headers[i].fit("end") for i in others)
    return timed and not any(
        table.headers[table[role]].timed or table.holds(table[role]) == DATES for role in SIDES
    )


def _times(table: Table, holds: dict[int, str], bounds: list[int]) -> list[int]:
    """The columns that best give the time: a plain time, or else the end that goes with a start."""
    headers = table.headers
    given = [table[role] for role in ("entry", "last_good") if role in table]
    dated = {table.holds(i) == DATES for i in bounds + given}
    others = [i for i in holds if i not in bounds]
    ends = [i for i in others if headers[i].fit("end") and holds[i] != WORDS and (holds[i] == DATES) in dated]
    ends = [i for i in ends if not headers[i].fit("status") or holds[i] == DATES]
    ends = [i for i in ends if headers[i].name != "date"] or ends
    times = _best(table, "time", [i for i in others if holds[i] != DATES]) or (
        [] if ends else _best(table, "time", others)
    )
    if len(times) > 1:  # An end yields to the time itself, and a time between failures to its running total.
        times = [i for i in times if i not in ends and not headers[i].says(known.BETWEEN)] or times
    # "Time on" is a start beside "Time off", and the time itself if no other header speaks of time.
    own = _best(table, "time", [i for i in bounds if holds[i] != DATES])
    rivals = [i for i in times or ends if i in ends or headers[i].fit("time") == NAMED]
    if own and not any(headers[i].timed and holds[i] != DATES for i in rivals):
        return own
    return times or ends or _best(table, "time", list(holds))


def _numbers_rows(table: Table, column: int) -> bool:
    return [word_of(cell) for cell in table.cells(column)[:9]] == list("123456789")[: len(table)] != []


def find_status(table: Table, required: bool) -> None:
    """A column under any header is the status if its values say so. One that only may be stops the reading."""
    settings = table.settings
    if "status" in table or "failures" in table or "status" in settings.chosen:
        return
    own = set(map(word_of, settings.failed_words))
    sure, unsure = [], []
    certain: object
    for column in table.unexplained():
        header, cells = table.headers[column], table.distinct(column)
        # Among many different texts, those that end in a digit are serial numbers or readings.
        few = len(cells) <= _FEW
        words = {
            word_of(c) for c in cells if few or (type(c) is str and len(c) < 30 and not c[-1:].isdigit())
        }
        kinds = {meaning(word) for word in words if word}
        failing = kinds & {*FAILURES, MENDED} and not words <= {"left", "right"}
        if few and "" not in words and None not in kinds and not kinds & {ONE, ZERO}:
            plain = all(map(_PLAINLY_UNFAILED.search, words)) or header.says(_STATUS_HINT)
            certain = (failing and CENSORED in kinds) or (
                required and words and (plain or (failing and words != {"f"}))
            )
        else:
            flags = bool(kinds) and kinds <= {ONE, ZERO}
            certain = flags and required and (header.says(_STATUS_HINT) or settings.one_means)
        in_words = any(meaning(word) == CENSORED and len(word) > 2 and word != "right" for word in words)
        if certain or words & own:
            sure.append(column)
        elif in_words or (few and len(kinds) > 1 and None not in kinds and words != {"left", "right"}):
            unsure.append(column)
    if len({tuple(map(meaning, table.cells(i))) for i in sure[:5] if len(sure) > 1}) == 1:
        sure = sure[:1]
    _give(table, "status", sure)
    if unsure and not sure:
        raise may_be_status(table, unsure[0])


def may_be_status(table: Table, column: int) -> InputError:
    header = typed(table.headers[column].text)
    return table.refusal(
        f"has no column for status, but {table.title(column)} may say which rows are failures: it holds "
        f"{quoted(table.distinct(column), 6)}. If so, set columns: {{status: {header}}}; "
        f"if it says nothing of that, delete it"
    )


def undecided(table: Table, column: int, role: str, what: str) -> InputError:
    return table.refusal(
        f"the column {table.title(column)} may hold {what}. If so, set columns: "
        f"{{{role}: {typed(table.headers[column].text)}}}; if not, columns: {{{role}: none}}"
    )


def find_count(table: Table) -> None:
    """A column such as "N" may count units, unless it is all ones or numbers the rows."""
    if "count" in table or "count" in table.settings.chosen:
        return
    for column in table.unexplained():
        header = table.headers[column]
        if not POSSIBLE <= header.fit("count") < NAMED:
            continue
        texts = [word_of(cell).removesuffix(".0") for cell in table.cells(column) if cell != ""]
        if all(text.isdecimal() and len(text) < 16 for text in texts):
            values = sorted(map(int, texts))
            # A frequency in hertz is seldom 1, and is never found beside the bounds of an interval.
            tallied = (
                header.name in ("freq", "frequency")
                and not header.remark
                and (1 in values or "last_good" in table)
            )
            if tallied or (header.cumulative and "status" not in table):
                return _give(table, "count", [column])
            if set(values) - {1} and not (len(values) > 3 and values == list(range(1, len(table) + 1))):
                raise undecided(table, column, "count", "the number of units in each row")

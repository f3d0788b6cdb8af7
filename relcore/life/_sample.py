"""A sample has a log's lives, the columns that a study names, and all that must be said of that log."""

from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats, numbers
from relcore.common.errors import InputError
from relcore.common.words import plural, some_names
from relcore.evidence import Check
from relcore.evidence.checks import doubt, plain_text
from relcore.evidence.clocks import clocks_of
from relcore.evidence.lives import Lives, lives_of
from relcore.evidence.trend import trend_check

MANY = 5000
"""Beyond this many units, checks and plots round the ages."""
AS_NEW = (
    "Each repair is taken to leave its station as good as new, so that the times between failures are lives."
)


class Sample(NamedTuple):
    """`columns` has a value for each of `lives`, and `given` the same columns for each row of `record`.

    A `group` is a column and a name in it. The lives are then that group's alone, and the record is still whole.
    """

    record: Any
    lives: Lives
    columns: dict[str, NDArray[Any]]
    given: dict[str, NDArray[Any]]
    notes: tuple[str, ...]
    checks: tuple[Check, ...]
    group: tuple[str, str] | None = None

    def within(self, column: str, name: str) -> "Sample":
        kept = self.columns[column] == name
        return self._replace(lives=part(self.lives, kept), columns={}, group=(column, name))

    def again(self, record: Any) -> "Sample":
        """Give the same sample, from a record that differs only in how the test was run."""
        whole = sample_of(record, given=self.given)
        return whole.within(*self.group) if self.group else whole


def part(lives: Lives, index: Any) -> Lives:
    return Lives._make(column[index] for column in lives)


def rescaled(lives: Lives, factors: Floats) -> Lives:
    return Lives(lives.entry * factors, lives.time * factors, lives.failed, lives.latest * factors)


def coarse(lives: Lives) -> Lives:
    """Give a long log with its ages rounded to a thousand steps of their logs, so that most of its rows are equal."""
    if lives.time.size <= MANY:
        return lives
    step = max(np.ptp(np.log(lives.latest[lives.latest > 0])), 1e-3) / 1000
    with np.errstate(divide="ignore"):
        entry, time, latest = np.exp(np.round(np.log([lives.entry, lives.time, lives.latest]) / step) * step)
    return Lives(entry, time, lives.failed, latest)


def _record(data: Any) -> Any:
    """Read a DataFrame or mapping of columns, or a plain list of the ages at which units failed, as a record."""
    if hasattr(data, "items"):
        return SimpleNamespace(**{str(name): values for name, values in data.items()})
    if isinstance(data, list | tuple | np.ndarray) and not isinstance(data, Lives):
        time = numbers("data", data, at_least=0)
        return SimpleNamespace(time=time, failed=np.ones(time.shape, bool))
    return data


def _column(record: Any, name: str) -> NDArray[Any]:
    if name == "station" and hasattr(record, name):
        return np.asarray(record.station)
    if hasattr(record, "using"):
        return np.asarray(record.column(name))
    if not hasattr(record, name):
        raise InputError(f"the log has no column {name!r}")
    if (values := np.asarray(getattr(record, name))).shape != np.shape(record.time):
        raise InputError(f"the column {name!r} has {values.size} values for {np.size(record.time)} times")
    return values


def _by_unit(record: Any, name: str, values: NDArray[Any]) -> NDArray[Any]:
    """Give a column of a log of clocks, for each unit that its stations held."""
    clocks = clocks_of(record)
    _, first, station = np.unique(
        np.asarray(record.station, dtype=str), return_index=True, return_inverse=True
    )
    if (changed := values.astype(str) != values[first][station].astype(str)).any():
        raise InputError(
            f"{name!r} must be the same in all rows of a station; it changes in {clocks.names[station[changed][0]]}"
        )
    windows = np.sort(np.append(clocks.window, np.flatnonzero(~clocks.ends_in_failure)))
    return values[first][clocks.station[windows]]


def _clock_checks(record: Any) -> list[Check]:
    clocks = clocks_of(record)
    if not clocks.timed:
        raise InputError(
            "the log only counts each clock's failures by period, so it has no lives to fit. "
            "Log the time of each failure, or study its rate with notebook: repairs"
        )
    checks = [trend_check(record)]
    if checks[0].status == "doubt":
        text = (
            f"{plain_text(checks[0])} So a repair is not as good as new, and these lives are not of one kind."
        )
        checks = [doubt("trend", text, "Use `notebook: repairs`.")]
    if unseen := int(np.count_nonzero(clocks.start)):
        text = (
            f"In {plural(unseen, 'stretch', 'stretches')} of the log a clock was not watched from its start. The unit "
            "then on it is counted as new, though its age is not known. List each unit with its own age instead."
        )
        checks.append(doubt("design", text))
    return checks


def failure_modes(record: Any) -> dict[str, list[str]]:
    """List by column the modes of a log that has several. A column whose modes a survivor shares is left out."""
    found = {}
    for header, values in (record.about("mode") if hasattr(record, "using") else {}).items():
        modes = set(values[record.failed].astype(str)) - {"", "nan"}
        if len(modes) > 1 and modes.isdisjoint(values[~record.failed].astype(str)):
            found[header] = sorted(modes)
    return found


def sample_of(data: Any, names: Iterable[str] = (), given: dict[str, NDArray[Any]] | None = None) -> Sample:
    """Give the lives in `data`, with its columns of those `names`, unless they are `given`."""
    record = _record(data)
    lives, modes = lives_of(record), failure_modes(record)
    if given is None:
        given = {name: _column(record, name) for name in names}
    if hasattr(record, "using"):
        # The note on pooled modes takes the place of the reader's doubt about them.
        record = record.using(*modes, *(name for name in given if name != "station"))
    notes = [
        f"The {len(found)} failure modes ({some_names(found)}) are pooled: a life ends at a failure of any kind."
        for found in modes.values()
    ]
    columns, checks = given, [*getattr(record, "checks", ())]
    if hasattr(record, "station"):
        checks += _clock_checks(record)
        columns = {name: _by_unit(record, name, values) for name, values in given.items()}
        notes.append(AS_NEW)
    if lost := int((lives.failed & (lives.latest == lives.entry)).sum()):
        text = (
            f"The log has {plural(lost, 'failure')} with no time on test, which a fit must leave out. "
            "It then describes only the units that worked at first."
        )
        checks.append(doubt("design", text))
    return Sample(record, lives, columns, given, tuple(notes), tuple(checks))

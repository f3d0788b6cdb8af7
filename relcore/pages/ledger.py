"""A ledger keeps a report's comparisons with print, and knows the printed values that none has reached."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.pages.comparison import (
    DIFFERS,
    LAST_DIGIT,
    NOT_AVAILABLE,
    Comparison,
    Key,
    Printed,
    judge,
    read_printed,
    tally,
)
from relcore.pages.csvtext import to_csv
from relcore.pages.tables import Compared, Table, label

Notes = Mapping[tuple[str, str], str] | Callable[[str, str], str | None]
"""Notes give computed evidence on a table's cells, by row and column."""


class Ledger:
    def __init__(self, path: Path, wanted: bool) -> None:
        self.path = path
        self.printed = read_printed(path) if wanted and path.exists() else {}
        self.made: dict[Key, Comparison] = {}

    def compare(self, name: str, table: Table, notes: Notes | None) -> Compared:
        found = {
            (label(key), column): item
            for key, values in table.rows()
            for column, value in values.items()
            if (item := self._judge((name, label(key), column), value, notes))
        }
        if not found:
            note = self.printed.get((name, "", ""), Printed("", "No printed value is on file.")).note
            self.made[name, "", ""] = Comparison(name, "", "", "", "", NOT_AVAILABLE, note)
        return found

    def _judge(self, key: Key, value: Any, notes: Notes | None) -> Comparison | None:
        if key not in self.printed:
            return None
        printed = self.printed[key]
        try:
            verdict = judge(printed.text, value)
        except InputError as error:
            raise InputError(f"printed/{self.path.name}, {' / '.join(key)}: {error}") from None
        if callable(notes):
            evidence = notes(*key[1:]) if verdict in (LAST_DIGIT, DIFFERS) else None
        else:
            evidence = (notes or {}).get(key[1:])
        note = " ".join(filter(None, [printed.note, evidence]))
        self.made[key] = Comparison(*key, printed.text, value, verdict, note)
        return self.made[key]

    def close(self) -> tuple[dict[str, Any], bytes]:
        """Return the verdicts and what is amiss, for the runner, and the content of comparison.csv."""
        missed = [key for key in self.printed if key not in self.made and key[1:] != ("", "")]
        note = "No computed cell has this row and column."
        comparisons = [*self.made.values()]
        comparisons += [Comparison(*key, self.printed[key].text, "", NOT_AVAILABLE, note) for key in missed]
        summary = {
            "verdicts": tally(comparisons),
            "missed": missed,
            "unexplained": [item[:5] for item in comparisons if item.verdict == DIFFERS and not item.note],
        }
        return summary, to_csv([Comparison._fields, *comparisons])

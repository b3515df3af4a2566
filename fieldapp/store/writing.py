"""What happens inside a transaction: rows are compared, logged, written and indexed."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from fieldapp.errors import InputError
from fieldapp.records.base import Record
from fieldapp.records.catch import Capture
from fieldapp.store import log, mark_index
from fieldapp.store.tables import TABLES, Row, Table, to_json
from fieldapp.wording import counted


@dataclass
class Changed:
    """What a transaction touched, so that each view can tell whether to refresh."""

    ids: defaultdict[type[Record], set[str]] = field(default_factory=lambda: defaultdict(set))

    def touches(self, *kinds: type[Record]) -> bool:
        return any(self.ids.get(kind) for kind in kinds)


class Transaction:
    def __init__(self, connection: sqlite3.Connection, step: log.Step) -> None:
        self.connection = connection
        self.step = step
        self.changed = Changed()
        self.has_step = False
        self._deleted: defaultdict[str, list[str]] = defaultdict(list)

    def stored(self, table: Table, ids: Iterable[str]) -> dict[str, Row]:
        """Rows by id, deleted ones too."""
        rows = self.connection.execute(
            f"{table.select} WHERE id IN (SELECT value FROM json_each(?))", (to_json(list(ids)),)
        )
        return {row[0]: row for row in rows}

    def log_step(self) -> None:
        if not self.has_step:
            log.add_step(self.connection, self.step)
            self.has_step = True

    def write(self, table: Table, rows: Sequence[Row], *, logged: bool = True) -> None:
        """Stores the rows that differ. Only a merge, which brings its own log, is not `logged`."""
        stored = self.stored(table, (row[0] for row in rows))
        edits = [(stored.get(row[0]), row) for row in rows if stored.get(row[0]) != row]
        if not edits:
            return
        if logged:
            self.log_step()
            log.add_changes(self.connection, self.step, table, edits)
        self.connection.executemany(table.upsert, (row for _, row in edits))
        self.changed.ids[table.kind].update(row[0] for _, row in edits)
        self._deleted[table.name] += (row[0] for _, row in edits if row[-1])
        if table.kind is Capture:
            mark_index.update(
                self.connection,
                gone=(table.record(old) for old, _ in edits if old),
                come=(table.record(row) for _, row in edits if not row[-1]),
            )

    def revert(self, step_id: str) -> None:
        """Puts back what a step changed, as a new step: the log only grows."""
        by_table = defaultdict(list)
        for change in log.changes_of_step(self.connection, step_id):
            by_table[TABLES[change.table]].append(change)
        for table, changes in by_table.items():
            stored = self.stored(table, (change.record for change in changes))
            rows = []
            for change in changes:
                values = dict(zip(table.columns, stored[change.record], strict=True))
                values.update({"deleted": 1} if change.old is None else change.old)
                rows.append(tuple(values[column] for column in table.columns))
            self.write(table, rows)

    def refuse_orphans(self) -> None:
        """Deleted rows stay in their tables, so foreign keys cannot do this."""
        for table in TABLES.values():
            for column, target in table.references.items():
                if not self._deleted[target]:
                    continue
                (count,) = self.connection.execute(
                    f"SELECT count(*) FROM {table.name} WHERE NOT deleted "
                    f"AND {column} IN (SELECT value FROM json_each(?))",
                    (to_json(self._deleted[target]),),
                ).fetchone()
                if count:
                    raise InputError(
                        f"This {TABLES[target].noun} cannot be deleted while it is used by "
                        f"{counted(count, table.noun)}."
                    )

"""What happens inside a transaction: rows are compared, logged, written and indexed."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from fieldapp.errors import InputError
from fieldapp.records.base import Record
from fieldapp.records.catch import Capture
from fieldapp.store import aliases, log, mark_index
from fieldapp.store.tables import IN_LIST, TABLES, Row, Table, to_json
from fieldapp.wording import counted


@dataclass
class Changed:
    """What a transaction touched, so that each view can tell whether to refresh."""

    ids: defaultdict[type[Record], set[str]] = field(default_factory=lambda: defaultdict(set))

    def touches(self, *kinds: type[Record]) -> bool:
        return any(self.ids.get(kind) for kind in kinds)


def with_deleted(row: Row, deleted: bool) -> Row:
    return (*row[:-1], int(deleted))


class Transaction:
    """A step writes each record at most once."""

    def __init__(self, connection: sqlite3.Connection, step: log.Step) -> None:
        self.connection = connection
        self.step = step
        self.changed = Changed()
        self.has_step = False
        self._deleted: defaultdict[str, list[str]] = defaultdict(list)
        self._needed: defaultdict[str, set[str]] = defaultdict(set)

    def log_step(self) -> None:
        if not self.has_step:
            log.add_steps(self.connection, [self.step])
            aliases.make_firm(self.connection)
            self.has_step = True

    def write(
        self,
        table: Table,
        rows: Sequence[Row],
        affirmed: Mapping[str, Collection[str]] | None = None,
    ) -> None:
        """Logs and stores the rows that differ.

        `affirmed` names, by record, columns to log even if they keep their value: a person has
        looked at them and decided.
        """
        affirmed = affirmed or {}
        table.refuse_impossible_numbers(rows)
        rows = self._with_current_ids(table, rows)
        stored = table.stored(self.connection, (row[0] for row in rows))
        rows = [row for row in rows if stored.get(row[0]) != row or row[0] in affirmed]
        if not rows:
            return
        self.log_step()
        created = (row[0] for row in rows if row[0] not in stored)
        log.add_new_records(self.connection, self.step, table, created)
        edits = ((stored[row[0]], row) for row in rows if row[0] in stored)
        log.add_edits(self.connection, self.step, table, edits, affirmed)
        self._store(table, rows, stored)
        self._deleted[table.name] += (row[0] for row in rows if row[-1])
        for target, ids in table.referred([row for row in rows if not row[-1]]):
            self._needed[target] |= ids

    def delete(self, table: Table, ids: Collection[str]) -> None:
        renamed = aliases.among(self.connection, ids)
        stored = table.stored(self.connection, (renamed.get(each, each) for each in ids))
        self.write(table, [with_deleted(row, True) for row in stored.values()])

    def write_unlogged(self, table: Table, rows: Sequence[Row]) -> None:
        """Only for a merge, which brings its own log."""
        stored = table.stored(self.connection, (row[0] for row in rows))
        if rows := [row for row in rows if stored.get(row[0]) != row]:
            self._store(table, rows, stored)

    def _with_current_ids(self, table: Table, rows: Sequence[Row]) -> Sequence[Row]:
        """A row half typed before a merge may name a lake by an id that the merge retired."""
        ids = {row[0] for row in rows}.union(*(ids for _, ids in table.referred(rows)))
        if renamed := aliases.among(self.connection, ids):
            renumbered = (table.renumbered(row, renamed) for row in rows)
            return list({row[0]: row for row in renumbered}.values())
        return rows

    def _store(self, table: Table, rows: Sequence[Row], stored: Mapping[str, Row]) -> None:
        replaced = (stored[row[0]] for row in rows if row[0] in stored)
        log.keep_first_values(self.connection, table, replaced)
        # Two statements, because an upsert of many rows takes nearly twice as long.
        self.connection.executemany(table.insert, (row for row in rows if row[0] not in stored))
        self.connection.executemany(
            table.update, ((*row[1:], row[0]) for row in rows if row[0] in stored)
        )
        self.changed.ids[table.kind].update(row[0] for row in rows)
        if table.kind is Capture:
            mark_index.update(self.connection, ((stored.get(row[0]), row) for row in rows))

    def revert(self, step_id: str) -> None:
        """Puts back what a step changed, as a new step: the log only grows."""
        earlier: defaultdict[str, dict[str, dict[str, object]]] = defaultdict(dict)
        for change in log.changes_of_step(self.connection, step_id):
            earlier[change.table][change.record] = change.old or {"deleted": 1}
        for name, values in earlier.items():
            table = TABLES[name]
            stored = table.stored(self.connection, values)
            self.write(table, [table.altered(row, values[i]) for i, row in stored.items()], values)

    def keep_references_whole(self) -> None:
        """Deleted rows stay in their tables, so foreign keys cannot do this."""
        for target, ids in self._deleted.items():
            self._refuse_orphans(TABLES[target], ids)
        # A fish saved to a sheet that was deleted meanwhile brings the sheet back.
        while self._needed:
            target, needed = self._needed.popitem()
            stored = TABLES[target].stored(self.connection, needed).values() if needed else ()
            if gone := [with_deleted(row, False) for row in stored if row[-1]]:
                self.write(TABLES[target], gone)

    def _refuse_orphans(self, target: Table, ids: Sequence[str]) -> None:
        if ids and (users := count_users(self.connection, target, ids)):
            raise InputError(f"This {target.noun} cannot be deleted while it is used by {users}.")


def referring_columns(target: Table) -> list[tuple[Table, str]]:
    """The columns that point into a table, the most dependent table first."""
    return [
        (table, column)
        for table in reversed(TABLES.values())
        for column, name in table.references.items()
        if name == target.name
    ]


def count_users(connection: sqlite3.Connection, target: Table, ids: Iterable[str]) -> str:
    """'3 captures' if live records refer to any of these, and otherwise ''."""
    listed_ids = to_json(list(ids))
    for table, column in referring_columns(target):
        sql = f"SELECT count(*) FROM {table.name} WHERE NOT deleted AND {column} {IN_LIST}"
        if count := connection.execute(sql, (listed_ids,)).fetchone()[0]:
            return counted(count, table.noun)
    return ""

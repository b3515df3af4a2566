"""The change log: who changed what, from which value to which.

A step is one edit by one person. It holds one change for each record that it touched. A change
names the steps of that record's latest changes as its parents, so merging can tell an edit
that followed another from two made apart without trusting any clock.
"""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import astuple, dataclass
from functools import cache
from typing import Any, NamedTuple

from fieldapp.store.tables import IN_LIST, TABLES, Row, Table, to_json

_STEP_COLUMNS = "id, label, author, laptop, made_at, undoes"
_WITH_ALIASES = (
    "record IN (SELECT value FROM json_each(?1) "
    "UNION SELECT id FROM alias WHERE same_as IN (SELECT value FROM json_each(?1)))"
)


@dataclass(frozen=True)
class Step:
    """`undoes` is the id of the step that this one takes back, if any."""

    id: str
    label: str
    author: str
    laptop: str
    made_at: str
    undoes: str = ""


@dataclass(frozen=True, slots=True)
class Change:
    """`old` and `new` hold the changed columns as stored. A new record has no `old`."""

    step: Step
    table: str
    record: str
    parents: tuple[str, ...]
    old: dict[str, Any] | None
    new: dict[str, Any]


class StoredChange(NamedTuple):
    """A row of the change table, as a merge copies it."""

    record: str
    step_id: str
    table: str
    parents: str
    old: str | None
    new: str | None


def add_steps(connection: sqlite3.Connection, steps: Iterable[Step]) -> None:
    sql = f"INSERT INTO step ({_STEP_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)"
    connection.executemany(sql, map(astuple, steps))


def steps(connection: sqlite3.Connection) -> list[Step]:
    rows = connection.execute(f"SELECT {_STEP_COLUMNS} FROM step ORDER BY position")
    return [Step(*row) for row in rows]


def add_new_records(
    connection: sqlite3.Connection, step: Step, table: Table, ids: Iterable[str]
) -> None:
    """Their values stay out of the log until `keep_first_values`, which halves a large file."""
    connection.execute(
        "INSERT INTO change SELECT value, ?, ?, '', NULL, NULL FROM json_each(?)",
        (step.id, table.name, to_json(sorted(ids))),
    )


def keep_first_values(connection: sqlite3.Connection, table: Table, rows: Iterable[Row]) -> None:
    """Must be called with any stored rows that are about to be overwritten."""
    connection.executemany(
        "UPDATE change SET new = ? WHERE record = ? AND new IS NULL",
        ((to_json(table.entered(row)), row[0]) for row in rows),
    )


def add_edits(
    connection: sqlite3.Connection,
    step: Step,
    table: Table,
    edits: Iterable[tuple[Row, Row]],
    affirmed: Mapping[str, Collection[str]],
) -> None:
    """Logs (stored row, new row) pairs. A record's `affirmed` columns count as changed."""
    changes = []
    for stored, row in edits:
        also = affirmed.get(row[0], ())
        changed = [
            (column, old, new)
            for column, old, new in zip(table.columns, stored, row, strict=True)
            if old != new or column in also
        ]
        old = to_json({column: value for column, value, _ in changed})
        new = to_json({column: value for column, _, value in changed})
        parents = _latest_steps(connection, row[0])
        changes.append(StoredChange(row[0], step.id, table.name, parents, old, new))
    add_stored_changes(connection, changes)


def _latest_steps(connection: sqlite3.Connection, record_id: str) -> str:
    """The steps of a record that no other follows, as the `parents` column holds them."""
    sql = f"SELECT step_id, parents FROM change WHERE {_WITH_ALIASES}"
    rows = connection.execute(sql, (to_json([record_id]),)).fetchall()
    followed = {parent for _, parents in rows for parent in parents.split()}
    return " ".join(sorted({step_id for step_id, _ in rows} - followed))


def _read(connection: sqlite3.Connection, where: str, ids: Iterable[str]) -> list[Change]:
    rows = connection.execute(
        f"SELECT table_name, record, parents, old, new, {_STEP_COLUMNS} "
        f"FROM change CROSS JOIN step ON id = step_id WHERE {where} ORDER BY position",
        (to_json(list(ids)),),
    ).fetchall()
    untouched = defaultdict(list)
    for name, record, _, _, new, *_ in rows:
        if new is None:
            untouched[TABLES[name]].append(record)
    first_values = {
        record: table.entered(row)
        for table, records in untouched.items()
        for record, row in table.stored(connection, records).items()
    }
    shared_step = cache(Step)
    return [
        Change(
            shared_step(*step),
            name,
            record,
            tuple(parents.split()),
            old and json.loads(old),
            json.loads(new) if new else first_values[record],
        )
        for name, record, parents, old, new, *step in rows
    ]


def changes_of_records(connection: sqlite3.Connection, ids: Iterable[str]) -> list[Change]:
    """With the changes of any record that a merge matched to one of these."""
    return _read(connection, _WITH_ALIASES, ids)


def changes_of_step(connection: sqlite3.Connection, step_id: str) -> list[Change]:
    return _read(connection, f"step_id {IN_LIST}", [step_id])


def stored_changes(
    connection: sqlite3.Connection, step_ids: Iterable[str]
) -> defaultdict[str, dict[str, list[StoredChange]]]:
    """The changes of these steps, by table and record."""
    found: defaultdict[str, dict[str, list[StoredChange]]] = defaultdict(dict)
    sql = f"SELECT * FROM change WHERE step_id {IN_LIST}"
    rows = connection.execute(sql, (to_json(list(step_ids)),))
    for change in map(StoredChange._make, rows):
        found[change.table].setdefault(change.record, []).append(change)
    return found


def add_stored_changes(connection: sqlite3.Connection, changes: Iterable[StoredChange]) -> None:
    connection.executemany("INSERT INTO change VALUES (?, ?, ?, ?, ?, ?)", changes)

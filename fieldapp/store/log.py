"""The change log: who changed what, from which value to which.

A step is one edit by one person. It holds one change for each record that it touched. A change
names the steps of that record's latest changes as its parents, so merging can tell an edit
that followed another from two made apart without trusting any clock.
"""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from fieldapp.store.tables import Row, Table, to_json


@dataclass(frozen=True)
class Step:
    id: str
    label: str
    author: str
    laptop: str
    made_at: str


@dataclass(frozen=True)
class Change:
    """`old` and `new` hold the changed columns as stored. A new record has no `old`."""

    step: Step
    table: str
    record: str
    parents: tuple[str, ...]
    old: dict[str, Any] | None
    new: dict[str, Any]


def add_step(connection: sqlite3.Connection, step: Step) -> None:
    connection.execute(
        "INSERT INTO step VALUES (?, ?, ?, ?, ?)",
        (step.id, step.label, step.author, step.laptop, step.made_at),
    )


def add_changes(
    connection: sqlite3.Connection,
    step: Step,
    table: Table,
    edits: Iterable[tuple[Row | None, Row]],
) -> None:
    """Logs (stored row, new row) pairs. A new record's blank columns are left out."""
    logged = []
    for stored, row in edits:
        before = stored or table.blank
        changed = [at for at in range(1, len(row)) if row[at] != before[at]]
        new = to_json({table.columns[at]: row[at] for at in changed})
        old = stored and to_json({table.columns[at]: stored[at] for at in changed})
        parents = latest_steps(connection, row[0]) if stored else ""
        logged.append((row[0], step.id, table.name, parents, old, new))
    connection.executemany("INSERT INTO change VALUES (?, ?, ?, ?, ?, ?)", logged)


def latest_steps(connection: sqlite3.Connection, record_id: str) -> str:
    """The steps of a record that no other follows, as the `parents` column holds them."""
    rows = connection.execute(
        "SELECT step_id, parents FROM change WHERE record = ?", (record_id,)
    ).fetchall()
    followed = {parent for _, parents in rows for parent in parents.split()}
    return " ".join(sorted({step_id for step_id, _ in rows} - followed))


def _read(connection: sqlite3.Connection, column: str, value: str) -> list[Change]:
    rows = connection.execute(
        "SELECT step.id, label, author, laptop, made_at, table_name, record, parents, old, new "
        f"FROM change JOIN step ON step.id = step_id WHERE {column} = ? ORDER BY change.rowid",
        (value,),
    )
    return [
        Change(
            Step(*step),
            table,
            record,
            tuple(parents.split()),
            old and json.loads(old),
            json.loads(new),
        )
        for *step, table, record, parents, old, new in rows
    ]


def changes_of_record(connection: sqlite3.Connection, record_id: str) -> list[Change]:
    return _read(connection, "record", record_id)


def changes_of_step(connection: sqlite3.Connection, step_id: str) -> list[Change]:
    return _read(connection, "step_id", step_id)

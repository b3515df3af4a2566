"""Refuses a file whose pages are sound but whose records and log do not agree.

Merging it would lose its fish in silence, or pass the fault on to every other laptop.
"""

import json
import sqlite3

from fieldapp.store import file
from fieldapp.store.reading import ProjectReader
from fieldapp.store.tables import TABLES, Table

_ROWS_AT_ONCE = 2000


def _log_is_readable(connection: sqlite3.Connection) -> bool:
    rows = connection.execute("SELECT old, new FROM change WHERE new NOT NULL OR old NOT NULL")
    return all(
        isinstance(json.loads(values), dict)
        for old, new in rows
        for values in (old or "{}", new or "")
    )


def _readable_ids(connection: sqlite3.Connection, table: Table) -> set[tuple[str, str]]:
    cursor, ids = connection.execute(table.select), set()
    while rows := cursor.fetchmany(_ROWS_AT_ONCE):
        ids |= {(table.name, record.id) for record in table.records(rows)}
    return ids


def check_soundness(project: ProjectReader) -> None:
    with project.connection() as connection:
        logged = set(connection.execute("SELECT table_name, record FROM change WHERE old IS NULL"))
        stored = set().union(*(_readable_ids(connection, table) for table in TABLES.values()))
        dangling = connection.execute("PRAGMA foreign_key_check").fetchall()
        if logged != stored or dangling or not _log_is_readable(connection):
            raise file.damaged(project.path)

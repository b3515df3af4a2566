"""Numbered steps from an empty file to the current format. A released step never changes."""

import sqlite3
from collections.abc import Callable, Iterator
from pathlib import Path

from fieldapp.bundled import RESOURCES

Migration = Callable[[sqlite3.Connection], None]


def _statements(script: Path) -> Iterator[str]:
    statement = ""
    for line in script.read_text(encoding="utf-8").splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""


def sql_migration(name: str) -> Migration:
    def apply(connection: sqlite3.Connection) -> None:
        # executescript would commit, and a migration must be all or nothing.
        for statement in _statements(RESOURCES / "migrations" / name):
            connection.execute(statement)

    return apply


MIGRATIONS: list[Migration] = [sql_migration("001.sql")]


def format_version() -> int:
    return len(MIGRATIONS)


def migrate(connection: sqlite3.Connection, version: int) -> None:
    """Brings a file from `version` to the current format, one transaction a step."""
    for number, migration in enumerate(MIGRATIONS[version:], version + 1):
        connection.execute("BEGIN IMMEDIATE")
        with connection:
            migration(connection)
            connection.execute(f"PRAGMA user_version = {number}")

"""Reads records from an open project file. Any thread may read."""

import contextlib
import sqlite3
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from fieldapp.records.base import Record
from fieldapp.records.design import Event
from fieldapp.records.setup import SETUP_KINDS, Setup
from fieldapp.records.study import Study
from fieldapp.store import file, log
from fieldapp.store.tables import TABLE_OF, to_json

R = TypeVar("R", bound=Record)

_ROWS_AT_ONCE = 1000


class ProjectReader:
    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path = path
        self._connection = connection
        self._lock = threading.RLock()

    @contextlib.contextmanager
    def connection(self, doing: str = "read") -> Iterator[sqlite3.Connection]:
        """The connection, held by one thread at a time."""
        with self._lock, file.explained(self.path, doing):
            yield self._connection

    def _rows(self, sql: str, *parameters: object) -> list[Any]:
        with self.connection() as connection:
            return connection.execute(sql, parameters).fetchall()

    def all(self, kind: type[R]) -> list[R]:
        """Every record of a kind, read in short bursts so that typing never waits for it."""
        table = TABLE_OF[kind]
        ((last,),) = self._rows(f"SELECT coalesce(max(rowid), 0) FROM {table.name}")
        sql = f"{table.select} WHERE rowid > ? AND rowid <= ? AND NOT deleted"
        return [
            table.record(row)
            for start in range(0, last, _ROWS_AT_ONCE)
            for row in self._rows(sql, start, start + _ROWS_AT_ONCE)
        ]

    def where(self, kind: type[R], *, latest: int = -1, **equal: object) -> list[R]:
        """Records whose fields have these values, oldest first; `latest` keeps the last few."""
        table = TABLE_OF[kind]
        rows = self._rows(
            f"{table.select} WHERE {_matching(equal)} ORDER BY rowid DESC LIMIT ?",
            *equal.values(),
            latest,
        )
        return [table.record(row) for row in reversed(rows)]

    def count(self, kind: type[Record], **equal: object) -> int:
        sql = f"SELECT count(*) FROM {TABLE_OF[kind].name} WHERE {_matching(equal)}"
        return int(self._rows(sql, *equal.values())[0][0])

    def get(self, kind: type[R], record_id: str | None) -> R | None:
        return next(iter(self.where(kind, id=record_id)), None)

    def get_many(self, kind: type[R], ids: Iterable[str | None], by: str = "id") -> list[R]:
        table = TABLE_OF[kind]
        sql = f"{table.select} WHERE {by} IN (SELECT value FROM json_each(?)) AND NOT deleted"
        return [table.record(row) for row in self._rows(sql, to_json(list(ids)))]

    def marked(self, prefixes: Iterable[str]) -> set[str]:
        """Ids of the captures under these prefixes of the mark index."""
        rows = self._rows(
            "SELECT capture FROM json_each(?) CROSS JOIN mark_index "
            "WHERE entry >= value AND entry < value || '~'",
            to_json(list(prefixes)),
        )
        return {capture_id for (capture_id,) in rows}

    def history(self, record_id: str) -> list[log.Change]:
        with self.connection() as connection:
            return log.changes_of_record(connection, record_id)

    def setup(self) -> Setup:
        records = [record for kind in SETUP_KINDS for record in self.all(kind)]
        dates = {r.id: self._middle_date(r.id) for r in records if isinstance(r, Event)}
        return Setup(records, {event_id: date for event_id, date in dates.items() if date})

    def _middle_date(self, event_id: str) -> str:
        dated = "FROM capture WHERE event_id = ?1 AND deleted = 0 AND date > ''"
        rows = self._rows(
            f"SELECT date {dated} ORDER BY date LIMIT 1 OFFSET (SELECT count(*) / 2 {dated})",
            event_id,
        )
        return rows[0][0] if rows else ""

    def study(self) -> Study:
        """Everything, in memory. Too slow for the typing path of a large project."""
        records = [r for kind in TABLE_OF if kind not in SETUP_KINDS for r in self.all(kind)]
        return Study(self.setup(), records)


def _matching(equal: Iterable[str]) -> str:
    return " AND ".join(["deleted = 0", *(f'"{column}" IS ?' for column in equal)])

"""An open project, and the one path by which anything is written to it."""

import contextlib
import datetime as dt
import getpass
import os
import platform
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Self

from fieldapp.records.base import Record, new_id
from fieldapp.store import file, log
from fieldapp.store.reading import ProjectReader
from fieldapp.store.tables import TABLE_OF, Row, Table
from fieldapp.store.writing import Changed, Transaction

_NEXT_UNDO = "WHERE NOT undone ORDER BY position DESC LIMIT 1"
_NEXT_REDO = "WHERE undone ORDER BY position LIMIT 1"


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):
        return ""


class Project(ProjectReader):
    """`listeners` are told of each committed change, in the thread that made it."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        super().__init__(path, connection)
        self.author = _login_name()
        self.laptop = platform.node()
        self.listeners: list[Callable[[Changed], None]] = []

    @classmethod
    def open(
        cls, path: str | os.PathLike[str], *, read_only: bool = False, check_pages: bool = True
    ) -> Self:
        path = Path(path)
        return cls(path, file.open_file(path, read_only=read_only, check_pages=check_pages))

    @classmethod
    def create(cls, path: str | os.PathLike[str]) -> Self:
        file.create_file(Path(path))
        return cls.open(path)

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextlib.contextmanager
    def transaction(self, label: str) -> Iterator[Transaction]:
        """All or nothing, logged, and announced once it is on the disk."""
        now = dt.datetime.now().astimezone().isoformat(timespec="seconds")
        step = log.Step(new_id(), label, self.author, self.laptop, now)
        with self.connection("save to") as connection:
            connection.execute("BEGIN IMMEDIATE")
            with connection:
                transaction = Transaction(connection, step)
                yield transaction
                transaction.refuse_orphans()
        if transaction.changed.ids or transaction.has_step:
            for listener in list(self.listeners):
                listener(transaction.changed)

    def save(
        self, label: str, records: Iterable[Record] = (), *, delete: Iterable[Record] = ()
    ) -> Changed:
        """Adds, updates and deletes records as one step that can be undone."""
        rows: defaultdict[Table, dict[str, Row]] = defaultdict(dict)
        for deleted, group in ((False, records), (True, delete)):
            for record in group:
                table = TABLE_OF[type(record)]
                rows[table][record.id] = table.row(record, deleted)
        with self.transaction(label) as transaction:
            for table, by_id in rows.items():
                transaction.write(table, list(by_id.values()))
            if transaction.has_step:
                transaction.connection.execute("DELETE FROM undo_stack WHERE undone")
                transaction.connection.execute(
                    "INSERT INTO undo_stack (label, step_id) VALUES (?, ?)",
                    (label, transaction.step.id),
                )
        return transaction.changed

    def undo_label(self) -> str | None:
        return self._label(_NEXT_UNDO)

    def redo_label(self) -> str | None:
        return self._label(_NEXT_REDO)

    def undo(self) -> str | None:
        """Returns the label of the step undone, or None if there was none."""
        return self._reverse("Undo", _NEXT_UNDO)

    def redo(self) -> str | None:
        return self._reverse("Redo", _NEXT_REDO)

    def _label(self, which: str) -> str | None:
        rows = self._rows(f"SELECT label FROM undo_stack {which}")
        return rows[0][0] if rows else None

    def _reverse(self, verb: str, which: str) -> str | None:
        if (label := self._label(which)) is None:
            return None
        with self.transaction(f"{verb}: {label}") as transaction:
            position, step_id = transaction.connection.execute(
                f"SELECT position, step_id FROM undo_stack {which}"
            ).fetchone()
            transaction.log_step()
            transaction.revert(step_id)
            # Redoing is undoing the undo, so the entry now points at this step.
            transaction.connection.execute(
                "UPDATE undo_stack SET undone = NOT undone, step_id = ? WHERE position = ?",
                (transaction.step.id, position),
            )
        return label

    def recall(self, name: str) -> str:
        """A note of this copy's own, such as a half-typed row. It is never logged or merged."""
        rows = self._rows("SELECT value FROM local_state WHERE name = ?", name)
        return rows[0][0] if rows else ""

    def remember(self, name: str, value: str) -> None:
        if value != self.recall(name):
            with self.connection("save to") as connection:
                connection.execute("REPLACE INTO local_state VALUES (?, ?)", (name, value))

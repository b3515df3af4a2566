"""Opens and creates project files, and turns every way that can fail into a plain sentence."""

import contextlib
import os
import sqlite3
import stat
from collections.abc import Iterator
from pathlib import Path

from fieldapp.errors import DamagedProjectError, ProjectFileError
from fieldapp.records.base import new_id
from fieldapp.store.migrations import format_version, migrate

SUFFIX = ".fieldapp"
APPLICATION_ID = int.from_bytes(b"FISH")
BUSY_SECONDS = 3.0

_MAGIC = b"SQLite format 3\0"
_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_BUSY: "another program is using it",
    sqlite3.SQLITE_LOCKED: "another program is using it",
    sqlite3.SQLITE_READONLY: "it is read-only, or has been moved or removed",
    sqlite3.SQLITE_CANTOPEN: "its folder is missing or read-only",
    sqlite3.SQLITE_IOERR: "its disk cannot be reached or is full (was a stick pulled out?)",
}


def _damaged(path: Path) -> DamagedProjectError:
    return DamagedProjectError(f"{path.name} is damaged and was left as it is; restore a backup.")


@contextlib.contextmanager
def explained(path: Path, doing: str) -> Iterator[None]:
    """Rewords disk and database failures. `doing` completes 'Cannot ... FILE'."""
    try:
        yield
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise _damaged(path) from error
        cause = _CAUSES.get(code, error)
        raise ProjectFileError(f"Cannot {doing} {path.name}: {cause}.") from error
    except OSError as error:
        raise ProjectFileError(f"Cannot {doing} {path.name}: {error.strerror}.") from error


def _check_header(path: Path) -> None:
    """Reads the bytes itself: SQLite may write to a file merely by opening it."""
    if not path.is_file():
        raise ProjectFileError(f"There is no project file at {path}.")
    with path.open("rb") as file:
        header = file.read(100)
    ours = int.from_bytes(header[68:72]) == APPLICATION_ID
    if ours != header.startswith(_MAGIC) and (ours or len(header) < 100):
        raise _damaged(path)
    if not ours:
        raise ProjectFileError(f"{path.name} is not a fieldapp project, or is damaged.")
    if int.from_bytes(header[60:64]) > format_version():
        raise ProjectFileError(
            f"{path.name} was saved by a newer fieldapp; install the newer version to open it."
        )


def _is_writable(path: Path) -> bool:
    # The mode is read as well, because os.access lets an administrator write anything.
    return all(
        os.access(p, os.W_OK) and p.stat().st_mode & stat.S_IWUSR for p in (path, path.parent)
    )


def _connect(target: str) -> sqlite3.Connection:
    connection = sqlite3.connect(
        target, uri=True, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False
    )
    try:
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA synchronous = EXTRA")
        connection.execute("PRAGMA trusted_schema = OFF")
        connection.execute("PRAGMA cache_size = -32000")
    except BaseException:
        connection.close()
        raise
    return connection


def _uri(path: Path, mode: str) -> str:
    # A Windows share's host must be part of the path: SQLite refuses a URI that names a host.
    uri = path.resolve().as_uri()
    return f"{uri if uri.startswith('file:///') else 'file:////' + uri[7:]}?mode={mode}"


def verify(connection: sqlite3.Connection, path: Path) -> None:
    if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise _damaged(path)


def open_file(path: Path, *, read_only: bool, check_pages: bool = True) -> sqlite3.Connection:
    """A connection in the current format. An older file opened to read is upgraded in memory."""
    with explained(path, "open"), contextlib.ExitStack() as on_failure:
        _check_header(path)
        writable = _is_writable(path.resolve())
        if not (read_only or writable):
            raise ProjectFileError(
                f"{path.name} or its folder is read-only; copy it somewhere you can write to."
            )
        # Even a reader asks to write where it may, so that SQLite can recover from a crash.
        connection = _connect(_uri(path, "rw" if writable else "ro"))
        on_failure.callback(connection.close)
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if check_pages or version < format_version():
            verify(connection, path)
        if version < format_version():
            connection = _upgraded(connection, path, version, read_only)
        connection.execute(
            "PRAGMA query_only = ON" if read_only else "PRAGMA journal_mode = DELETE"
        )
        on_failure.pop_all()
        return connection


def _upgraded(
    connection: sqlite3.Connection, path: Path, version: int, read_only: bool
) -> sqlite3.Connection:
    if read_only:
        in_memory = _connect(":memory:")
        connection.backup(in_memory)
        connection.close()
        connection = in_memory
    else:
        copy_file(connection, path.with_name(f"{path.stem} (format {version}){path.suffix}"))
    migrate(connection, version)
    return connection


@contextlib.contextmanager
def _built_aside(path: Path) -> Iterator[sqlite3.Connection]:
    """A new database that takes its name only once it is whole."""
    unfinished = path.with_name(f".{new_id()}.unfinished")
    try:
        with contextlib.closing(_connect(_uri(unfinished, "rwc"))) as connection:
            yield connection
        unfinished.replace(path)
    finally:
        with contextlib.suppress(OSError):
            unfinished.unlink()


def copy_file(connection: sqlite3.Connection, target: Path) -> None:
    """Writes a verified copy of the open project."""
    with explained(target, "write"), _built_aside(target) as copy:
        connection.backup(copy)
        verify(copy, target)


def create_file(path: Path) -> None:
    with explained(path, "create"):
        if path.exists():
            raise ProjectFileError(f"{path.name} already exists; choose another name.")
        with _built_aside(path) as connection:
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            migrate(connection, 0)

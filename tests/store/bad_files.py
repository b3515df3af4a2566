"""Ways in which a project file can be unusable, each with the words that it must earn."""

import sqlite3
from contextlib import closing

from fieldapp.records.catch import Capture
from fieldapp.store.project import Project


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def overwrite(path, offset, replacement):
    data = bytearray(path.read_bytes())
    data[offset : offset + len(replacement)] = replacement
    path.write_bytes(data)


def scramble_captures(path):
    with closing(sqlite3.connect(path)) as connection:
        sql = "SELECT rootpage FROM sqlite_schema WHERE name = 'capture'"
        (page,) = connection.execute(sql).fetchone()
    overwrite(path, (page - 1) * 4096, b"\xff" * 4096)


def _foreign(path):
    path.unlink()
    run_sql(path, "PRAGMA journal_mode = WAL; CREATE TABLE song (title)")


SPOILERS = {
    "empty": (lambda path: path.write_bytes(b""), "not a fieldapp project"),
    "spreadsheet": (lambda path: path.write_bytes(b"FL,Floy\n" * 99), "not a fieldapp project"),
    "foreign": (_foreign, "not a fieldapp project"),
    "newer": (lambda path: run_sql(path, "PRAGMA user_version = 99"), "newer fieldapp"),
    "no version": (lambda path: run_sql(path, "PRAGMA user_version = 0"), "is damaged and"),
    "stub": (lambda path: path.write_bytes(path.read_bytes()[:50]), "is damaged and"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:50_000]), "is damaged and"),
    "header": (lambda path: overwrite(path, 0, bytes(16)), "is damaged and"),
    "page": (scramble_captures, "is damaged and"),
    "table": (lambda path: run_sql(path, "DROP TABLE stocking"), "is damaged and"),
}


def good_file(path):
    with Project.create(path) as project:
        project.save("Add", [Capture(fork_length=400)])
    return path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}

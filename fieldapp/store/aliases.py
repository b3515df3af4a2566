"""Which records a merge found to be one, such as a lake set up on each of two laptops.

The least id of each group stands for it. The log keeps every id as it was written.
"""

import sqlite3
from collections.abc import Iterable

from fieldapp.store.tables import IN_LIST, to_json

Aliases = dict[str, str]
Pairs = set[tuple[str, str]]


def current(connection: sqlite3.Connection) -> Aliases:
    return dict(connection.execute("SELECT id, min(same_as) FROM alias GROUP BY id"))


def among(connection: sqlite3.Connection, ids: Iterable[str]) -> Aliases:
    if not connection.execute("SELECT 1 FROM alias LIMIT 1").fetchone():
        return {}
    sql = f"SELECT id, min(same_as) FROM alias WHERE id {IN_LIST} GROUP BY id"
    return dict(connection.execute(sql, (to_json(list(ids)),)))


def pairs(connection: sqlite3.Connection, *, firm: bool) -> Pairs:
    return set(connection.execute("SELECT id, same_as FROM alias WHERE firm = ?", (firm,)))


def make_firm(connection: sqlite3.Connection) -> None:
    """An edit may rest on any match that its author saw, so no later merge may part them."""
    connection.execute("UPDATE alias SET firm = 1 WHERE firm = 0")


def add_firm(connection: sqlite3.Connection, matches: Pairs) -> None:
    connection.executemany("REPLACE INTO alias VALUES (?, ?, 1)", matches)


def store(connection: sqlite3.Connection, aliases: Aliases) -> None:
    """Replaces the matches that are not yet firm."""
    stale = pairs(connection, firm=False) - aliases.items()
    connection.executemany("DELETE FROM alias WHERE id = ? AND same_as = ?", stale)
    connection.executemany("INSERT OR IGNORE INTO alias VALUES (?, ?, 0)", aliases.items())


def grouped(matches: Iterable[tuple[str, str]]) -> Aliases:
    """Follows chains of matches to the least id of each group."""
    lesser: Aliases = {}

    def least(record_id: str) -> str:
        while record_id in lesser:
            record_id = lesser[record_id]
        return record_id

    for pair in matches:
        low, high = sorted(map(least, pair))
        if low != high:
            lesser[high] = low
    return {record_id: least(record_id) for record_id in lesser}

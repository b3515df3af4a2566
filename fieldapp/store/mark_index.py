"""An index from tags to captures, so that one row is checked without reading the rest.

Every look-up is by prefix. PIT digits are indexed backwards, which makes an ending a prefix.
"""

import sqlite3
from collections.abc import Iterable, Iterator

from fieldapp.records.catch import OWN_FISH, Capture
from fieldapp.records.floy import floy_key
from fieldapp.records.pit import FEWEST_DIGITS, is_full, spellings


def floy_entry(tag: str) -> str:
    return f"F{floy_key(tag)}$"


def pit_ending(digits: str) -> str:
    return f"P{digits[::-1]}"


def entries(capture: Capture) -> Iterator[str]:
    for tag in (capture.floy_seen, capture.floy_given):
        if tag:
            yield floy_entry(tag)
    for code in (capture.pit_seen, capture.pit_given):
        if code:
            yield from (pit_ending(digits) + "$" for digits in spellings(code))
    if capture.link not in ("", OWN_FISH):
        yield f"L{capture.link}$"


def relatives(capture: Capture) -> Iterator[str]:
    """Prefixes that find every capture that could be linked to this one directly."""
    yield f"L{capture.id}$"
    yield from (floy_entry(tag) for tag in (capture.floy_seen, capture.floy_given) if tag)
    for code in filter(None, (capture.pit_seen, capture.pit_given)):
        for digits in spellings(code):
            yield pit_ending(digits) + ("$" if is_full(code) else "")
            for length in range(FEWEST_DIGITS, min(len(digits), 13)):
                yield pit_ending(digits[-length:]) + "$"


def update(
    connection: sqlite3.Connection, gone: Iterable[Capture], come: Iterable[Capture]
) -> None:
    connection.executemany(
        "DELETE FROM mark_index WHERE entry = ? AND capture = ?",
        [(entry, capture.id) for capture in gone for entry in entries(capture)],
    )
    connection.executemany(
        "INSERT OR IGNORE INTO mark_index VALUES (?, ?)",
        sorted((entry, capture.id) for capture in come for entry in entries(capture)),
    )

"""Reads a table option whose rows are records: harvests, profiles, stockings and the like."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from fieldapp.errors import InputError
from fieldapp.exchange.table_text import text_rows
from fieldapp.records import cells
from fieldapp.wording import listed


@dataclass(frozen=True)
class Heading:
    """`pattern` is sought in a column's heading; `key` names its cells in the rows read."""

    key: str
    name: str
    pattern: str
    read: Callable[[str], Any]
    required: bool = True


def read_amount(text: str) -> float:
    """Zero or more. As in a printed report, a comma before three digits groups thousands."""
    grouped = re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", text)
    if (number := cells.read_number(text.replace(",", "") if grouped else text)) < 0:
        raise ValueError("is below zero")
    return number


def read_rows(text: str, table: str, headings: Sequence[Heading]) -> list[dict[str, Any]]:
    """With no heading row, the columns are in the order of `headings`. Blank cells are left out."""
    rows = text_rows(text)
    figures = next((at for at, row in enumerate(rows) if any(c[:1].isdigit() for c in row)), 0)
    places = _places(rows[figures - 1], table, headings) if figures else dict(enumerate(headings))
    records = []
    for number, row in enumerate(rows[figures:], figures + 1):
        record = {}
        for at, heading in places.items():
            cell = row[at] if at < len(row) else ""
            where = f"Row {number} of the {table}"
            if not cells.is_blank(cell):
                try:
                    record[heading.key] = heading.read(cell)
                except ValueError as error:
                    raise InputError(f'{where}: {heading.name} "{cell}" {error}.') from None
            elif heading.required:
                raise InputError(f"{where} has no {heading.name}.")
        records.append(record)
    return records


def _places(row: Sequence[str], table: str, headings: Sequence[Heading]) -> dict[int, Heading]:
    places: dict[int, Heading] = {}
    for heading in headings:
        found = (at for at, cell in enumerate(row) if re.search(heading.pattern, cell, re.I))
        if (at := next((at for at in found if at not in places), None)) is not None:
            places[at] = heading
        elif heading.required:
            needed = listed(heading.name for heading in headings if heading.required)
            raise InputError(f"The {table} has no {heading.name} column; it needs {needed}.")
    return places

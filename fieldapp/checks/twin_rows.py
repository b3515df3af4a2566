"""Lays the two copies of a page side by side, row against row."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar, cast

from fieldapp.checks.conflict_wording import row_name, value_text
from fieldapp.checks.twin_pages import Page, lengths_of, tags_of
from fieldapp.records.base import Record
from fieldapp.records.catch import Capture, GearSet
from fieldapp.records.study import Study
from fieldapp.store.merge.identity import BOOKKEEPING
from fieldapp.wording import field_name

RowT = TypeVar("RowT", Capture, GearSet)

_NOT_COMPARED = BOOKKEEPING | {"id", "sheet_id", "set_id", "link"}
# A row repeats these from its sheet, where a difference is shown once.
_FROM_SHEET = {"event_id", "lake_id", "species_id", "date"}

# Tried in turn on the rows still unpaired. A key with an empty part pairs nothing.
_CAPTURE_KEYS: tuple[Callable[[Capture], tuple[Hashable, ...]], ...] = (
    lambda c: (tags_of(c), lengths_of(c)),
    lambda c: (tags_of(c),),
    lambda c: (c.fish_number, lengths_of(c)),
    lambda c: (lengths_of(c), not tags_of(c)),
    lambda c: (c.fish_number, not tags_of(c)),
)
_SET_KEYS: tuple[Callable[[GearSet], tuple[Hashable, ...]], ...] = (
    lambda s: (s.trap, s.set_date, s.set_time),
    lambda s: (s.trap, s.set_date),
    lambda s: (s.latitude, s.longitude, s.set_time),
    lambda s: (s.trap,),
)


@dataclass(frozen=True)
class Difference:
    where: str
    field: str
    first: str
    second: str


def _partners(
    ours: Sequence[RowT],
    theirs: Sequence[RowT],
    keys: Sequence[Callable[[RowT], tuple[Hashable, ...]]],
) -> dict[str, RowT]:
    """For the id of each of their rows, our row that is the same line of the paper."""
    partners: dict[str, RowT] = {}
    for key in keys:
        taken = {row.id for row in partners.values()}
        waiting = defaultdict(list)
        for row in reversed(ours):
            if row.id not in taken and all(key(row)):
                waiting[key(row)].append(row)
        for row in theirs:
            if row.id not in partners and waiting[key(row)]:
                partners[row.id] = waiting[key(row)].pop()
    return partners


def _paired(first: Page, second: Page) -> dict[str, Capture | GearSet]:
    return {
        **_partners(first.sets, second.sets, _SET_KEYS),
        **_partners(first.captures, second.captures, _CAPTURE_KEYS),
    }


def differences(first: Page, second: Page, study: Study) -> list[Difference]:
    def compared(where: str, one: Record, other: Record, skipped: set[str]) -> list[Difference]:
        names = [f.name for f in fields(one) if f.name not in _NOT_COMPARED | skipped]
        return [
            Difference(
                where,
                field_name(name),
                *(value_text(name, getattr(record, name), study) for record in (one, other)),
            )
            for name in names
            if getattr(one, name) != getattr(other, name)
        ]

    found = compared("Heading", first.sheet, second.sheet, set())
    in_heading = {n for n in _FROM_SHEET if getattr(first.sheet, n) != getattr(second.sheet, n)}
    partners = _paired(first, second)
    for row in second.rows:
        if partner := partners.get(row.id):
            found += compared(row_name(partner), partner, row, in_heading)
        else:
            found.append(Difference(row_name(row), "Whole row", "missing", "typed"))
    paired = {row.id for row in partners.values()}
    alone = (row for row in first.rows if row.id not in paired)
    return found + [Difference(row_name(row), "Whole row", "typed", "missing") for row in alone]


def removal(
    kept: Page, removed: Page, captures: Iterable[Capture]
) -> tuple[list[Record], list[Record]]:
    """The records to keep and to remove. A row that only the removed copy has moves across.

    Any of the study's `captures` that was linked by hand to a removed row is linked to its twin.
    """
    partners = _paired(kept, removed)
    last_order = max((row.row_order for row in kept.rows), default=0)
    moved: list[Record] = []
    for order, row in enumerate((r for r in removed.rows if r.id not in partners), last_order + 1):
        changes: dict[str, Any] = {
            name: getattr(kept.sheet, name)
            for name in _FROM_SHEET
            if hasattr(row, name) and getattr(row, name) == getattr(removed.sheet, name)
        }
        if isinstance(row, Capture) and row.set_id in partners:
            changes["set_id"] = partners[row.set_id].id
        moved.append(replace(row, sheet_id=kept.sheet.id, row_order=order, **changes))
    doubled = [row for row in removed.rows if row.id in partners]
    keep: dict[str, Record] = {r.id: r for r in (kept.sheet, *kept.rows, *moved)}
    for capture in captures:
        if capture.link in partners and capture.id not in partners:
            linked = cast(Capture, keep.get(capture.id, capture))
            keep[capture.id] = replace(linked, link=partners[capture.link].id)
    return list(keep.values()), [removed.sheet, *doubled]

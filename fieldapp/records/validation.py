"""Set-up that would mislead the checks is refused outright; catch never is."""

from collections.abc import Iterable

from fieldapp.errors import InputError
from fieldapp.records.design import FLOY, Area, ClipCode, TagBatch
from fieldapp.records.floy import split_floy
from fieldapp.records.pit import is_full, split_pit


def check_nesting(area: Area, areas: Iterable[Area]) -> None:
    parents = {other.id: other.parent_id for other in areas}
    at = area.parent_id
    for _ in parents:
        if at == area.id:
            raise InputError(f"{area.name} cannot lie inside itself.")
        at = parents.get(at or "")


def check_batch(batch: TagBatch) -> None:
    def parts(tag: str) -> tuple[str | int, int] | None:
        return split_floy(tag) if batch.kind == FLOY else split_pit(tag) if is_full(tag) else None

    if batch.kind != FLOY and not batch.last:
        return
    first, last = parts(batch.first), parts(batch.last or batch.first)
    if not (first and last and first[0] == last[0] and first[1] <= last[1]):
        raise InputError(
            f"{batch.first} to {batch.last or batch.first} is not a run of {batch.kind} tags: both "
            "must begin alike and end in a number, the lower first."
        )


def check_clip_code(code: ClipCode) -> None:
    if not code.name.isalnum():
        raise InputError(f'A clip code is letters and digits only, which "{code.name}" is not.')

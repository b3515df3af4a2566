"""The tags issued to a study."""

from collections.abc import Iterable

from fieldapp.records import pit
from fieldapp.records.design import FLOY, PIT, TagBatch
from fieldapp.records.floy import colours_agree, split_floy


class Inventory:
    def __init__(self, batches: Iterable[TagBatch]) -> None:
        self._floy_ranges: list[tuple[str, int, int, TagBatch]] = []
        self._pit_ranges: list[tuple[str, str]] = []
        self._single_pits: set[str] = set()
        for batch in batches:
            first, last = batch.first, batch.last or batch.first
            if batch.kind == FLOY and (low := split_floy(first)) and (high := split_floy(last)):
                self._floy_ranges.append((low[0], low[1], high[1], batch))
            elif batch.kind == PIT and first != last and pit.is_full(first) and pit.is_full(last):
                self._pit_ranges.append((first, last))
            elif batch.kind == PIT and first:
                self._single_pits |= {first, last}
        self.has_floys = bool(self._floy_ranges)
        self.has_pits = bool(self._pit_ranges or self._single_pits)

    def floy_batch(self, tag: str, colour: str = "") -> TagBatch | None:
        if parts := split_floy(tag):
            for letters, low, high, batch in self._floy_ranges:
                fits = letters == parts[0] and low <= parts[1] <= high
                if fits and colours_agree(colour, batch.colour):
                    return batch
        return None

    def holds_pit(self, code: str) -> bool:
        in_range = pit.is_full(code) and any(a <= code <= b for a, b in self._pit_ranges)
        return in_range or code in self._single_pits

    def completions(self, endings: set[str], known: Iterable[str]) -> dict[str, set[str]]:
        """For each short PIT code, the known codes that fit it, or else the issued ones."""
        fits = pit.codes_by_ending(endings, known)
        unmatched = {ending for ending, codes in fits.items() if not codes}
        for ending, codes in pit.codes_by_ending(unmatched, self._single_pits).items():
            fits[ending] = codes.union(
                *(pit.codes_in_range_ending(*ends, ending) for ends in self._pit_ranges)
            )
        return fits

"""The two forms that the data take: each fish's capture history, and the summary table."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]

# What became of a fish at its last capture.
RELEASED_MARKED, RELEASED_UNMARKED, REMOVED = 0, 1, 2


class Tallies(NamedTuple):
    """All that the estimates need. The last axis is the event; any before it are resamples."""

    caught: Floats  # n
    marked: Floats  # m
    released: Floats  # R, with marks
    returned: Floats  # alive, with marks or without
    caught_again: Floats  # r
    missed: Floats  # z


@dataclass(frozen=True)
class MArray:
    """`recaptures[i, j]` counts fish last released in event i and next caught in event j."""

    recaptures: Counts
    caught: Counts
    released: Counts
    released_unmarked: Counts

    def tallies(self) -> Tallies:
        marked, caught_again = self.recaptures.sum(axis=0), self.recaptures.sum(axis=1)
        missed = np.cumsum(caught_again - marked) - caught_again
        returned = self.released + self.released_unmarked
        counts = (self.caught, marked, self.released, returned, caught_again, missed)
        return Tallies(*(count.astype(float) for count in counts))


@dataclass(frozen=True)
class Histories:
    """`seen[fish, event]`, and each fish's ending. Every fish was seen at least once."""

    seen: NDArray[np.bool_]
    endings: Counts

    @property
    def seen_before(self) -> NDArray[np.bool_]:
        return np.cumsum(self.seen, axis=1) > self.seen

    @property
    def seen_after(self) -> NDArray[np.bool_]:
        return np.cumsum(self.seen[:, ::-1], axis=1)[:, ::-1] > self.seen

    def contributions(self) -> NDArray[np.bool_]:
        """What each fish adds to each of the Tallies: [fish, tally, event]."""
        seen, before, after = self.seen, self.seen_before, self.seen_after
        released = seen & (after | (self.endings == RELEASED_MARKED)[:, None])
        returned = seen & (after | (self.endings != REMOVED)[:, None])
        parts = (seen, seen & before, released, returned, seen & after, ~seen & before & after)
        return np.stack(parts, axis=1)

    def m_array(self) -> MArray:
        caught, _, released, returned, *_ = self.contributions().sum(axis=0)
        fish, event = np.nonzero(self.seen)
        same_fish = fish[1:] == fish[:-1]
        recaptures = np.zeros((len(caught), len(caught)), dtype=np.int64)
        np.add.at(recaptures, (event[:-1][same_fish], event[1:][same_fish]), 1)
        return MArray(recaptures, caught, released, returned - released)

    def distinct(self) -> tuple["Histories", Counts]:
        """One fish for each history that occurs, and how many fish share it."""
        rows = np.column_stack([np.packbits(self.seen, axis=1), self.endings.astype(np.uint8)])
        keys = np.ascontiguousarray(rows).view(f"V{rows.shape[1]}").ravel()
        _, first, counts = np.unique(keys, return_index=True, return_counts=True)
        return Histories(self.seen[first], self.endings[first]), counts


def histories_for(table: MArray, seed: int) -> Histories:
    """Histories that add up to exactly this table.

    A table does not say which of an event's released fish came back. They are drawn at random,
    as the model itself assumes that a fish's future does not depend on its past.
    """
    rng = np.random.default_rng(seed)
    events = len(table.caught)
    newcomers = table.caught - table.recaptures.sum(axis=0)
    seen = np.zeros((newcomers.sum(), events), dtype=bool)
    seen[np.arange(len(seen)), np.repeat(np.arange(events), newcomers)] = True
    endings = np.full(len(seen), RELEASED_MARKED, dtype=np.int64)
    for event in range(events):
        newest_first = np.flatnonzero(seen[:, event])[::-1]
        unmarked, others = np.split(newest_first, [table.released_unmarked[event]])
        released, removed = np.split(rng.permutation(others), [table.released[event]])
        endings[unmarked], endings[removed] = RELEASED_UNMARKED, REMOVED
        next_events = np.repeat(np.arange(events), table.recaptures[event])
        seen[released[: len(next_events)], next_events] = True
    return Histories(seen, endings)

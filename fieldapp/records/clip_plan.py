"""Which clip each event uses in each lake, and what a clip on a fish therefore implies."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache

from fieldapp.records.catch import Capture
from fieldapp.records.clips import clip_set, join_clips
from fieldapp.records.setup import Setup

Place = tuple[str | None, str | None]  # event and lake


def clips_of(captures: Iterable[Capture]) -> frozenset[str]:
    """Every clip noted at these captures, old or new."""
    return clip_set("/".join(f"{c.clips_seen}/{c.clips_given}" for c in captures))


def _usual_clips(counts: Counter[str]) -> str:
    """Nothing unless most new fish were clipped; then each clip that over a quarter got."""
    clipped = counts.total() - counts[""]
    if clipped <= counts[""]:
        return ""
    return "/".join(clips for clips, count in counts.items() if 4 * count > clipped)


class ClipPlan:
    """The planned clips. Where none is planned, the clips that new fish usually got stand in."""

    def __init__(self, setup: Setup, captures: Iterable[Capture]) -> None:
        self._setup = setup
        given: defaultdict[Place, Counter[str]] = defaultdict(Counter)
        for capture in captures:
            if capture.released_alive and not capture.recapture:
                given[capture.event_id, capture.lake_id][capture.clips_given] += 1
        self._usual = {place: _usual_clips(counts) for place, counts in given.items()}
        self.clips = cache(self._clips)
        self.earlier_uses = cache(self._earlier_uses)
        self._old = cache(self._old_among)

    def _clips(self, event_id: str | None, lake_id: str | None) -> frozenset[str]:
        plan = self._setup.plan(event_id, lake_id)
        return clip_set((plan and plan.clip) or self._usual.get((event_id, lake_id), ""))

    def _earlier_uses(self, event_id: str | None) -> dict[str, list[Place]]:
        """Where each clip was used before this event, latest first."""
        uses: defaultdict[str, list[Place]] = defaultdict(list)
        earlier = list(self._setup.events)[: self._setup.event_rank.get(event_id, 0)]
        for event in reversed(earlier):
            for lake in [*self._setup.lakes, None]:
                for clip in self.clips(event, lake):
                    uses[clip].append((event, lake))
        return dict(uses)

    def _old_among(self, clips: str, event_id: str | None, lake_id: str | None) -> frozenset[str]:
        """Those that this lake used in an earlier event, and does not use in this one."""
        uses = self.earlier_uses(event_id)
        return frozenset(
            clip
            for clip in clip_set(clips) - self.clips(event_id, lake_id)
            if any(lake == lake_id for _, lake in uses.get(clip, ()))
        )

    def present(self, capture: Capture) -> frozenset[str]:
        """Clips that the fish came in with, even if its row was typed before the plan was."""
        old = self._old(capture.clips_given, capture.event_id, capture.lake_id)
        return clip_set(capture.clips_seen) | old

    def origins(self, capture: Capture) -> list[Place]:
        """The earlier events and lakes that the fish's clips point to: own lake, then latest."""
        uses = self.earlier_uses(capture.event_id)
        places = {place for clip in self.present(capture) for place in uses.get(clip, ())}
        rank, name = self._setup.event_rank, self._setup.name_of
        return sorted(
            places, key=lambda p: (p[1] != capture.lake_id, -rank[p[0]], not p[1], name(p[1]))
        )

    def split(self, clips: str, capture: Capture, had: frozenset[str] | None) -> tuple[str, str]:
        """The paper's one Fin Clip column as (seen, given).

        `had` holds the clips of the fish's earlier captures, or is None for a fish not known.
        """
        written = clip_set(clips)
        current = self.clips(capture.event_id, capture.lake_id)
        if not (capture.recapture or capture.tag_lost):
            seen = self._old(clips, capture.event_id, capture.lake_id)
        elif had is not None:
            seen = written - (current - had)
        else:
            # With nothing else to show for being a recapture, this event's clip was there already.
            tagged = capture.floy_seen or capture.pit_seen
            seen = written - current if written - current or tagged else written
        return join_clips(seen), join_clips(written - seen)

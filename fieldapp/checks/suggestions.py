"""Which fish a miscopied Floy number may really belong to."""

from collections.abc import Iterator
from dataclasses import replace

from fieldapp.checks.context import Context
from fieldapp.checks.finding import Fix
from fieldapp.records.catch import Capture
from fieldapp.records.clip_plan import clips_of, with_clips_seen
from fieldapp.records.clips import clip_set
from fieldapp.records.floy import floy_key, near_floys
from fieldapp.records.linking import length_change
from fieldapp.records.measures import days_between

_MOST = 3
_DAYS_IF_UNDATED = 3 * 365
_GROWING_SEASON_DAYS = 180


def growth_allowed(check: Context, earlier: Capture, later: Capture) -> float:
    """The most that a fish can grow between these captures, in mm, before measuring error."""
    species = check.setup.species.get(later.species_id)
    yearly = (species and species.max_growth_per_year) or check.limits.max_growth_per_year
    days = days_between(earlier.date, later.date)
    if days is None:
        days = 30 if earlier.event_id == later.event_id else _DAYS_IF_UNDATED
    return yearly * max(days / 365, min(1, days / _GROWING_SEASON_DAYS), 0)


def growth_is_plausible(check: Context, earlier: Capture, later: Capture) -> bool:
    change, error = length_change(earlier, later), check.limits.measuring_error
    return change is None or -error <= change <= error + growth_allowed(check, earlier, later)


def _misfit(check: Context, capture: Capture, history: list[Capture]) -> float | None:
    """Lower is likelier; None where this cannot be the same fish."""
    last, whole = history[-1], check.study.links.whole_pit
    pits = {whole(earlier.pit) for earlier in history if earlier.pit}
    if capture.pit_seen and pits:
        return -1 if whole(capture.pit_seen) in pits else None
    same_kind = last.released_alive and last.species_id == capture.species_id
    if not (same_kind and growth_is_plausible(check, last, capture)):
        return None
    allowed = growth_allowed(check, last, capture)
    change = length_change(last, capture)
    spread = check.limits.measuring_error + allowed / 2
    odd_clips = clip_set(last.clips_given) - check.clip_plan.present(capture)
    return (
        (1 if change is None else abs(change - allowed / 4) / spread)
        + (last.lake_id != capture.lake_id)
        + bool(odd_clips)
        + (len({last.sex, capture.sex} - {""}) > 1)
    )


def _candidates(check: Context, capture: Capture) -> Iterator[list[Capture]]:
    bearers = check.earlier_pits(capture, capture.pit_seen)
    for key in near_floys(capture.floy_seen):
        bearers += check.earlier_floys(capture, key, capture.floy_seen_colour)
    for fish in dict.fromkeys(bearer.fish for bearer in bearers):
        yield [c for c in fish.captures if check.study.links.is_earlier(c, capture)]


def likely_floys(check: Context, capture: Capture) -> tuple[Fix, ...]:
    """Numbers one slip away whose fish fit by length, clip, PIT and lake, best first."""
    ranked, given = [], clip_set(capture.clips_given)
    for history in _candidates(check, capture) if capture.floy_seen else ():
        tag = next((c.floy for c in reversed(history) if c.floy), "")
        misfit = _misfit(check, capture, history)
        if tag and misfit is not None and floy_key(tag) != floy_key(capture.floy_seen):
            mended = with_clips_seen(replace(capture, floy_seen=tag), clips_of(history) & given)
            label = f"Change to Floy {tag}: {check.describe(history[-1])}"
            ranked.append((misfit, Fix(label, mended)))
    ranked.sort(key=lambda pair: (pair[0], pair[1].label))
    return tuple(fix for _, fix in ranked[:_MOST])

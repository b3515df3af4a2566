"""Slips of the kinds that tired crews make. Each returns None for a row that it cannot befall."""

import random
from collections.abc import Callable
from dataclasses import replace

from fieldapp.records.catch import Capture
from fieldapp.records.floy import near_floys, step_floy
from fieldapp.records.marks import with_recapture

Mistake = Callable[[Capture, random.Random], Capture | None]


def tag_written_twice(capture: Capture, rng: random.Random) -> Capture | None:
    if not capture.floy_given or capture.recapture:
        return None
    return replace(capture, floy_given=step_floy(capture.floy_given, -1))


def tag_miscopied(capture: Capture, rng: random.Random) -> Capture | None:
    if not capture.floy_seen:
        return None
    near = sorted(
        tag for tag in near_floys(capture.floy_seen) if len(tag) == len(capture.floy_seen)
    )
    return replace(capture, floy_seen=rng.choice(near))


def recapture_not_flagged(capture: Capture, rng: random.Random) -> Capture | None:
    return with_recapture(capture, False) if capture.floy_seen else None


def wrong_clip(capture: Capture, rng: random.Random) -> Capture | None:
    return replace(capture, clips_given="LC") if capture.clips_given else None


def lengths_swapped(capture: Capture, rng: random.Random) -> Capture | None:
    if not (capture.fork_length and capture.total_length):
        return None
    return replace(capture, fork_length=capture.total_length, total_length=capture.fork_length)


def weight_in_pounds(capture: Capture, rng: random.Random) -> Capture | None:
    return replace(capture, weight=round(capture.weight * 2.2046, 2)) if capture.weight else None


def latitude_miscopied(capture: Capture, rng: random.Random) -> Capture | None:
    if capture.latitude is None:
        return None
    return replace(capture, latitude=round(capture.latitude + rng.choice([-1, -0.3, 0.3, 1]), 5))


MISTAKES: tuple[Mistake, ...] = (
    tag_written_twice,
    tag_miscopied,
    recapture_not_flagged,
    wrong_clip,
    lengths_swapped,
    weight_in_pounds,
    latitude_miscopied,
)

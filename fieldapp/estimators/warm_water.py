"""How long a logger's water stayed above a temperature."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# A longer wait than this many logging intervals is a gap in the record.
_GAP_INTERVALS = 1.5
# With no neighbour to go by, a reading stands for the usual hour.
_LONE_READING_HOURS = 1.0


@dataclass(frozen=True)
class WarmWater:
    hours_logged: float
    hours_above: float
    longest_spell: float


def _intervals(hours: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The hours that each reading stands for, and whether a gap follows it."""
    if len(hours) < 2:
        return np.full(len(hours), _LONE_READING_HOURS), np.ones(len(hours), bool)
    waits = np.diff(hours)
    # A running median, since a logger can be relaunched with another interval.
    padded = np.pad(waits, (4, 5), mode="symmetric")
    windows = np.lib.stride_tricks.sliding_window_view(padded, 9)
    usual = np.median(windows, axis=1)
    waits = np.append(waits, np.inf)
    gaps = waits > _GAP_INTERVALS * usual
    return np.where(gaps, usual, waits), gaps


def gaps_after(hours: Floats) -> NDArray[np.intp]:
    """The positions of the readings that end an unbroken stretch."""
    return np.flatnonzero(_intervals(hours)[1])


def warm_water(hours: Floats, celsius: Floats, threshold: float) -> WarmWater:
    """`hours` are the readings' times, ascending. Each reading holds until the next is due."""
    spans, gaps = _intervals(hours)
    above = celsius > threshold
    spell = np.cumsum(~above | np.roll(gaps, 1))
    longest = np.bincount(spell, spans * above).max()
    return WarmWater(float(spans.sum()), float(spans[above].sum()), float(longest))

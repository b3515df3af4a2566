"""Resamples whole capture histories, as program RECAP did."""

from dataclasses import dataclass

import numpy as np

from fieldapp.estimators.open_population.histories import Floats, Histories, Tallies
from fieldapp.estimators.open_population.jolly_seber import Points, point_estimates

_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Spread:
    """By event. `failed` is the share of resamples that gave no estimate and were set aside."""

    se: Floats
    lower: Floats
    upper: Floats
    failed: Floats


def resample_estimates(histories: Histories, resamples: int, seed: int) -> Points:
    """Each estimate as [resample, event].

    Drawing fish with replacement is one multinomial draw over the distinct histories, so the
    cost does not grow with the number of fish.
    """
    rng = np.random.default_rng(seed)
    kinds, counts = histories.distinct()
    adds = kinds.contributions().reshape(len(counts), -1).astype(float)
    batch = max(1, _CELLS_AT_ONCE // len(counts))
    sizes = (min(batch, resamples - done) for done in range(0, resamples, batch))
    draws = (rng.multinomial(counts.sum(), counts / counts.sum(), size) for size in sizes)
    sums = np.concatenate([drawn.astype(float) @ adds for drawn in draws])
    return point_estimates(Tallies(*np.split(sums, len(Tallies._fields), axis=1)))


def spread_of(draws: Floats, level: float) -> Spread:
    """The standard error and percentile interval of [resample, event]."""
    usable = np.isfinite(draws)
    se, lower, upper = np.full((3, draws.shape[1]), np.nan)
    for event in np.flatnonzero(usable.sum(axis=0) > 1):
        values = draws[usable[:, event], event]
        se[event] = values.std(ddof=1)
        lower[event], upper[event] = np.quantile(values, [(1 - level) / 2, (1 + level) / 2])
    return Spread(se, lower, upper, 1 - usable.mean(axis=0))

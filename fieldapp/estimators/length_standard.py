"""The minimum length standard of a stocked lake, and a sample's test of it (Skaugstad 2016)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from fieldapp.errors import NotEstimableError

Floats = NDArray[np.float64]

# A block of resamples that stays in the processor's cache.
_DRAWS_AT_ONCE = 15_000
# Drawing one count costs about as much as drawing this many fish.
_FISH_PER_COUNT = 15
_FEWEST_FISH_INSIDE = 1e-6
_MIXTURE_STEPS = 30


@dataclass(frozen=True)
class Interval:
    """Open below and closed above, unlike other length classes."""

    above: float
    up_to: float = math.inf

    def __contains__(self, length: float) -> bool:
        return self.above < length <= self.up_to

    def __str__(self) -> str:
        return f"over {self.above:g}{f' and up to {self.up_to:g}' * (self.up_to < math.inf)} mm"


@dataclass(frozen=True)
class Cohort:
    """`number` is the fish of this age that the model expects to be alive."""

    age: int
    number: float
    mean: float
    sd: float

    def share_inside(self, interval: Interval) -> float:
        lengths = NormalDist(self.mean, self.sd)
        return lengths.cdf(interval.up_to) - lengths.cdf(interval.above)

    def length_inside(self, interval: Interval) -> float:
        """The truncated normal's mean times its share, which stays exact as the share vanishes."""
        lengths = NormalDist(self.mean, self.sd)
        pull = lengths.variance * (lengths.pdf(interval.above) - lengths.pdf(interval.up_to))
        return self.mean * self.share_inside(interval) + pull

    def density(self, lengths: Floats) -> Floats:
        """Fish per mm."""
        z = (lengths - self.mean) / self.sd
        return np.asarray(self.number * np.exp(-(z**2) / 2) / (self.sd * math.sqrt(2 * math.pi)))


def length_standard(cohorts: Sequence[Cohort], interval: Interval) -> float:
    inside = sum(cohort.number * cohort.share_inside(interval) for cohort in cohorts)
    if inside <= _FEWEST_FISH_INSIDE * sum(cohort.number for cohort in cohorts):
        raise NotEstimableError(
            f"The model expects no fish {interval} from these stockings on this date, so there "
            "is no standard yet. Sample when the fish are older, or change the interval."
        )
    return sum(cohort.number * cohort.length_inside(interval) for cohort in cohorts) / inside


def resampled_means(lengths: Sequence[float], resamples: int, seed: int) -> Floats:
    """Bootstrap means. A large sample has few distinct lengths, so their counts are drawn."""
    rng = np.random.default_rng(seed)
    # Sorted, so that the result does not depend on the order of entry.
    sample = np.sort(np.asarray(lengths, float))
    distinct, counts = np.unique(sample, return_counts=True)
    size = len(sample)
    by_counts = size > _FISH_PER_COUNT * len(distinct)
    block = max(1, _DRAWS_AT_ONCE // (len(distinct) if by_counts else size))
    totals = np.empty(resamples)
    for start in range(0, resamples, block):
        part = totals[start : start + block]
        if by_counts:
            part[:] = (rng.multinomial(size, counts / size, len(part)) * distinct).sum(axis=1)
        else:
            part[:] = sample.take(rng.integers(size, size=(len(part), size))).sum(axis=1)
    return totals / size


@dataclass(frozen=True)
class StandardTest:
    """`p_value` is for the hypothesis that the lake's mean is at or above the standard."""

    standard: float
    mean: float
    resampled: Floats

    @property
    def se(self) -> float:
        return float(self.resampled.std(ddof=1))

    @property
    def p_value(self) -> float:
        return (int((self.resampled >= self.standard).sum()) + 1) / (len(self.resampled) + 1)

    @property
    def percent_difference(self) -> float:
        return 100 * (self.mean - self.standard) / self.standard

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        low, high = np.quantile(self.resampled, [(1 - level) / 2, (1 + level) / 2])
        return float(low), float(high)

    def is_met(self, alpha: float = 0.05, tolerance_percent: float = 5) -> bool:
        return self.p_value >= alpha or self.percent_difference >= -tolerance_percent


def compare_with_standard(
    lengths: Sequence[float], standard: float, resamples: int, seed: int
) -> StandardTest:
    """`lengths` are those inside the interval."""
    mean = math.fsum(lengths) / len(lengths)
    return StandardTest(standard, mean, resampled_means(lengths, resamples, seed))


def cohorts_in_sample(lengths: Sequence[float], model: Sequence[Cohort]) -> list[Cohort]:
    """Splits unaged lengths into the model's cohorts, as a normal mixture with the model's SDs.

    The start is the model stretched by whichever one growth factor fits best, which keeps a
    fast-growing year class from being taken for the next one.
    """
    values, counts = np.unique(np.round(lengths), return_counts=True)
    numbers, means, sds = np.array([(c.number, c.mean, c.sd) for c in model]).T

    def densities(numbers: Floats, means: Floats) -> Floats:
        z = (values[:, None] - means) / sds
        return np.asarray(numbers / numbers.sum() * np.exp(-(z**2) / 2) / sds)

    # Stray fish, such as this year's fingerlings, belong to no cohort.
    stray = 1e-5
    factor = max(
        np.arange(0.6, 1.8, 0.02),
        key=lambda factor: counts @ np.log(densities(numbers, factor * means).sum(axis=1) + stray),
    )
    means = factor * means
    for _ in range(_MIXTURE_STEPS):
        each = densities(numbers, means)
        fish = counts[:, None] * each / (each.sum(axis=1, keepdims=True) + stray)
        numbers = fish.sum(axis=0) + 1e-9
        means = np.where(numbers > 0.5, values @ fish / numbers, means)
    return [
        Cohort(cohort.age, float(number), float(mean), cohort.sd)
        for cohort, number, mean in zip(model, numbers, means, strict=True)
    ]

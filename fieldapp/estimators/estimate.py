"""An estimate with its standard error, and the sums and products of independent ones."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import NormalDist


def z_score(level: float) -> float:
    """How many standard errors either side make an interval of this level."""
    return -NormalDist().inv_cdf((1 - level) / 2)


@dataclass(frozen=True)
class Estimate:
    value: float
    se: float

    @property
    def variance(self) -> float:
        return self.se**2

    @property
    def cv(self) -> float | None:
        return self.se / abs(self.value) if self.value else None

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """The normal interval. Its lower end can be below zero."""
        margin = z_score(level) * self.se
        return self.value - margin, self.value + margin

    def relative_precision(self, level: float = 0.95) -> float | None:
        """Half the normal interval, as a share of the estimate."""
        return None if self.cv is None else z_score(level) * self.cv

    def scaled(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.se * abs(factor))


def sum_of(estimates: Iterable[Estimate]) -> Estimate:
    parts = list(estimates)
    return Estimate(sum(part.value for part in parts), math.hypot(*(part.se for part in parts)))


def goodman_product(x: Estimate, y: Estimate) -> Estimate:
    """The product of independent estimates, with Goodman's (1960) unbiased variance."""
    variance = x.value**2 * y.variance + y.value**2 * x.variance - x.variance * y.variance
    return Estimate(x.value * y.value, math.sqrt(max(variance, 0)))

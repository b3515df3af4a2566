"""Growth of stocked rainbow trout through the year (Skaugstad 2016), and its fit to a sample."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fieldapp.errors import NotEstimableError

Floats = NDArray[np.float64]

SEASON_DAYS = 153
# The lowest and highest Y∞, κ and t0 that a fit may give.
_FIT_BOUNDS = ((20, 0.02, -10), (3000, 5, 10))


def season_day(date: dt.date) -> int:
    """Days after 15 May. The model's season is days 0 to 153, which is 15 October."""
    return (date - dt.date(date.year, 5, 15)).days


def nearest_season_day(date: dt.date) -> int:
    return min(max(season_day(date), 0), SEASON_DAYS)


@dataclass(frozen=True)
class Growth:
    """The winter shares are of the year's gain in weight, and are made by 15 May."""

    y_infinity: float
    kappa: float = 0.751
    t0: float = 0.470
    weight_a: float = 2.24e-6
    weight_b: float = 3.256
    winter_share: float = 0.30
    first_winter_share: float = 0.15

    def _log_october_length(self, age: ArrayLike) -> Floats:
        decay = np.exp(-self.kappa * (np.asarray(age, float) - self.t0))
        return np.asarray(np.log(self.y_infinity) - decay / self.kappa)

    def length(self, age: ArrayLike, day: ArrayLike = SEASON_DAYS) -> Floats:
        """Age 0 is the autumn of stocking, and has its October length only."""
        age = np.asarray(age, float)
        october = self._log_october_length(age)
        # Weights as shares of this October's, so that no parameter can overflow them.
        last_october = np.exp(self.weight_b * (self._log_october_length(age - 1) - october))
        share = np.where(age == 1, self.first_winter_share, self.winter_share)
        spring = np.where(age == 0, 1, last_october + share * (1 - last_october))
        today = spring ** (1 - np.asarray(day) / SEASON_DAYS)
        return np.asarray(np.exp(october) * today ** (1 / self.weight_b))

    def grams(self, length: float) -> float:
        return float(self.weight_a * length**self.weight_b)


@dataclass(frozen=True)
class GrowthFit:
    """The standard errors are of Y∞, κ and t0."""

    growth: Growth
    standard_errors: tuple[float, ...]
    residual_sd: float


def fit_growth(fish: Iterable[tuple[int, int, float]], start: Growth) -> GrowthFit:
    """Least squares on (age, season day, length). Each fish meets the curve on its own day."""
    from scipy.optimize import least_squares

    groups = defaultdict(list)
    for age, day, length in fish:
        groups[age, day].append(length)
    counts = np.array([len(lengths) for lengths in groups.values()])
    if len({age for age, _ in groups}) < 3 or counts.sum() < 4:
        raise NotEstimableError("A growth curve needs at least four aged fish, of three ages.")
    ages, days = np.array(list(groups)).T
    means = np.array([np.mean(lengths) for lengths in groups.values()])

    def curve(parameters: Floats) -> Growth:
        y_infinity, kappa, t0 = map(float, parameters)
        return replace(start, y_infinity=y_infinity, kappa=kappa, t0=t0)

    guess = np.clip([1.1 * means.max(), Growth.kappa, Growth.t0], *_FIT_BOUNDS)
    result = least_squares(
        lambda parameters: np.sqrt(counts) * (curve(parameters).length(ages, days) - means),
        guess,
        bounds=_FIT_BOUNDS,
        x_scale=(100, 0.1, 0.1),
    )
    information = result.jac.T @ result.jac
    at_bound = np.isclose(result.x, _FIT_BOUNDS, rtol=1e-3).any()
    if not result.success or at_bound or np.linalg.matrix_rank(information) < 3:
        raise NotEstimableError(
            "No Gompertz curve fits: length must rise with age and then level off. "
            "Check the ages, or add older fish."
        )
    within_ages = sum(len(lengths) * np.var(lengths) for lengths in groups.values())
    variance = (within_ages + 2 * result.cost) / (counts.sum() - 3)
    errors = np.sqrt(variance * np.abs(np.diag(np.linalg.inv(information))))
    return GrowthFit(curve(result.x), tuple(map(float, errors)), float(np.sqrt(variance)))

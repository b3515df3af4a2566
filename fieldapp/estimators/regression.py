"""Straight lines by least squares: first length on second, and log weight on log length."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fieldapp.estimators.significance import StudentEstimate


@dataclass(frozen=True)
class Line:
    intercept: StudentEstimate
    slope: StudentEstimate
    n: int
    residual_sd: float
    r_squared: float | None

    def at(self, x: float) -> float:
        return self.intercept.value + self.slope.value * x


def fit_line(xs: ArrayLike, ys: ArrayLike) -> Line | None:
    """None with fewer than three points, or where x never varies."""
    x, y = np.asarray(xs, dtype=float), np.asarray(ys, dtype=float)
    if x.size < 3 or x.min() == x.max():
        return None
    dx, dy, df = x - x.mean(), y - y.mean(), x.size - 2
    slope = float(dx @ dy / (dx @ dx))
    unexplained = float(((dy - slope * dx) ** 2).sum())
    sd = math.sqrt(unexplained / df)
    intercept_se = sd * math.sqrt(1 / x.size + x.mean() ** 2 / (dx @ dx))
    return Line(
        StudentEstimate(float(y.mean() - slope * x.mean()), intercept_se, df),
        StudentEstimate(slope, sd / math.sqrt(dx @ dx), df),
        x.size,
        sd,
        1 - unexplained / float(dy @ dy) if y.min() < y.max() else None,
    )

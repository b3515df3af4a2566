"""How many fish a study needs. Results are unrounded; a plan rounds them up."""

import math
from collections.abc import Callable
from statistics import NormalDist

from fieldapp.estimators.estimate import z_score
from fieldapp.estimators.significance import t_score

_NORMAL = NormalDist()


def _solve(excess: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function crosses zero, by halving on a log scale."""
    for _ in range(80):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if excess(middle) < 0 else (low, middle)
    return high


def _chance_within(precision: float, d: float) -> float:
    reach = precision * math.sqrt(d)
    return _NORMAL.cdf(reach / (1 - precision)) - _NORMAL.cdf(-reach / (1 + precision))


def robson_regier_d(precision: float, confidence: float) -> float:
    """The constant of Robson and Regier (1964) for a relative error and its confidence."""
    return _solve(lambda d: _chance_within(precision, d) - confidence, 1e-6, 1e12)


def equal_events(abundance: float, precision: float, confidence: float) -> float:
    return abundance / (math.sqrt((abundance - 1) / robson_regier_d(precision, confidence)) + 1)


def second_event(abundance: float, n1: float, precision: float, confidence: float) -> float:
    d = robson_regier_d(precision, confidence)
    unmarked = max(abundance - n1, 0)
    return abundance * unmarked * d / (n1 * (abundance - 1) + unmarked * d)


def expected_precision(abundance: float, n1: float, n2: float, confidence: float) -> float | None:
    """The relative error that these samples would give; None if it is 100% or more."""
    if max(n1, n2) >= abundance:
        return 0.0 if min(n1, n2) else None
    d = n1 * n2 * (abundance - 1) / ((abundance - n1) * (abundance - n2))
    if _chance_within(0.999, d) < confidence:
        return None
    return _solve(lambda precision: _chance_within(precision, d) - confidence, 1e-9, 0.999)


def composition_sample(margin: float, confidence: float, abundance: float | None = None) -> float:
    """Thompson's (1987) sample that puts every class's share within `margin` at once."""
    worst = max(z_score(1 - (1 - confidence) / k) ** 2 * (1 - 1 / k) / k for k in range(2, 30))
    unlimited = worst / margin**2
    return unlimited / (1 + (unlimited - 1) / abundance) if abundance else unlimited


def mean_sample(cv: float, precision: float, confidence: float) -> float:
    """The sample whose t interval is within `precision` of the mean; `cv` is SD over mean."""
    return _solve(lambda n: precision * math.sqrt(n) - cv * t_score(confidence, n - 1), 2, 1e14)

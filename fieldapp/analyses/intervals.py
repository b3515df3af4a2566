"""Intervals as reports give them."""

from fieldapp.estimators.estimate import Estimate


def percent(share: float) -> str:
    return f"{100 * share:.4g}%"


def floored_interval(estimate: Estimate, level: float) -> tuple[float, float]:
    """For what cannot be negative."""
    lower, upper = estimate.interval(level)
    return max(lower, 0), upper

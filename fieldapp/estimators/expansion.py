"""Expands the marks at large to a whole lake (Szarzi and Bernard 1995)."""

import math

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.estimate import Estimate


def marked_share(marked: float, examined: float) -> Estimate:
    if marked > examined:
        raise NotEstimableError(
            f"The sample cannot hold {marked:g} marked fish among {examined:g} examined."
        )
    if marked == 0:
        raise NotEstimableError(
            f"None of the {examined:g} fish examined was marked, so the marks cannot be "
            "expanded; examine more fish."
        )
    if examined <= 1:
        raise NotEstimableError("One fish gives no error for the marked share; examine more fish.")
    share = marked / examined
    return Estimate(share, math.sqrt(share * (1 - share) / (examined - 1)))


def ratio(above: Estimate, below: Estimate) -> Estimate:
    """The ratio of independent estimates, with its error by the delta method."""
    value = above.value / below.value
    return Estimate(value, math.hypot(above.se, value * below.se) / below.value)

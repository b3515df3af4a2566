"""Splits total mortality into fishing and natural by the Baranov catch equation."""

import math
from typing import NamedTuple

from fieldapp.estimators.estimate import Estimate
from fieldapp.estimators.expansion import ratio


class Mortality(NamedTuple):
    """Instantaneous rates a year."""

    total: Estimate
    fishing: Estimate
    natural: Estimate


def total_mortality(survival: Estimate, years: float = 1) -> Estimate:
    """For a survival above 0 and at most 1."""
    return Estimate(abs(math.log(survival.value)), survival.se / survival.value).scaled(1 / years)


def baranov(
    harvest: Estimate, abundance: Estimate, survival: Estimate, years: float = 1
) -> Mortality:
    """Errors are by the delta method, taking the three inputs as independent."""
    total = total_mortality(survival)
    exploitation = ratio(harvest, abundance)
    died = 1 - survival.value
    if died > 1e-6:
        per_death = total.value / died
        slope = (per_death - 1 / survival.value) / died
    else:
        per_death, slope = 1, -0.5  # the limits as survival nears 1
    fishing = exploitation.value * per_death
    from_harvest = exploitation.se * per_death
    fishing_slope = exploitation.value * slope
    natural_slope = -1 / survival.value - fishing_slope
    rates = (
        total,
        Estimate(fishing, math.hypot(from_harvest, fishing_slope * survival.se)),
        Estimate(
            max(total.value - fishing, 0), math.hypot(from_harvest, natural_slope * survival.se)
        ),
    )
    return Mortality._make(rate.scaled(1 / years) for rate in rates)

"""Sustainable yield of lake trout, in kg a year, from what is known of the lake."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.estimate import Estimate

# Lester's asymptotic length falls to zero at 0.37 ha.
_SMALLEST_LESTER_HA = 1
_AIR_TEMPERATURES = (-25, 20)


def lake_area_yield(area_ha: float) -> float:
    """Evans et al. (1991)."""
    return math.pow(10, 0.60 + 0.72 * math.log10(area_ha))


def thermal_habitat_yield(volume_hm3: float) -> float:
    """Payne et al. (1990). This is for the whole lake, not for a hectare."""
    return math.pow(10, 2.15 + 0.714 * math.log10(volume_hm3))


def carrying_capacity(yield_kg: float, natural_mortality: float) -> float:
    """Logistic surplus production, with the rate of increase taken as twice the mortality."""
    return 4 * yield_kg / (2 * natural_mortality)


@dataclass(frozen=True)
class Lester:
    """The steps of Lester et al. (2021). The two shares are of the lake's volume."""

    thermocline_depth: float
    hypolimnion_share: float
    epibenthic_share: float
    asymptotic_length: float
    asymptotic_weight: float
    habitat_suitability: float
    biomass_kg_ha: float
    natural_mortality: float
    yield_kg: float


def lester_yield(
    area_ha: float,
    mean_depth: float,
    max_depth: float,
    air_temperature: float,
    asymptotic_weight: float | None = None,
) -> Lester:
    _check_lester_inputs(area_ha, mean_depth, max_depth, air_temperature)
    thermocline = 3.26 * area_ha**0.109 * mean_depth**0.213 * math.exp(-0.0263 * air_temperature)
    # A thermocline at or below the bottom leaves no hypolimnion, which is the formula's limit.
    hypolimnion = max(0.0, 1 - thermocline / max_depth) ** (max_depth / mean_depth)
    epibenthic = math.exp(-4.63 * hypolimnion)
    length = 957 * (1 - math.exp(-0.14 * (1 + math.log(area_ha))))
    weight = asymptotic_weight or (length / 451) ** 3.2
    suitability = 1 / (1 + math.exp(2.47 + 0.386 * air_temperature - 16.8 * hypolimnion))
    biomass = 8.47 * mean_depth * epibenthic * suitability / weight**1.33
    mortality = 0.26 * math.exp(0.021 * air_temperature + 0.0004 * air_temperature**2) / weight**0.3
    return Lester(
        thermocline, hypolimnion, epibenthic, length, weight, suitability, biomass, mortality,
        biomass * mortality * area_ha,
    )  # fmt: skip


def _check_lester_inputs(area_ha: float, mean_depth: float, max_depth: float, air: float) -> None:
    if area_ha < _SMALLEST_LESTER_HA:
        raise NotEstimableError(f"The model does not reach down to a lake of {area_ha:g} ha.")
    if not 0 < mean_depth <= max_depth:
        raise NotEstimableError(
            f"The mean depth ({mean_depth:g} m) must be above 0 and no more than the maximum "
            f"depth ({max_depth:g} m)."
        )
    if not _AIR_TEMPERATURES[0] <= air <= _AIR_TEMPERATURES[1]:
        raise NotEstimableError(
            f"No lake trout lake has a mean annual air temperature of {air:g} °C; is it in °F?"
        )


def heaviest_tenth(weights: Sequence[float]) -> float:
    """Their mean weight. A tenth is rounded up to whole fish."""
    return statistics.fmean(sorted(weights)[-math.ceil(len(weights) / 10) :])


def yield_in_fish(yield_kg: float, mean_weight: Estimate) -> Estimate:
    """The delta method, with the yield in kg taken as exact."""
    weight = mean_weight.value
    return Estimate(yield_kg / weight, yield_kg * mean_weight.se / weight**2)

"""Fish killed by a sport fishery, year by year (Burr 2006, as in Albert and Ocaña 2023)."""

import statistics
from collections.abc import Mapping

WINDOW_YEARS, TOO_MANY_YEARS = 5, 3


def fishing_mortality(harvest: float, catch: float | None, release_mortality: float = 0.1) -> float:
    """The harvest, and the share of released fish that die."""
    return harvest + release_mortality * max(0, (catch or 0) - harvest)


def within(by_year: Mapping[int, float], last_year: int, years: int) -> list[float]:
    """The values of the calendar years that end with `last_year`; a gap is not a zero."""
    return [value for year, value in by_year.items() if last_year - years < year <= last_year]


def recent_mean(by_year: Mapping[int, float], last_year: int, years: int) -> float | None:
    values = within(by_year, last_year, years)
    return statistics.fmean(values) if values else None


def years_above(by_year: Mapping[int, float], last_year: int, guideline: float) -> int:
    """How many of the five years that end with `last_year` were above the guideline."""
    return sum(value > guideline for value in within(by_year, last_year, WINDOW_YEARS))


def actual_yield(harvest: float, mean_weight: float, area_ha: float) -> float:
    """In kg/ha."""
    return harvest * mean_weight / area_ha

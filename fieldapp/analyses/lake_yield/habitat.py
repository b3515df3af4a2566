"""A lake's thermal habitat, summer by summer, and its part of the report."""

from __future__ import annotations

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from fieldapp.analyses.lake_yield.options import Figures
from fieldapp.analyses.lake_yield.waters import Water
from fieldapp.errors import NotEstimableError
from fieldapp.estimators import thermal_habitat as thermal
from fieldapp.estimators.yield_models import thermal_habitat_yield
from fieldapp.reports.charts import GUIDE_COLOUR, legend
from fieldapp.reports.report import Column, Figure, Table
from fieldapp.wording import MONTHS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WARMEST_LAKE = 35


@dataclass
class Summers:
    """`failures` say why a year that has profiles gives no habitat."""

    profiles: dict[int, list[thermal.MonthProfile]] = field(default_factory=dict)
    habitats: dict[int, thermal.Habitat] = field(default_factory=dict)
    failures: dict[int, str] = field(default_factory=dict)
    caveats: list[str] = field(default_factory=list)


def _readings_by_year(water: Water, options: Figures) -> dict[int, list[thermal.Reading]]:
    """Hand-made profiles; in a year with none, each day's means from the loggers."""
    by_hand: defaultdict[int, list[thermal.Reading]] = defaultdict(list)
    logged: defaultdict[tuple[int, int, str, float], list[float]] = defaultdict(list)
    for reading in water.temperatures:
        if not reading.date or reading.depth is None or reading.celsius is None:
            continue
        year, month = int(reading.date[:4]), int(reading.date[5:7])
        if month in options.profile_months and year in (options.profile_years or [year]):
            if reading.logger:
                logged[year, month, reading.date, reading.depth].append(reading.celsius)
            else:
                by_hand[year].append((month, reading.depth, reading.celsius))
    daily = defaultdict(list)
    for (year, month, _, depth), celsius in logged.items():
        daily[year].append((month, depth, statistics.fmean(celsius)))
    strings = {year: days for year, days in daily.items() if len({day[1] for day in days}) > 2}
    return dict(sorted((strings | by_hand).items()))


def summers_of(water: Water, options: Figures) -> Summers:
    summers = Summers()
    contours = [
        (contour.depth, contour.area_ha)
        for contour in water.contours
        if contour.depth is not None and contour.area_ha is not None
    ]
    for year, readings in _readings_by_year(water, options).items():
        summers.profiles[year] = thermal.month_profiles(readings)
        try:
            if (hottest := max(celsius for *_, celsius in readings)) > _WARMEST_LAKE:
                raise NotEstimableError(f"A profile reads {hottest:g} °C; is it in °F?")
            month = thermal.steadiest_month(summers.profiles[year])
            table = thermal.basin(contours, water.area_ha, water.lake.max_depth)
            summers.habitats[year] = thermal.thermal_habitat(month, table)
        except NotEstimableError as error:
            summers.failures[year] = str(error)
            continue
        summers.caveats += summers.habitats[year].caveats
        if month.summed_variance is None:
            summers.caveats.append(
                "No stratified month has two profiles, so the warmest stands in for the steadiest."
            )
    return summers


def habitat_blocks(lakes: Sequence[tuple[Water, Summers]]) -> list[Table | Figure]:
    lake, year, month = Column("lake", "Lake"), Column("year", "Year"), Column("month", "Month")
    volumes = Table(
        "thermal_habitat",
        "Water between 12 and 8 °C",
        (
            lake, year, month, Column("d1", "12 °C at (m)", 2), Column("d2", "8 °C at (m)", 2),
            Column("a1", "Area at 12 °C (ha)", 1), Column("a2", "Area at 8 °C (ha)", 1),
            Column("thv_hm3", "Volume (hm³)", 2), Column("kg", "Yield (kg)", 0),
        ),
        (
            (
                water.lake.name, at, MONTHS[h.profile.month - 1], h.top_depth, h.bottom_depth,
                h.top_area, h.bottom_area, h.volume_hm3, thermal_habitat_yield(h.volume_hm3),
            )
            for water, summers in lakes
            for at, h in summers.habitats.items()
        ),
    )  # fmt: skip
    months = Table(
        "profile_months",
        "How steady each month was",
        (
            lake, year, month, Column("depths", "Depths", 0),
            Column("summed_variance", "Summed variance", 2), Column("stratified", "Stratified"),
        ),
        (
            (
                water.lake.name, at, MONTHS[p.month - 1], len(p.depths), p.summed_variance,
                p.is_stratified,
            )
            for water, summers in lakes
            for at, profiles in summers.profiles.items()
            for p in profiles
        ),
    )  # fmt: skip
    if not months.rows:
        return []
    caption = "The month used in each year; for a year with no estimate, every month."
    figure = Figure("profiles", "Mean summer profiles", partial(_draw, lakes), caption)
    return [*([volumes] if volumes.rows else []), figure, months]


def _draw(lakes: Sequence[tuple[Water, Summers]], axes: Axes) -> None:
    for water, summers in lakes:
        for year, profiles in summers.profiles.items():
            used = summers.habitats.get(year)
            for profile in [used.profile] if used else profiles:
                name = f"{water.lake.name} {MONTHS[profile.month - 1]} {year}".strip()
                axes.plot(profile.celsius, profile.depths, marker=".", label=name)
    axes.axvspan(thermal.COLD, thermal.WARM, color=GUIDE_COLOUR, alpha=0.12, label="8 to 12 °C")
    axes.set(xlabel="Temperature (°C)", ylabel="Depth (m)", ylim=(axes.get_ylim()[1], 0))
    legend(axes, "outside")

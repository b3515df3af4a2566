"""Maps of captures and moves. They need no base map, and so no network."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from fieldapp.analyses.movement.moves import Move, Positions
from fieldapp.records.catch import Capture
from fieldapp.records.measures import distance_km
from fieldapp.records.setup import Setup
from fieldapp.reports import charts
from fieldapp.reports.report import Figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point = tuple[float, float]

_MOST_LAKE_MAPS, _MOST_SERIES, _MOST_ARROWS = 6, 4, 1000
_LEAST_SPAN_DEGREES = 0.005


def map_figures(
    setup: Setup, captures: Sequence[Capture], moves: Sequence[Move], positions: Positions
) -> list[Figure]:
    """One map of everything, and one of each lake where there are a few."""
    placed = [capture for capture in captures if capture.id in positions]
    lakes = [lake for lake in setup.lakes if any(c.lake_id == lake for c in placed)]
    views = {"Captures and moves": placed} if placed else {}
    if 1 < len(lakes) <= _MOST_LAKE_MAPS:
        views |= {setup.name_of(lake): [c for c in placed if c.lake_id == lake] for lake in lakes}
    figures = []
    for number, (title, shown) in enumerate(views.items(), 1):
        ids = {capture.id for capture in shown}
        several = len({capture.event_id for capture in shown}) <= _MOST_SERIES
        series = defaultdict(set)
        for capture in shown:
            event = setup.name_of(capture.event_id) if several else ""
            series[f"Event {event}" if event else "Captures"].add(positions[capture.id])
        arrows = sorted(
            {
                (positions[move.earlier.id], positions[move.later.id])
                for move in moves
                if move.earlier.id in ids and move.later.id in ids and move.km(positions)
            }
        )
        caption = "Arrows run from a capture to the same fish's next." if arrows else ""
        if (every := math.ceil(len(arrows) / _MOST_ARROWS)) > 1:
            arrows, caption = arrows[::every], f"{caption} One in {every} is drawn."
        name = "map" if number == 1 else f"map_{number}"
        figures.append(Figure(name, title, partial(_draw, series, arrows), caption))
    return figures


def _draw(
    series: Mapping[str, set[Point]], arrows: Sequence[tuple[Point, Point]], axes: Axes
) -> None:
    for at, (name, points) in enumerate(series.items()):
        latitudes, longitudes = zip(*points, strict=True)
        charts.points(axes, longitudes, latitudes, name, at)
    if arrows:
        starts, ends = np.array(arrows).transpose(1, 2, 0)[:, ::-1]
        axes.quiver(
            *starts,
            *(ends - starts),
            angles="xy",
            scale_units="xy",
            scale=1,
            width=0.0016,
            headwidth=6,
            headlength=7,
            color="#222222",
            alpha=0.7,
            zorder=3,
        )
    every = np.array([point for points in series.values() for point in points])
    (south, west), (north, east) = every.min(axis=0), every.max(axis=0)
    latitude, longitude = (south + north) / 2, (west + east) / 2
    shrink = math.cos(math.radians(latitude))
    # Twice as wide as high on the ground, which is the shape of the page.
    height = 1.15 * max(north - south, (east - west) * shrink / 2, _LEAST_SPAN_DEGREES)
    width = 2 * height / shrink
    axes.set(xlim=(longitude - width / 2, longitude + width / 2), xlabel="Longitude")
    axes.set(ylim=(latitude - height / 2, latitude + height / 2), ylabel="Latitude")
    axes.set_aspect(1 / shrink)
    axes.locator_params(nbins=6)
    km_a_degree = shrink * distance_km((0, 0), (0, 1))
    km = 10 ** math.floor(math.log10(width * km_a_degree / 4))
    left, low = longitude - 0.47 * width, latitude - 0.46 * height
    axes.plot([left, left + km / km_a_degree], [low, low], color="black", linestyle="-")
    axes.annotate(f"{km:g} km", (left, low), xytext=(0, 4), textcoords="offset points")
    charts.legend(axes, "outside")

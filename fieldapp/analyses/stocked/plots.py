"""The sample over the model's cohorts, and the growth curves."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fieldapp.estimators.length_standard import Cohort, Interval
from fieldapp.estimators.stocked_growth import SEASON_DAYS, Growth
from fieldapp.reports.charts import GUIDE_COLOUR, legend

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CLASS_MM = 10
_MOST_CLASSES = 150
_SAMPLE_COLOUR = "#a9bacd"


def draw_sample_over_model(
    lengths: Sequence[float],
    cohorts: Sequence[Cohort],
    interval: Interval,
    marks: Mapping[str, float],
    axes: Axes,
) -> None:
    """Sample and model each have an area of 100%. `marks` are lengths to point out, by name."""
    reach = [*lengths, *(c.mean + side * 3 * c.sd for c in cohorts for side in (-1, 1))]
    low, high = max(0, min([*reach, interval.above]) - 10), max([*reach, interval.above]) + 10
    width = _CLASS_MM * math.ceil((high - low) / _CLASS_MM / _MOST_CLASSES)
    band = interval.above, min(interval.up_to, high)
    axes.axvspan(*band, color="#f6edd5", zorder=0, label=str(interval).capitalize())
    if lengths:
        edges = width * np.arange(low // width, high // width + 2)
        # Closed above, like the interval, so that no bar straddles its ends.
        counts = np.bincount(np.searchsorted(edges, lengths) - 1, minlength=len(edges) - 1)
        label = f"Sample (n = {len(lengths):,})"
        axes.stairs(
            100 * counts / len(lengths), edges, fill=True, color=_SAMPLE_COLOUR, label=label
        )
    grid, alive = np.linspace(low, high, 400), sum(cohort.number for cohort in cohorts)
    curves = [100 * width * cohort.density(grid) / alive for cohort in cohorts]
    for at, (cohort, curve) in enumerate(zip(cohorts, curves, strict=True)):
        label = "" if at else "Model cohorts, by age"
        axes.plot(grid, curve, color=GUIDE_COLOUR, linestyle=":", linewidth=1, label=label)
        top = np.sum(curves, axis=0)[curve.argmax()]
        axes.annotate(
            str(cohort.age), (cohort.mean, top), (0, 5), textcoords="offset points",
            ha="center", fontweight="bold",
        )  # fmt: skip
    if curves:
        axes.plot(grid, np.sum(curves, axis=0), color="C0", linestyle="-", label="Model")
    for (name, length), colour, style in zip(
        marks.items(), ("C1", "C2"), ("--", "-."), strict=False
    ):
        axes.axvline(length, color=colour, linestyle=style, label=f"{name}: {length:.0f} mm")
    axes.set(xlabel="Length (mm)", ylabel=f"Fish per {width} mm (%)", xlim=(low, high))
    axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    legend(axes, "outside")


def draw_growth(
    fish: Sequence[tuple[int, int, float]], curves: Mapping[str, Growth], axes: Axes
) -> None:
    """`fish` are age, season day and length. The curves are for the sample's middle day."""
    ages, days, lengths = np.unique(fish, axis=0).T
    axes.plot(ages, lengths, linestyle="none", marker="_", color=_SAMPLE_COLOUR, label="Aged fish")
    day = float(np.median(days)) if len(days) else SEASON_DAYS
    whole_ages = np.arange(int(ages.max()) + 1)
    for (name, growth), marker in zip(curves.items(), "os", strict=False):
        axes.plot(
            whole_ages, growth.length(whole_ages, day), marker=marker, markersize=4, label=name
        )
    axes.set(xlabel="Age", ylabel="Length (mm)", ylim=(0, None))
    axes.locator_params(axis="x", integer=True)
    legend(axes, "outside")

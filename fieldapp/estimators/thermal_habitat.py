"""The volume of water between 8 and 12 °C in summer (Payne et al. 1990)."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from fieldapp.errors import NotEstimableError

WARM, COLD = 12, 8
# Water that differs by less than this from top to bottom is mixed.
_LEAST_STRATIFICATION = 2
# A profile that ends within this share of the maximum depth stands for the bottom.
_NEAR_BOTTOM = 0.8

Reading = tuple[int, float, float]  # month, depth, °C
Contour = tuple[float, float]  # depth, ha


@dataclass(frozen=True)
class MonthProfile:
    """Mean temperatures from the top down. With no repeated depth there is no variance."""

    month: int
    depths: list[float]
    celsius: list[float]
    summed_variance: float | None

    @property
    def is_stratified(self) -> bool:
        return max(self.celsius) - self.celsius[-1] >= _LEAST_STRATIFICATION


@dataclass(frozen=True)
class Habitat:
    """`caveats` say where the surface or the bottom stood in for a temperature never reached."""

    profile: MonthProfile
    top_depth: float
    bottom_depth: float
    top_area: float
    bottom_area: float
    caveats: list[str]

    @property
    def volume_hm3(self) -> float:
        areas = self.top_area + self.bottom_area + math.sqrt(self.top_area * self.bottom_area)
        return (self.bottom_depth - self.top_depth) * areas / 300


def month_profiles(readings: Iterable[Reading]) -> list[MonthProfile]:
    """Of one summer. A month that was read at a single depth has no profile."""
    months: defaultdict[int, defaultdict[float, list[float]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for month, depth, celsius in readings:
        months[month][depth].append(celsius)
    profiles = []
    for month, by_depth in sorted(months.items()):
        if len(depths := sorted(by_depth)) > 1:
            means = [statistics.fmean(by_depth[depth]) for depth in depths]
            variances = [float(np.var(each, ddof=1)) for each in by_depth.values() if len(each) > 1]
            profiles.append(
                MonthProfile(month, depths, means, sum(variances) if variances else None)
            )
    return profiles


def steadiest_month(profiles: Sequence[MonthProfile]) -> MonthProfile:
    """The stratified month with the least summed variance; with none to compare, the warmest."""
    if not profiles:
        raise NotEstimableError("No summer month has temperatures at two depths or more.")
    stratified = [profile for profile in profiles if profile.is_stratified]
    if not stratified:
        raise NotEstimableError(
            f"The lake never stratifies in these profiles: in every month the deepest water is "
            f"within {_LEAST_STRATIFICATION} °C of the warmest, so there is no layer between "
            f"{COLD} and {WARM} °C to measure. Use the lake-area model, or take deeper profiles."
        )
    if repeated := [profile for profile in stratified if profile.summed_variance is not None]:
        return min(repeated, key=lambda profile: profile.summed_variance or 0)
    return max(stratified, key=lambda profile: max(profile.celsius))


def _depth_of(profile: MonthProfile, celsius: float) -> float | None:
    """Where the water first cools to this, below its warmest depth."""
    points = list(zip(profile.depths, profile.celsius, strict=True))
    warmest = profile.celsius.index(max(profile.celsius))
    for (upper, warm), (lower, cold) in itertools.pairwise(points[warmest:]):
        if warm >= celsius >= cold and warm > cold:
            return upper + (lower - upper) * (warm - celsius) / (warm - cold)
    return None


def basin(
    contours: Iterable[Contour], area_ha: float | None, max_depth: float | None
) -> list[Contour]:
    """The depth-area table in order, closed by the lake's surface and its deepest point."""
    table = sorted(set(contours))
    if not table:
        raise NotEstimableError("It needs the lake's depth-area table.")
    if area_ha and table[0][0] > 0:
        table.insert(0, (0, area_ha))
    if max_depth and table[-1][0] < max_depth:
        table.append((max_depth, 0))
    for (upper, wide), (lower, narrow) in itertools.pairwise(table):
        if upper == lower or narrow > wide or min(upper, narrow) < 0:
            raise NotEstimableError(
                f"The depth-area table gives {wide:g} ha at {upper:g} m and {narrow:g} ha at "
                f"{lower:g} m; each depth needs one area, no larger than the one above it."
            )
    return table


def _area_at(depth: float, table: Sequence[Contour]) -> float:
    depths, areas = zip(*table, strict=True)
    if not depths[0] <= depth <= depths[-1]:
        raise NotEstimableError(
            f"It needs the area at {depth:.1f} m, and the depth-area table runs from "
            f"{depths[0]:g} to {depths[-1]:g} m."
        )
    return float(np.interp(depth, depths, areas))


def thermal_habitat(profile: MonthProfile, table: Sequence[Contour]) -> Habitat:
    caveats = []
    warmest = max(profile.celsius)
    if warmest <= COLD:
        raise NotEstimableError(
            f"The lake never warms above {COLD} °C in these profiles, so it has no water between "
            f"{COLD} and {WARM} °C. Use the lake-area model."
        )
    top, bottom = _depth_of(profile, WARM), _depth_of(profile, COLD)
    if warmest < WARM:
        top = 0
        caveats.append(f"The lake never reaches {WARM} °C, so the layer starts at the surface.")
    if top is None:
        raise NotEstimableError(
            f"The water never falls to {WARM} °C, let alone {COLD} °C, down to the deepest reading "
            f"at {profile.depths[-1]:g} m. Take deeper profiles, or use the lake-area model."
        )
    if bottom is None:
        bottom = table[-1][0]
        if profile.depths[-1] < _NEAR_BOTTOM * bottom:
            raise NotEstimableError(
                f"The water never falls to {COLD} °C, but the profiles stop at "
                f"{profile.depths[-1]:g} m in a lake {bottom:g} m deep. Take deeper profiles."
            )
        caveats.append(f"The lake never falls to {COLD} °C, so the layer ends at the bottom.")
    habitat = Habitat(profile, top, bottom, _area_at(top, table), _area_at(bottom, table), caveats)
    if habitat.volume_hm3 <= 0:
        raise NotEstimableError(f"The depth-area table has no water below {top:.1f} m.")
    return habitat

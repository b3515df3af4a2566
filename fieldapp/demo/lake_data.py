"""Simulated temperatures, contours, harvests and stockings. None describes a real lake."""

import datetime as dt
import math
import random
from collections.abc import Iterator

from fieldapp.records.base import Record
from fieldapp.records.catch import Capture, Sheet
from fieldapp.records.design import Event, Lake, Species
from fieldapp.records.lake_data import DepthArea, Harvest, Stocking, Temperature
from fieldapp.records.species import new_species

_YEAR = 2024
_PROFILE_DAYS = [dt.date(_YEAR, month, day) for month in (6, 7, 8) for day in (8, 18, 28)]
_WARMEST_DAY = dt.date(_YEAR, 7, 20)
_DEPTH_STEP = 2.5
_LOGGER_DEPTHS, _LOGGER_DAYS = (1.0, 5.0, 12.0), 14
# By age in mid-September: fish in the sample, their mean length and its SD.
_POND_COHORTS = {
    1: (150, 165, 16), 2: (90, 272, 24), 3: (40, 346, 28), 4: (12, 388, 32), 5: (4, 410, 35),
}  # fmt: skip


def yield_records(lakes: list[Lake], species: Species, seed: int) -> list[Record]:
    """For lakes that have an area and depths. The first also gets a string of loggers."""
    rng = random.Random(seed)
    records: list[Record] = []
    for lake in lakes:
        records += [*_contours(lake), *_profiles(lake, rng), *_harvests(lake, species, rng)]
    return [*records, *_logger_series(lakes[0], rng)]


def _celsius(day: dt.date, depth: float) -> float:
    """A warm layer that deepens through the summer, over 4.5 °C water."""
    days = (day - _WARMEST_DAY).days
    surface, thermocline = 17.6 - (days / 17) ** 2, 7 + days / 25
    return 4.5 + (surface - 4.5) / (1 + math.exp((depth - thermocline) / 1.6))


def _depths(lake: Lake) -> list[float]:
    return [_DEPTH_STEP * step for step in range(math.ceil((lake.max_depth or 0) / _DEPTH_STEP))]


def _contours(lake: Lake) -> Iterator[DepthArea]:
    if lake.area_ha and lake.mean_depth and lake.max_depth:
        # This power gives the basin the lake's mean depth.
        power = lake.max_depth / lake.mean_depth - 1
        for depth in _depths(lake):
            area = lake.area_ha * (1 - depth / lake.max_depth) ** power
            yield DepthArea(lake_id=lake.id, depth=depth, area_ha=round(area, 1))


def _profiles(lake: Lake, rng: random.Random) -> Iterator[Temperature]:
    for day in _PROFILE_DAYS:
        tilt = rng.gauss(0, 0.3)
        for depth in _depths(lake):
            celsius = round(_celsius(day, depth + tilt) + rng.gauss(0, 0.1), 1)
            yield Temperature(lake_id=lake.id, date=str(day), depth=depth, celsius=celsius)


def _logger_series(lake: Lake, rng: random.Random) -> Iterator[Temperature]:
    for offset in range(_LOGGER_DAYS):
        day = _WARMEST_DAY + dt.timedelta(days=offset - _LOGGER_DAYS // 2)
        for hour in range(24):
            sun = math.cos((hour - 17) * math.pi / 12)
            warm_spell = 1.5 * math.sin((offset + hour / 24) * math.pi / 6)
            for number, depth in enumerate(_LOGGER_DEPTHS, 1):
                swing = (sun + warm_spell) * math.exp(-depth / 4) + rng.gauss(0, 0.05)
                yield Temperature(
                    lake_id=lake.id,
                    date=str(day),
                    time=f"{hour:02d}:00",
                    depth=depth,
                    celsius=round(_celsius(day, depth) + swing, 2),
                    logger=f"simulated {number}",
                )


def _harvests(lake: Lake, species: Species, rng: random.Random) -> Iterator[Harvest]:
    for year in range(_YEAR - 12, _YEAR):
        harvest = round(0.3 * (lake.area_ha or 0) * rng.lognormvariate(0, 0.6))
        yield Harvest(
            lake_id=lake.id,
            species_id=species.id,
            year=year,
            harvest=harvest,
            catch=round(harvest * rng.uniform(3, 7)),
            effort=rng.randrange(800, 1600),
            respondents=rng.randrange(27, 70),
        )


def stocked_lake_records(seed: int) -> list[Record]:
    rng = random.Random(seed)
    species = new_species("rainbow trout")
    lake = Lake(
        name="Stocked Pond (simulated)",
        area_ha=20,
        stocking_approach="regional",
        notes="Simulated.",
    )
    day = f"{_YEAR}-09-17"
    event = Event(name=f"Stocked Pond {_YEAR}", start_date=day, end_date=day)
    sheet = Sheet(
        event_id=event.id, lake_id=lake.id, species_id=species.id, date=day, crew="Crew 1"
    )
    stockings = [
        Stocking(
            lake_id=lake.id,
            species_id=species.id,
            date=f"{_YEAR - age}-08-25",
            number=rng.randrange(7000, 9600, 100),
            mean_length=rng.randrange(55, 70),
        )
        for age in sorted(_POND_COHORTS, reverse=True)
    ]
    fish = [
        (age, round(rng.gauss(mean, sd)))
        for age, (number, mean, sd) in _POND_COHORTS.items()
        for _ in range(number)
    ]
    rng.shuffle(fish)
    captures = [
        Capture(
            sheet_id=sheet.id,
            event_id=event.id,
            lake_id=lake.id,
            species_id=species.id,
            row_order=row,
            fish_number=str(row),
            date=day,
            gear="fyke net",
            fork_length=length,
            age=age,
        )
        for row, (age, length) in enumerate(fish, 1)
    ]
    return [species, lake, event, sheet, *stockings, *captures]

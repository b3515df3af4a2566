"""A simulated two-year lake trout study.

The lakes, clips and expected abundances follow the Tangle Lakes plan (Albert and Ocaña 2023).
Every fish, position, area and depth is made up.
"""

import datetime as dt
import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from fieldapp.demo.population import Animal, Tagger, measured
from fieldapp.records.base import Record
from fieldapp.records.catch import Capture, Sheet
from fieldapp.records.design import PIT, Area, Event, EventPlan, Lake, TagBatch
from fieldapp.records.pit import full_pit
from fieldapp.records.species import new_species

YEARS = (2023, 2024)
_SECOND_CLIP = "RP"
_FIRST_FLOY, _FIRST_PIT = 8001, 1_040_497_001
_FLOY_LOSS, _PIT_LOSS, _CROSSING = 0.08, 0.02, 0.15
_ROWS_A_PAGE = 25


@dataclass(frozen=True)
class _Water:
    name: str
    abundance: int
    sample: int
    clip: str
    area_ha: float
    depths: tuple[float, float]
    centre: tuple[float, float]


_WATERS = (
    _Water("Lower Tangle", 1000, 210, "LP", 200, (9, 30), (63.13, -145.96)),
    _Water("Shallow Tangle", 500, 100, "LV", 130, (5, 22), (63.09, -145.97)),
    _Water("Round Tangle", 650, 130, "RV", 155, (10, 34), (63.06, -145.99)),
    _Water("Upper Tangle", 125, 54, "AD", 140, (6, 20), (63.03, -146.05)),
)
TRUE_ABUNDANCE = sum(water.abundance for water in _WATERS)


class TroutStudy:
    """`scale` multiplies the populations and the samples alike."""

    def __init__(self, rng: random.Random, scale: float = 1) -> None:
        self._rng, self._scale = rng, scale
        self.species = new_species("lake trout")
        self.lakes = [
            Lake(
                name=water.name,
                area_ha=water.area_ha,
                mean_depth=water.depths[0],
                max_depth=water.depths[1],
                air_temperature=-4.0,
                notes=f"Simulated. True abundance at marking: {self._scaled(water.abundance):,}.",
            )
            for water in _WATERS
        ]
        self._areas = {
            lake.id: [Area(name=half, lake_id=lake.id, level="half") for half in ("south", "north")]
            for lake in self.lakes
        }
        self._animals = [
            Animal(min(860, 290 + rng.gammavariate(4.5, 38)), lake.id)
            for lake, water in zip(self.lakes, _WATERS, strict=True)
            for _ in range(self._scaled(water.abundance))
        ]
        self._tagger = Tagger(_FIRST_FLOY, "green", _FIRST_PIT)
        self._pages = count(1)

    def _scaled(self, number: int) -> int:
        return round(number * self._scale)

    def records(self) -> Iterator[Record]:
        issued = self._scaled(2000)
        yield from (self.species, *self.lakes, *(a for pair in self._areas.values() for a in pair))
        yield TagBatch(first=str(_FIRST_FLOY), last=str(_FIRST_FLOY + issued - 1), colour="green")
        pits = (full_pit(989, _FIRST_PIT + at) for at in (0, issued - 1))
        yield TagBatch(kind=PIT, first=next(pits), last=next(pits))
        for year in YEARS:
            event = Event(name=str(year), start_date=f"{year}-06-12", end_date=f"{year}-06-30")
            yield event
            for lake, water in zip(self.lakes, _WATERS, strict=True):
                plan = EventPlan(
                    event_id=event.id,
                    lake_id=lake.id,
                    clip=water.clip if year == YEARS[0] else _SECOND_CLIP,
                    target_fish=self._scaled(water.sample),
                    expected_abundance=self._scaled(water.abundance),
                )
                yield plan
                yield from self._fish_lake(event, plan, water)
            self._pass_a_year()

    def _fish_lake(self, event: Event, plan: EventPlan, water: _Water) -> Iterator[Record]:
        present = [animal for animal in self._animals if animal.lake_id == plan.lake_id]
        catch = self._rng.choices(present, k=round(1.15 * self._scaled(water.sample)))
        first_day = dt.date.fromisoformat(event.start_date)
        for start in range(0, len(catch), _ROWS_A_PAGE):
            sheet = Sheet(
                event_id=event.id,
                lake_id=plan.lake_id,
                species_id=self.species.id,
                date=str(first_day + dt.timedelta(days=16 * start // len(catch))),
                crew=f"Crew {_WATERS.index(water) % 2 + 1}",
                weather=self._rng.choice(["calm, clear", "light chop", "rain, windy"]),
                data_page=str(next(self._pages)),
            )
            yield sheet
            for row, animal in enumerate(catch[start : start + _ROWS_A_PAGE], 1):
                yield self._tagger.handle(animal, self._row(sheet, row, animal, water), plan.clip)

    def _row(self, sheet: Sheet, row: int, animal: Animal, water: _Water) -> Capture:
        rng = self._rng
        north, east = rng.uniform(-0.011, 0.011), rng.uniform(-0.007, 0.007)
        hour, minute = divmod(9 * 60 + 20 * row + rng.randrange(15), 60)
        return Capture(
            sheet_id=sheet.id,
            event_id=sheet.event_id,
            lake_id=animal.lake_id,
            area_id=self._areas[animal.lake_id][north > 0].id,
            species_id=sheet.species_id,
            row_order=row,
            fish_number=str(row),
            date=sheet.date,
            time=f"{hour:02d}:{minute:02d}",
            latitude=round(water.centre[0] + north, 5),
            longitude=round(water.centre[1] + east, 5),
            gear="hook and line" if rng.random() < 0.85 else "jug line",
            fork_length=measured(rng, animal.length),
            total_length=measured(rng, 1.09 * animal.length),
            weight=round(3.2e-9 * animal.length**3.2 * rng.lognormvariate(0, 0.1), 2),
        )

    def _pass_a_year(self) -> None:
        shallow, round_lake = self.lakes[1].id, self.lakes[2].id
        across = {shallow: round_lake, round_lake: shallow}
        for animal in self._animals:
            animal.grow(longest=850, rate=0.03)
            if self._rng.random() < _FLOY_LOSS:
                animal.floy = ""
            if self._rng.random() < _PIT_LOSS:
                animal.pit = ""
            if self._rng.random() < _CROSSING:
                animal.lake_id = across.get(animal.lake_id, animal.lake_id)

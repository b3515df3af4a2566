"""Builds small studies for tests."""

from fieldapp.records.catch import Capture, GearSet
from fieldapp.records.design import Event, EventPlan, Lake
from fieldapp.records.species import new_species
from fieldapp.records.study import Study


class Camp:
    """Two lakes, events '1' and '2' a year apart, and whatever a test adds."""

    def __init__(self, species="lake trout"):
        self.lake, self.other_lake = Lake(name="Round"), Lake(name="Shallow")
        self.species = new_species(species)
        self.events = {1: Event(name="1", sequence=1), 2: Event(name="2", sequence=2)}
        self.records = [self.lake, self.other_lake, self.species, *self.events.values()]

    def add(self, record):
        self.records.append(record)
        return record

    def plan(self, event, clip, lake=None):
        lake_id = (lake or self.lake).id
        return self.add(EventPlan(event_id=self.events[event].id, lake_id=lake_id, clip=clip))

    def _place(self, event):
        ids = (self.events[event].id, self.lake.id, self.species.id)
        return dict(zip(("event_id", "lake_id", "species_id"), ids, strict=True))

    def catch(self, event=1, **fields):
        usual = {
            "date": f"{2022 + event}-06-07",
            "fork_length": 400,
            "row_order": len(self.records),
            "recapture": bool(fields.get("floy_seen") or fields.get("pit_seen")),
        }
        return self.add(Capture(**{**self._place(event), **usual, **fields}))

    def set_trap(self, event=1, **fields):
        year = 2022 + event
        usual = {"trap": "1", "set_date": f"{year}-06-05", "pull_date": f"{year}-06-07"}
        return self.add(GearSet(**{**self._place(event), **usual, **fields}))

    def study(self):
        return Study.from_records(self.records)

"""Three laptops do whatever they like, then merge in every order."""

import contextlib
import itertools
import random
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldapp.errors import InputError
from fieldapp.records.catch import Capture, Sheet
from fieldapp.records.design import Event, Lake
from fieldapp.store import aliases, mark_index
from fieldapp.store import project as project_module
from fieldapp.store.merge.conflicts import open_conflicts, settle
from fieldapp.store.merge.matching import all_ids
from fieldapp.store.merge.merging import take_in
from fieldapp.store.merge.replay import replay_stored
from fieldapp.store.tables import TABLE_OF, TABLES
from tests.store.laptops import Laptops, state


def merge(project, *others):
    """Without the backups and private copies, which would take most of the time."""
    take_in(project, [(other, other.path) for other in others])


class Season:
    def __init__(self, laptops, chance, copies):
        self.laptops, self.chance = laptops, chance
        self.typed, self.removed = set(), set()
        first = self.laptop("a")
        for action in (self.add_named, self.add_sheet, self.add_fish, self.add_fish):
            action(first)
        self.crews = [first] + [
            self.laptop(name, first if is_copy else None)
            for name, is_copy in zip("bc", copies, strict=True)
        ]

    def laptop(self, name, copy_of=None):
        project = self.laptops.new(name, copy_of=copy_of)
        with project.connection() as connection:
            connection.execute("PRAGMA synchronous = OFF")
        return project

    def new_id(self):
        return f"{self.chance.getrandbits(128):032x}"

    def any_of(self, project, *kinds):
        return self.chance.choice([r for kind in kinds for r in project.all(kind)] or [None])

    def any_id(self, project, kind):
        return getattr(self.any_of(project, kind), "id", None)

    def add_named(self, project):
        kind = self.chance.choice([Lake, Lake, Event])
        project.save("Add", [kind(self.new_id(), self.chance.choice(["Round", "round", "Upper"]))])

    def add_sheet(self, project):
        project.save("Add", [Sheet(self.new_id(), lake_id=self.any_id(project, Lake))])

    def add_fish(self, project, record_id=None):
        fish = Capture(
            record_id or self.new_id(),
            sheet_id=self.any_id(project, Sheet),
            lake_id=self.any_id(project, Lake),
            event_id=self.any_id(project, Event),
            floy_given="1",
        )
        project.save("Add", [fish])
        self.typed.add(fish.id)

    def import_fish(self, project):
        self.add_fish(project, "imported")

    def edit_fish(self, project):
        values = {
            "fork_length": self.chance.choice([None, 410, 420, 430]),
            "floy_given": self.chance.choice("123"),
            "lake_id": self.any_id(project, Lake),
        }
        if fish := self.any_of(project, Capture):
            project.save("Edit", [replace(fish, **dict([self.chance.choice([*values.items()])]))])

    def edit_lake(self, project):
        values = self.chance.choice([{"name": "Round"}, {"name": "Upper"}, {"area_ha": 9}])
        if lake := self.any_of(project, Lake):
            project.save("Edit", [replace(lake, **values)])

    def delete(self, project):
        if record := self.any_of(project, Capture, Sheet, Lake, Event):
            project.save("Delete", delete=[record])

    def undo(self, project):
        project.undo()

    def redo(self, project):
        project.redo()

    def decide(self, project):
        conflicts = open_conflicts(project)[:2]
        settle(project, [(each, self.chance.choice(each.versions)) for each in conflicts])

    def swap_sticks(self, project):
        merge(project, self.chance.choice([crew for crew in self.crews if crew is not project]))

    def work(self, turns):
        actions = [self.add_named, self.add_sheet, self.add_fish, self.import_fish, self.edit_lake]
        actions += 2 * [self.delete, self.undo, self.redo, self.decide, self.swap_sticks]
        actions += 4 * [self.edit_fish]
        for _ in range(turns):
            project, action = self.chance.choice(self.crews), self.chance.choice(actions)
            before = {fish.id for fish in project.all(Capture)}
            with contextlib.suppress(InputError if action in (self.delete, self.decide) else ()):
                action(project)
            if action != self.swap_sticks:
                self.removed |= before - {fish.id for fish in project.all(Capture)}


def assert_sound(project):
    records, _ = state(project)
    for record in records.values():
        references = TABLE_OF[type(record)].references
        assert {getattr(record, column) for column in references} <= {None, *records}
    for tag in "123":
        bearers = {fish.id for fish in project.where(Capture, floy_given=tag)}
        assert project.marked([mark_index.floy_entry(tag)]) == bearers
    with project.connection() as connection:
        table = TABLES["capture"]
        ids = all_ids(connection, table)
        from_log = replay_stored(connection, table, ids, aliases.current(connection))
        assert {i: outcome.row for i, outcome in from_log.items()} == table.stored(connection, ids)


def check_season(seed, copies, turns):
    with (
        tempfile.TemporaryDirectory() as folder,
        Laptops(Path(folder)) as laptops,
        pytest.MonkeyPatch.context() as patch,
    ):
        chance = random.Random(seed)
        patch.setattr(project_module, "new_id", lambda: f"{chance.getrandbits(128):032x}")
        # Every clock is wrong, and differently wrong each time that it is read.
        patch.setattr(project_module, "_now", lambda: f"{chance.randrange(1990, 2090)}-06-07")
        season = Season(laptops, chance, copies)
        season.work(turns)
        results = []
        for number, (first, *others) in enumerate(itertools.permutations(season.crews)):
            leader = season.laptop(f"leader {number}", first)
            merge(leader, *others)
            results.append(state(leader))
        assert results == 6 * results[:1]
        assert season.typed - season.removed <= results[0][0].keys()

        a, b, c = season.crews
        for project, other in ((b, c), (a, b), (a, c), (c, a), (b, c), (a, b), (b, leader)):
            merge(project, other)
        for project in season.crews:
            assert state(project) == results[0]
            assert_sound(project)


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.tuples(st.booleans(), st.booleans()), st.integers(15, 60))
def test_any_order_and_any_repetition_give_the_same_records_and_lose_none(seed, copies, turns):
    check_season(seed, copies, turns)

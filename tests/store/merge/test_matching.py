from dataclasses import replace

from fieldapp.records.base import derived_id
from fieldapp.records.catch import Capture
from fieldapp.records.design import (
    Area,
    CrewMember,
    Event,
    EventPlan,
    Lake,
    Species,
    TagBatch,
    Waypoint,
)
from fieldapp.records.lake_data import Harvest, Stocking
from fieldapp.store.merge.conflicts import open_conflicts, settle
from tests.factories import Camp
from tests.store.bad_files import run_sql
from tests.store.every_kind import everything_in
from tests.store.laptops import conflict_values, edit, merge, state, swap


def full_camp():
    camp = Camp()
    camp.plan(1, "LP")
    for name in ("East", "West"):
        half = camp.add(Area(name=name, lake_id=camp.lake.id))
        camp.add(Area(name="Bed 1", lake_id=camp.lake.id, parent_id=half.id))
    camp.add(Area(name="East", lake_id=camp.other_lake.id))
    camp.add(CrewMember(name="Crew lead"))
    camp.add(Waypoint(name="Reef", latitude=63.0, longitude=-146.0))
    camp.add(TagBatch(first="1", last="500"))
    camp.add(Harvest(lake_id=camp.lake.id, year=2020, harvest=80))
    return camp


def test_files_set_up_apart_share_one_set_up_and_keep_all_their_fish(laptops):
    ours, theirs = full_camp(), full_camp()
    set_up = len(ours.records)
    ours.catch(1, floy_given="8220")
    theirs.catch(2, floy_seen="8220")
    a, b = laptops.new("a", *ours.records), laptops.new("b", *theirs.records)
    (arrival,) = merge(a, b).arrivals
    assert (arrival.added, arrival.matched.total()) == ({"capture": 1}, set_up)
    swap(a, b)
    assert (len(everything_in(a)), open_conflicts(a)) == (set_up + 2, [])
    study = a.study()
    assert [study.setup.name_of(fish.event_id) for fish in study.captures] == ["1", "2"]
    assert study.earlier(study.captures[1]) == study.captures[:1]


def test_spelling_order_and_blanks_trouble_nobody(laptops):
    a = laptops.new("a", Lake(name="Round  Lake", area_ha=156), Event(name="2", sequence=1))
    events = Event(name="1", sequence=1), Event(name="2", sequence=2)
    b = laptops.new("b", Lake(name="round lake", max_depth=27), *events)
    swap(a, b)
    assert [(lake.area_ha, lake.max_depth) for lake in a.all(Lake)] == [(156, 27)]
    assert [event.name for event in a.setup().events.values()] == ["1", "2"]
    assert open_conflicts(a) == []


def test_set_ups_that_really_disagree_are_conflicts(laptops):
    ours, theirs = Camp(), Camp()
    ours.plan(1, "LP")
    theirs.plan(1, "RV")
    a = laptops.new("a", *ours.records, Species(name="burbot", length_type="total"))
    swap(a, laptops.new("b", *theirs.records, Species(name="burbot")))
    assert conflict_values(a) == [("length_type", {"fork", "total"}), ("clip", {"LP", "RV"})]
    assert a.count(EventPlan) == 1


def test_records_that_may_truly_be_alike_stay_apart(laptops):
    def alike():
        return Capture(fork_length=400), Stocking(date="2020-06-01", number=500), Lake()

    a = laptops.new("a", *alike())
    merge(a, laptops.new("b", *alike()))
    assert len(everything_in(a)) == 6


def test_a_name_that_was_used_again_is_not_matched_with_its_old_bearer(laptops):
    first = Event(name="1")
    a, b = laptops.pair(first)
    edit(b, first, name="2023")
    b.save("Add", [Event(name="1")])
    swap(a, b)
    assert sorted(event.name for event in a.all(Event)) == ["1", "2023"]


def test_a_name_derived_id_that_was_renamed_is_not_matched_in_silence(laptops):
    event = Event(derived_id("event", "1"), "1")
    a = laptops.new("a", event)
    edit(a, event, name="2023")
    merge(a, laptops.new("next year", event))
    assert conflict_values(a) == [("name", {"1", "2023"})]


def test_a_rename_elsewhere_gives_the_same_lakes_in_either_order(laptops):
    lake, apart = Lake(name="Round"), Lake(name="Round")
    a, b = laptops.pair(lake, Capture(lake_id=lake.id))
    c = laptops.new("c", apart, Capture(lake_id=apart.id))
    edit(b, lake, name="Upper")
    also_a = laptops.new("also a", copy_of=a)
    merge(a, c, b)
    merge(also_a, b, c)
    assert state(a) == state(also_a)
    assert {fish.lake_id for fish in a.all(Capture)} == {lake.id, apart.id}


def test_a_match_that_someone_has_worked_with_survives_a_rename(laptops):
    ours, theirs = Lake("1", "Round"), Lake("2", "Round")
    a, b = laptops.new("a", ours), laptops.new("b", theirs)
    merge(a, b)
    a.save("Add", [Capture(lake_id=ours.id)])
    edit(b, theirs, name="Round Tangle")
    swap(a, b)
    assert (a.all(Lake), open_conflicts(a)) == ([Lake("1", "Round Tangle")], [])


def test_a_row_half_typed_before_a_merge_is_saved_to_the_matched_lake(laptops):
    ours = Lake("2", "Round")
    b, a = laptops.new("b", Lake("1", "Round")), laptops.new("a", ours)
    merge(a, b)
    assert a.current_id(ours.id) == "1"
    a.save("Add", [Capture(lake_id=ours.id), replace(ours, area_ha=156)])
    assert (a.all(Lake), a.all(Capture)[0].lake_id) == ([Lake("1", "Round", 156)], "1")


def test_an_old_projects_fish_are_not_rewritten_for_a_new_crews_lake(laptops):
    lake = Lake("2", "Round")
    a, told = laptops.new("a", lake, Capture(lake_id=lake.id)), []
    run_sql(a.path, "UPDATE step SET made_at = '2001-06-01T00:00:00+00:00'")
    a.listeners.append(told.append)
    merge(a, laptops.new("b", Lake("1", "Round")))
    assert (a.all(Lake), told[0].touches(Capture)) == ([lake], False)


def test_keeping_a_deleted_lake_joins_it_to_its_replacement(laptops):
    lake = Lake(name="Round")
    a, b = laptops.pair(lake)
    a.save("Start again", [Lake(name="Round")], delete=[lake])
    b.save("Add", [Capture(lake_id=lake.id)])
    merge(a, b)
    settle(a, [(conflict, conflict.versions[0]) for conflict in open_conflicts(a)])
    assert [found.id for found in a.all(Lake)] == [a.all(Capture)[0].lake_id]


def test_areas_put_inside_each_other_make_no_circle(laptops):
    east, west = Area("1", "East"), Area("2", "West")
    a, b = laptops.pair(east, west)
    edit(a, east, parent_id=west.id)
    edit(b, west, parent_id=east.id)
    swap(a, b)
    assert [area.parent_id for area in a.all(Area)] == [None, east.id]


def imported(laptops, name):
    """The ids of an import's rows are derived from the file, so laptops agree on them."""
    camp = Camp()
    fish = camp.catch(id=derived_id("row 1"), source_file=f"{name}.csv")
    return laptops.new(name, *camp.records), fish


def test_one_file_imported_on_two_laptops_is_one_set_of_fish(laptops):
    (a, fish), (b, _) = imported(laptops, "a"), imported(laptops, "b")
    edit(a, fish, fork_length=410)
    swap(a, b)
    assert ([found.fork_length for found in b.all(Capture)], open_conflicts(b)) == ([410], [])


def test_an_import_undone_on_one_laptop_does_not_remove_the_other_laptops(laptops):
    (a, fish), (b, _) = imported(laptops, "a"), imported(laptops, "b")
    a.undo()
    swap(a, b)
    assert ([found.id for found in a.all(Capture)], open_conflicts(a)) == ([fish.id], [])
    edit(a, fish, fork_length=410)
    swap(a, b)
    assert ([found.fork_length for found in b.all(Capture)], open_conflicts(b)) == ([410], [])

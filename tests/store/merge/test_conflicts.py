import pytest

from fieldapp.errors import InputError
from fieldapp.records.catch import Capture, Sheet
from fieldapp.records.design import Lake
from fieldapp.store.merge.conflicts import open_conflicts, settle
from tests.store.bad_files import run_sql
from tests.store.laptops import conflict_values, edit, merge, swap

FISH = Capture(fork_length=400, floy_given="8220")


def choose(project, value):
    conflicts = open_conflicts(project)
    settle(project, [(c, next(v for v in c.versions if v.value == value)) for c in conflicts])


@pytest.fixture
def disagreeing(laptops):
    a, b = laptops.pair(FISH)
    edit(a, FISH, fork_length=410)
    edit(b, FISH, fork_length=420)
    return a, b


def test_edits_to_different_fields_both_survive(laptops):
    a, b = laptops.pair(FISH)
    edit(a, FISH, fork_length=410, sex="F")
    edit(b, FISH, weight=1.2, sex="F")
    swap(a, b)
    assert a.all(Capture) == [
        Capture(FISH.id, fork_length=410, weight=1.2, sex="F", floy_given="8220")
    ]
    assert open_conflicts(a) == []


def test_edits_to_one_field_are_a_conflict_with_both_values_and_laptops(disagreeing):
    a, b = disagreeing
    swap(a, b)
    (conflict,) = open_conflicts(a)
    assert {(v.value, v.step.laptop) for v in conflict.versions} == {
        (410, "laptop-a"),
        (420, "laptop-b"),
    }
    assert conflict.record.fork_length == conflict.versions[0].value


def test_clocks_decide_nothing(disagreeing, laptops):
    a, b = disagreeing
    shown = set()
    for year in (1999, 2999):
        run_sql(b.path, f"UPDATE step SET made_at = '{year}-01-01T00:00:00+00:00'")
        copy = laptops.new(f"in {year}", copy_of=a)
        merge(copy, b)
        assert conflict_values(copy) == [("fork_length", {410, 420})]
        shown.add(copy.get(Capture, FISH.id).fork_length)
    assert len(shown) == 1


def test_an_edit_made_after_seeing_another_replaces_it(laptops):
    a, b = laptops.pair(FISH)
    edit(a, FISH, fork_length=410)
    merge(b, a)
    edit(b, FISH, fork_length=None)
    swap(a, b)
    assert (a.get(Capture, FISH.id).fork_length, open_conflicts(a)) == (None, [])


@pytest.mark.parametrize("length", [410, 420])
def test_settling_on_one_laptop_settles_on_all(disagreeing, length):
    a, b = disagreeing
    swap(a, b)
    choose(a, length)
    swap(b, a)
    assert (b.get(Capture, FISH.id).fork_length, open_conflicts(b)) == (length, [])


def test_typing_in_the_field_settles_it_and_typing_in_another_does_not(disagreeing):
    a, b = disagreeing
    merge(a, b)
    edit(a, FISH, weight=1.2)
    assert conflict_values(a) == [("fork_length", {410, 420})]
    edit(a, FISH, fork_length=415)
    assert open_conflicts(a) == []


def test_settling_two_ways_is_a_new_conflict(disagreeing):
    a, b = disagreeing
    swap(a, b)
    choose(a, 420)
    choose(b, 410)
    swap(a, b)
    assert conflict_values(a) == [("fork_length", {410, 420})]


@pytest.mark.parametrize("length", [410, 420])
def test_undoing_a_decision_reopens_its_conflict(disagreeing, length):
    a, b = disagreeing
    merge(a, b)
    choose(a, length)
    for _ in range(2):
        a.undo()
        merge(a, b)
        assert conflict_values(a) == [("fork_length", {410, 420})]
        a.redo()
        assert (a.get(Capture, FISH.id).fork_length, open_conflicts(a)) == (length, [])


def test_an_undone_edit_disputes_nothing(disagreeing):
    a, b = disagreeing
    a.undo()
    swap(a, b)
    assert (a.get(Capture, FISH.id).fork_length, open_conflicts(a)) == (420, [])


def test_undoing_a_fish_that_another_crew_has_since_edited_is_a_conflict(laptops):
    a, b = laptops.pair(FISH)
    edit(b, FISH, weight=1.2)
    a.undo()
    swap(a, b)
    assert conflict_values(a) == [("deleted", {0, 1})]


def test_a_delete_travels_and_is_not_moved_by_renumbering_rows(laptops):
    a, b = laptops.pair(FISH)
    a.save("Delete", delete=[FISH])
    edit(b, FISH, row_order=7)
    assert merge(b, a).arrivals[0].deleted == {"capture": 1}
    assert (b.all(Capture), open_conflicts(b)) == ([], [])


@pytest.mark.parametrize(("deleted", "left"), [(0, [1.2]), (1, [])])
def test_an_edit_against_a_delete_keeps_the_fish_until_someone_decides(laptops, deleted, left):
    a, b = laptops.pair(FISH)
    a.save("Delete", delete=[FISH])
    edit(b, FISH, weight=1.2)
    swap(a, b)
    assert (a.count(Capture), conflict_values(a)) == (1, [("deleted", {0, 1})])
    choose(a, deleted)
    swap(a, b)
    assert ([fish.weight for fish in b.all(Capture)], open_conflicts(b)) == (left, [])


def test_a_new_fish_keeps_its_deleted_sheet_and_lake_alive(laptops):
    lake = Lake(name="Round")
    sheet = Sheet(lake_id=lake.id)
    a, b = laptops.pair(lake, sheet)
    a.save("Delete", delete=[lake, sheet])
    b.save("Add", [Capture(sheet_id=sheet.id)])
    swap(a, b)
    found = [(conflict.record, conflict.used_by) for conflict in open_conflicts(a)]
    assert found == [(lake, "1 sheet"), (sheet, "1 capture")]
    with pytest.raises(InputError, match="used by 1 capture"):
        choose(a, 1)
    choose(a, 0)
    swap(a, b)
    assert (b.all(Sheet), open_conflicts(b)) == ([sheet], [])


def test_a_merge_ends_undo_so_that_it_cannot_overwrite_another_crew(laptops):
    a, b = laptops.pair(FISH)
    merge(a, b)
    assert a.undo_label() == "Set up"
    edit(b, FISH, fork_length=420)
    merge(a, b)
    assert a.undo() is None

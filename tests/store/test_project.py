import math
import threading
from dataclasses import replace

import pytest

from fieldapp.errors import InputError
from fieldapp.records.catch import Capture, Sheet
from fieldapp.records.design import Event, Lake
from fieldapp.store import mark_index
from fieldapp.store.project import Project
from tests.factories import Camp
from tests.store.every_kind import everything_in


def test_the_log_holds_who_where_and_both_values(project):
    project.author, project.laptop = "AB", "camp-1"
    fish = Capture(fork_length=400)
    project.save("Add", [fish])
    assert project.history(fish.id)[0].new["fork_length"] == 400
    project.save("Edit", [replace(fish, fork_length=410, notes="thin")])
    project.save("Delete", delete=[fish])
    added, edited, deleted = project.history(fish.id)
    assert (added.step.label, added.step.author, added.step.laptop) == ("Add", "AB", "camp-1")
    assert (added.old, added.new["fork_length"], "notes" in added.new) == (None, 400, False)
    assert edited.old == {"fork_length": 400, "notes": ""}
    assert edited.new == {"fork_length": 410, "notes": "thin"}
    assert deleted.new == {"deleted": 1}
    assert [edited.parents, deleted.parents] == [(added.step.id,), (edited.step.id,)]


def test_saving_what_is_already_there_is_not_a_step(project):
    fish, told = Capture(fork_length=400, recapture=True), []
    project.listeners.append(told.append)
    project.save("Add", [fish])
    assert not project.save("Again", [fish], delete=[Capture()]).touches(Capture)
    assert project.undo_label() == "Add"
    assert [changed.ids for changed in told] == [{Capture: {fish.id}}]


def test_undo_and_redo_walk_the_whole_history_across_reopening(project):
    lake = Lake(name="Round")
    fish = Capture(lake_id=lake.id, fork_length=400)
    states = [{}]
    for label, records, delete in [
        ("Add", [fish, lake], []),
        ("Edit", [replace(fish, fork_length=410)], []),
        ("Delete", [], [lake, fish]),
    ]:
        project.save(label, records, delete=delete)
        states.append(everything_in(project))
    for action, expected in 2 * [(Project.undo, states[-2::-1]), (Project.redo, states[1:])]:
        for state in expected:
            with Project.open(project.path) as reopened:
                assert action(reopened)
                assert everything_in(reopened) == state
        assert action(project) is None


def test_a_new_edit_ends_what_could_be_redone(project):
    project.save("First", [Capture()])
    project.undo()
    assert (project.undo_label(), project.redo_label()) == (None, "First")
    project.save("Second", [Capture()])
    assert (project.undo_label(), project.redo_label()) == ("Second", None)


def test_a_copy_on_another_laptop_cannot_undo_the_first_laptops_fish(laptops):
    _, copy = laptops.pair(Capture())
    copy.save("Own", [Capture()])
    assert [copy.undo(), copy.undo(), copy.undo_label()] == ["Own", None, None]
    assert copy.count(Capture) == 1


def test_a_record_in_use_cannot_be_deleted(project):
    lake = Lake(name="Round")
    project.save("Add", [lake, Capture(lake_id=lake.id), Capture(lake_id=lake.id)])
    with pytest.raises(InputError, match="lake cannot be deleted while it is used by 2 captures"):
        project.save("Delete", delete=[lake])
    assert project.all(Lake) == [lake]


def test_a_fish_saved_to_a_deleted_sheet_brings_back_the_sheet_and_its_lake(project):
    lake = Lake(name="Round")
    sheet = Sheet(lake_id=lake.id)
    project.save("Add", [lake, sheet])
    project.save("Delete", delete=[lake, sheet])
    project.save("Fish", [Capture(sheet_id=sheet.id)])
    assert (project.all(Sheet), project.all(Lake)) == ([sheet], [lake])
    project.undo()
    assert everything_in(project) == {}


@pytest.mark.parametrize(
    "text", ["a\0b", "'); DROP TABLE capture; --", "=1+1", "<b>ᐃᖃᓗᒃ 🐟</b>\r\n", "007", "{}", " "]
)
def test_any_text_survives_saving_and_undoing(project, text):
    fish = Capture(notes=text, floy_given=text, extra={text: text})
    project.save(text, [fish])
    project.save("Clear", [Capture(fish.id)])
    project.undo()
    project.remember(text, text)
    assert (project.all(Capture), project.undo_label(), project.recall(text)) == (
        [fish],
        text,
        text,
    )


def test_half_a_character_becomes_a_replacement_mark(project):
    fish = Capture(source_file="caf\udce9.csv", extra={"\ud800": "x"}, floy_given="1\udce9")
    project.save("Import caf\udce9.csv", [fish])
    (saved,) = project.all(Capture)
    assert (saved.source_file, saved.extra) == ("caf�.csv", {"�": "x"})
    assert not project.save("Again", [fish]).touches(Capture)
    project.remember("draft", "\udce9")
    assert project.recall("draft") == "�"


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"fork_length": math.nan}, "Fork length is too large or is not a number"),
        ({"weight": -math.inf}, "Weight is too large"),
        ({"weight": 10**400}, "Weight is too large"),
        ({"age": 2**63}, "Age is too large"),
        ({"date": "2023-02-30"}, "a date or a time is impossible"),
        ({"time": "24:30"}, "a date or a time is impossible"),
        ({"lake_id": "nowhere"}, "refers to one that is not in this project"),
    ],
)
def test_an_impossible_value_is_refused_and_saves_nothing(project, values, message):
    with pytest.raises(InputError, match=message):
        project.save("Add", [Lake(name="Round"), Capture(), Capture(**values)])
    assert (everything_in(project), project.undo_label()) == ({}, None)
    project.save("Add", [Capture(age=2**63 - 1)])
    assert project.all(Capture)[0].age == 2**63 - 1


def test_the_mark_index_follows_edits_deletes_and_undo(project):
    def bearers(*prefixes):
        return [bool(project.marked([prefix])) for prefix in prefixes]

    old, new = mark_index.floy_entry("770"), mark_index.floy_entry("77")
    fish = Capture(floy_given="00770", pit_given="3D9.1C2DF852FF")
    project.save("Add", [fish])
    assert bearers(old, new, *map(mark_index.pit_ending, ("52FF", "3183"))) == [1, 0, 1, 1]
    project.save("Edit", [replace(fish, floy_given="77")])
    assert bearers(old, new) == [False, True]
    project.save("Delete", delete=[fish])
    assert bearers(old, new) == [False, False]
    project.undo()
    assert bearers(old, new) == [False, True]


def test_reading_finds_live_records_in_the_order_they_were_added(project):
    camp = Camp()
    fish = [camp.catch(1, date=f"2023-06-{1 + n % 9:02d}") for n in range(1100)]
    project.save("Add", camp.records)
    project.save("Delete", delete=[fish.pop(500)])
    assert project.all(Capture) == fish
    assert project.where(Capture, event_id=camp.events[1].id, latest=2) == fish[-2:]
    assert project.count(Capture, sheet_id=None) == 1099
    assert project.get_many(Event, [camp.events[2].id, None]) == [camp.events[2]]
    assert project.get(Capture, None) is None
    assert project.study().setup.middle_dates == {camp.events[1].id: "2023-06-05"}


def test_threads_can_save_and_read_at_once(project):
    def work():
        for _ in range(10):
            project.save("Add", [Capture()])
            project.study()

    threads = [threading.Thread(target=work) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert project.count(Capture) == 30

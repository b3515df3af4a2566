from dataclasses import replace

import pytest

from fieldapp.records.catch import Capture, Sheet
from fieldapp.records.design import Event
from fieldapp.store.project import Project

TAGGED = "Date,Crew,Tag,FL,Clip\n" + "".join(f"6/17/23,AB,{n},{400 + n},AD\n" for n in range(1, 7))
UNTAGGED = "FL\n" + "".join(f"{400 + 7 * n}\n" for n in range(12))


@pytest.mark.parametrize("text", [TAGGED, UNTAGGED])
@pytest.mark.parametrize("name", ["catch.csv", "renamed.csv"])
def test_the_same_file_again_changes_nothing(load, project, text, name):
    load(text)
    assert "0 fish added" in load(text.replace(",", ";"), name)
    project.undo()
    assert project.all(Capture) == project.all(Event) == []
    load(text)
    assert project.count(Capture) == text.count("\n") - 1


@pytest.mark.parametrize("name", ["catch.csv", "catch corrected.csv"])
def test_a_corrected_copy_shows_what_changed(load, stored, name):
    load(TAGGED, event="1")
    ids = stored("id")
    corrected = TAGGED.replace("402", "420").replace("6/17/23,AB,5,405,AD\n", "")
    said = load(corrected.replace("Clip\n", "Clip\n6/17/23,AB,9,500,AD\n"), name, event="1")
    assert "1 fish added, 1 corrected, 1 removed, 4 already in the project" in said
    assert "Line 4: Fork length 402 is now 420." in said
    assert "Removed, was line 6: a 405 mm fish with tag 5." in said
    assert stored("fork_length") == [500, 401, 420, 403, 404, 406]
    assert stored("id")[1:] == [*ids[:4], ids[5]]


@pytest.mark.parametrize(
    ("text", "old", "new"), [(TAGGED, ",3,", ",33,"), (UNTAGGED, "435", "453")]
)
def test_a_row_is_known_even_when_its_key_is_what_changed(load, text, old, new):
    load(text)
    assert "0 fish added, 1 corrected, " in load(text.replace(old, new), "mended.csv")


def test_a_whole_column_can_be_corrected(load, stored, project):
    load(TAGGED)
    load(TAGGED.replace("6/17", "6/18").replace("AB", "CD").replace("AD", "LV"))
    assert stored("date", "clips_given") == [("2023-06-18", "LV")] * 6
    assert [(sheet.date, sheet.crew) for sheet in project.all(Sheet)] == [("2023-06-18", "CD")]


def test_mending_done_in_the_app_survives(load, stored, project):
    load(TAGGED)
    first, second, *_ = project.all(Capture)
    project.save("Edit", [replace(first, fork_length=410, clips_given="LV")], delete=[second])
    assert "1 deleted in the project since (line 3)" in load(TAGGED)
    load(TAGGED.replace("406", "460"))
    assert stored("fork_length") == [410, 403, 404, 405, 460]
    assert stored("clips_given")[0] == "LV"


def test_another_crews_file_of_the_same_name_is_not_a_correction(load, project):
    load(TAGGED, event="1")
    other = "Date,Tag,FL\n6/17/23,11,500\n6/17/23,12,510\n"
    assert "so these are new (--replaces)" in load(other, event="1")
    load(other.replace("510", "501"), event="1")
    assert project.count(Capture) == 8


def test_equal_lengths_in_another_order_or_event_are_other_fish(load, project):
    load(UNTAGGED, event="1")
    load(UNTAGGED, event="2")
    load(
        "FL\n" + "\n".join(sorted(UNTAGGED.split()[1:], key=lambda n: n[::-1])), "b.csv", event="1"
    )
    assert project.count(Capture) == 36


def test_an_excerpt_removes_nothing_and_a_running_file_adds_only_its_new_rows(load, project):
    load(TAGGED, event="1")
    assert "keeps its 4 other rows" in load(TAGGED[: TAGGED.index("6/17/23,AB,3")], "part.csv")
    load(TAGGED + "6/18/23,AB,7,407,AD\n", "week.csv", event="1")
    assert project.count(Capture) == 7


def test_a_list_of_ages_adds_to_its_fish_and_takes_nothing_away(load, stored):
    load(TAGGED.replace("Crew", "Bait"))
    load("Tag,FL,Age\n" + "".join(f"{n},{400 + n},9\n" for n in range(1, 6)), "otoliths.csv")
    assert stored("age", "extra") == [(9, {"Bait": "AB"})] * 5 + [(None, {"Bait": "AB"})]


def test_a_person_can_say_what_a_file_replaces(load, stored, project):
    load(TAGGED, lake="Rund")
    load(TAGGED, "b.csv", lake="Round", replaces="catch.csv")
    assert stored("lake") == ["Round"] * 6
    load(TAGGED, "b.csv", lake="Round", replaces="nothing")
    assert project.count(Capture) == 12


def test_one_file_imported_on_two_laptops_merges_into_the_same_fish(cli, tmp_path):
    (path := tmp_path / "catch.csv").write_text(TAGGED, encoding="utf-8")
    ours, theirs = tmp_path / "ours.fieldapp", tmp_path / "theirs.fieldapp"
    for laptop in (ours, theirs):
        cli("import", laptop, path, "--lake", "Round")
    assert cli("merge", ours, theirs).status == 0
    with Project.open(ours) as merged:
        assert [merged.count(kind) for kind in (Capture, Sheet, Event)] == [6, 1, 1]

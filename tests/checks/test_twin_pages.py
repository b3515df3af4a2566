import random
from dataclasses import replace

import pytest

from fieldapp.checks.twin_pages import twin_pages
from fieldapp.checks.twin_rows import Difference, differences, removal
from fieldapp.demo.study import demo_records
from fieldapp.records.catch import Capture, GearSet, Sheet
from fieldapp.records.study import Study
from fieldapp.store.merge.conflicts import keep_one_copy, open_conflicts
from tests.factories import Camp
from tests.store.laptops import Laptops, swap

LENGTHS = (412, 388, 501, 455, 390, 620)


def type_page(camp, sheet_id, lengths=LENGTHS, first_tag=100, **heading):
    heading = {"date": "2023-06-07", "data_page": "12", "lake_id": camp.lake.id, **heading}
    sheet = camp.add(Sheet(sheet_id, **heading))
    for at, length in enumerate(lengths):
        if length:
            tag = str(first_tag + at) if first_tag else ""
            values = {"fish_number": str(at + 1), "fork_length": length, "floy_given": tag}
            camp.catch(sheet_id=sheet.id, date=sheet.date, **values)


def two_pages(**second):
    camp = Camp()
    type_page(camp, "1", first_tag=second.get("first_tag", 100) and 100)
    type_page(camp, "2", **second)
    return camp


@pytest.mark.parametrize(
    "second",
    [
        {},
        {"date": "2023-07-06", "data_page": ""},
        {"lengths": LENGTHS[:1]},
        {"lengths": (412, 338, 501, None, 390, 620)},
        {"first_tag": None, "data_page": "3"},
        {"first_tag": None, "lengths": LENGTHS[1:]},
    ],
    ids=["same", "other heading", "just begun", "slips", "untagged", "untagged, row skipped"],
)
def test_a_page_typed_twice_is_spotted(second):
    (twins,) = twin_pages(two_pages(**second).study())
    assert (twins.finding.rule, twins.finding.severity) == ("sheet-duplicate", "error")


def test_other_crews_pages_with_the_same_heading_are_left_alone():
    camp, chance = Camp(), random.Random(1)
    for number in range(30):
        lengths = [round(chance.gauss(420, 40)) for _ in range(25)]
        type_page(camp, str(number), lengths, first_tag=100 * (number % 2))
    assert twin_pages(camp.study()) == []
    assert twin_pages(Study.from_records(demo_records())) == []


def test_pages_accepted_as_different_stay_accepted():
    camp = two_pages()
    camp.add(twin_pages(camp.study())[0].finding.accepted("checked"))
    assert twin_pages(camp.study()) == []


def test_differences_are_shown_row_against_row():
    study = two_pages(lengths=(412, 338, 501, None, 390, 620, 444), date="2023-06-08").study()
    (twins,) = twin_pages(study)
    assert differences(twins.first, twins.second, study) == [
        Difference("Heading", "Date", "2023-06-07", "2023-06-08"),
        Difference("Fish 2 (388 mm, Floy 101)", "Fork length", "388", "338"),
        Difference("Fish 7 (444 mm, Floy 106)", "Whole row", "missing", "typed"),
        Difference("Fish 4 (455 mm, Floy 103)", "Whole row", "typed", "missing"),
    ]


def test_removing_a_copy_keeps_the_fish_that_only_it_had(project):
    camp = two_pages(lengths=(412, 338, 501, None, 390, 620, 444), date="2023-06-08")
    project.save("Type", camp.records)
    (twins,) = twin_pages(project.study())
    keep_one_copy(project, *removal(twins.first, twins.second, project.all(Capture)))
    left = project.all(Capture)
    assert [fish.fork_length for fish in left] == [*LENGTHS, 444]
    assert {(fish.sheet_id, fish.date) for fish in left} == {("1", "2023-06-07")}
    project.undo()
    assert twin_pages(project.study()) == [twins]


def test_a_hoop_net_page_keeps_one_of_each_set_with_all_its_fish(project):
    camp = Camp("burbot")
    for sheet_id, lengths in (("1", [500]), ("2", [500, 610])):
        camp.add(Sheet(sheet_id))
        traps = [camp.set_trap(sheet_id=sheet_id, trap=trap, depth=4.5) for trap in "123"]
        camp.records += (Capture(total_length=length).in_set(traps[0]) for length in lengths)
    project.save("Type", camp.records)
    (twins,) = twin_pages(project.study())
    keep_one_copy(project, *removal(twins.first, twins.second, project.all(Capture)))
    assert [(s.sheet_id, s.trap) for s in project.all(GearSet)] == [("1", n) for n in "123"]
    caught = project.where(Capture, set_id=project.where(GearSet, trap="1")[0].id)
    assert [fish.total_length for fish in caught] == [500, 610]


def test_a_link_to_a_removed_row_moves_to_its_twin(project):
    camp = two_pages()
    (twins,) = twin_pages(camp.study())
    later = camp.catch(2, link=twins.second.captures[0].id)
    project.save("Type", camp.records)
    keep_one_copy(project, *removal(twins.first, twins.second, project.all(Capture)))
    assert project.get(Capture, later.id) == replace(later, link=twins.first.captures[0].id)


@pytest.mark.parametrize(("kept_on_b", "fish", "has_conflicts"), [(0, 6, False), (1, 12, True)])
def test_two_laptops_each_removing_a_copy_never_lose_both(tmp_path, kept_on_b, fish, has_conflicts):
    with Laptops(tmp_path) as laptops:
        a, b = laptops.pair(*two_pages().records)
        (twins,) = twin_pages(a.study())
        pages = (twins.first, twins.second)
        for project, side in ((a, 0), (b, kept_on_b)):
            keep_one_copy(project, *removal(pages[side], pages[1 - side], []))
        swap(a, b)
        assert (a.count(Capture), bool(open_conflicts(a))) == (fish, has_conflicts)

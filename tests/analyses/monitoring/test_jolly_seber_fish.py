import re
from dataclasses import replace

import pytest
from pytest import approx

from fieldapp.analyses.catalogue import load_analysis
from fieldapp.demo.study import demo_records
from fieldapp.errors import InputError
from fieldapp.records.design import Event, Lake
from fieldapp.records.lake_data import Harvest, SummaryTable, Survey
from fieldapp.records.study import Study
from tests.analyses.monitoring.lakes import (
    Years,
    calc,
    drawn,
    fish_by_fish,
    published,
    rows,
    warned,
)


@pytest.fixture
def lake():
    """Five years and three rotating clips, with ten fish a year that are never seen again."""
    lake = Years(range(2001, 2006))
    for year, clip in zip(lake.events, ("LV", "RV", "UC", "LV", "RV"), strict=True):
        lake.plan(year, clip)
        for tag in range(10):
            lake.fish(f"{year}{tag}", year, clips_given=clip, fork_length=500, sex="M")
    return lake


def recaptures(report):
    """{(last released, recaptured): fish}"""
    table = report.tables["summary_table"]
    return {
        (int(row[0]), int(column.label)): count
        for row in table.rows[:-3]
        for column, count in zip(table.columns[1:], row[1:], strict=True)
        if count
    }


def counted(report, key):
    return [row[key] for row in report.tables["counts"].objects()]


@pytest.mark.parametrize("name", ["tolsona", "paxson", "louise"])
def test_a_table_and_its_fish_give_the_same_estimates(name):
    from_fish = fish_by_fish(name).analyze("jolly-seber")
    from_table = calc("jolly-seber", table=published(name))
    for event, row in rows(from_table, "estimates").items():
        assert rows(from_fish, "estimates")[event] | {"date": ""} == row | {"date": ""}
    assert from_fish.tables["counts"].rows == from_table.tables["counts"].rows


@pytest.mark.parametrize(
    ("year", "clips", "last"),
    [(2003, "LV", 2001), (2003, "LV/RV", 2002), (2005, "LV", 2004), (2005, "RV", 2002)],
)
def test_a_tag_loss_fish_was_last_caught_in_the_latest_event_of_its_clip(lake, year, clips, last):
    lake.catch(year, clips_seen=clips, recapture=True, floy_given="9")
    report = lake.analyze("jolly-seber")
    assert recaptures(report) == {(last, year): 1}
    assert counted(report, "released")[last - 2001] == 10
    assert rows(report, "tag_loss")[str(year)]["last_caught"] == str(last)


def test_a_retagged_fish_goes_on_under_its_new_tag_and_can_lose_that_too(lake):
    lake.catch(2002, clips_seen="LV", tag_lost=True, floy_given="9", clips_given="RV")
    lake.catch(2003, floy_seen="9", clips_given="UC")
    for _ in range(11):
        lake.catch(2004, clips_seen="UC", tag_lost=True)
    expected = {(2001, 2002): 1, (2002, 2003): 1, (2003, 2004): 11}
    assert recaptures(lake.analyze("jolly-seber")) == expected


def test_a_clip_from_an_event_that_was_not_chosen_is_no_mark(lake):
    lake.catch(2005, clips_seen="LV", tag_lost=True)
    lake.catch(2005, clips_seen="LV/UC", tag_lost=True)
    lake.fish(9, 2001, 2004, 2005)
    report = lake.analyze("jolly-seber", events="2001, 2002, 2003, 2005")
    assert recaptures(report) == {(2003, 2005): 1, (2001, 2005): 1}


def test_recaptures_that_cannot_be_placed_count_as_new_and_are_named(lake):
    lake.catch(2002, tag_lost=True)
    lake.catch(2003, floy_seen="777")
    for _ in range(11):
        lake.catch(2002, clips_seen="LV", tag_lost=True)
    report = lake.analyze("jolly-seber")
    assert recaptures(report) == {(2001, 2002): 10}
    for reason in ("neither a tag nor a clip", "a tag that no earlier", "a clip from an event"):
        assert warned(report, f"1 recaptured fish with {reason}")
    assert warned(report, "tag-unknown (1)")


def test_a_fish_counts_once_an_event_and_its_last_fate_decides(lake):
    lake.fish(9, 2001, 2002, 2002)
    lake.catch(2002, floy_seen="9", fate="harvested", time="23:00")
    lake.catch(2002, clips_seen="RV", recapture=True)
    lake.catch(2003)
    report = lake.analyze("jolly-seber")
    assert counted(report, "caught") == [11, 11, 11, 10, 10]
    assert counted(report, "released") == [11, 10, 10, 10, 10]
    assert counted(report, "returned") == [11, 10, 11, 10, 10]
    assert report.tables["accounting"].rows == [
        ("Used", 53),
        ("Left out: caught again in the same event", 3),
    ]


def test_a_fish_enters_at_its_first_capture_at_or_above_the_cut_off(lake):
    lake.catch(2001, floy_given="9", fork_length=449.9)
    for year, length in ((2002, 450), (2003, 448), (2004, None)):
        lake.catch(year, floy_seen="9", fork_length=length)
    lake.catch(2004, floy_given="8", fork_length=None)
    lake.catch(2004, clips_seen="UC", fork_length=400)
    report = lake.analyze("jolly-seber", min_length=450)
    assert recaptures(report) == {(2002, 2003): 1, (2003, 2004): 1}
    assert counted(report, "caught") == [10, 11, 11, 11, 10]
    assert warned(report, "no length: 1 capture")


def test_the_cut_off_is_the_recruitment_length_unless_turned_off_or_unmeasurable():
    lake = Years(range(2001, 2004), "burbot")
    lake.fish(1, 2001, 2002, 2003, total_length=500)
    lake.fish(2, 2001, 2002, 2003, total_length=400)
    assert lake.analyze("jolly-seber").value("fish") == 1
    assert lake.analyze("jolly-seber", min_length=0).value("fish") == 2
    for tag in (3, 4, 5):
        lake.fish(tag, 2001, 2002, 2003)
    assert lake.analyze("jolly-seber").value("fish") == 5


def test_one_slip_of_sex_does_not_split_a_history(lake):
    lake.fish(9, 2001, 2002, sex="M")
    lake.catch(2003, floy_seen="9", sex="F")
    lake.fish(8, 2001, 2005, sex="F")
    assert recaptures(lake.analyze("jolly-seber", sex="m")) == {(2001, 2002): 1, (2002, 2003): 1}


def test_fewer_than_three_events_are_explained(lake):
    with pytest.raises(InputError, match=r"at least three events.*2 events \(2001 and 2002\)"):
        lake.analyze("jolly-seber", events="2001, 2002")
    with pytest.raises(InputError, match="at least three events"):
        Years(()).analyze("jolly-seber")


def test_a_named_event_with_no_fish_is_left_out_in_words(lake):
    lake.event(2006, "2006-09-15")
    assert warned(lake.analyze("jolly-seber", events="2001,2002,2003,2006"), "no fish: 2006")
    assert lake.analyze("jolly-seber").value("events") == 5


def test_lakes_are_pooled_only_when_asked(lake):
    other = lake.add(Lake(name="Susitna"))
    lake.fish(9, 2001, 2002, 2003, lake_id=other.id)
    with pytest.raises(InputError, match="Choose a lake"):
        lake.analyze("jolly-seber")
    assert lake.analyze("jolly-seber", lakes="Round").value("fish") == 50
    assert lake.analyze("jolly-seber", lakes="Round, Susitna").value("fish") == 51


def test_a_stored_table_stands_in_for_missing_fish_or_can_be_named(lake):
    expected = calc("jolly-seber", table=published("louise")).value("abundance")
    no_fish = Years(())
    for each in (no_fish, lake):
        each.lake_data(SummaryTable, name="Old years", text=published("louise"))
    assert no_fish.analyze("jolly-seber").value("abundance") == expected
    assert lake.analyze("jolly-seber", stored_table="old years").value("abundance") == expected
    assert list(rows(lake.analyze("jolly-seber"), "series", "date")) == ["1992", "1993"]
    lake.lake_data(SummaryTable, name="Torn", text="?")
    assert warned(lake.analyze("jolly-seber"), 'Stored table "Torn"')
    with pytest.raises(InputError, match='no summary table "New"'):
        lake.analyze("jolly-seber", stored_table="New")


@pytest.mark.parametrize(
    ("threshold", "years", "met"), [(1400, 2, True), (1500, 2, False), (1400, 3, None)]
)
def test_the_threshold_is_judged_on_jolly_seber_estimates_alone(threshold, years, met):
    lake = Years(())
    lake.records[0] = replace(lake.lake, abundance_threshold=threshold)
    lake.lake_data(SummaryTable, text=published("louise"))
    lake.lake_data(Survey, date="1995-06-01", abundance=100, method="CPUE expansion")
    lake.lake_data(Harvest, year=1993, harvest=1316)
    report = lake.analyze("jolly-seber", threshold_years=years)
    assert report.value("threshold_met") is met
    assert rows(report, "series", "date")["1993"]["harvest"] == 1316


def test_a_project_file_with_no_options(cli, project):
    project.save("Louise", fish_by_fish("louise").records)
    found = cli("analyze", project.path, "jolly-seber", "--json").json["tables"]["estimates"]
    assert [row["abundance"] for row in found] == approx([None, 1429.24, 2067.87, None], abs=0.01)


def test_the_demo_shows_every_plot_and_finds_its_true_abundance():
    study = Study.from_records(demo_records())
    plots = {
        "jolly-seber": ["abundance", "survival", "recruits"],
        "mortality": ["mortality"],
        "cpue": ["cpue", "depth"],
        "cpue-expansion": ["series"],
    }
    reports = {name: load_analysis(name).run(study, {}) for name in plots}
    assert {name: drawn(report) for name, report in reports.items()} == plots
    notes = study.setup.require(Lake, "Burbot Lake (simulated)").notes
    truth = dict(re.findall(r"(\d{4}): (\d+)", notes))
    for row in reports["jolly-seber"].tables["estimates"].objects()[1:-1]:
        assert row["abundance"] == approx(int(truth[row["date"][:4]]), abs=3 * row["abundance_se"])


def test_undated_events_made_out_of_order_are_pointed_out():
    lake = Years(())
    for at, year in enumerate((2001, 2003, 2002)):
        lake.events[year] = lake.add(Event(name=str(year), sequence=at))
    lake.fish(1, 2001, 2002, 2003)
    assert warned(lake.analyze("jolly-seber"), "2003 before 2002")

import pytest

from fieldapp.checks.run import open_findings
from fieldapp.records.catch import Capture
from fieldapp.records.design import Lake, setting
from tests.checks.test_twin_pages import type_page
from tests.factories import Camp
from tests.store.bad_files import contents
from tests.store.laptops import Laptops, edit


@pytest.fixture
def crews(tmp_path):
    """Two copies of a file, with a conflict and a page typed on both."""
    camp = Camp()
    fish = camp.catch(source_file="june.csv", source_line=7)
    with Laptops(tmp_path) as laptops:
        pair = laptops.pair(*camp.records)
        for project, length in zip(pair, (410, 420), strict=True):
            camp.records = []
            type_page(camp, project.laptop)
            project.save("Type", camp.records)
            edit(project, fish, fork_length=length)
        yield pair


def test_merge_reports_what_came_and_what_is_left_to_do(cli, crews):
    a, b = crews
    before = b.path.read_bytes()
    outcome = cli("merge", a.path, b.path)
    assert (outcome.status, a.count(Capture), b.path.read_bytes()) == (0, 13, before)
    for words in (
        "b.fieldapp: 2 edits by crew b on laptop-b.",
        "New: 6 captures and 1 sheet.",
        "1 conflict to settle",
        '"410" by crew a on laptop-a',
        '"420" by crew b on laptop-b',
        "1 twin page to settle",
        f"leave {len(open_findings(a.study(), ['tag-duplicate']))} errors",
        "before merge.fieldapp",
    ):
        assert words in outcome.out
    assert "b.fieldapp: nothing new." in cli("merge", a.path, b.path).out


def test_a_dry_run_says_the_same_and_changes_nothing(cli, crews, tmp_path):
    a, b = crews
    before = contents(tmp_path)
    *rehearsed, ending = cli("merge", a.path, b.path, "--dry-run").out.splitlines()
    assert (contents(tmp_path), len(list(tmp_path.iterdir()))) == (before, 2)
    assert "nothing was changed" in ending
    assert cli("merge", a.path, b.path).out.splitlines()[:-1] == rehearsed


def test_check_lists_conflicts_twin_pages_and_tags_across_crews(cli, crews):
    a, b = crews
    assert cli("check", a.path).status == 0
    cli("merge", a.path, b.path)
    outcome = cli("check", a.path, "--json")
    conflict, twins, duplicate, *_ = outcome.json
    assert outcome.status == 1
    assert [found["rule"] for found in (conflict, twins, duplicate)] == [
        "merge-conflict",
        "sheet-duplicate",
        "tag-duplicate",
    ]
    assert conflict.keys() == twins.keys() == duplicate.keys()
    assert (conflict["severity"], conflict["file"], conflict["line"]) == ("error", "june.csv", 7)
    errors = sum(found["severity"] == "error" for found in outcome.json)
    text = cli("check", a.path).out
    assert "error merge-conflict: " in text and f"{errors} errors" in text


@pytest.mark.parametrize("flags", [[], ["--dry-run"]])
def test_a_missing_file_exits_2_with_one_sentence(cli, crews, tmp_path, flags):
    a, b = crews
    before = contents(tmp_path)
    for paths in ([a.path, b.path, tmp_path / "gone"], [tmp_path / "gone", a.path]):
        outcome = cli("merge", *paths, *flags)
        assert (outcome.status, outcome.out) == (2, "")
        assert outcome.err == f"There is no project file at {tmp_path / 'gone'}.\n"
    assert contents(tmp_path) == before


def test_a_lake_spelled_another_way_is_named_before_it_comes_in(cli, crews):
    a, b = crews
    b.save("Add", [Lake(name="Rond"), Lake(name="shallow")])
    out = cli("merge", a.path, b.path, "--dry-run").out
    assert 'Names new to this project: lake "Rond".' in out


def test_simulated_fish_are_announced(cli, crews):
    a, b = crews
    b.save("Label", [setting("simulated", "yes")])
    assert "Its fish are simulated" in cli("merge", a.path, b.path, "--dry-run").out


def test_a_spreadsheet_imported_on_two_laptops_merges_into_one_set_of_fish(cli, tmp_path):
    paths = [tmp_path / "a.fieldapp", tmp_path / "b.fieldapp"]
    for path in paths:
        sheet = path.with_suffix(".csv")
        sheet.write_text("Floy,FL (mm)\n1,400\n2,410\n3,420\n", encoding="utf-8")
        assert cli("import", path, sheet, "--event", "1", "--lake", "Round").status == 0
    out = cli("merge", *paths).out
    assert "No conflicts.\nNo twin pages." in out and "New:" not in out

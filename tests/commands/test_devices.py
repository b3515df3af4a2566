import pytest

from fieldapp.records.design import TagBatch, Waypoint
from tests.factories import Camp

CODE, OTHER = "3DD.003BA20748", "3D9.1C2DF852FF"


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "reader.log"
    path.write_text(f"07-06-2023 11:46:28 01 TAG *{CODE}\n07-06-2023 11:50:00 01 TAG *{OTHER}\n")
    return path


def test_compare_exits_1_until_the_sheets_and_the_reader_agree(cli, project, log):
    camp = Camp()
    camp.catch(pit_given=CODE)
    project.save("Type", camp.records)
    differing = cli("devices", project.path, "compare", log, "--json", "--dates", "day-first")
    assert differing.status == 1
    assert differing.json["tables"]["never_typed"][0]["code"] == OTHER
    assert differing.json["tables"]["never_scanned"] == differing.json["warnings"] == []
    project.save("Type", [camp.catch(pit_given=OTHER)])
    agreeing = cli("devices", project.path, "compare", log, "--event", "1", "--lake", "Round")
    assert agreeing.status == 0
    assert "agree on 2 codes" in agreeing.out


def test_an_inventory_is_loaded_once_and_not_by_a_dry_run(cli, project, log):
    def load(*flags):
        return cli("devices", project.path, "inventory", log, "--json", *flags).json["values"]

    assert load("--dry-run") == load("--issued-to", "Boat 1") == {"new": 2, "known": 0}
    assert load() == {"new": 0, "known": 2}
    assert [batch.issued_to for batch in project.all(TagBatch)] == ["Boat 1", "Boat 1"]


def test_one_bad_file_keeps_all_waypoints_out(cli, project, log, tmp_path):
    gpx = tmp_path / "gps.gpx"
    gpx.write_text('<gpx><wpt lat="63" lon="-146"><name>Reef</name></wpt></gpx>')
    assert cli("devices", project.path, "waypoints", gpx, log).status == 2
    assert project.all(Waypoint) == []
    assert cli("devices", project.path, "waypoints", gpx).status == 0
    assert [waypoint.name for waypoint in project.all(Waypoint)] == ["Reef"]


@pytest.mark.parametrize(
    ("action", "flags", "cause"),
    [
        ("inventory", ["--lake", "Round"], "--lake does not go with inventory"),
        ("compare", ["--lake", "Round"], 'no lake "Round"'),
        ("download", [], "invalid choice"),
    ],
)
def test_bad_arguments_get_one_sentence(cli, project, log, action, flags, cause):
    refused = cli("devices", project.path, action, log, *flags)
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)
    assert cause in refused.err

import sqlite3
from contextlib import closing

import pytest

from fieldapp.errors import InputError, ProjectFileError
from fieldapp.records.catch import Capture
from fieldapp.store import backups, file
from fieldapp.store.merge.merging import merge_files
from fieldapp.store.project import Project
from tests.store.bad_files import SPOILERS, contents, good_file, run_sql
from tests.store.laptops import edit, merge

GARBLED = {
    "cell": "UPDATE capture SET extra = '{'",
    "log": "UPDATE change SET new = '{'",
    "log of the wrong shape": "UPDATE change SET new = '[1]'",
    "log's table": "UPDATE change SET table_name = 'fish'",
    "lost row": "DELETE FROM capture",
    "row with no log": "DELETE FROM change",
    "lost step": "DELETE FROM step",
    "lost lake": "UPDATE capture SET lake_id = 'gone'",
}


@pytest.fixture
def stick(tmp_path):
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick"


def test_a_merge_counts_what_came_and_backs_up_first(laptops):
    kept, edited, deleted = Capture(), Capture(), Capture()
    a, b = laptops.pair(kept, edited, deleted)
    new = [Capture(fish_number=str(number)) for number in range(5)]
    b.save("Add", new, delete=[deleted])
    edit(b, edited, fork_length=400)
    told = []
    a.listeners.append(told.append)
    merged = merge(a, b)
    (arrival,) = merged.arrivals
    counts = (arrival.added, arrival.changed, arrival.deleted)
    assert counts == ({"capture": 5}, {"capture": 1}, {"capture": 1})
    assert a.all(Capture)[2:] == new
    assert [changed.ids[Capture] for changed in told] == [{r.id for r in (*new, edited, deleted)}]
    with Project.open(merged.backup, read_only=True) as backup:
        assert backup.all(Capture) == [kept, edited, deleted]


def test_merging_again_changes_no_byte_and_takes_no_backup(laptops):
    fish = Capture()
    a, b = laptops.pair(fish)
    edit(a, fish, sex="F")
    edit(b, fish, sex="M")
    merge(a, b)
    before = a.path.read_bytes()
    assert merge(a, b, b).backup is None
    assert (a.path.read_bytes(), len(backups.list_backups(a.path))) == (before, 1)


@pytest.mark.parametrize("fault", [*SPOILERS, *GARBLED])
def test_one_bad_file_is_named_and_nothing_changes(project, stick, fault):
    good, bad = good_file(stick / "good.fieldapp"), good_file(stick / "bad.fieldapp")
    SPOILERS[fault][0](bad) if fault in SPOILERS else run_sql(bad, GARBLED[fault])
    before = contents(stick), project.path.read_bytes()
    with pytest.raises(ProjectFileError, match=r"^bad\.fieldapp "):
        merge_files(project, [good, bad])
    assert (contents(stick), project.path.read_bytes()) == before


def test_a_file_left_in_mid_save_gives_its_saved_rows_and_is_not_repaired(project, stick, tmp_path):
    live, crashed = good_file(tmp_path / "live.fieldapp"), stick / "crashed.fieldapp"
    with closing(sqlite3.connect(live)) as connection:
        connection.execute("PRAGMA cache_size = 1")
        connection.execute("UPDATE capture SET fork_length = 1, notes = hex(zeroblob(99999))")
        crashed.write_bytes(live.read_bytes())
        file.journals(crashed)[0].write_bytes(file.journals(live)[0].read_bytes())
    before = contents(stick)
    merge_files(project, [crashed])
    assert [fish.fork_length for fish in project.all(Capture)] == [400]
    assert contents(stick) == before


def test_a_read_only_file_can_be_merged_in(project, stick):
    other = good_file(stick / "other.fieldapp")
    other.chmod(0o444)
    merge_files(project, [other])
    assert project.count(Capture) == 1


def test_a_project_is_not_merged_into_itself(project):
    with pytest.raises(InputError, match="is this project itself"):
        merge_files(project, [project.path])


def test_cancelling_late_in_a_merge_changes_nothing(project, stick):
    def progress(share):
        if share > 0.8:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        merge_files(project, [good_file(stick / "other.fieldapp")], progress)
    assert (project.count(Capture), project.latest_step()) == (0, "")

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import asdict

import pytest

from fieldapp.records.catch import Capture
from fieldapp.store import mark_index
from fieldapp.store.merge.conflicts import open_conflicts
from fieldapp.store.merge.merging import merge_files
from fieldapp.store.migrations import format_version
from fieldapp.store.project import Project
from fieldapp.store.tables import TABLE_OF
from tests.store.every_kind import everything_in
from tests.store.make_sample import SAMPLES, make_sample

FORMATS = range(1, format_version() + 1)


def assert_holds_the_sample(project, sample):
    expected = json.loads(sample.with_suffix(".json").read_text(encoding="utf-8"))
    found = everything_in(project)
    assert found.keys() == expected.keys()
    for record_id, values in expected.items():
        assert asdict(found[record_id]).items() >= values.items()
    (conflict,) = open_conflicts(project)
    assert {(version.value, version.step.laptop) for version in conflict.versions} == {
        (410, "sample-laptop-1"),
        (420, "sample-laptop-2"),
    }


@pytest.mark.parametrize("number", FORMATS)
def test_a_file_of_every_format_opens_whole(number, tmp_path):
    sample = SAMPLES / f"format-{number}.fieldapp"
    with Project.open(shutil.copy(sample, tmp_path)) as project:
        assert_holds_the_sample(project, sample)
        assert project.recall("note") == "simulated"
        assert len(project.marked([mark_index.floy_entry("770")])) == 1
        project.laptop = "sample-laptop-1"
        assert project.redo() == "Add a mistake"
        assert project.count(Capture, notes="undone") == 1


@pytest.mark.parametrize("number", FORMATS)
def test_a_file_of_every_format_merges_whole(number, project):
    sample = SAMPLES / f"format-{number}.fieldapp"
    merge_files(project, [sample])
    assert_holds_the_sample(project, sample)


def test_the_maker_writes_every_kind_of_record(tmp_path):
    sample = make_sample(tmp_path)
    with Project.open(sample) as project:
        assert_holds_the_sample(project, sample)
        assert {type(record) for record in everything_in(project).values()} == set(TABLE_OF)


def test_the_schema_has_not_changed_without_a_migration(project, tmp_path):
    def schema(path):
        with closing(sqlite3.connect(path)) as connection:
            return set(connection.execute("SELECT name, sql FROM sqlite_schema"))

    sample = shutil.copy(SAMPLES / f"format-{format_version()}.fieldapp", tmp_path)
    assert schema(project.path) == schema(sample)

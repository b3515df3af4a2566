import datetime as dt
import os
import shutil
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from fieldapp.errors import DamagedProjectError, ProjectFileError
from fieldapp.records.catch import Capture
from fieldapp.store import backups
from fieldapp.store.backups import AUTOMATIC, BEFORE_MERGE, Backup
from fieldapp.store.project import Project
from tests.store.bad_files import contents, scramble_captures


def fish_in(path):
    with Project.open(path, read_only=True) as project:
        return project.count(Capture)


def add_and_back_up(project):
    project.save("Add", [Capture()])
    return backups.take_backup(project)


def thinned(moments, reason_of=lambda number: AUTOMATIC):
    kept = []
    for number, moment in enumerate(moments):
        kept.insert(0, Backup(Path(str(number)), number, moment, reason_of(number)))
        worth = backups.worth_keeping(kept)
        kept = [backup for backup in kept if backup in worth]
    return kept


def test_a_snapshot_is_needed_only_after_a_change(project):
    assert backups.is_backed_up(project)
    project.save("Add", [Capture()])
    assert not backups.is_backed_up(project)
    snapshot = backups.take_backup(project)
    assert (backups.is_backed_up(project), fish_in(snapshot)) == (True, 1)
    assert backups.is_backup(snapshot) and not backups.is_backup(project.path)
    project.undo()
    assert not backups.is_backed_up(project)


def test_rows_can_be_saved_during_a_snapshot_and_are_in_it(project):
    project.save("Add", [Capture(notes="long" * 250_000) for _ in range(3)])
    saved = []

    def type_a_row(share):
        if share < 1 and len(saved) < 2:
            typist = threading.Thread(target=project.save, args=("Add", [Capture()]))
            typist.start()
            typist.join(5)
            saved.append(not typist.is_alive())

    assert fish_in(backups.take_backup(project, progress=type_a_row)) == 5
    assert saved == [True, True]


def test_snapshots_thin_out_with_age():
    start = dt.datetime(2023, 6, 1)
    moments = [start + dt.timedelta(hours=6 * n) for n in range(4 * 600)]
    kept = thinned(moments, lambda number: BEFORE_MERGE if number == 5 else AUTOMATIC)
    days_old = {(moments[-1] - backup.made_at).days for backup in kept}
    assert len(kept) <= 24
    assert days_old >= set(range(7))
    assert {backup.made_at.year for backup in kept} == {2023, 2024, 2025}
    assert kept[-1].reason == BEFORE_MERGE


def test_a_clock_set_back_loses_neither_the_newest_nor_the_older_days():
    days = [dt.datetime(2023, 6, day) for day in (1, 2, 3)]
    kept = thinned(days + 20 * [dt.datetime(2001, 1, 1)])
    assert [backup.number for backup in kept] == [22, 21, 20, 2, 1, 0]


def test_thinning_removes_only_the_apps_own_files(project):
    folder = add_and_back_up(project).parent
    own, abandoned = folder / "keep me.fieldapp", folder / ".1.unfinished"
    for path in (own, abandoned):
        path.write_bytes(b"x")
        os.utime(path, (0, 0))
    for _ in range(5):
        add_and_back_up(project)
    found = backups.list_backups(project.path)
    assert [fish_in(backup.path) for backup in found[:3]] == [6, 5, 4]
    assert len(found) <= 4  # the hour may have turned
    assert (own.exists(), abandoned.exists()) == (True, False)


def test_a_damaged_project_never_replaces_its_good_snapshots(project):
    folder = add_and_back_up(project).parent
    before = contents(folder)
    scramble_captures(project.path)
    with (
        Project.open(project.path, check_pages=False) as damaged,
        pytest.raises(DamagedProjectError, match=r"study\.fieldapp is damaged"),
    ):
        backups.take_backup(damaged)
    assert contents(folder) == before


def test_a_snapshot_does_not_take_the_last_of_the_disk(project, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=5_000_000))
    with pytest.raises(ProjectFileError, match="the disk is nearly full"):
        backups.take_backup(project)


def test_restoring_passes_over_a_bad_snapshot_and_replaces_no_file(project):
    snapshots = [add_and_back_up(project) for _ in range(3)]
    for path in (snapshots[-1], project.path):
        scramble_captures(path)
    damaged = project.path.read_bytes()
    good = backups.newest_good_backup(project.path)
    restored = [backups.restore(good.path, backups.project_of(good.path)) for _ in range(2)]
    assert [(path.name, fish_in(path)) for path in restored] == [
        ("study (restored).fieldapp", 2),
        ("study (restored) 2.fieldapp", 2),
    ]
    assert project.path.read_bytes() == damaged


def test_copies_for_the_stick_name_their_laptop_and_overwrite_nothing(project, tmp_path):
    project.laptop = "camp/1"
    project.save("Add", [Capture()])
    copies = {backups.copy_to_folder(project, tmp_path) for _ in range(2)}
    assert [(copy.name[:13], fish_in(copy)) for copy in copies] == 2 * [("study camp-1 ", 1)]
    with pytest.raises(ProjectFileError, match="its folder is missing"):
        backups.copy_to_folder(project, tmp_path / "pulled")

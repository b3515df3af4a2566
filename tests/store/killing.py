"""Kills a process at a random moment in its work, then looks at what it left.

Run as a module, this is that process. It prints the name of each piece of work once it is saved.
"""

import contextlib
import io
import itertools
import os
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from fieldapp.cli import main
from fieldapp.records.catch import Capture
from fieldapp.store import backups, file, mark_index
from fieldapp.store.merge.merging import merge_files
from fieldapp.store.project import Project

ROWS = {"entry": 1, "import": 400, "merge": 400}
_ROOT = Path(__file__).resolve().parents[2]


def _fish(number, count):
    tags = range(1000 * number + 1, 1000 * number + 1 + count)
    return [Capture(notes=f"work {number}", floy_given=str(tag), fork_length=400) for tag in tags]


def _type_a_row(project, number):
    project.save("Add a fish", _fish(number, 1))


def _import_a_file(project, number):
    rows = (f"{fish.floy_given},400,{fish.notes}\n" for fish in _fish(number, ROWS["import"]))
    sheet = project.path.with_name(f"{number}.csv")
    sheet.write_text("Floy,Fork length (mm),Notes\n" + "".join(rows), encoding="utf-8")
    with contextlib.redirect_stdout(io.StringIO()):
        assert main(["import", str(project.path), str(sheet), "--event", str(number)]) == 0


def _merge_a_file(project, number):
    with Project.create(project.path.with_name(f"other {number}.fieldapp")) as other:
        other.save("Add", _fish(number, ROWS["merge"]))
    merge_files(project, [other.path])


def _work_for_ever(work, path):
    action = {"entry": _type_a_row, "import": _import_a_file, "merge": _merge_a_file}[work]
    with Project.create(path) as project:
        for number in itertools.count():
            action(project, number)
            print(f"work {number}", flush=True)


def _wait_for_a_write(path):
    deadline = time.monotonic() + 2
    while not file.journals(path)[0].exists() and time.monotonic() < deadline:
        time.sleep(0.0002)


def kill_and_inspect(work, folder, chance):
    """Returns the number of rows confirmed, and whether the kill came in the middle of a write."""
    path = folder / "study.fieldapp"
    command = [sys.executable, "-m", __spec__.name, work, str(path)]
    environment = {**os.environ, "TMPDIR": str(folder)}
    with subprocess.Popen(
        command, cwd=_ROOT, env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            first = process.stdout.readline()
            time.sleep(chance.uniform(0, 0.25))
            # Most of an import or a merge is reading, so half the kills wait for a write.
            if chance.random() < 0.5:
                _wait_for_a_write(path)
                time.sleep(chance.uniform(0, 0.02))
            assert process.poll() is None, "the process failed by itself"
        finally:
            process.kill()
        confirmed = (first + process.stdout.read()).split("\n")[:-1]
    was_writing = file.journals(path)[0].exists()
    _inspect(path, confirmed, ROWS[work])
    return len(confirmed) * ROWS[work], was_writing


def _inspect(path, confirmed, rows_each):
    with Project.open(path) as project:
        captures = project.all(Capture)
        found = Counter(capture.notes for capture in captures)
        assert confirmed and set(confirmed) <= found.keys(), "confirmed rows were lost"
        assert set(found.values()) == {rows_each}, "a piece of work was saved in part"
        assert len(project.marked(mark_index.floy_entry(c.floy) for c in captures)) == len(captures)
        assert project.history(captures[-1].id)
        project.save("Carry on", [Capture()])
    for kept in [path, *(backup.path for backup in backups.list_backups(path))]:
        with contextlib.closing(sqlite3.connect(kept)) as connection:
            assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            assert connection.execute("PRAGMA foreign_key_check").fetchall() == []


if __name__ == "__main__":
    _work_for_ever(sys.argv[1], Path(sys.argv[2]))

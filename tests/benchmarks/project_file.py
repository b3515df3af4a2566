"""Times saves, snapshots and merges: python -m tests.benchmarks.project_file [ROWS...]"""

import contextlib
import itertools
import random
import statistics
import sys
import tempfile
import threading
import time
from pathlib import Path

from fieldapp.checks.twin_pages import twin_pages
from fieldapp.records.catch import Sheet
from fieldapp.store import backups
from fieldapp.store.merge.merging import merge_files
from fieldapp.store.project import Project
from tests.factories import Camp


def simulated_camp(rows):
    camp, chance = Camp(), random.Random(rows)
    for number in range(rows):
        if number % 25 == 0:
            sheet = camp.add(Sheet(lake_id=camp.lake.id, data_page=str(number // 25)))
        camp.catch(
            1 + 2 * number // rows,
            sheet_id=sheet.id,
            fork_length=chance.randrange(250, 800),
            floy_given=str(number),
            pit_given=f"3DD.{chance.getrandbits(36):010X}",
        )
    return camp


@contextlib.contextmanager
def timed(name):
    start = time.perf_counter()
    yield
    print(f"  {name}: {time.perf_counter() - start:.2f} s")


def type_during(name, work, project, camp):
    thread, waits = threading.Thread(target=work), []
    thread.start()
    for number in itertools.takewhile(lambda n: n < 2 or thread.is_alive(), itertools.count()):
        start = time.perf_counter()
        project.save("Add a fish", [camp.catch(floy_given=f"A{number}")])
        waits.append(1000 * (time.perf_counter() - start))
        time.sleep(0.02)
    print(
        f"  save one row {name}: median {statistics.median(waits):.1f} ms, "
        f"longest {max(waits):.0f} ms, of {len(waits)}"
    )


def measure(rows, folder):
    print(f"{rows:,} simulated captures")
    camp = simulated_camp(rows)
    with Project.create(folder / "a.fieldapp") as project:
        with timed("save all"):
            project.save("Import", camp.records)
        print(f"  file: {project.path.stat().st_size / 1e6:.0f} MB")
        with timed("read all"):
            study = project.study()
        with timed("look for twin pages"):
            twin_pages(study)
        type_during("alone", lambda: time.sleep(2), project, camp)
        type_during("during a snapshot", lambda: backups.take_backup(project), project, camp)
        type_during("during a check of the file", project.verify, project, camp)
        with Project.create(folder / "b.fieldapp") as other:
            other.save("Import", simulated_camp(1000).records)
        for name in ("merge 1,000 fish set up apart", "merge them again"):
            with timed(name):
                merge_files(project, [other.path])
    with Project.create(folder / "c.fieldapp") as empty, timed("merge all into an empty project"):
        merge_files(empty, [project.path])


if __name__ == "__main__":
    for size in map(int, sys.argv[1:] or (20_000, 200_000)):
        with tempfile.TemporaryDirectory() as name:
            measure(size, Path(name))

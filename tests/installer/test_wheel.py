import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).resolve().parents[2]

USE_THE_PACKAGE = """
from fieldapp import bundled
from fieldapp.records.species import new_species
from fieldapp.store.project import Project

with Project.create("study.fieldapp") as project:
    project.save("Add a species", [new_species("lake trout")])
print(bundled.RESOURCES, bundled.MANUAL, sep="\\n")
"""


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def test_a_wheel_finds_its_resources_and_manual_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "installed")
    printed = subprocess.check_output(
        # -S keeps the checkout's own installation off the path.
        [sys.executable, "-S", "-c", USE_THE_PACKAGE],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(tmp_path / "installed")},
        text=True,
    )
    for found, name in zip(map(Path, printed.splitlines()), ("resources", "docs"), strict=True):
        assert found.is_relative_to(tmp_path.resolve())
        assert files_in(found) == files_in(ROOT / name) != set()

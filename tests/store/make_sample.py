"""Writes the sample of the current format: python -m tests.store.make_sample

Every later version must open it, so never rewrite the sample of a released format.
"""

import json
import shutil
import tempfile
from dataclasses import asdict, replace
from pathlib import Path

from fieldapp.records.catch import Capture
from fieldapp.records.design import Lake, setting
from fieldapp.store.merge.merging import merge_files
from fieldapp.store.migrations import format_version
from fieldapp.store.project import Project
from tests.store.every_kind import everything_in, one_of_every_kind, sample_id

SAMPLES = Path(__file__).with_name("samples")


def _signed(project, laptop):
    project.author, project.laptop = "simulated crew", laptop
    return project


def make_sample(folder):
    """Returns its path. Beside it, a JSON file lists the records that it must hold."""
    sample = folder / f"format-{format_version()}.fieldapp"
    with tempfile.TemporaryDirectory() as scratch:
        ours, theirs = Path(scratch, "ours.fieldapp"), Path(scratch, "theirs.fieldapp")
        with _signed(Project.create(ours), "sample-laptop-1") as project:
            project.save("Simulated records", [*one_of_every_kind(), setting("simulated", "yes")])
            fish = project.get(Capture, sample_id("capture"))
            shutil.copy(ours, theirs)
            project.save("Edit a length", [replace(fish, fork_length=410)])
            with _signed(Project.open(theirs), "sample-laptop-2") as other:
                other.save("Edit a length", [replace(fish, fork_length=420)])
                other.save("Add a lake", [Lake(name="Round"), Lake(name="Shallow")])
            project.save("Add a lake", [Lake(name="Round")])
            merge_files(project, [theirs])
            project.save("Add a fish", [Capture(floy_given="00770", pit_given="3D9.1C2DF852FF")])
            project.save("Add a mistake", [Capture(notes="undone")])
            project.undo()
            project.remember("note", "simulated")
            records = {i: asdict(record) for i, record in sorted(everything_in(project).items())}
        shutil.copy(ours, sample)
    lines = (f"{json.dumps(i)}: {json.dumps(values)}" for i, values in records.items())
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    sample.with_suffix(".json").write_text(text, encoding="utf-8", newline="\n")
    return sample


if __name__ == "__main__":
    print(make_sample(SAMPLES))

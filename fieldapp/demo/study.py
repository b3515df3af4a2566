"""Puts the simulated lakes together, with one mistake of each kind to find in Review."""

import random
from pathlib import Path

from fieldapp.demo.burbot import BurbotStudy
from fieldapp.demo.lake_data import stocked_lake_records, yield_records
from fieldapp.demo.lake_trout import TroutStudy
from fieldapp.demo.mistakes import MISTAKES
from fieldapp.errors import InputError
from fieldapp.records.base import Record
from fieldapp.records.catch import Capture, Sheet
from fieldapp.records.design import setting
from fieldapp.store.file import explained
from fieldapp.store.project import Project

SEED = 2023


def _plant_mistakes(records: list[Record], rng: random.Random) -> None:
    unused = iter(rng.sample(range(len(records)), len(records)))
    for mistake in MISTAKES:
        for at in unused:
            record = records[at]
            if isinstance(record, Capture) and (spoiled := mistake(record, rng)):
                records[at] = spoiled
                break


def demo_records(seed: int = SEED) -> list[Record]:
    trout = TroutStudy(random.Random(seed))
    records = list(trout.records())
    _plant_mistakes(records, random.Random(seed))
    return [
        *records,
        *BurbotStudy(random.Random(seed)).records(),
        *yield_records(trout.lakes, trout.species, seed),
        *stocked_lake_records(seed),
        setting("simulated", "yes"),
    ]


def ensure_demo(path: Path) -> None:
    """Makes the demo, unless it is there already. Any other file is left alone."""
    if path.exists():
        with Project.open(path, read_only=True) as project:
            if not project.setup().settings.get("simulated"):
                raise InputError(f"{path.name} is a real project; give the demo another name.")
        return
    records = demo_records()
    with explained(path, "create"):
        path.parent.mkdir(parents=True, exist_ok=True)
    with Project.create(path) as project:
        project.author = project.laptop = "simulation"
        project.save("Simulate the demo", records)
        project.forget_undo()
        first_sheet = next(record for record in records if isinstance(record, Sheet))
        project.remember("sheet", first_sheet.id)

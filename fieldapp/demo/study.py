"""Puts the simulated lakes together, with one mistake of each kind to find in Review."""

import random
from pathlib import Path

from fieldapp.demo.burbot import BurbotStudy
from fieldapp.demo.lake_trout import TroutStudy
from fieldapp.demo.mistakes import MISTAKES
from fieldapp.records.base import Record
from fieldapp.records.catch import Capture
from fieldapp.records.design import setting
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
        setting("simulated", "yes"),
    ]


def create_demo(path: Path) -> None:
    with Project.create(path) as project:
        project.author = project.laptop = "simulation"
        project.save("Simulate the demo", demo_records())

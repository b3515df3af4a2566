"""Kills entry, import and merge at random moments: python -m tests.benchmarks.kills [TIMES]"""

import itertools
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.store.killing import ROWS, kill_and_inspect


def main(times):
    chance = random.Random(1)
    kills, in_mid_write, rows = Counter(), Counter(), Counter()
    for work in itertools.islice(itertools.cycle(ROWS), times):
        with tempfile.TemporaryDirectory() as folder:
            confirmed, was_writing = kill_and_inspect(work, Path(folder), chance)
        kills[work] += 1
        in_mid_write[work] += was_writing
        rows[work] += confirmed
    for work, count in kills.items():
        print(
            f"{work}: {count} kills, {in_mid_write[work]} in the middle of a write; "
            f"every file opened, with all {rows[work]:,} confirmed rows"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)

import random

import pytest

from tests.store.killing import ROWS, kill_and_inspect


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("work", ROWS)
def test_a_killed_process_leaves_a_file_with_every_confirmed_row(work, seed, tmp_path):
    confirmed, _ = kill_and_inspect(work, tmp_path, random.Random(seed))
    assert confirmed >= ROWS[work]

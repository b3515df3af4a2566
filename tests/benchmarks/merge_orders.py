"""The merge property test at length: python -m tests.benchmarks.merge_orders [SEASONS]"""

import sys

from tests.store.merge.test_any_order import check_season

if __name__ == "__main__":
    seasons = int(sys.argv[1]) if sys.argv[1:] else 500
    for seed in range(seasons):
        check_season(seed, (seed % 2 == 0, seed % 4 < 2), turns=30 + seed % 120)
    print(f"{seasons} simulated seasons of three laptops gave the same records in every order")

"""Times 1,000 Jolly-Seber resamples of 1,700 fish over 9 events, with their errors."""

import statistics
import sys
import timeit

import numpy as np

from fieldapp.estimators.open_population.bootstrap import resample_estimates, spread_of
from fieldapp.estimators.open_population.histories import Histories
from tests.estimators.open_population.simulated import simulate

BUDGET_SECONDS = 0.3


def measure() -> float:
    """The median of seven runs. High survival and capture give many distinct histories."""
    rng = np.random.default_rng(1)
    everyone = simulate(rng, events=9, survival=0.8, capture=0.4)
    chosen = rng.choice(len(everyone.seen), 1700, replace=False)
    histories = Histories(everyone.seen[chosen], everyone.endings[chosen])

    def resample():
        return [spread_of(draws, 0.95) for draws in resample_estimates(histories, 1000, seed=1)]

    return statistics.median(timeit.repeat(resample, number=1, repeat=7))


if __name__ == "__main__":
    seconds = measure()
    print(f"1,000 resamples of 1,700 fish over 9 events: {seconds:.3f} s (budget {BUDGET_SECONDS})")
    sys.exit(seconds > BUDGET_SECONDS)

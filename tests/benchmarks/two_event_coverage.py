"""Bias and 95% interval coverage of the two-event estimators, on seeded simulated populations.

Run with `python -m tests.benchmarks.two_event_coverage [RUNS]`.
"""

import sys
from collections import defaultdict
from functools import cache
from itertools import pairwise

import numpy as np

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.darroch import darroch
from fieldapp.estimators.estimate import sum_of
from fieldapp.estimators.length_breaks import propose_breaks
from fieldapp.estimators.petersen import Counts, bailey, chapman, exact_interval_of_sum
from fieldapp.estimators.recapture_table import RecaptureTable
from fieldapp.estimators.selectivity import length_selectivity

SEED = 2023


@cache
def summed(*strata):
    parts = [chapman(counts) for counts in strata]
    return sum_of(parts), exact_interval_of_sum(parts)


def one_population(rng, size, n1, n2):
    counts = Counts(n1, n2, int(rng.hypergeometric(n1, size - n1, n2)))
    yield "Chapman", lambda: summed(counts)
    yield "Bailey", lambda: (bailey(counts), None)


def size_selective(rng, size):
    """Both events catch fish of 500 mm and over four times as readily."""
    lengths = np.round(300 + rng.gamma(4, 38, size))
    first, second = rng.random((2, size)) < np.where(lengths < 500, 0.08, 0.32)
    groups = [lengths[caught] for caught in (first, second, first & second)]

    def stratified(breaks):
        strata = pairwise([0, *breaks, np.inf])
        return summed(
            *(Counts(*(int(((lo <= g) & (g < hi)).sum()) for g in groups)) for lo, hi in strata)
        )

    def as_tested():
        is_case_iv = length_selectivity(*groups).case == "IV"
        return stratified(propose_breaks(*groups) if is_case_iv else [])

    yield "Chapman, pooled", lambda: stratified([])
    yield "Sum, true break", lambda: stratified([500])
    yield "Sum, the app's breaks", as_tested


def partly_mixing(rng, size, movement, first_chances, second_chances):
    areas, movement = len(first_chances), np.array(movement)
    marked = rng.binomial(size // areas, first_chances)
    recaptures = rng.binomial(rng.multinomial(marked, movement), second_chances)
    unmarked = rng.multinomial(size // areas - marked, movement).sum(axis=0)
    examined = recaptures.sum(axis=0) + rng.binomial(unmarked, second_chances)
    figures = (a.astype(float) for a in (recaptures, marked, examined, 0 * examined))
    table = RecaptureTable(tuple("ABC"[:areas]), tuple("ABC"), *figures)
    yield "Chapman, pooled", lambda: summed(table.counts)
    yield "Darroch", lambda: (darroch(table), None)


MOVEMENT = [[0.8, 0.15, 0.05], [0.1, 0.8, 0.1], [0.05, 0.15, 0.8]]
SCENARIOS = {
    "N 1,000; n 70 and 70": (one_population, 1000, 70, 70),
    "N 3,860; n 245 and 203": (one_population, 3860, 245, 203),
    "N 3,000; size selective": (size_selective, 3000),
    "N 3,000; 3 × 3 areas": (partly_mixing, 3000, MOVEMENT, [0.1, 0.2, 0.4], [0.12, 0.2, 0.4]),
    "N 3,000; 2 × 3 areas": (partly_mixing, 3000, MOVEMENT[::2], [0.1, 0.4], [0.12, 0.2, 0.4]),
}


def simulate(runs, scenario, size, *details):
    """By estimator: bias, normal and exact coverage. A run with no estimate is a miss."""
    rng, results = np.random.default_rng(SEED), defaultdict(list)
    for _ in range(runs):
        for name, estimator in scenario(rng, size, *details):
            try:
                estimate, exact = estimator()
            except NotEstimableError:
                continue
            low, high = estimate.interval()
            results[name].append(
                (estimate.value, low <= size <= high, exact and exact[0] <= size <= exact[1])
            )
    for name, rows in results.items():
        values, normal, exact = zip(*rows, strict=True)
        covered = None if None in exact else sum(exact) / runs
        yield name, np.mean(values) / size - 1, sum(normal) / runs, covered, runs - len(rows)


def main(runs):
    print(
        "| Simulated population | Estimator | Bias | Normal covers | Exact covers | No estimate |"
    )
    print("|---|---|---|---|---|---|")
    for title, scenario in SCENARIOS.items():
        for name, bias, normal, exact, failed in simulate(runs, *scenario):
            covers = f"{normal:.1%} | {'–' if exact is None else f'{exact:.1%}'}"
            print(f"| {title} | {name} | {bias:+.1%} | {covers} | {failed} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2000)

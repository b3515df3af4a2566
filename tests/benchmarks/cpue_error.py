"""Compares the CPUE bootstrap's standard error with the true spread over repeated surveys.

Each lake is simulated once, with a catch for every place that a trap could be set. Transects
differ in length and in how good they are, and many sets are empty.
"""

import sys
from typing import NamedTuple

import numpy as np

from fieldapp.estimators.cpue import Resampling, mean_catches


class Design(NamedTuple):
    name: str
    transects: int
    fished: int
    most_sets: int
    density: float
    set_fraction: float = 0.1
    fractions_given: bool = True


DESIGNS = (
    Design("Large lake, few fish", 600, 40, 24, 0.5, fractions_given=False),
    Design("Large lake, 12 transects", 300, 12, 12, 3, fractions_given=False),
    Design("Half of the transects", 24, 12, 12, 3),
    Design("Half of the transects and sets", 40, 20, 12, 1, set_fraction=0.5),
    Design("Every transect", 10, 10, 12, 4),
)


class Outcome(NamedTuple):
    empty: float
    spread: float
    se: float
    coverage: float


def simulate(design: Design, surveys: int, seed: int = 1) -> Outcome:
    rng = np.random.default_rng(seed)
    sets = np.linspace(1, design.most_sets, design.transects).round().astype(int)
    lake = [
        rng.negative_binomial(1, 1 / (1 + density), (round(count / design.set_fraction), 1))
        for count, density in zip(sets, design.density * rng.gamma(5, 0.2, len(sets)), strict=True)
    ]
    everywhere = np.concatenate(lake)
    fractions = (design.fished / design.transects, design.set_fraction)
    results = []
    for survey in range(surveys):
        fished = rng.choice(design.transects, design.fished, replace=False)
        catches = [rng.choice(lake[at], sets[at], replace=False).astype(float) for at in fished]
        resampling = Resampling(300, survey, *(fractions if design.fractions_given else ()))
        results += mean_catches(catches, resampling)
    lower, upper = np.array([result.interval() for result in results]).T
    return Outcome(
        np.mean(everywhere == 0),
        np.std([result.mean for result in results], ddof=1),
        np.mean([result.se for result in results]),
        np.mean((lower <= everywhere.mean()) & (everywhere.mean() <= upper)),
    )


if __name__ == "__main__":
    print("| Design | Empty sets | True spread | Mean SE | SE / spread | 95% interval covers |")
    print("|---|---|---|---|---|---|")
    worst = 0.0
    for design in DESIGNS:
        empty, spread, se, coverage = simulate(design, surveys=2000)
        figures = f"{empty:.0%} | {spread:.3f} | {se:.3f} | {se / spread:.2f} | {coverage:.1%}"
        print(f"| {design.name} | {figures} |")
        worst = max(worst, abs(se / spread - 1))
    sys.exit(int(worst > 0.15))

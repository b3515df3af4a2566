"""The model population: an approach's parameters, and the cohorts that stocking leaves."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from fieldapp.analyses.stocked.options import OLDEST_AGE, Figures
from fieldapp.errors import InputError
from fieldapp.estimators.length_standard import Cohort, Interval
from fieldapp.estimators.stocked_growth import Growth, nearest_season_day
from fieldapp.records.base import name_key
from fieldapp.records.lake_data import Stocking
from fieldapp.wording import listed

# Y∞, survival to ages 1 to 5, and the interval (Skaugstad 2016, Tables 1 and 2).
_APPROACHES = {
    "regional": (430, (0.05, 0.40, 0.40, 0.20, 0.10), Interval(200, 350)),
    "conservative": (480, (0.05, 0.50, 0.50, 0.40, 0.40), Interval(350)),
    "special": (530, (0.05, 0.80, 0.80, 0.60, 0.40), Interval(350)),
}


@dataclass(frozen=True)
class Release:
    """Fish that went in at the size of the model's `first_age` and are now of its `age`."""

    number: float
    first_age: int
    age: int


@dataclass(frozen=True)
class Model:
    """`survival[0]` is from stocking to age 1; `sds` start at age 0."""

    approach: str
    growth: Growth
    survival: Sequence[float]
    sds: Sequence[float]
    interval: Interval

    @property
    def ages(self) -> range:
        """Those that the standard is made of."""
        return range(1, len(self.survival) + 1)

    def cohorts(self, releases: Sequence[Release], day: int) -> list[Cohort]:
        alive: defaultdict[int, float] = defaultdict(float)
        for each in releases:
            if each.age in self.ages:
                alive[each.age] += each.number * math.prod(self.survival[each.first_age : each.age])
        return [
            Cohort(age, number, float(self.growth.length(age, day)), self.sds[age])
            for age, number in sorted(alive.items())
            if number > 0
        ]

    def release(self, stocking: Stocking, year: int, catchable_length: float) -> Release:
        """Fingerlings are age 0. Larger fish join the age that is nearest to them in length."""
        stocked, first_age = dt.date.fromisoformat(stocking.date), 0
        if not is_fingerling(stocking):
            length, day = stocking.mean_length or catchable_length, nearest_season_day(stocked)
            first_age = min(self.ages, key=lambda age: abs(self.growth.length(age, day) - length))
        return Release(stocking.number or 0, first_age, first_age + year - stocked.year)


def is_fingerling(stocking: Stocking) -> bool:
    return name_key(stocking.stage)[:1] in ("f", "")


def chosen_model(options: Figures, lake_approach: str) -> Model:
    approach = options.approach or name_key(lake_approach) or "regional"
    if approach not in _APPROACHES:
        raise InputError(
            f'The lake\'s approach, "{lake_approach}", is not {listed(_APPROACHES, "or")}.'
        )
    y_infinity, usual_survival, usual = _APPROACHES[approach]
    survival = options.survival or usual_survival
    if len(survival) > OLDEST_AGE or len(options.sd) <= len(survival):
        raise InputError(
            f"Survival to {len(survival)} ages needs {len(survival) + 1} SDs (--sd), from age 0, "
            f"and the model stops at age {OLDEST_AGE}."
        )
    interval = Interval(
        usual.above if options.interval_above is None else options.interval_above,
        options.interval_up_to or usual.up_to,
    )
    if interval.above >= interval.up_to:
        raise InputError(f"No length is {interval}; check --interval-above and --interval-up-to.")
    growth = Growth(
        options.y_infinity or y_infinity, options.kappa, options.t0, options.weight_a,
        options.weight_b, options.winter_share, options.first_winter_share,
    )  # fmt: skip
    return Model(approach, growth, survival, options.sd, interval)


def typed_releases(options: Figures, model: Model) -> list[Release]:
    """With no ages given, the lake is taken as stocked alike every year."""
    ages = options.ages or model.ages
    if len(set(ages)) < len(ages):
        raise InputError("An age is given twice (--ages).")
    if options.numbers and len(options.numbers) != len(ages):
        raise InputError(
            f"Give one number stocked (--numbers) for each age: there are {len(options.numbers)} "
            f"for {len(ages)}."
        )
    numbers = options.numbers or [1] * len(ages)
    return [Release(number, 0, age) for age, number in zip(ages, numbers, strict=True)]

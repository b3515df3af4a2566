"""Finds cohorts that fast growth has carried across an end of the interval.

Such a cohort can pull the mean down in a lake that is doing better than the model.
"""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from fieldapp.analyses.stocked.survey import Fish
from fieldapp.estimators.length_standard import Cohort, Interval, cohorts_in_sample

_FEWEST_FISH = 10
# A cohort is fast when it is this much longer than the model, and by over 3 standard errors.
_FAST = 1.08
_LEAST_SHIFT = 0.1


def sampled_cohorts(fish: Sequence[Fish], model: Sequence[Cohort], by_age: bool) -> list[Cohort]:
    """The sample's own number and mean length for each of the model's cohorts."""
    if not by_age:
        return cohorts_in_sample([each.length for each in fish], model) if fish and model else []
    lengths = defaultdict(list)
    for each in fish:
        lengths[each.age].append(each.length)
    return [
        replace(cohort, number=len(aged), mean=statistics.fmean(aged or [cohort.mean]))
        for cohort in model
        for aged in [lengths[cohort.age]]
    ]


def fast_growth_warnings(
    model: Sequence[Cohort], sampled: Sequence[Cohort], interval: Interval, by_age: bool
) -> list[str]:
    warnings = []
    for expected, seen in zip(model, sampled, strict=False):
        if seen.number < _FEWEST_FISH:
            continue
        least = max(_FAST * expected.mean, expected.mean + 3 * expected.sd / seen.number**0.5)
        shift = seen.share_inside(interval) - expected.share_inside(interval)
        if seen.mean > least and abs(shift) >= _LEAST_SHIFT:
            warnings.append(
                f"Fast growth has moved age-{seen.age} fish {'into' if shift > 0 else 'out of'} "
                f"the interval: {'they' if by_age else 'judging by lengths alone, they'} average "
                f"{seen.mean:.0f} mm where the model has {expected.mean:.0f} mm. The test then "
                "compares different ages, so judge the lake from the plot as well."
            )
    return warnings

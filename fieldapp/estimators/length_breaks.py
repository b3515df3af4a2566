"""Proposes length strata within which at least one event was not size selective."""

from collections.abc import Sequence

import numpy as np

from fieldapp.estimators.petersen import FEWEST_RECAPTURES
from fieldapp.estimators.selectivity import length_selectivity
from fieldapp.estimators.significance import Floats, chi_square

_STEP_MM = 5
_CANDIDATES_TO_RETEST = 6
_LAST_RESORT_RECAPTURES = 3


def propose_breaks(
    marked: Sequence[float], examined: Sequence[float], recaptured: Sequence[float]
) -> list[float]:
    """Up to three breaks, or none where recaptures are too few to divide."""
    groups = [np.sort(np.array(group, dtype=float)) for group in (marked, examined, recaptured)]
    best = _best_break(groups, FEWEST_RECAPTURES) or _best_break(groups, _LAST_RESORT_RECAPTURES)
    if best is None:
        return []
    further = (_best_break(s, FEWEST_RECAPTURES) for s in _sides(groups, best) if _is_case_iv(s))
    return sorted([best, *filter(None, further)])


def _sides(groups: list[Floats], length: float) -> list[list[Floats]]:
    cut = [np.split(group, [int(np.searchsorted(group, length))]) for group in groups]
    return [[halves[side] for halves in cut] for side in (0, 1)]


def _is_case_iv(groups: list[Floats]) -> bool:
    selectivity = length_selectivity(*groups)
    return selectivity is not None and selectivity.case == "IV"


def _best_break(groups: list[Floats], fewest: int) -> float | None:
    """The sharpest change in capture probability that clears both sides, or else the sharpest."""
    sharpness = {}
    steps = np.unique(groups[2] // _STEP_MM)
    for length in (_STEP_MM * np.union1d(steps, steps + 1)).tolist():
        n1, n2, m2 = np.array([[len(g) for g in side] for side in _sides(groups, length)]).T
        if m2.min() >= fewest and (n1 >= m2).all():
            tests = chi_square([m2, n1 - m2]), chi_square([m2, n2 - m2])
            sharpness[length] = sum(test.statistic for test in tests if test)
    ranked: list[float] = sorted(sharpness, key=lambda length: -sharpness[length])
    for length in ranked[:_CANDIDATES_TO_RETEST]:
        if not any(map(_is_case_iv, _sides(groups, length))):
            return length
    return ranked[0] if ranked else None

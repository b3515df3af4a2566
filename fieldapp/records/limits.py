"""The project-wide limits that checks and analyses use. Each is a setting of the same name."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self


def _limit(default: float, label: str) -> Any:
    return field(default=default, metadata={"label": label})


@dataclass(frozen=True)
class Limits:
    min_length: float = _limit(20, "Shortest fish, if its species sets none (mm)")
    max_length: float = _limit(2000, "Longest fish, if its species sets none (mm)")
    max_growth_per_year: float = _limit(200, "Fastest growth, if its species sets none (mm a year)")
    measuring_error: float = _limit(25, "Two measurements of one fish may differ by (mm)")
    max_length_ratio: float = _limit(1.25, "Total length may be this many times fork length")
    length_ratio_spread: float = _limit(0.07, "TL/FL may differ from the usual ratio by")
    weight_factor: float = _limit(1.8, "Weight may be this many times more or less than usual")
    position_km: float = _limit(5, "With no lake extent, always allow this far from the rest (km)")
    max_set_depth: float = _limit(15, "Deepest hoop trap (m)")
    soak_hours: float = _limit(48, "Standard hoop trap soak (hours)")
    soak_tolerance_hours: float = _limit(12, "A soak may differ from the standard by (hours)")
    objective_precision: float = _limit(0.25, "Objective: estimate within this share of the truth")
    objective_confidence: float = _limit(0.95, "Objective: with this confidence")

    @classmethod
    def from_settings(cls, settings: Mapping[str, str]) -> Self:
        values = {}
        for limit in fields(cls):
            with contextlib.suppress(KeyError, ValueError):
                values[limit.name] = float(settings[limit.name])
        return cls(**values)


def check_limit(name: str, value: float) -> float:
    """Raises ValueError for a value that the checks or analyses could not work with."""
    if name.startswith("objective") and not 0 < value < 1:
        raise ValueError("must be a share between 0 and 1")
    if name in ("weight_factor", "max_length_ratio") and value <= 1:
        raise ValueError("must be above 1")
    if value <= 0:
        raise ValueError("must be above 0")
    return value

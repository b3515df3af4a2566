"""The columns at which Enter stops."""

import contextlib
import json

from fieldapp.errors import InputError
from fieldapp.records.catch import Sheet
from fieldapp.store.project import Project

ASIDE = {"clips_seen", "clips_given"}
_NEVER_TOURED = {"fish_number", "date", "notes", "other_catch", "for_cpue", *ASIDE}


class Stops:
    """Enter visits every column on the day's first row, and then only those that it filled.

    The stops then hold still, so that a typist can keep their eyes on the paper. `learned` is
    None until that first row is finished.
    """

    def __init__(self, project: Project, grid_name: str) -> None:
        self._project, self._grid_name = project, grid_name
        self._chosen: dict[str, bool] = json.loads(project.recall(f"stops.{grid_name}") or "{}")
        self._day = ""
        self.learned: set[str] | None = None

    def begin(self, sheet: Sheet, filled: set[str] | None) -> None:
        """What was remembered comes first, so that editing the first row moves no stop."""
        self._day = f"learned.{self._grid_name}.{sheet.date}.{sheet.lake_id}.{sheet.crew}"
        remembered = "" if filled is None else self._project.recall(self._day)
        self.learned = set(json.loads(remembered)) if remembered else filled

    def learn(self, filled: set[str]) -> None:
        self.learned = filled
        with contextlib.suppress(InputError):  # The row itself is saved, which is what matters.
            self._project.remember(self._day, json.dumps(sorted(filled)))

    def among(self, keys: set[str], always: set[str]) -> set[str]:
        if self.learned is None:
            return keys - _NEVER_TOURED
        return {key for key in keys if self._chosen.get(key, key in self.learned | always)}

    def choose(self, key: str, stops: bool) -> None:
        self._chosen[key] = stops
        self._project.remember(f"stops.{self._grid_name}", json.dumps(self._chosen))

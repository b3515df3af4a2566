"""Keeps the half-typed row in the project file, in case the generator stops."""

import json

from PySide6.QtCore import QObject, QTimer

from fieldapp.errors import InputError
from fieldapp.store.project import Project
from fieldapp.ui.entry.form_grid import FormGrid

_PAUSE_MS = 800


class DraftKeeper(QObject):
    def __init__(self, grid: FormGrid, project: Project) -> None:
        super().__init__(grid)
        self._grid, self._project = grid, project
        self._name = f"draft.{grid.rows.noun}"
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.keep)
        grid.editor.textEdited.connect(self._soon)
        grid.moved.connect(self._soon)

    def _soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def keep(self) -> None:
        self._timer.stop()
        grid, rows = self._grid, self._grid.rows
        typed = dict(rows.typed)
        if grid.editor.is_dirty and grid.row == rows.draft_row:
            typed[rows.fields[grid.column].key] = grid.editor.text()
        note = {"sheet": rows.sheet.id, "set": getattr(rows.draft, "set_id", None)}
        note |= {"id": rows.draft_id}
        try:
            self._project.remember(
                self._name, json.dumps({**note, "typed": typed}) if typed else ""
            )
        except InputError:
            return  # Saving the row itself will say what is wrong with the disk.

    def kept(self) -> tuple[str | None, dict[str, str]]:
        """The set and the cells of a row that was begun on this sheet and never saved."""
        note = json.loads(self._project.recall(self._name) or "{}")
        if note.get("sheet") != self._grid.rows.sheet.id or self._project.history(note["id"]):
            return None, {}
        return note["set"], note["typed"]

"""The body of one sheet: its fish, or its sets and the fish of the current set."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from fieldapp.checks.finding import INFO, Checked, Finding, Fix
from fieldapp.records.catch import HOOP_NET_FORM, Capture, GearSet, Sheet
from fieldapp.ui.entry import sounds
from fieldapp.ui.entry.advice import FIX_KEYS, Advice
from fieldapp.ui.entry.draft import DraftKeeper
from fieldapp.ui.entry.fish_rows import FishRows
from fieldapp.ui.entry.form_grid import FormGrid
from fieldapp.ui.entry.set_rows import SetRows
from fieldapp.ui.grid.lookups import Lookups
from fieldapp.ui.widgets import label


class SheetEditor(QWidget):
    """`before_typing` saves a new sheet's header, and says whether that worked."""

    def __init__(
        self, lookups: Lookups, sheet: Sheet, before_typing: Callable[[], bool], checks: bool = True
    ) -> None:
        super().__init__()
        self._session, self._checks = lookups.session, checks
        self.fish = FishRows(lookups, sheet, checks)
        self.sets = SetRows(lookups, sheet, checks) if sheet.form == HOOP_NET_FORM else None
        self.fish_grid = FormGrid(self.fish, before_typing)
        self.set_grid = FormGrid(self.sets, before_typing) if self.sets else None
        self.grids = [grid for grid in (self.set_grid, self.fish_grid) if grid]
        self.active = self.grids[0]
        self.advice = Advice(self._apply_fix)
        self._fish_title = label(role="heading")
        self._keepers = [DraftKeeper(grid, self._session.project) for grid in self.grids]
        self._greeted: str | None = None
        self._lay_out()
        self.reload(sheet)
        self._connect()
        self._start()

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        if self.set_grid:
            lower = QWidget()
            fish = QVBoxLayout(lower)
            fish.setContentsMargins(0, 0, 0, 0)
            fish.addWidget(self._fish_title)
            fish.addWidget(self.fish_grid)
            splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
            splitter.addWidget(self.set_grid)
            splitter.addWidget(lower)
            splitter.setSizes([1000, 1000])
            layout.addWidget(splitter, 1)
        else:
            layout.addWidget(self.fish_grid, 1)
        layout.addWidget(self.advice)

    def _connect(self) -> None:
        for grid in self.grids:
            grid.moved.connect(self._advise)
            grid.editor.entered.connect(partial(self._entered, grid))
            grid.rows.judged.connect(self._judged)
            grid.scanned.connect(self.take_scan)
            for number, key in enumerate(FIX_KEYS):
                grid.commands[key] = (f"Fix {number + 1}", partial(self.advice.use_key, number))
        self.fish_grid.row_done.connect(self._fish_done)
        self.fish_grid.editor.textEdited.connect(self._look_up)
        if self.set_grid:
            self.set_grid.row_done.connect(self._set_done)
            self.set_grid.moved.connect(self._show_fish_of_set)
            self.set_grid.rows.dataChanged.connect(self._show_fish_of_set)
            self.set_grid.commands["F6"] = ("Go to its fish", self._go_to_fish)
            self.fish_grid.commands["F6"] = ("Go to the sets", lambda: self._focus(self.grids[0]))

    def _start(self) -> None:
        """Puts the cursor where typing left off, with any row that a crash cut short."""
        self.active.start_row(self.sets.next_to_type() if self.sets else self.fish.draft_row)
        for grid, keeper in zip(self.grids, self._keepers, strict=True):
            set_id, typed = keeper.kept()
            if self.set_grid and (row := self.set_grid.rows.row_of(set_id)) is not None:
                self.set_grid.start_row(row)
            if typed:
                grid.rows.retype_draft(typed)
                self.active = grid
            if typed or grid is self.fish_grid:
                grid.start_row(grid.rows.draft_row)
        self.setFocusProxy(self.active)

    def reload(self, sheet: Sheet) -> None:
        for grid in self.grids:
            grid.rows.sheet = sheet
            self.fish.gear_set = self._current_set()
            grid.rows.reload()
        self._title_fish()

    @property
    def is_saving(self) -> bool:
        return any(grid.rows.is_saving for grid in self.grids)

    def flush(self) -> bool:
        saved = all([grid.flush() for grid in self.grids])  # noqa: C419
        for keeper in self._keepers:
            keeper.keep()
        return saved

    def show_record(self, record: Checked, field: str) -> None:
        set_id = record.set_id if isinstance(record, Capture) else record.id
        for grid, wanted in ((self.set_grid, set_id), (self.fish_grid, record.id)):
            if grid and (row := grid.rows.row_of(wanted)) is not None:
                column = grid.rows.column_of(field)
                grid.go_to(row, grid.rows.first_stop(row) if column is None else column)
                self._focus(grid)

    def take_scan(self, code: str) -> None:
        if self.fish.column_of("pit") is None:
            self.fish.shows_pit = True
            self.fish.reload()
        self.fish_grid.put("pit", code)

    def _focus(self, grid: FormGrid) -> None:
        self._entered(grid)
        grid.setFocus()

    def _entered(self, grid: FormGrid) -> None:
        self.active = grid
        self.setFocusProxy(grid)
        self._advise()

    def _current_set(self) -> GearSet | None:
        grid = self.set_grid
        return grid.rows.records[grid.row] if grid and grid.row < grid.rows.draft_row else None

    def _show_fish_of_set(self) -> None:
        gear_set, shown = self._current_set(), self.fish.gear_set
        if gear_set == shown:
            return
        is_another = not (gear_set and shown and gear_set.id == shown.id)
        if is_another and not self.fish_grid.flush():
            return
        self.fish.gear_set = gear_set
        self.fish.reload()
        if is_another:
            self.fish.last_finished = None
            self.fish_grid.start_row(self.fish.draft_row)
        self._title_fish()

    def _title_fish(self) -> None:
        gear_set = self.fish.gear_set
        of_count = f" of {gear_set.tally}" if gear_set and gear_set.tally is not None else ""
        self._fish_title.setText(
            f"Fish in trap {gear_set.trap}: {self.fish.draft_row}{of_count} typed (F6 switches)"
            if gear_set
            else "Fish: a count above 0 brings you here"
        )

    def _go_to_fish(self) -> None:
        if self.set_grid and self.set_grid.flush():
            self._show_fish_of_set()
            self._focus(self.fish_grid)

    def _fish_wanted(self) -> int | None:
        gear_set = self.fish.gear_set
        if not gear_set or gear_set.tally is None:
            return None
        return gear_set.tally - sum(c.species_id == gear_set.species_id for c in self.fish.records)

    def _set_done(self, row: int, finished: bool) -> None:
        self._show_fish_of_set()
        if finished and (self._fish_wanted() or 0) > 0:
            self._focus(self.fish_grid)
        else:
            self._next_set(row)

    def _next_set(self, row: int) -> None:
        if self.sets and self.set_grid:
            self.sets.check(self.sets.records[row : row + 1])
            self.sets.last_finished = self.sets.record(row).id
            self.set_grid.start_row(self.sets.next_to_type(row))
            self._focus(self.set_grid)

    def _fish_done(self, row: int, finished: bool) -> None:
        # Always back to the new row: the next length must never land on a saved fish.
        self.fish_grid.start_row(self.fish.draft_row)
        self._title_fish()
        if self.set_grid and (not finished or self._fish_wanted() == 0):
            doubts = [f for f in self.fish.findings_in(row) if f.severity != INFO]
            if not (finished and doubts):
                self._next_set(self.set_grid.row)

    def _apply_fix(self, fix: Fix) -> None:
        grid = self.fish_grid if isinstance(fix.record, Capture) else self.grids[0]
        is_in_draft = fix.record.id == grid.rows.draft_id
        if is_in_draft and grid.editor.is_dirty:
            grid.editor.offer(grid.rows.text(grid.row, grid.column))
        self._session.attempt(lambda: grid.rows.apply_fix(fix.record, fix.label))
        self._advise()

    def _judged(self, raised: list[Finding]) -> None:
        greeted = self._greeted
        self._advise()
        # A count is bound to differ from its rows until they have been typed.
        doubts = [f for f in raised if f.severity != INFO and f.rule != "set-count"]
        if doubts and self._greeted == greeted:
            sounds.play(doubts[0].severity)

    def _advise(self) -> None:
        grid, rows = self.active, self.active.rows
        row = grid.row
        if row == rows.draft_row and not rows.findings_in(row):
            last = rows.row_of(rows.last_finished)
            row = row if last is None else last
        findings = rows.findings_in(row)
        self.advice.show_findings(findings)
        hint = (
            f"\n{FIX_KEYS[0]}: {findings[0].fixes[0].label}"
            if findings and findings[0].fixes
            else ""
        )
        for other in self.grids:
            shown = (
                findings[0] if other is grid and findings and findings[0].severity != INFO else None
            )
            other.point_at(shown, hint)
        if grid is self.fish_grid:
            self._show_history(self.fish.record(grid.row if self.fish.typed else row))
        else:
            self.advice.show_history([], None, self._session.setup)

    def _look_up(self, text: str) -> None:
        """Brings up a known fish while its number is still being typed."""
        grid = self.fish_grid
        field = self.fish.fields[grid.column]
        if field.key in ("floy", "pit"):
            capture = field.write(self.fish.record(grid.row), text, self.fish.lookups)
            self._show_history(capture, greet=False)

    def _show_history(self, capture: Capture, greet: bool = True) -> None:
        is_draft = capture.id == self.fish.draft_id
        is_proposal = is_draft and greet and not {"floy", "pit"} & self.fish.typed.keys()
        history = self.fish.bearers_of(capture) if self._checks and not is_proposal else []
        self.advice.show_history(history, capture, self._session.setup)
        if history and is_draft and greet and self._greeted != capture.id:
            self._greeted = capture.id
            sounds.play(sounds.KNOWN_FISH)

"""A Report as a workbook: a sheet for each section, with unrounded numbers and the plots."""

import io
import math
import textwrap
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from fieldapp.reports import workbook
from fieldapp.reports.plotting import draw_figure, image_bytes
from fieldapp.reports.report import SIMULATED_WARNING, Cell, Column, Figure, Report, Table

_TITLE = Font(name="Calibri", size=15, bold=True, color="1B3A5C")
_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True, indent=1)
_RIGHT = Alignment(horizontal="right", vertical="top", wrap_text=True)
# Widths are in characters, heights in points.
_USUAL_WIDTH, _WIDEST_COLUMN, _PARAGRAPH_WIDTH = 11, 60, 110
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
_PIXELS_AN_INCH = 96


class _Page:
    """Fills one sheet from the top down."""

    def __init__(self, book: Workbook, name: str, tables: list[Table], simulated: bool) -> None:
        self.sheet = book.create_sheet(workbook.sheet_name(name, book.sheetnames))
        self.sheet.sheet_view.showGridLines = False
        workbook.print_one_page_wide(self.sheet, simulated=simulated)
        self.simulated = simulated
        self.row = 1
        self.title = name
        self.widths = widths = _column_widths(tables)
        for at, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(at)].width = width
        self.span = next(n for n in range(len(widths) + 1) if sum(widths[:n]) >= _PARAGRAPH_WIDTH)

    def paragraph(self, text: str, font: Font | None = None, *, gap: int = 1) -> SheetCell:
        cell = workbook.fill_cell(self.sheet.cell(self.row, 1), text)
        cell.alignment = Alignment(vertical="top", wrap_text=True)
        self.sheet.merge_cells(None, self.row, 1, self.row, self.span)
        if font:
            cell.font = font
        self._make_room(text, _PARAGRAPH_WIDTH, (font.size or 11) / 10.5 if font else 1)
        self.row += 1 + gap
        return cell

    def _make_room(self, text: str, width: int, scale: float = 1) -> None:
        """Spreadsheets do not reliably size a row to its wrapped text."""
        lines = sum(len(textwrap.wrap(line, int(width / scale))) or 1 for line in text.split("\n"))
        row = self.sheet.row_dimensions[self.row]
        row.height = min(_TALLEST_ROW, max(row.height or 0, lines * _LINE_HEIGHT * scale))

    def warning(self, text: str) -> None:
        self.paragraph(f"▲ {text}").fill = workbook.WARNING_FILL

    def cell(self, at: int, column: Column, value: Cell, is_text: bool) -> SheetCell:
        shown = column.show(value) if isinstance(value, bool) else value
        cell = workbook.fill_cell(self.sheet.cell(self.row, at), shown)
        cell.alignment = _LEFT if is_text else _RIGHT
        if isinstance(shown, str) and len(shown) > (width := self.widths[at - 1] - 3):
            self._make_room(shown, width)
        if isinstance(shown, int | float) and column.digits is not None:
            cell.number_format = f"#,##0.{'0' * column.digits}".rstrip(".")
        return cell

    def table(self, table: Table) -> None:
        sides = list(enumerate(zip(table.columns, table.text_columns(), strict=True), 1))
        for at, (column, is_text) in sides:
            heading = self.cell(at, column, column.label, is_text)
            heading.font, heading.fill = workbook.BOLD, workbook.HEADER_FILL
        for values in table.rows:
            self.row += 1
            for at, (column, is_text) in sides:
                self.cell(at, column, values[at - 1], is_text)
        self.row += 2

    def figure(self, figure: Figure) -> None:
        canvas = draw_figure(figure, simulated=self.simulated)
        image = Image(io.BytesIO(image_bytes(canvas, dpi=150)))
        width, height = canvas.get_size_inches()
        image.width, image.height = int(width * _PIXELS_AN_INCH), int(height * _PIXELS_AN_INCH)
        self.sheet.add_image(image, f"A{self.row}")
        self.row += math.ceil(height * 72 / _LINE_HEIGHT) + 1

    def block(self, block: str | Table | Figure) -> None:
        if isinstance(block, str):
            self.paragraph(block)
            return
        if block.title not in ("", self.title):
            self.paragraph(block.title, workbook.BOLD, gap=0)
        if isinstance(block, Table):
            self.table(block)
        else:
            self.figure(block)
        if note := block.note if isinstance(block, Table) else block.caption:
            self.row -= 1
            self.paragraph(note)


def _column_widths(tables: list[Table]) -> list[int]:
    count = max([_PARAGRAPH_WIDTH // _USUAL_WIDTH, *(len(table.columns) for table in tables)])
    widths = [_USUAL_WIDTH] * count
    for table in tables:
        for at, column in enumerate(table.columns):
            texts = [*column.label.split(), *(column.show(row[at]) for row in table.rows)]
            wanted = max([len(column.label) // 2, *map(len, texts)]) + 4
            widths[at] = min(_WIDEST_COLUMN, max(widths[at], wanted))
    return widths


def _write_front(book: Workbook, report: Report) -> None:
    page = _Page(book, "Summary", [report.values_table(fold=False)], report.simulated)
    page.paragraph(report.title, _TITLE)
    if report.headline:
        page.paragraph(report.headline, workbook.BOLD)
    for warning in report.warnings:
        page.warning(warning)
    for entry in report.values.values():
        page.cell(1, entry.column, entry.column.label, is_text=True)
        page.cell(2, entry.column, entry.value, is_text=False)
        page.row += 1
    if report.method:
        page.row += 1
        page.paragraph("Method", workbook.BOLD, gap=0)
    for paragraph in report.method:
        page.paragraph(paragraph)


def write_excel(report: Report, path: Path) -> None:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "fieldapp"
    _write_front(book, report)
    for section in (section for section in report.sections if section.blocks):
        tables = [block for block in section.blocks if isinstance(block, Table)]
        page = _Page(book, section.title, tables, report.simulated)
        page.paragraph(section.title, _TITLE)
        if report.simulated:
            page.warning(SIMULATED_WARNING)
        for block in section.blocks:
            page.block(block)
    book.save(path)

"""What every Excel file shares: cells whose text stays text, and legal sheet names."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Any

from openpyxl.cell import Cell as SheetCell
from openpyxl.styles import Font, PatternFill

from fieldapp.reports.report import Cell
from fieldapp.reports.safe_text import looks_like_formula, printable

BOLD = Font(name="Calibri", size=11, bold=True)
HEADER_FILL = PatternFill("solid", fgColor="E6EBF1")
WARNING_FILL = PatternFill("solid", fgColor="FFF3C9")

_LONGEST_SHEET_NAME = 31


def fill_cell(cell: SheetCell, value: Cell | dt.date) -> SheetCell:
    if isinstance(value, str):
        cell.value = printable(value)
        # openpyxl would store "=A1" as a formula and "#N/A" as an error.
        cell.data_type = "s"
        if looks_like_formula(value):
            cell.quotePrefix = True
    else:
        cell.value = value
    return cell


def sheet_name(title: str, taken: Iterable[str]) -> str:
    words = " ".join(re.sub(r"[\[\]:*?/\\']", " ", printable(title)).split()) or "Sheet"
    # Excel keeps the name History for itself.
    used = {"history", *(name.casefold() for name in taken)}
    name, number = words[:_LONGEST_SHEET_NAME].strip(), 1
    while name.casefold() in used:
        number += 1
        name = f"{words[: _LONGEST_SHEET_NAME - 4].strip()} {number}"
    return name


def print_one_page_wide(sheet: Any, *, simulated: bool) -> None:
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.oddFooter.right.text = "&A, page &P"
    if simulated:
        sheet.oddFooter.left.text = "SIMULATED DATA"

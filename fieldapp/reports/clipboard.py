"""A table as Excel and Word take it from the clipboard: tab-separated text, and HTML."""

from fieldapp.reports.report import Cell, Column, ShownNumber, Table
from fieldapp.reports.safe_text import guarded, markup, printable


def _is_words(value: Cell) -> bool:
    return isinstance(value, str) and not isinstance(value, ShownNumber)


def _pasted(column: Column, value: Cell) -> str:
    if value is None:
        return ""
    shown = column.show(value)
    if _is_words(value):
        return guarded(" ".join(printable(shown).split()))
    # A spreadsheet in another language would read 1,234 as a little over one.
    return shown.replace(",", "")


def as_text(table: Table, footnote: str = "") -> str:
    rows = [[column.label for column in table.columns], *table.rows]
    lines = ["\t".join(map(_quoted, map(_pasted, table.columns, row))) for row in rows]
    return "\n".join([*lines, footnote] if footnote else lines)


def _quoted(cell: str) -> str:
    """Excel would unwrap a cell that starts with a quote, and might find a formula inside."""
    return '"' + cell.replace('"', '""') + '"' if cell.startswith('"') else cell


def _html_cell(tag: str, column: Column, value: Cell) -> str:
    # Excel keeps a cell of this style as text, so 00770 keeps its zeros.
    look = "style='mso-number-format:\"\\@\"'" if _is_words(value) else 'align="right"'
    return f"<{tag} {look}>{markup(_pasted(column, value))}</{tag}>"


def as_html(table: Table, footnote: str = "") -> str:
    rows = [[_html_cell("th", column, column.label) for column in table.columns]]
    rows += [
        [_html_cell("td", *pair) for pair in zip(table.columns, row, strict=True)]
        for row in table.rows
    ]
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    foot = f"<p>{markup(footnote)}</p>" if footnote else ""
    return f'<meta charset="utf-8"><table border="1" cellspacing="0">{body}</table>{foot}'

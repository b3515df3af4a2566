"""A Report as a PDF on letter paper."""

import datetime as dt
import io
import textwrap
from collections.abc import Iterator
from pathlib import Path

from reportlab.lib.pagesizes import LETTER
from reportlab.lib.units import inch
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Image, SimpleDocTemplate

from fieldapp import __version__
from fieldapp.reports import pdf_style as style
from fieldapp.reports.pdf_style import paragraph
from fieldapp.reports.pdf_table import table_flowables
from fieldapp.reports.plotting import draw_figure, image_bytes
from fieldapp.reports.report import Figure, Report, Section, Table
from fieldapp.reports.safe_text import printable
from fieldapp.wording import spoken_date

_MARGIN = 0.75 * inch
_FRAME_PADDING = 6
_ROOM = LETTER[0] - 2 * _MARGIN
_TALLEST_PLOT = 7.5 * inch
_ROWS_KEPT_TOGETHER = 12


def write_pdf(report: Report, path: Path) -> None:
    def footer(canvas: Canvas, _: object) -> None:
        title = textwrap.shorten(printable(report.title), 60, placeholder="…")
        made = f"fieldapp {__version__}, {spoken_date(dt.date.today().isoformat())}"
        parts = ["SIMULATED DATA" if report.simulated else "", title, made]
        canvas.setFont(style.FONT, 7)
        canvas.setFillColor(style.GREY)
        canvas.drawString(_MARGIN, 0.45 * inch, "  ·  ".join(filter(None, parts)))
        canvas.drawRightString(LETTER[0] - _MARGIN, 0.45 * inch, f"Page {canvas.getPageNumber()}")

    edge = _MARGIN - _FRAME_PADDING
    document = SimpleDocTemplate(
        str(path), pagesize=LETTER, title=printable(report.title), author="", creator="fieldapp",
        leftMargin=edge, rightMargin=edge, topMargin=edge, bottomMargin=edge,
    )  # fmt: skip
    document.build(list(_story(report)), onFirstPage=footer, onLaterPages=footer)


def _story(report: Report) -> Iterator[Flowable]:
    yield paragraph(report.title, style.TITLE)
    if report.headline:
        yield paragraph(report.headline, style.HEADLINE)
    yield from (paragraph(f"▲ {warning}", style.WARNING) for warning in report.warnings)
    if report.values:
        yield from table_flowables(report.values_table(), _ROOM)
    for section in report.sections_with_method():
        heading = [paragraph(section.title, style.HEADING)]
        for block in section.blocks:
            needed, flowables = _block(block, section, report.simulated)
            # A heading moves to the next page with the start of what it heads.
            yield CondPageBreak(needed + 40 * len(heading))
            yield from heading + flowables
            heading = []


def _block(
    block: str | Table | Figure, section: Section, simulated: bool
) -> tuple[float, list[Flowable]]:
    """The height that the block needs to start on this page, and its parts."""
    if isinstance(block, str):
        return 30, [paragraph(block)]
    parts: list[Flowable] = []
    if block.title not in ("", section.title):
        parts.append(paragraph(block.title, style.CAPTION))
    if isinstance(block, Table):
        parts += table_flowables(block, _ROOM)
        needed, note = 60.0 + 14 * min(len(block.rows), _ROWS_KEPT_TOGETHER), block.note
    else:
        canvas = draw_figure(block, simulated=simulated)
        width, height = (float(side) for side in canvas.get_size_inches())
        scale = min(_ROOM / width, _TALLEST_PLOT / height)
        parts.append(Image(io.BytesIO(image_bytes(canvas)), width * scale, height * scale))
        needed, note = height * scale + (50 if block.caption else 25), block.caption
    return needed, [*parts, paragraph(note, style.NOTE)] if note else parts

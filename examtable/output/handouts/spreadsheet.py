"""A handout as a workbook."""

from collections.abc import Iterator
from dataclasses import replace

from examtable.output.handouts.handout import Handout, Section
from examtable.output.workbook.sheet import NAVY, RED, Column, Sheet, Style, table_sheet
from examtable.output.workbook.xlsx import blank_book, workbook_bytes

_MOST_PAGE_BREAKS = 1000
"""Excel allows 1,026 page breaks in a sheet. After this many, another sheet begins."""
_LINES_ON_A_PAGE = 28
"""So many rows fit on a page when each is tall enough to sign in."""
_MOST_ROWS = 1_000_000
"""Another sheet also begins after so many rows, a little short of Excel's limit."""
_HEADING = Style(bold=True, size=14, color=NAVY, vertical="center")
_SIGNATURE_WIDTH = 32
"""The width of the signature column, in characters."""
_LEAST_WIDTH = 80
"""A narrower table is stretched to this many characters, to fill the page."""
_SIGNING_HEIGHT = 21
"""The height of a row to sign in, in points."""


def spreadsheet(handout: Handout) -> bytes:
    sheets = []
    if handout.warning:
        sheets.append(Sheet("warning", [Column(90)]))
        sheets[0].add_line(handout.warning, replace(_HEADING, color=RED))
    for section in handout.sections:
        sheets += _paged(section) if section.pages else [table_sheet(section.view)]
    title = f"DRAFT: {handout.title}" if handout.warning else handout.title
    return workbook_bytes([replace(sheet, printed_title=title) for sheet in sheets], blank_book())


def _paged(section: Section) -> Iterator[Sheet]:
    """Each sheet of paper has its own heading, so that a loose one can be told from the others."""
    rest, blocks = section.blocks()
    table = table_sheet(rest)
    is_signed = "signature" in rest.headers
    columns = [replace(each, style=replace(each.style, vertical="center")) for each in table.columns]
    if is_signed:
        columns[-1] = replace(columns[-1], width=_SIGNATURE_WIDTH)
    stretch = max(1, _LEAST_WIDTH / sum(each.width for each in columns))
    columns = [replace(each, width=each.width * stretch) for each in columns]
    lines, part = _LINES_ON_A_PAGE if is_signed else 40, 1
    sheet = Sheet(rest.name, columns, portrait=True)
    for heading, rows in blocks.items():
        for first in range(0, len(rows), lines):
            if len(sheet.page_breaks) >= _MOST_PAGE_BREAKS or len(sheet.rows) > _MOST_ROWS:
                yield sheet
                sheet = Sheet(f"{rest.name} (part {(part := part + 1)})", columns, portrait=True)
            sheet.page_breaks += [len(sheet.rows)] * bool(sheet.rows)
            of = f" ({first // lines + 1} of {-(-len(rows) // lines)})" * (len(rows) > lines)
            sheet.add_line(heading + of, _HEADING)
            sheet.add(*table.rows[0], height=20)
            for row in rows[first : first + lines]:
                sheet.add(*row, height=_SIGNING_HEIGHT * is_signed)
    yield sheet

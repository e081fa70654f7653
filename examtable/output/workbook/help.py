"""A template's help sheet."""

from collections.abc import Sequence
from dataclasses import replace

from examtable.output.workbook.sheet import (
    BODY,
    HEADER,
    LINE_HEIGHT,
    PLAIN,
    TITLE,
    Column,
    Sheet,
    Styled,
    lines_needed,
)


def help_sheet(steps: Sequence[str], rows: Sequence[tuple[str, str, str]]) -> Sheet:
    wrapped = replace(BODY, wrap=True)
    sheet = Sheet("help", [Column(14, replace(BODY, bold=True)), Column(28, wrapped), Column(60, wrapped)])
    sheet.add_line("How to fill in this workbook", TITLE)
    for step in steps:
        sheet.add_line(step, PLAIN)
    sheet.add()
    sheet.add(*(Styled(header, HEADER) for header in ("sheet", "column", "what to put there")), height=20)
    for row in rows:
        sheet.add(*row, height=LINE_HEIGHT * max(lines_needed(row[1], 28), lines_needed(row[2], 60)) + 3)
    return sheet

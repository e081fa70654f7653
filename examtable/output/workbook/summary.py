"""The parts of a workbook's summary sheet."""

from collections.abc import Sequence
from dataclasses import replace

from examtable.output.workbook.sheet import (
    BODY,
    FIGURE,
    GREEN,
    HEADER,
    NOTE,
    PLAIN,
    RED,
    TITLE,
    Column,
    Sheet,
    Styled,
)

_MOST_LINES = 40
"""A list of messages is cut off after so many, to keep the summary short."""
_COUNT = replace(FIGURE, number_format="#,##0")


def new_summary(title: str, subtitle: str, verdict: str, valid: bool) -> Sheet:
    sheet = Sheet("summary", [Column(52, BODY), Column(18, _COUNT), Column(18, _COUNT)])
    sheet.add_line(title, TITLE)
    sheet.add_line(subtitle, NOTE)
    sheet.add_line(verdict, replace(PLAIN, bold=True, size=12, color=GREEN if valid else RED))
    return sheet


def heading(sheet: Sheet, title: str, *figures: str) -> None:
    sheet.add()
    sheet.add(
        Styled(title, HEADER), *(Styled(name, replace(HEADER, align="right")) for name in figures), height=20
    )


def lines_under(sheet: Sheet, title: str, lines: Sequence[str], rest: str = "") -> None:
    if lines:
        heading(sheet, title, "", "")
    for line in lines[:_MOST_LINES]:
        sheet.add_line(line, PLAIN)
    if len(lines) > _MOST_LINES:
        sheet.add_line(f"And {len(lines) - _MOST_LINES:,} more. {rest}".strip(), NOTE)

"""What a sheet holds and how it looks, apart from how it is written."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time
from heapq import nlargest
from operator import itemgetter
from typing import Literal, NamedTuple

from examtable.output.view import View
from importers.grids import Cell

NAVY = "1F3A5F"
"""For titles, headers and the tabs of reports."""
PALE = "E8EEF6"
"""The fill behind a heading at the side."""
GRAY = "666666"
"""For notes."""
GREEN = "1E6B3A"
"""For a valid result, and the tabs of input sheets."""
RED = "B3261E"
"""For a result that breaks a rule."""
LINE_HEIGHT = 15
"""The height of a line of ordinary text, in points."""
_WIDEST = 62
"""The most characters in a column. Longer text wraps."""


@dataclass(frozen=True)
class Style:
    bold: bool = False
    size: int = 11
    color: str = "000000"
    fill: str | None = None
    number_format: str | None = None
    """None lets the kind of value choose."""
    align: Literal["left", "center", "right"] = "left"
    vertical: Literal["top", "center"] = "top"
    wrap: bool = False
    border: Literal["none", "below", "upper half", "lower half"] = "none"


PLAIN = Style()
TITLE = Style(bold=True, size=18, color=NAVY, vertical="center")
NOTE = Style(color=GRAY, wrap=True)
HEADER = Style(bold=True, color="FFFFFF", fill=NAVY, vertical="center")
BODY = Style(border="below")
FIGURE = replace(BODY, align="right")


class Styled(NamedTuple):
    value: Cell
    style: Style


@dataclass(frozen=True)
class Column:
    width: float
    style: Style = PLAIN
    """The style of the cells that have none of their own."""
    hidden: bool = False
    choices: str | Sequence[str] | None = None
    """A drop-down's values, or the range that holds them."""


@dataclass
class Sheet:
    name: str
    columns: Sequence[Column]
    rows: list[Sequence[Cell | Styled]] = field(default_factory=list)
    is_table: bool = False
    """Whether row 1 is a header: frozen, filtered and printed on every page."""
    is_input: bool = False
    heights: dict[int, float] = field(default_factory=dict)
    """The heights of rows in points, by their number from 0."""
    merged_rows: list[int] = field(default_factory=list)
    header_row: int | None = None
    """In a sheet that is not a table, the row to freeze and to print on every page, from 0."""
    page_breaks: list[int] = field(default_factory=list)
    """The rows, from 0, that start a sheet of paper."""
    printed_title: str = ""
    portrait: bool = False
    """Whether it prints upright however wide it is."""
    picture: bytes = b""
    """A PNG image at twice the size that it is shown, below the rows."""
    hidden: bool = False

    def add(self, *cells: Cell | Styled, height: float | None = None) -> None:
        if height:
            self.heights[len(self.rows)] = height
        self.rows.append(cells)

    def add_line(self, text: str, style: Style) -> None:
        """Text across the whole width. Spreadsheets do not fit a merged row's height by themselves."""
        lines = lines_needed(text, sum(column.width for column in self.columns) * 11 / style.size)
        self.merged_rows.append(len(self.rows))
        self.add(Styled(text, replace(style, wrap=True)), height=lines * LINE_HEIGHT * style.size / 11 + 4)


def text_width(text: str) -> float:
    """Roughly how wide the text is, in widths of a digit."""
    wide = (
        2 if unicodedata.east_asian_width(letter) in "WF" else 1.25 if letter.isupper() else 1
        for letter in text
    )
    return sum(wide)


def lines_needed(text: str, width: float) -> int:
    lines, used = 0, math.inf
    for word in text.split(" "):
        length = text_width(word) + 0.5
        if used + length > width:
            lines, used = lines + math.ceil(length / width), 0
        used += length
    return lines


def table_sheet(view: View, is_input: bool = False) -> Sheet:
    """Columns are sized and aligned to suit what they hold."""
    columns = [_column(header, set(map(itemgetter(at), view.rows))) for at, header in enumerate(view.headers)]
    headers = [
        Styled(header, replace(HEADER, align=column.style.align))
        for header, column in zip(view.headers, columns, strict=True)
    ]
    return Sheet(view.name, columns, [headers, *view.rows], True, is_input, heights={0: 22})


_FORMATS = {"full": "0%", "share": "0.0%", "date": "ddd d mmm yyyy", "start": "hh:mm", "end": "hh:mm"}
_NUMBERS = (
    *("period", "minutes", "seats", "students", "penalty", "weight", "demand", "latitude", "longitude"),
    *("co_channel", "adjacent_channel", "duplex", "retune_cost", "own_separation", "separation", "distance"),
)


def _column(header: str, values: set[Cell]) -> Column:
    values.discard("")
    numeric = header in _NUMBERS or bool(values and all(isinstance(value, int | float) for value in values))
    shown = (
        "Wed 28 Sep 2027" if isinstance(v, date) else "00:00" if isinstance(v, time) else str(v)
        for v in values
    )
    longest = nlargest(200, shown, key=len)
    # The header needs room for its filter button.
    width = max(text_width(header) + (7 if numeric else 5), max(map(text_width, longest), default=10) + 2)
    is_text = not numeric and all(isinstance(value, str) for value in values)
    number_format = _FORMATS.get(header, "@" if is_text else None)  # "@" keeps the zeros of ids typed later.
    if header in _FORMATS and any(isinstance(value, str) for value in values):
        number_format = None
    style = replace(
        BODY, number_format=number_format, align="center" if numeric else "left", wrap=width > _WIDEST
    )
    return Column(min(width, _WIDEST), style)


def report_sheet(view: View, if_empty: str) -> Sheet:
    sheet = table_sheet(view.without_blank_columns() if view.rows else view)
    if not view.rows:
        sheet.add_line(if_empty, NOTE)
    return sheet

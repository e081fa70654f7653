"""Adds a missing column that others imply: a code from a subject and a number, or a start and an end."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, time

from importers.enrollments.candidates import subject_and_number
from importers.enrollments.sheet import Sheet
from importers.grids import Cell, Grid
from importers.tables.read import find_header
from importers.tables.schema import PERIODS, squeeze
from importers.tables.values import text

_RANGE = re.compile(
    r"(?i)(\d[\d:.h]*\s*(?:[ap]\.?m\.?)?)\s*(?:-|\N{EN DASH}|to|bis|\.\.)\s*(\d[\d:.h]*\s*(?:[ap]\.?m\.?)?)"
)


def _with_column(grid: Grid, header_row: int, title: str, cell: Callable[[Sequence[Cell]], Cell]) -> Grid:
    """The grid with a new column. It goes first, so that it wins over another of the same name.

    A row that repeats the header gets the new title too, so that it is still recognized as a repeat.
    """
    header = grid.rows[header_row]
    rows = [
        [title if row == header else cell(row) if at > header_row else "", *row]
        for at, row in enumerate(grid.rows)
    ]
    return replace(grid, rows=rows)


def _at(row: Sequence[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def with_whole_codes(grid: Grid) -> Grid:
    """The grid with an exam column, where it has the subject and the number in two columns."""
    sheet = Sheet.of(grid)
    if (
        not sheet.header
        or "exam" in map(squeeze, sheet.header)
        or not (pair := subject_and_number(sheet.sample().columns))
    ):
        return grid
    data = {id(row) for row in sheet.rows}
    subject, number = (column.number for column in pair)
    return _with_column(
        sheet.grid,
        sheet.above[-1][0] - 1,
        "exam",
        lambda row: (text(_at(row, subject)) + text(_at(row, number))) * (id(row) in data),
    )


def with_start_and_end(grid: Grid) -> Grid:
    """The grid with separate dates, starts and ends, where a cell holds a date and a time, or 09:00-11:00."""
    if (header := find_header(grid, PERIODS)) is None:
        return grid
    row, at = header
    if "start" not in at and "date" in at:
        return (
            _with_column(grid, row, "start", lambda cells: _clock(_at(cells, at["date"])))
            if _mostly(grid, row, at["date"], _clock)
            else grid
        )
    if "date" not in at and "start" in at and _mostly(grid, row, at["start"], _clock):
        return _with_column(grid, row, "date", lambda cells: _at(cells, at["start"]))
    if (
        "start" in at
        and "end" not in at
        and _mostly(grid, row, at["start"], lambda cell: _RANGE.fullmatch(text(cell)))
    ):
        halves = [
            [_half(cell, 0) if column == at["start"] else cell for column, cell in enumerate(cells)]
            for cells in grid.rows
        ]
        ends = _with_column(grid, row, "end", lambda cells: _half(_at(cells, at["start"]), 1))
        return replace(
            grid, rows=[[with_end[0], *cells] for with_end, cells in zip(ends.rows, halves, strict=True)]
        )
    return grid


def _mostly(grid: Grid, header_row: int, column: int, test: Callable[[Cell], object]) -> bool:
    """Whether most cells of a column pass a test. Not all need to, as there may be a total."""
    cells = [cell for row in grid.rows[header_row + 1 :] if text(cell := _at(row, column))]
    return sum(bool(test(cell)) for cell in cells) > len(cells) / 2


def _clock(cell: Cell) -> Cell:
    """The time of day that follows a date."""
    if isinstance(cell, datetime):
        return cell.time() if cell.time() != time() else ""
    match = re.search(r"(?i)\d[t\s,]+(\d\d?:\d\d(:00)?\s*([ap]m)?)$", text(cell))
    return match[1] if match else ""


def _half(cell: Cell, which: int) -> Cell:
    """The start (0) or the end (1) of a range of times. In "2-4 pm", the start is in the afternoon too."""
    if not (match := _RANGE.fullmatch(text(cell))):
        return "" if which else cell
    start, end = match.groups()
    first, last = (int(re.split(r"\D", each)[0]) % 12 for each in (start, end))
    if "p" in end.lower() and "m" not in start.lower() and first < last:
        start += " pm"
    return (start, end)[which]

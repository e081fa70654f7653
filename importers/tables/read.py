"""Finds a table in a grid."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from importers import limits
from importers.errors import InputError, Place, quoted
from importers.grids import Cell, Grid
from importers.tables.noise import BLANK, Skipped, reason_to_skip
from importers.tables.schema import Reader, Schema, squeeze
from importers.tables.table import Table
from importers.tables.values import BadValue, text
from importers.vocabulary import meaning

_HEADER_WITHIN = 50


class Header(NamedTuple):
    row: int
    """From 0."""
    positions: dict[str, int]
    """Of the known columns."""


def match_columns(row: Sequence[Cell], schema: Schema) -> dict[str, int]:
    found: dict[str, int] = {}
    for position, cell in enumerate(row):
        found.setdefault(squeeze(text(cell)), position)
    for position, cell in enumerate(row):
        found.setdefault(squeeze(re.sub(r"[(\[].*", "", text(cell))), position)  # "Duration (min)"
    positions: dict[str, int] = {}
    for column in schema.columns:
        free = (
            found[name] for name in column.headers if name in found and found[name] not in positions.values()
        )
        if (position := next(free, -1)) >= 0:
            positions[column.name] = position
    for column in (column for column in schema.columns if column.name not in positions and column.roles):
        meanings = {
            at: meaning(text(cell)) for at, cell in enumerate(row[:200]) if at not in positions.values()
        }
        fitting = [
            at
            for at, each in meanings.items()
            if each.role in column.roles and not re.search(r"\d{3}", text(row[at]))
        ]
        if fitting:
            positions[column.name] = max(
                fitting, key=lambda at: meanings[at].as_student + meanings[at].as_exam
            )
    return positions


def find_header(grid: Grid, schema: Schema) -> Header | None:
    """The row near the top that names the most columns, among those that name all the required ones."""
    required = {column.name for column in schema.columns if column.required}
    headers = (Header(at, match_columns(row, schema)) for at, row in enumerate(grid.rows[:_HEADER_WITHIN]))
    usable = (header for header in headers if header.positions and required <= header.positions.keys())
    return max(usable, key=lambda header: len(header.positions), default=None)


def read_table(grid: Grid, schema: Schema, tidy: bool = False) -> Table:
    """The table under its header, with each cell of a known column read as what it should be.

    Blank rows are skipped. So are totals, comments and repeats of the header, unless the grid is `tidy`,
    which means that examtable made it.
    """
    header = find_header(grid, schema)
    if header is None:
        raise no_header(grid, schema)
    titles, skipped, numbered = [text(cell) for cell in grid.rows[header.row]], Skipped(), []
    for number, row in enumerate(grid.rows[header.row + 1 :], header.row + 2):
        if tidy and row and isinstance(row[0], str) and row[0][:1].isalnum():  # As nearly every row does.
            numbered.append((number, row))
        elif reason := (None if any(map(text, row)) else BLANK) if tidy else reason_to_skip(row, titles):
            skipped.add(reason, number)
        else:
            numbered.append((number, row))
    numbers = [number for number, _ in numbered]
    width = max(len(titles), max((len(row) for _, row in numbered), default=0))
    limits.within(width * len(numbered), limits.CELLS, "cells, out to its widest row", grid.place)
    cells = [[row[at] if at < len(row) else "" for _, row in numbered] for at in range(width)]

    columns: dict[str, list[Cell]] = {}
    for column in schema.columns:
        if (at := header.positions.get(column.name)) is not None:
            reader = column.reader(titles[at], cells[at])
            columns[column.name] = _read_cells(cells[at], reader, grid.place, numbers, titles[at])
    for at in range(width):
        title = titles[at] if at < len(titles) else ""
        if at not in header.positions.values() and (title or any(map(text, cells[at]))):
            name = title or f"column {at + 1}"
            columns[f"{name} ({at + 1})" if name in columns else name] = cells[at]
    headers = {name: titles[at] for name, at in header.positions.items()}
    notes = tuple(f"{grid.place}: {note}" for note in (*grid.notes, *skipped.described()))
    return Table(
        grid.place,
        columns,
        numbers,
        headers,
        grid.container,
        notes,
        skipped={str(grid.place): skipped.rows} if skipped.rows else {},
    )


def read_loosely(grid: Grid, schema: Schema) -> Table:
    """Like `read_table`, but no cell can be wrong: the known columns are read as text."""
    columns = tuple(replace(column, read=text) for column in schema.columns)
    return read_table(grid, replace(schema, columns=columns))


def _read_cells(
    cells: list[Cell], reader: Reader, place: Place, numbers: list[int], title: str
) -> list[Cell]:
    read: dict[Cell, Cell] = {}
    for cell in dict.fromkeys(cells):
        try:
            read[cell] = reader(cell) if text(cell) else ""
        except BadValue as bad:
            where = place.at(numbers[cells.index(cell)], title)
            raise InputError(where, f"{quoted(text(cell))} {bad.problem}", bad.remedy) from None
    return [read[cell] for cell in cells]


def no_header(grid: Grid, schema: Schema) -> InputError:
    rows = [(number, row) for number, row in enumerate(grid.rows[:_HEADER_WITHIN], 1) if any(map(text, row))]
    wanted = [column.name for column in schema.columns if column.required] or ["date", "start"]
    remedy = f"The {schema.name} table needs a header row with {' and '.join(map(quoted, wanted))}."
    if not rows:
        return InputError(grid.place, "it is empty.", remedy)
    number, row = max(rows, key=lambda numbered: len(match_columns(numbered[1], schema)))
    missing = " or ".join(name for name in wanted if name not in match_columns(row, schema))
    found = ", ".join(quoted(text(cell)) for cell in row[:8] if text(cell))
    return InputError(grid.place.at(number), f"there is no {missing} column among {found}.", remedy)

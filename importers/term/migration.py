"""Brings a sheet of an older workbook up to the present format, so that it means what it meant.

The seats sheet is not changed here: `seats.py` reads it in any format.
"""

import re
from dataclasses import replace

from importers.errors import quoted
from importers.grids import Cell, Grid
from importers.saved_workbook import FORMAT_VERSION
from importers.tables.read import find_header, match_columns
from importers.tables.schema import ENROLLMENTS, ROOMS, RULES, Schema, squeeze
from importers.tables.values import text


def migrated(grid: Grid, schema: Schema, version: int | None) -> Grid:
    """`version` is that of the grid's workbook, or None if examtable did not write it."""
    if version is None or version == FORMAT_VERSION or schema is ENROLLMENTS:
        return grid
    old = replace(schema, columns=tuple(each for each in schema.columns if each.since <= version))
    if (header := find_header(grid, old)) is None:
        return grid
    rows: list[list[Cell]] = list(map(list, grid.rows))
    if schema is ROOMS and "building" not in header.positions:
        _site_as_building(rows[header.row])
    if schema is RULES and "value" in header.positions:
        _within_as_in(rows[header.row + 1 :], header.positions["rule"], header.positions["value"])
    notes = _set_apart(rows[header.row], old, schema)
    return replace(grid, rows=rows, notes=(*grid.notes, *notes))


def _site_as_building(titles: list[Cell]) -> None:
    """Format 1 took a site for a building, and for nothing else."""
    at = match_columns(titles, ROOMS).get("site")
    if at is not None and squeeze(text(titles[at])) == "site":
        titles[at] = "building"


def _within_as_in(rows: list[list[Cell]], rule: int, value: int) -> None:
    """In format 1, "2 within 24 hours" counted from start to start, as "2 in 24 hours" does."""
    for row in rows:
        if len(row) > max(rule, value) and squeeze(text(row[rule])) == "atmost":
            row[value] = re.sub("(?i)within", "in", text(row[value]))


def _set_apart(titles: list[Cell], old: Schema, schema: Schema) -> list[str]:
    """Renames the user's own columns whose headers have since got a meaning. Returns a note for each."""
    known, notes = set(match_columns(titles, old).values()), []
    while taken := {name: at for name, at in match_columns(titles, schema).items() if at not in known}:
        for name, at in taken.items():
            was, titles[at] = text(titles[at]), f"my {text(titles[at])}"
            notes.append(
                f"your own column {quoted(was)} is kept as {quoted(titles[at])}, as that header now has a "
                f"meaning. To put it to use, save the workbook, and copy its values to the column "
                f"{quoted(name)}."
            )
    return notes

"""Where one table may come from: a file, one sheet of several, or a DataFrame."""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING, TypeAlias, Union

from importers.errors import InputError, quoted
from importers.grids import Grid
from importers.tables.read import find_header
from importers.tables.schema import Schema

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = Union[str, PathLike[str], "pd.DataFrame"]
TABLE_SUFFIXES = {
    ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".htm", ".html", ".xml", ".dat", "",
}  # fmt: skip


def frame_grid(frame: pd.DataFrame, schema: Schema) -> Grid:
    from importers.grids.frame import read_frame  # pandas is slow to import.

    return read_frame(frame, schema.name)


def sheet_for(grids: list[Grid], schema: Schema) -> Grid:
    """The sheet named after the table, or else the only one with its columns."""
    named = [grid for grid in grids if schema.is_named(grid.place.sheet or "")]
    named.sort(key=lambda grid: (grid.place.sheet or "").casefold() != schema.name)
    fitting = named[:1] or [grid for grid in grids if find_header(grid, schema)] or grids[:1]
    if len(fitting) != 1:
        sheets = ", ".join(quoted(grid.place.sheet) for grid in fitting)
        problem = f"several sheets could hold the {schema.name}: {sheets}."
        raise InputError(grids[0].place.file, problem, f'Put them on one sheet, named "{schema.name}".')
    return fitting[0]

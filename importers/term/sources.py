"""Finds a term's tables in a file, a workbook, a folder or a DataFrame."""

from __future__ import annotations

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Union

from importers.benchmarks.itc import is_itc, read_itc
from importers.benchmarks.toronto import read_toronto
from importers.errors import InputError, quoted
from importers.grids import Grid, grids_in, read_bytes, read_grids
from importers.tables.read import find_header, no_header, read_table
from importers.tables.schema import ENROLLMENTS, PERIODS, ROOMS, TERM_TABLES, TIMETABLE, Schema
from importers.tables.table import Table
from importers.tables.values import text
from importers.term.about import is_saved_workbook, with_continuations

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = Union[str, PathLike[str], "pd.DataFrame"]

_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}


@dataclass
class Found:
    """The grid that holds each table, by the table's name."""

    grids: dict[str, Grid] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    workbook: Path | None = None
    """The workbook that the term was opened from."""
    saved: bool = False
    """Whether examtable wrote that workbook."""
    unused: list[str] = field(default_factory=list)
    """Files and sheets that were passed over."""

    def read(self, schema: Schema) -> Table | None:
        grid = self.grids.get(schema.name)
        if grid is None or (schema is not ENROLLMENTS and not any(any(map(text, row)) for row in grid.rows)):
            return None
        return read_table(grid, schema)

    def add(self, source: Source, schema: Schema) -> None:
        """Take one table from a source of its own, in place of any found so far."""
        if isinstance(source, str | PathLike):
            self.files.append(Path(source))
            grid = _choose(read_grids(Path(source)), schema)
        else:
            grid = _from_frame(source, schema)
        if not find_header(grid, schema):
            raise no_header(grid, schema)
        self.grids[schema.name] = grid


def find_tables(source: Source) -> Found:
    if not isinstance(source, str | PathLike):
        return Found({ENROLLMENTS.name: _from_frame(source, ENROLLMENTS)})
    path = Path(source)
    return _in_folder(path) if path.is_dir() else _in_file(path)


def _from_frame(frame: pd.DataFrame, schema: Schema) -> Grid:
    from importers.grids.frame import read_frame  # pandas is slow to import.

    return read_frame(frame, schema.name)


def _choose(grids: list[Grid], schema: Schema) -> Grid:
    """The sheet named after the table, or else the only one with its columns."""
    named = [grid for grid in grids if schema.is_named(grid.place.sheet or "")]
    fitting = named[:1] or [grid for grid in grids if find_header(grid, schema)] or grids[:1]
    if len(fitting) != 1:
        sheets = ", ".join(quoted(grid.place.sheet) for grid in fitting)
        problem = f"several sheets could hold the {schema.name}: {sheets}."
        raise InputError(grids[0].place.file, problem, f'Put them on one sheet, named "{schema.name}".')
    return fitting[0]


def _in_file(path: Path) -> Found:
    content = read_bytes(path)
    if is_itc(content):
        return Found(read_itc(content, str(path)), [path])
    if path.suffix.lower() == ".stu":  # Its content is just lines of numbers, which could mean other things.
        return Found(read_toronto(content, path), [path, path.with_suffix(".crs")])
    grids, found = grids_in(content, str(path)), Found(files=[path])
    if not grids:
        raise InputError(
            str(path), "the workbook has no sheet of cells.", "Name the file with the enrollments."
        )
    saved = found.saved = is_saved_workbook(grids)
    for schema in (*TERM_TABLES, TIMETABLE):
        named = [grid for grid in grids if schema.is_named(grid.place.sheet or "")]
        exact = [grid for grid in named if (grid.place.sheet or "").casefold() == schema.name]
        if chosen := exact or ([] if saved else [grid for grid in named if find_header(grid, schema)]):
            found.grids[schema.name] = with_continuations(chosen[0], grids)
    if ENROLLMENTS.name not in found.grids:
        # The only list of students and exams is the enrollments, whatever its sheet is called.
        rest = [grid for grid in grids if not any(grid is taken for taken in found.grids.values())]
        grid = _choose(rest if any(find_header(grid, ENROLLMENTS) for grid in rest) else grids, ENROLLMENTS)
        _refuse_other_table(grid)
        found.grids = {name: taken for name, taken in found.grids.items() if taken is not grid}
        found.grids[ENROLLMENTS.name] = grid
    if grids[0].place.sheet is not None:
        found.workbook = path
    if not saved:
        used = [grid.place.sheet for grid in found.grids.values()]
        found.unused = [
            grid.place.sheet for grid in grids if grid.place.sheet and grid.place.sheet not in used
        ]
    return found


def _refuse_other_table(grid: Grid) -> None:
    for schema in (ROOMS, PERIODS):
        header = find_header(grid, schema)
        if header and len(header.positions) > 1 and not find_header(grid, ENROLLMENTS):
            remedy = f"Name the enrollment file first, and give this one with --{schema.name}."
            raise InputError(grid.place, f"this lists {schema.name}, not enrollments.", remedy)


def _in_folder(folder: Path) -> Found:
    found = Found()
    paths = [
        path
        for path in sorted(folder.glob("*"))
        if path.suffix.lower() in _TABLE_SUFFIXES and not path.name.startswith((".", "~$"))
    ]
    for schema in TERM_TABLES:
        named = [path for path in paths if schema.is_named(path.stem)]
        named = [path for path in named if path.stem.casefold() == schema.name] or named
        if len(named) > 1:
            problem = f"{named[0].name} and {named[1].name} could both be the {schema.name}."
            raise InputError(str(folder), problem, "Move one of them out of the folder.")
        if named:
            found.files += named
            found.grids[schema.name] = _choose(read_grids(named[0]), schema)
    if ENROLLMENTS.name not in found.grids:
        remedy = "Name the enrollment file itself, or call it enrollments.csv or enrollments.xlsx."
        raise InputError(str(folder), "this folder has no enrollments file.", remedy)
    found.unused = [path.name for path in paths if path not in found.files]
    return found

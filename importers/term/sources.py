"""Finds a term's tables in a file, a workbook, a folder or a DataFrame."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from importers.benchmarks.itc import is_itc, read_itc
from importers.benchmarks.toronto import read_toronto
from importers.enrollments import Choices, Enrollments, read_enrollments
from importers.errors import InputError, Place
from importers.grids import Grid, grids_in, read_bytes, read_grids
from importers.saved_workbook import format_of, is_saved_workbook, with_continuations
from importers.tables.read import find_header, no_header, read_table
from importers.tables.schema import ENROLLMENTS, EXAMS, PERIODS, STUDENTS, TERM_TABLES, TIMETABLE, Schema
from importers.tables.sheets import TABLE_SUFFIXES, Source, frame_grid, sheet_for
from importers.tables.table import Table
from importers.tables.values import key, text
from importers.term.kept import Kept, read_kept
from importers.term.migration import migrated
from importers.term.reshape import with_start_and_end, with_whole_codes
from importers.term.roster_sheet import find_roster

_RESHAPERS = {EXAMS.name: with_whole_codes, PERIODS.name: with_start_and_end}


@dataclass
class Found:
    grids: dict[str, Grid] = field(default_factory=dict)
    """Each table's grid, by name. The enrollments are here only if they are sure to be tidy."""
    files: list[Path] = field(default_factory=list)
    candidates: list[Grid] = field(default_factory=list)
    """The sheets that may hold enrollments, in any layout."""
    place: Place = field(default_factory=lambda: Place(""))
    workbook: Path | None = None
    """The workbook that the term was opened from."""
    version: int | None = None
    """The format of that workbook, if examtable wrote it."""
    unused: list[str] = field(default_factory=list)
    """Files and sheets that were passed over."""
    encoding: str | None = None
    kept: Kept = field(default_factory=Kept)

    @property
    def saved(self) -> bool:
        """Whether examtable wrote the workbook."""
        return self.version is not None

    def read(self, schema: Schema) -> Table | None:
        grid = self.grids.get(schema.name)
        if grid is None or (schema is not ENROLLMENTS and not any(any(map(text, row)) for row in grid.rows)):
            return None
        return read_table(_reshaped(grid, schema), schema)

    def add(self, source: Source, schema: Schema) -> None:
        """Take one table from a source of its own, in place of any found so far."""
        if isinstance(source, str | PathLike):
            self.files.append(Path(source))
            grids = read_grids(Path(source), self.encoding)
            grid = migrated(sheet_for(grids, schema), schema, format_of(grids))
        else:
            grid = frame_grid(source, schema)
        if not find_header(_reshaped(grid, schema), schema):
            raise no_header(grid, schema)
        self.grids[schema.name] = grid

    def read_enrollments(self, choices: Choices) -> Enrollments:
        """A sheet named Students or Courses holds the enrollments if no other does, and is then no table."""
        if ENROLLMENTS.name in self.grids:
            if choices == Choices():
                return Enrollments(read_table(self.grids.pop(ENROLLMENTS.name), ENROLLMENTS, tidy=True), [])
            self.candidates = [self.grids[ENROLLMENTS.name]]
        named = [
            grid
            for schema in (STUDENTS, EXAMS, TIMETABLE)
            if (grid := self.grids.get(schema.name)) and grid.place.file == self.place.file and not self.saved
        ]
        if choices.sheets or not self.candidates:
            found = read_enrollments([*self.candidates, *named], self.place, choices)
        else:
            try:
                found = read_enrollments(self.candidates, self.place, choices, self._listed_exams())
            except InputError:
                if not named or any(len(grid.rows) > len(named[0].rows) / 2 for grid in self.candidates):
                    raise
                found = read_enrollments(named, self.place, choices)
        used = {grid.place for grid in found.used}
        self.grids = {name: grid for name, grid in self.grids.items() if grid.place not in used}
        self.unused += (self._name(grid) for grid in self.candidates if grid.rows and grid.place not in used)
        self.candidates = []  # Their rows take more memory than the whole term does.
        return found

    def _listed_exams(self) -> set[str]:
        return (
            {key(text(cell)) for row in self.grids[EXAMS.name].rows for cell in row}
            if EXAMS.name in self.grids
            else set()
        )

    def _name(self, grid: Grid) -> str:
        file = Path(grid.place.file).name * (grid.place.file != self.place.file)
        return " ".join(filter(None, [file, grid.place.sheet and f'sheet "{grid.place.sheet}"']))


def _reshaped(grid: Grid, schema: Schema) -> Grid:
    return _RESHAPERS[schema.name](grid) if schema.name in _RESHAPERS else grid


def find_tables(source: Source, encoding: str | None = None) -> Found:
    if not isinstance(source, str | PathLike):
        grid = frame_grid(source, ENROLLMENTS)
        return Found(candidates=[grid], place=grid.place, encoding=encoding)
    found = Found(place=Place(str(source)), encoding=encoding)
    (_search_folder if Path(source).is_dir() else _search_file)(Path(source), found)
    return found


def _search_file(path: Path, found: Found) -> None:
    content, found.files, found.place = read_bytes(path), [path], Place(str(path))
    if is_itc(content):
        found.grids = read_itc(content, str(path))
        return
    if path.suffix.lower() == ".stu":  # Its content is just lines of numbers, which could mean other things.
        found.grids, found.files = read_toronto(content, path), [path, path.with_suffix(".crs")]
        return
    grids = grids_in(content, str(path), found.encoding)
    found.version, found.workbook = format_of(grids), path if grids[0].container == "workbook" else None
    found.kept = read_kept(grids if found.saved else ())
    for schema in (each for each in (*TERM_TABLES, TIMETABLE) if each.since <= (found.version or each.since)):
        named = [grid for grid in grids if schema.is_named(grid.place.sheet or "")]
        exact = [grid for grid in named if (grid.place.sheet or "").casefold() == schema.name]
        if chosen := exact or ([] if found.saved else [grid for grid in named if find_header(grid, schema)]):
            found.grids[schema.name] = migrated(with_continuations(chosen[0], grids), schema, found.version)
    found.kept = replace(found.kept, roster=find_roster(grids, found.version, found.grids))
    rest = [grid for grid in grids if not any(grid is taken for taken in found.grids.values())]
    own = found.grids.get(ENROLLMENTS.name)
    if own is None:
        found.candidates = rest
    elif not (found.saved and list(own.first_row[:2]) == ["student", "exam"]):
        found.candidates = [found.grids.pop(ENROLLMENTS.name)]
        found.unused = [f'sheet "{grid.place.sheet}"' for grid in rest if grid.rows and not found.saved]


def _search_folder(folder: Path, found: Found) -> None:
    """With no file of enrollments, every file that is no other table may be a class list."""
    shown = [
        path for path in sorted(folder.glob("*")) if path.is_file() and not path.name.startswith((".", "~$"))
    ]
    paths = [path for path in shown if path.suffix.lower() in TABLE_SUFFIXES]
    for schema in TERM_TABLES:
        named = [
            path for path in paths if schema.is_named(path.stem) and (path.suffix or schema is ENROLLMENTS)
        ]
        named = [path for path in named if path.stem.casefold() == schema.name] or named
        if len(named) > 1:
            problem = f"{named[0].name} and {named[1].name} could both be the {schema.name}."
            raise InputError(str(folder), problem, "Move one of them out of the folder.")
        if named and schema is ENROLLMENTS:
            found.candidates, found.place = read_grids(named[0], found.encoding), Place(str(named[0]))
        elif named:
            grid = sheet_for(read_grids(named[0], found.encoding), schema)
            is_optional = schema in (EXAMS, STUDENTS) and named[0].stem.casefold() != schema.name
            if is_optional and not find_header(_reshaped(grid, schema), schema):
                continue
            found.grids[schema.name] = grid
        found.files += named
    others = [path for path in paths if path not in found.files and path.suffix]
    if found.candidates:
        found.unused = [path.name for path in others]
        return
    for path in others:
        if not is_saved_workbook(grids := read_grids(path, found.encoding)):
            found.files.append(path)
            found.candidates += grids
    found.unused = [
        path.name
        for path in shown
        if path not in found.files and path.name not in ("Thumbs.db", "desktop.ini")
    ]
    if not found.candidates:
        remedy = "Name the enrollment file itself, or call it enrollments.csv or enrollments.xlsx."
        raise InputError(str(folder), "this folder has no enrollments file.", remedy)

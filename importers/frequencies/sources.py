"""Finds a network's tables in a file, a workbook, a folder or a DataFrame."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from importers.errors import InputError, Place, quoted
from importers.frequencies.celar import celar_files, read_celar
from importers.frequencies.color02 import read_color02
from importers.frequencies.cost259 import is_cost259, read_cost259
from importers.frequencies.matrix import matrix_pairs
from importers.frequencies.schema import NETWORK_TABLES, PAIRS, PLAN, TRANSMITTERS
from importers.graphs.dimacs import is_dimacs
from importers.grids import Cell, Grid, grids_in, is_workbook, read_bytes, read_grids
from importers.grids.encodings import as_narrow_bytes
from importers.saved_workbook import is_saved_workbook, with_continuations
from importers.tables.read import find_header, no_header, read_table
from importers.tables.schema import Schema
from importers.tables.sheets import TABLE_SUFFIXES, Source, frame_grid, sheet_for
from importers.tables.table import Table
from importers.tables.values import key, text

_REPORTS = ("summary", "violations", "interferers", "channel use", "changes", "help", "about")
_WRITTEN_BY_USERS = ("workbook", "DataFrame", "option")


@dataclass
class Found:
    place: Place
    grids: dict[str, Grid] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    workbook: Path | None = None
    """The workbook that it was opened from."""
    saved: bool = False
    """Whether examtable wrote that workbook."""
    unused: list[str] = field(default_factory=list)
    encoding: str | None = None

    def add(self, source: Source, schema: Schema) -> None:
        """Take one table from a source of its own, in place of any found so far."""
        if isinstance(source, str | PathLike):
            self.files.append(Path(source))
            grids = read_grids(Path(source), self.encoding)
            self.grids[schema.name] = with_continuations(sheet_for(grids, schema), grids)
        else:
            self.grids[schema.name] = frame_grid(source, schema)

    def read(self, schema: Schema) -> Table | None:
        grid = self.grids.get(schema.name)
        if grid is None or not any(any(map(text, row)) for row in grid.rows):
            return None
        is_made = not (grid.container in _WRITTEN_BY_USERS or " text " in grid.container)
        table = read_table(grid, schema, tidy=self.saved or is_made)
        return replace(table, layout=grid.container) if is_made else table

    def tables(self) -> dict[str, Table]:
        """With no table of transmitters, they are those that the pairs name."""
        listed = _with_sectors(self.read(TRANSMITTERS))
        names = [str(name) for name in listed.columns["transmitter"]] if listed else None
        if (grid := self.grids.get(PAIRS.name)) and not _has_pairs(grid):
            if matrix := matrix_pairs(grid, names):
                names, self.grids[PAIRS.name] = matrix
            elif find_header(grid, PAIRS):
                remedy = "Give the same names across the top and down the left, and nothing else."
                raise InputError(grid.place, "this matrix cannot be read.", remedy)
        tables = {each.name: listed if each is TRANSMITTERS else self.read(each) for each in NETWORK_TABLES}
        if not listed and (pairs := tables[PAIRS.name]):
            ends = (end for row in pairs for end in (row.need("a"), row.need("b")))
            rows = [["transmitter"], *([name] for name in names or _distinct(ends))]
            tables[TRANSMITTERS.name] = read_table(
                Grid(pairs.place, rows, pairs.container), TRANSMITTERS, tidy=True
            )
        if tables[TRANSMITTERS.name] is None:
            remedy = 'Give a table with a "transmitter" column, or one of pairs with "a" and "b".'
            raise InputError(self.place, "it holds no transmitters.", remedy)
        return {name: table for name, table in tables.items() if table is not None}


def _with_sectors(table: Table | None) -> Table | None:
    """Where a site's name is repeated for each of its sectors, the two make the transmitter's."""
    if not table or not table.has("sector") or len(set(table.columns["transmitter"])) == len(table):
        return table
    names: list[Cell] = [f"{row.need('transmitter')} {row.get('sector', '')}".strip() for row in table]
    columns = {"site": table.columns["transmitter"]} | table.columns | {"transmitter": names}
    return replace(table, columns=columns, headers={"site": table.headers["transmitter"]} | table.headers)


def _distinct(names: Iterable[str]) -> list[str]:
    """Each as it is first spelled."""
    spelled: dict[str, str] = {}
    for name in dict.fromkeys(names):
        spelled.setdefault(key(name), name)
    return list(spelled.values())


def _has_pairs(grid: Grid) -> bool:
    """A matrix of transmitters named a and b has those headers too, but then as cells below as well."""
    if (header := find_header(grid, PAIRS)) is None:
        return False
    names = {key(text(grid.rows[header.row][header.positions[end]])) for end in "ab"}
    below = {
        key(text(cell))
        for row in grid.rows[header.row + 1 :][:50]
        for at, cell in enumerate(row)
        if at not in header.positions.values()
    }
    return not names <= below


def find_network(source: Source, encoding: str | None = None) -> Found:
    if not isinstance(source, str | PathLike):
        grid = frame_grid(source, TRANSMITTERS)
        found = Found(grid.place, encoding=encoding)
        _sort_sheets([("", grid)], found)
        return found
    found = Found(Place(str(source)), encoding=encoding)
    (_search_folder if Path(source).is_dir() else _search_file)(Path(source), found)
    return found


def _search_file(path: Path, found: Found) -> None:
    content, found.files = read_bytes(path), [path]
    if not is_workbook(content):
        plain = as_narrow_bytes(content, str(path))
        if is_cost259(plain) or is_dimacs(plain):
            found.grids = (read_cost259 if is_cost259(plain) else read_color02)(plain, str(path))
            return
    grids = grids_in(content, str(path), found.encoding)
    found.saved, found.workbook = is_saved_workbook(grids), path if is_workbook(content) else None
    _sort_sheets([(grid.place.sheet or "", with_continuations(grid, grids)) for grid in grids], found)


def _search_folder(folder: Path, found: Found) -> None:
    if files := celar_files(folder):
        found.grids, found.files = read_celar(folder), list(files.values())
        return
    shown = (path for path in sorted(folder.glob("*")) if not path.name.startswith((".", "~$")))
    for path in (path for path in shown if path.is_file() and path.suffix.lower() in TABLE_SUFFIXES):
        schema = next((each for each in NETWORK_TABLES if each.is_named(path.stem)), None)
        if schema is None:
            found.unused.append(path.name)
        elif schema.name in found.grids:
            problem = (
                f"{Path(found.grids[schema.name].place.file).name} and {path.name} could both be the "
                f"{schema.name}."
            )
            raise InputError(str(folder), problem, "Move one of them out of the folder.")
        else:
            found.add(path, schema)


def _sort_sheets(sheets: list[tuple[str, Grid]], found: Found) -> None:
    """By their names, and then by their headers. In a saved workbook, any other sheet is the user's own."""
    for schema in (*NETWORK_TABLES, PLAN):
        exact = [each for each in sheets if each[0].casefold() == schema.name]
        alike = [each for each in sheets if schema.is_named(each[0]) and find_header(each[1], schema)]
        for chosen in (exact or ([] if found.saved else alike))[:1]:
            found.grids[schema.name] = chosen[1]
            sheets.remove(chosen)
    for name, grid in sheets:
        if found.saved:
            is_alike = (
                name not in _REPORTS and (own := find_header(grid, TRANSMITTERS)) and len(own.positions) > 2
            )
            found.unused += [f"sheet {quoted(name)}"] * bool(is_alike)
        elif (kind := _by_headers(grid)) and kind.name not in found.grids:
            found.grids[kind.name] = grid
        elif not found.grids and len(sheets) == 1:
            raise no_header(grid, TRANSMITTERS)
        elif grid.rows:
            found.unused.append(f"sheet {quoted(name)}")


def _by_headers(grid: Grid) -> Schema | None:
    headers = {each: header for each in NETWORK_TABLES if (header := find_header(grid, each))}
    best = max(headers, key=lambda schema: len(headers[schema].positions), default=None)
    if (best is None or len(headers[best].positions) < 3) and matrix_pairs(grid, None):
        return PAIRS
    return best

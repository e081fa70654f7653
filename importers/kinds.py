"""Tells which kind of problem a file holds, without reading it all."""

from contextlib import suppress
from pathlib import Path
from typing import Literal, TypeAlias

from importers.errors import InputError
from importers.graphs.dimacs import is_dimacs
from importers.grids import is_workbook, read_bytes
from importers.grids.spreadsheet import sheet_names
from importers.term.about import ABOUT_SHEET

Kind: TypeAlias = Literal["term", "graph"]


def kind_of(path: Path) -> Kind:
    """A bare edge list cannot be told from a list of enrollments, and counts as a term."""
    if path.is_dir():
        return "term"
    content = read_bytes(path)
    if is_workbook(content):
        sheets = {name.casefold() for name in sheet_names(content, str(path))}
        return "graph" if "edges" in sheets and "enrollments" not in sheets else "term"
    return "graph" if is_dimacs(content) else "term"


def is_saved(path: Path) -> bool:
    """Whether this looks like a workbook that examtable saved."""
    with suppress(InputError):
        return {ABOUT_SHEET, "summary"} <= set(sheet_names(read_bytes(path), str(path)))
    return False

"""Bytes to grids. The content of a file decides how it is read, and its extension does not."""

from dataclasses import replace
from pathlib import Path

from importers.errors import InputError
from importers.grids.encodings import decode
from importers.grids.files import read_bytes
from importers.grids.grid import Cell, Grid
from importers.grids.markup import is_markup, read_markup
from importers.grids.spreadsheet import read_spreadsheet
from importers.grids.text import read_text

__all__ = ["Cell", "Grid", "grids_in", "is_workbook", "read_bytes", "read_grids"]

_ZIP = b"PK\x03\x04"
"""The first bytes of an .xlsx, .xlsb or .ods file."""
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
"""The first bytes of an .xls file, or of a workbook with a password."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read_grids(path: Path, encoding: str | None = None) -> list[Grid]:
    """A grid for each sheet."""
    return grids_in(read_bytes(path), str(path), encoding)


def grids_in(content: bytes, file: str, encoding: str | None = None) -> list[Grid]:
    if is_workbook(content):
        if not (grids := read_spreadsheet(content, file)):
            raise InputError(file, "the workbook has no sheet of cells.", "Name the file with the table.")
        return grids
    if content.startswith(b"%PDF"):
        raise InputError(file, "this is a PDF.", "Export the table as a spreadsheet or as CSV.")
    text, encoding, guessed = decode(content, file, encoding)
    grids = read_markup(text, file) if is_markup(text) else [read_text(text, file, encoding)]
    note = f"it is not UTF-8, and was read as {encoding}. If letters look wrong, give --encoding."
    return [replace(grid, notes=(note,) * guessed) for grid in grids]

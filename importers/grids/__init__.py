"""Bytes to grids. The content of a file decides how it is read, and its extension does not."""

from pathlib import Path

from importers.errors import InputError, did_you_mean
from importers.grids.grid import Cell, Grid
from importers.grids.spreadsheet import read_spreadsheet
from importers.grids.text import read_text

__all__ = ["Cell", "Grid", "read_bytes", "read_grids"]

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        siblings = [entry.name for entry in path.parent.glob("*")]
        remedy = did_you_mean(path.name, siblings) + "Check the name and the folder."
        raise InputError(str(path), "there is no such file.", remedy) from None
    except OSError as error:
        problem = "this is a folder." if path.is_dir() else f"it cannot be read ({error.strerror})."
        raise InputError(str(path), problem, "Name a file that you can open.") from None


def read_grids(path: Path) -> list[Grid]:
    """A grid for each sheet."""
    content = read_bytes(path)
    if content.startswith((_ZIP, _COMPOUND_FILE)):
        return read_spreadsheet(content, str(path))
    if content.startswith(b"%PDF"):
        raise InputError(str(path), "this is a PDF.", "Export the table as a spreadsheet or as CSV.")
    return [read_text(content, str(path))]

"""Bytes to grids. The content of a file decides how it is read, and its extension does not."""

import gzip
import os
import zlib
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import IO

from importers import limits
from importers.errors import InputError, did_you_mean
from importers.grids.encodings import decode
from importers.grids.grid import Cell, Grid
from importers.grids.markup import is_markup, read_markup
from importers.grids.spreadsheet import read_spreadsheet
from importers.grids.text import read_text

__all__ = ["Cell", "Grid", "grids_in", "is_workbook", "read_bytes", "read_grids"]

_ZIP, _COMPOUND_FILE, _GZIP = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b"


def read_bytes(path: Path) -> bytes:
    """A gzipped file is unpacked."""
    try:
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_size > limits.FILE_MEGABYTES << 20:
                raise limits.too_large(str(path), "", limits.FILE_MEGABYTES)
            content = file.read() if path.is_file() else b"".join(_megabytes(file, str(path), ""))
    except FileNotFoundError:
        siblings = [entry.name for entry in path.parent.glob("*")]
        remedy = did_you_mean(path.name, siblings) + "Check the name and the folder."
        raise InputError(str(path), "there is no such file.", remedy) from None
    except OSError as error:
        problem = "this is a folder." if path.is_dir() else f"it cannot be read ({error.strerror})."
        raise InputError(str(path), problem, "Name a file that you can open.") from None
    return _unpacked(content, str(path)) if content.startswith(_GZIP) else content


def _megabytes(stream: IO[bytes] | gzip.GzipFile, file: str, how: str) -> Iterator[bytes]:
    for number, chunk in enumerate(iter(lambda: stream.read(1 << 20), b"")):
        if number >= limits.FILE_MEGABYTES:
            raise limits.too_large(file, how, limits.FILE_MEGABYTES)
        yield chunk


def _unpacked(content: bytes, file: str) -> bytes:
    """It is measured before any of it is kept."""
    try:
        with gzip.GzipFile(fileobj=BytesIO(content)) as packed:
            size = sum(map(len, _megabytes(packed, file, " once unpacked")))
            packed.rewind()
            return packed.read(size)
    except (OSError, EOFError, zlib.error):
        raise InputError(file, "this gzip file is damaged or half copied.", "Copy it again.") from None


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

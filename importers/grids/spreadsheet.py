"""Workbooks: xlsx, xlsm, xls, xlsb and ods."""

import re
import threading
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from io import BytesIO
from sys import intern
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from importers.errors import InputError, Place
from importers.grids.archive import check_unpacked_size
from importers.grids.grid import Cell, Deferred, Grid
from importers.grids.merges import fill_merged, merged_ranges
from importers.grids.ods import ods_rectangle
from importers.grids.openpyxl_fallback import MOST_CELLS, needs_openpyxl, read_with_openpyxl
from importers.grids.xlsx_parts import sheet_parts

_LONG = 200_000
"""From this many rows, a sheet's equal texts share one object, to save memory."""


def read_spreadsheet(content: bytes, file: str) -> list[Grid]:
    def rows(name: str) -> list[list[Cell]]:
        found: Any
        with _explained(content, file):
            if content.startswith(b"PK") and needs_openpyxl(content, name, Place(file, name)):
                found, merged = (
                    _fallback_cells(content, name, Place(file, name)),
                    merged_ranges(content, name),
                )
            else:
                with lock:
                    loaded = book.get_sheet_by_name(name)
                found, merged = _cells(loaded), loaded.merged_cell_ranges or []
        fill_merged(found, merged)
        return list(found)

    book, lock = _opened(content, file), threading.Lock()
    return [
        Grid(
            Place(file, sheet.name),
            Deferred(partial(rows, sheet.name)),
            "workbook",
            hidden=sheet.visible != SheetVisibleEnum.Visible,
            peek=partial(_first_row_alone, content, sheet.name),
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _cells(sheet: CalamineSheet) -> list[Any]:
    """In a long sheet, equal texts become one object."""
    if sheet.height < _LONG or sheet.start != (0, 0):
        return sheet.to_python(skip_empty_area=False)
    return [[intern(cell) if type(cell) is str else cell for cell in row] for row in sheet.iter_rows()]


def _first_row_alone(content: bytes, name: str) -> list[Cell] | None:
    """Row 1 without loading the sheet, if it is plain words as examtable writes them; otherwise None."""
    with (
        suppress(Exception),
        zipfile.ZipFile(BytesIO(content)) as archive,
    ):
        head = archive.open(sheet_parts(archive)[name]).read(20_000).decode("utf-8", "replace")
        row = re.search(r'<row r="1"[^>]*><c r="A1".*?</row>', head)
        words = re.findall(r"<is><t[^>]*>([\w ]*)</t></is>", row[0]) if row else []
        return [*words] if row and len(words) == row[0].count("<c ") else None
    return None


def _fallback_cells(content: bytes, name: str, place: Place) -> list[list[Cell]]:
    try:
        return read_with_openpyxl(content, name, place)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error for a file that it cannot load.
        raise zipfile.BadZipFile from error


def _refuse_too_much(content: bytes, file: str) -> None:
    """calamine loads an OpenDocument file whole as it opens it, out to the farthest cell."""
    if content.startswith(b"PK"):
        with zipfile.ZipFile(BytesIO(content)) as archive:
            check_unpacked_size(archive, file)
            if "content.xml" in archive.namelist() and ods_rectangle(archive) > MOST_CELLS:
                remedy = "Press Ctrl+End to find it and delete it, or save the file as .xlsx."
                raise InputError(file, "a sheet has a value very far from the rest.", remedy)


def sheet_names(content: bytes, file: str) -> list[str]:
    return _opened(content, file).sheet_names


def _opened(content: bytes, file: str) -> CalamineWorkbook:
    with _explained(content, file):
        _refuse_too_much(content, file)
        return CalamineWorkbook.from_filelike(BytesIO(content))


@contextmanager
def _explained(content: bytes, file: str) -> Iterator[None]:
    """Turns any failure to read a workbook into an `InputError` that gives the likely cause."""
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # zipfile and the XML parser have many errors, and calamine can panic.
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(file, "the workbook has a password.", "Save a copy without one.") from None
        if b"word/document.xml" in content:
            raise InputError(file, "this is a Word document.", "Copy its table into a spreadsheet.") from None
        problem = "this is not a whole workbook; it may be damaged or half copied."
        raise InputError(file, problem, "Copy it again, or open it in Excel and save it anew.") from None

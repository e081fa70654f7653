"""Workbooks: xlsx, xlsm, xls, xlsb and ods."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from importers.errors import InputError, Place
from importers.grids.awkward import MOST_CELLS, is_awkward, ods_rectangle, read_awkward
from importers.grids.grid import Grid
from importers.grids.merges import fill_merged, merged_ranges


def read_spreadsheet(content: bytes, file: str) -> list[Grid]:
    with _opened(content, file) as book:
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        awkward = _awkward_sheets(content)
        grids = []
        for sheet in sheets:
            rows: Any
            if awkward:
                rows, merged = awkward[sheet.name], merged_ranges(content, sheet.name)
            else:
                loaded = book.get_sheet_by_name(sheet.name)
                rows, merged = loaded.to_python(skip_empty_area=False), loaded.merged_cell_ranges or []
            fill_merged(rows, merged)
            grids.append(
                Grid(
                    Place(file, sheet.name),
                    rows,
                    "workbook",
                    hidden=sheet.visible != SheetVisibleEnum.Visible,
                )
            )
        return grids


def _awkward_sheets(content: bytes) -> dict[str, Any]:
    if not content.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(BytesIO(content)) as archive:
        if not is_awkward(archive):
            return {}
    try:
        return read_awkward(content)
    except Exception as error:  # openpyxl has no one error for a file that it cannot load.
        raise zipfile.BadZipFile from error


def _refuse_far_cells(content: bytes, file: str) -> None:
    """calamine loads an OpenDocument file whole as it opens it, out to the farthest cell."""
    if content.startswith(b"PK"):
        with zipfile.ZipFile(BytesIO(content)) as archive:
            if "content.xml" in archive.namelist() and ods_rectangle(archive) > MOST_CELLS:
                remedy = "Press Ctrl+End to find it and delete it, or save the file as .xlsx."
                raise InputError(file, "a sheet has a value very far from the rest.", remedy)


def sheet_names(content: bytes, file: str) -> list[str]:
    with _opened(content, file) as book:
        return book.sheet_names


@contextmanager
def _opened(content: bytes, file: str) -> Iterator[CalamineWorkbook]:
    try:
        _refuse_far_cells(content, file)
        yield CalamineWorkbook.from_filelike(BytesIO(content))
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, KeyError) as error:
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(file, "the workbook has a password.", "Save a copy without one.") from None
        if b"word/document.xml" in content:
            raise InputError(file, "this is a Word document.", "Copy its table into a spreadsheet.") from None
        problem = "this is not a whole workbook; it may be damaged or half copied."
        raise InputError(file, problem, "Copy it again, or open it in Excel and save it anew.") from None

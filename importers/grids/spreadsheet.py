"""Workbooks, through calamine."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from importers.errors import InputError, Place
from importers.grids.grid import Grid


def read_spreadsheet(content: bytes, file: str) -> list[Grid]:
    with _opened(content, file) as book:
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return [
            Grid(Place(file, name), book.get_sheet_by_name(name).to_python(skip_empty_area=False), "workbook")
            for name in names
        ]


def sheet_names(content: bytes, file: str) -> list[str]:
    with _opened(content, file) as book:
        return book.sheet_names


@contextmanager
def _opened(content: bytes, file: str) -> Iterator[CalamineWorkbook]:
    try:
        yield CalamineWorkbook.from_filelike(BytesIO(content))
    except CalamineError as error:
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(file, "the workbook has a password.", "Save a copy without one.") from None
        problem = "this is not a whole workbook; it may be damaged or half copied."
        raise InputError(file, problem, "Copy it again, or open it in Excel and save it anew.") from None

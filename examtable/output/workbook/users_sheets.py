"""Carries the user's own sheets over from one save to the next."""

import re
import warnings
import zipfile
from collections.abc import Collection
from io import BytesIO
from pathlib import Path

from openpyxl import Workbook, load_workbook
from openpyxl.utils.datetime import CALENDAR_WINDOWS_1900

from examtable.output.workbook.xlsx import blank_book
from importers.errors import InputError
from importers.grids import read_bytes
from importers.grids.xlsx_parts import sheet_parts

_EMPTY_SHEET = (
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
)


def users_sheets(path: Path | None, ours: Collection[str]) -> Workbook:
    """A workbook without the sheets that examtable writes."""
    if path is None:
        return blank_book()
    content = read_bytes(path)
    try:
        return _load_without(content, ours)
    except Exception as error:  # openpyxl has no one error for a file that it cannot load.
        problem = f"the sheets that were added to it cannot be copied ({error})."
        raise InputError(str(path), problem, "Open it in Excel and save it as .xlsx.") from error


def _load_without(content: bytes, ours: Collection[str]) -> Workbook:
    """Our sheets are emptied before the workbook is opened, as they load slowly."""
    lightened = BytesIO()
    with zipfile.ZipFile(BytesIO(content)) as source, zipfile.ZipFile(lightened, "w") as target:
        parts = sheet_parts(source)
        dropped = {
            name: part
            for name, part in parts.items()
            if re.sub(r" \(part \d+\)$", "", name.casefold()) in ours
        }
        if len(dropped) == len(parts):
            return blank_book()
        for name in source.namelist():
            target.writestr(name, _EMPTY_SHEET if name in dropped.values() else source.read(name))
    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(lightened, rich_text=True)
    book.epoch = CALENDAR_WINDOWS_1900  # Our own dates count from 1900, and the kept ones follow.
    for name in dropped:
        del book[name]
    return book

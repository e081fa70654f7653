"""The .xlsx files that calamine would get wrong, read more slowly through openpyxl.

calamine allocates the whole rectangle out to the farthest cell, reads an error as a blank, and does not know
that a number is shown with leading zeros.
"""

import re
import warnings
import zipfile
from io import BytesIO
from typing import Any

from importers import limits
from importers.errors import Place
from importers.grids.archive import chunks_of
from importers.grids.grid import Cell
from importers.grids.xlsx_parts import sheet_parts

MOST_CELLS = 30_000_000
"""The largest rectangle, out to a stray cell, that calamine is left to allocate."""
_WIDE_CELL = re.compile(rb' r="([A-Z]{2,3})\d')
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?\br="(\d{1,15})"')


def needs_openpyxl(content: bytes, name: str, place: Place) -> bool:
    """Whether the sheet has a formula's error, a format with leading zeros, or a cell far from the rest."""
    with zipfile.ZipFile(BytesIO(content)) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" not in names or (part := sheet_parts(archive).get(name)) not in names:
            return False
        entry, letters, last, rows, tail, has_errors = archive.getinfo(str(part)), 1, 0, 0, b"", False
        for chunk in chunks_of(archive, entry):
            rows += chunk.count(b"row>")
            has_errors |= b' t="e"' in (chunk := tail + chunk)
            letters = max([letters, *map(len, _WIDE_CELL.findall(chunk))])
            last = max([last, *map(int, _ROW.findall(chunk[max(0, chunk.rfind(b"row ", 0, -200) - 20) :]))])
            tail = chunk[-500:]
            limits.within(max(last, rows // 2), limits.ROWS, "rows or more", place)
        if "xl/styles.xml" in names and re.search(rb'formatCode="0{2,}"', archive.read("xl/styles.xml")):
            return True
    return bool(has_errors or 26**letters * max(last, rows // 2) > max(MOST_CELLS, 2 * entry.file_size))


def read_with_openpyxl(content: bytes, name: str, place: Place) -> list[list[Cell]]:
    """The rows of a sheet. They end at their last value."""
    from openpyxl import load_workbook  # It is slow to import.

    with warnings.catch_warnings(action="ignore"):
        sheet = load_workbook(BytesIO(content), read_only=True, data_only=True, keep_links=False)[name]
        sheet.reset_dimensions()
        rows, cells = [], 0
        for row in sheet.iter_rows():
            rows.append([_shown(cell) for cell in row])
            limits.within(cells := cells + len(row), limits.CELLS, "cells or more", place)
        return rows


def _shown(cell: Any) -> Cell:
    """A cell's value as the spreadsheet shows it, with its leading zeros."""
    value: Cell | None = cell.value
    if isinstance(value, int) and value >= 0 and re.fullmatch("0{2,}", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, str):
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), value)
    return "" if value is None else value

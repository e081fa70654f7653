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
from importers.grids.merges import sheet_parts

MOST_CELLS = 30_000_000
_WIDE_CELL = re.compile(rb' r="([A-Z]{2,3})\d')
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?\br="(\d{1,15})"')
_REPEAT = re.compile(rb'<table:table-row\b|number-(rows|columns)-repeated="(\d{1,15})"|(office:value-type)')


def is_awkward(content: bytes, name: str, place: Place) -> bool:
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


def ods_rectangle(archive: zipfile.ZipFile) -> int:
    """About how many cells lie within the farthest row and column that have a value."""
    rows = columns = last_row = last_column = 0
    for match in _REPEAT.finditer(archive.read("content.xml")):
        if match[3]:
            columns += 1
            last_row, last_column = rows, max(last_column, columns)
        elif match[1] == b"columns":
            columns += int(match[2]) - 1
        else:
            rows, columns = rows + int(match[2] or 2) - 1, 0
    return last_row * last_column


def read_awkward(content: bytes, name: str, place: Place) -> list[list[Cell]]:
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
    value: Cell | None = cell.value
    if isinstance(value, int) and value >= 0 and re.fullmatch("0{2,}", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, str):
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), value)
    return "" if value is None else value

"""Measures an OpenDocument spreadsheet before it is loaded."""

import re
import zipfile

_ODS_REPEAT = re.compile(
    rb'<table:table-row\b|number-(rows|columns)-repeated="(\d{1,15})"|(office:value-type)'
)


def ods_rectangle(archive: zipfile.ZipFile) -> int:
    """About how many cells lie within the farthest row and column that have a value."""
    rows = columns = last_row = last_column = 0
    for match in _ODS_REPEAT.finditer(archive.read("content.xml")):
        if match[3]:
            columns += 1
            last_row, last_column = rows, max(last_column, columns)
        elif match[1] == b"columns":
            columns += int(match[2]) - 1
        else:
            rows, columns = rows + int(match[2] or 2) - 1, 0
    return last_row * last_column

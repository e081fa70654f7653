"""A table as a CSV file."""

import codecs
import csv
import io
from datetime import time

from examtable.output.view import View
from importers.grids import Cell


def csv_bytes(view: View) -> bytes:
    """UTF-8, with the mark that Excel needs if there are accents."""
    lines = io.StringIO()
    csv.writer(lines).writerows([view.headers, *([_csv_cell(cell) for cell in row] for row in view.rows)])
    content = lines.getvalue().encode("utf-8", "replace")
    return content if content.isascii() else codecs.BOM_UTF8 + content


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")):
        return "'" + cell  # A spreadsheet would run it as a formula.
    return f"{cell:%H:%M}" if isinstance(cell, time) else cell

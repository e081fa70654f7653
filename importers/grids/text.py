"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from importers import limits
from importers.errors import InputError, Place
from importers.grids.grid import Grid

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}


def read_text(text: str, file: str, encoding: str) -> Grid:
    hint = re.match(r'"?sep=([,;\t|])"?\s*?[\r\n]', text)  # Excel's way to name the separator.
    separator = hint[1] if hint else _separator(text)
    _refuse_too_much(text, separator, file)
    rows: list[list[str]] = []
    try:
        rows.extend(_rows(text, separator, strict=True))
    except csv.Error as error:
        if "field limit" in str(error) and '"' not in text:
            raise InputError(
                Place(file, row=len(rows) + 1), "a cell is far too long.", "Check that this is a table."
            ) from None
        if "expected after" not in str(error):
            problem, remedy = "a quotation mark opens here and never closes.", "Close it or remove it."
            raise InputError(Place(file, row=len(rows) + 1), problem, remedy) from None
        try:
            rows = list(_rows(text, separator, strict=False))
        except csv.Error:
            raise InputError(
                file, "its quotation marks do not pair up.", "Close them or remove them."
            ) from None
    limits.within(max(map(len, rows), default=0), limits.COLUMNS, "columns", file)
    return Grid(Place(file), rows, f"{encoding} text with {_SEPARATORS[separator]}")


def _refuse_too_much(text: str, separator: str, file: str) -> None:
    """Checks the limits on rows, columns and cells by counting characters, before any row takes memory."""
    rows, separators = max(text.count("\n"), text.count("\r")), text.count(separator)
    limits.within(rows, limits.ROWS, "rows", file)
    limits.within(separators // (rows + 1), limits.COLUMNS, "columns or more", file)
    limits.within(rows + separators, limits.CELLS, "cells", file)


def _rows(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(text: str) -> str:
    """The one that divides the first rows most regularly.

    A table that is typed by hand leaves off its last blank cells, and may list things with semicolons. So a
    separator that does not divide the first row gives way to one under which that row is a header.
    """
    widths = {
        separator: [len(row) for row in islice(_rows(text[:50_000], separator, strict=False), 200) if row]
        for separator in _SEPARATORS
    }
    best = max(widths, key=lambda separator: _regularity(widths[separator]))
    headed = (each for each, own in widths.items() if own and min(own) > 1 and own[0] == max(own) > 2)
    return next(headed, best) if widths[best][:1] == [1] else best


def _regularity(widths: list[int]) -> tuple[int, int]:
    """How many rows have the same number of cells, above one, and that number."""
    return max(((rows, width) for width, rows in Counter(widths).items() if width > 1), default=(0, 0))

"""CSV and its relatives."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from importers.errors import InputError, Place
from importers.grids.grid import Grid

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)


def decode(content: bytes, file: str) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    marked = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    head = content[:2000]
    if not marked and head.count(0) > len(head) / 4:
        marked = ["UTF-16-LE" if head[1::2].count(0) > head[::2].count(0) else "UTF-16-BE"]
    for encoding in marked or ["UTF-8", "Windows-1252"]:
        try:
            text = content.decode(encoding).rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", ""), encoding
    raise InputError(
        file, "this is neither a workbook nor readable text.", 'Save it as .xlsx or "CSV UTF-8".'
    )


def read_text(content: bytes, file: str) -> Grid:
    text, encoding = decode(content, file)
    hint = re.match(r'"?sep=([,;\t|])"?\s*?[\r\n]', text)  # Excel's way to name the separator.
    separator = hint[1] if hint else max(_SEPARATORS, key=lambda candidate: _regularity(text, candidate))
    rows: list[list[str]] = []
    try:
        rows.extend(_rows(text, separator, strict=True))
    except csv.Error as error:
        if "expected after" not in str(error):
            problem, remedy = "a quotation mark opens here and never closes.", "Close it or remove it."
            raise InputError(Place(file, row=len(rows) + 1), problem, remedy) from None
        rows = list(_rows(text, separator, strict=False))
    return Grid(Place(file), rows, f"{encoding} text with {_SEPARATORS[separator]}")


def _rows(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _regularity(text: str, separator: str) -> tuple[int, int]:
    """How many of the first rows have the same number of cells, above one, and that number."""
    widths = Counter(len(row) for row in islice(_rows(text[:50_000], separator, strict=False), 200))
    return max(((rows, width) for width, rows in widths.items() if width > 1), default=(0, 0))

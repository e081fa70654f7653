"""Tables in HTML, and in Excel 2003's XML. Student systems save both under the name .xls."""

import re
from html.parser import HTMLParser

from importers import limits
from importers.errors import InputError, Place
from importers.grids.grid import Grid

_WIDEST_SPAN = 1000


def is_markup(text: str) -> bool:
    return text.lstrip()[:1] == "<" and bool(re.search(r"(?i)<(\w+:)?(table|html)\b", text[:100_000]))


def read_markup(text: str, file: str) -> list[Grid]:
    """A grid for each XML sheet. An HTML page is one grid, with its headings as rows, as a report reads."""
    parser = _Tables(file)
    try:
        parser.feed(text)
        parser.close()
    except InputError:
        raise
    except (AssertionError, ValueError):  # These are how the parser meets a bad declaration or character.
        raise InputError(
            Place(file, row=parser.getpos()[0]), "this is not HTML.", "Save the table as .xlsx or CSV."
        ) from None
    parser.end_row()
    sheets = [(name, rows) for name, rows in parser.sheets if rows] or [(None, [])]
    return [Grid(Place(file, name), rows, "XML workbook" if name else "HTML table") for name, rows in sheets]


class _Tables(HTMLParser):
    """End tags are optional in HTML, so a start tag also ends the cell or row before it."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self._file, self._cells = file, 0
        self.sheets: list[tuple[str | None, list[list[str]]]] = [(None, [])]
        self._row: list[str] | None = None
        self._text: list[str] | None = None
        self._spans = (1, 1)
        self._hanging: dict[
            int, tuple[str, int]
        ] = {}  # By column: a cell's text, and the rows it has yet to span.

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {name.rpartition(":")[2]: value or "" for name, value in attrs}

        def number(name: str) -> int:
            return (
                min(int(given[name]), _WIDEST_SPAN) if re.fullmatch("[0-9]{1,9}", given.get(name, "")) else 0
            )

        if tag == "worksheet":
            self.end_row()
            self.sheets.append((given.get("name", "Sheet"), []))
        elif tag in ("tr", "row", "table"):
            self.end_row()
            self._row = None if tag == "table" else []
        elif tag in ("td", "th", "cell") or (
            tag in ("caption", "h1", "h2", "h3", "h4") and self._text is None
        ):
            self._end_cell()
            self._row = self._row or []
            self._fill_to(number("index") - 1)
            self._text = []
            self._spans = (
                number("colspan") or number("mergeacross") + 1,
                number("rowspan") or number("mergedown") + 1,
            )
        elif tag in ("br", "p", "li") and self._text is not None:
            self._text.append("\0")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("tr", "row", "table", "caption"):
            self.end_row()
        elif tag.rpartition(":")[2] in ("td", "th", "cell"):
            self._end_cell()
        elif tag in ("h1", "h2", "h3", "h4") and not self._row:
            self.end_row()

    def handle_data(self, data: str) -> None:
        if self._text is not None and self.cdata_elem is None:
            self._text.append(data.replace("\n", "\0") if self.sheets[-1][0] else data)

    def _fill_to(self, column: int) -> None:
        while self._row is not None and (len(self._row) < column or len(self._row) in self._hanging):
            text, left = self._hanging.pop(len(self._row), ("", 1))
            if left > 1:
                self._hanging[len(self._row)] = text, left - 1
            self._row.append(text)

    def _end_cell(self) -> None:
        if self._text is not None and self._row is not None:
            text = "\n".join(
                filter(None, (" ".join(line.split()) for line in "".join(self._text).split("\0")))
            )
            if self._spans[1] > 1:
                self._hanging[len(self._row)] = text, self._spans[1] - 1
            self._row += [text, *[""] * (self._spans[0] - 1)]
            limits.within(len(self._row), limits.COLUMNS, "columns or more", self._file)
        self._text = None

    def end_row(self) -> None:
        self._end_cell()
        if self._row is not None:
            self._fill_to(max(self._hanging, default=-1) + 1)
            self._cells += len(self._row)
            limits.within(self._cells, limits.CELLS // 5, "cells or more", self._file)
            self.sheets[-1][1].append(self._row)
        self._row = None

"""Reads exports back, with none of examtable's own code."""

import csv
from html.parser import HTMLParser

import icalendar
from openpyxl import load_workbook
from openpyxl.utils.escape import unescape


class Page(HTMLParser):
    """Each row has its cells by header, its table's caption, and its section."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.rows, self._text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self._text = ""
        if tag == "section":
            self._section = dict(attributes)["aria-label"].lower()
        elif tag == "table":
            self._caption, self._headers = "", []
        elif tag == "tr":
            self._cells = []

    def handle_data(self, data):
        self._text += data

    def handle_endtag(self, tag):
        if tag == "caption":
            self._caption = self._text
        elif tag == "th":
            self._headers.append(self._text.lower())
        elif tag == "td":
            self._cells.append(self._text)
        elif tag == "tr" and self._cells:
            cells = dict(zip(self._headers, self._cells, strict=True))
            self.rows.append({"section": self._section, "heading": self._caption, **cells})


def _workbook_rows(path):
    for sheet in load_workbook(path):
        headings, heading, headers = {merged.min_row for merged in sheet.merged_cells.ranges}, "", None
        for row in sheet.iter_rows():
            assert all(cell.data_type != "f" for cell in row)
            cells = [unescape(cell.value) if isinstance(cell.value, str) else cell.value for cell in row]
            if row[0].row in headings:
                heading, headers = cells[0], None
            elif headers is None:
                headers = cells
            else:
                yield {"section": sheet.title, "heading": heading, **dict(zip(headers, cells, strict=True))}


def read_back(path):
    if path.suffix == ".xlsx":
        return list(_workbook_rows(path))
    if path.suffix == ".html":
        return Page(path).rows
    if path.suffix == ".csv":
        with path.open(newline="", encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))
    assert all(len(line) <= 75 and b"\n" not in line for line in path.read_bytes().split(b"\r\n"))
    events = icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    return [{name.lower(): getattr(value, "dt", value) for name, value in each.items()} for each in events]

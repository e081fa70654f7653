"""Merged cells, and where an .xlsx file keeps each sheet."""

import posixpath
import re
import zipfile
from collections.abc import Iterable
from io import BytesIO
from typing import TypeAlias

from defusedxml import ElementTree

from importers.grids.grid import Cell

Range: TypeAlias = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of two corners, from 0."""


def fill_merged(rows: list[list[Cell]], ranges: Iterable[Range]) -> None:
    """A cell merged down belongs to each of its rows. One merged across is a heading, and stays single."""
    for (top, column), (bottom, _) in ranges:
        if top < len(rows) and column < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row += [""] * (column + 1 - len(row))
                row[column] = rows[top][column]


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The file in the archive that holds each sheet."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    return {
        sheet.attrib["name"]: targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        for sheet in sheets
    }


def column_number(letters: str) -> int:
    """From 0."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def merged_ranges(content: bytes, name: str) -> list[Range]:
    with zipfile.ZipFile(BytesIO(content)) as archive:
        sheet = archive.read(sheet_parts(archive)[name])
    found = re.findall(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]+(\d{1,7})"', sheet)
    return [
        ((int(top) - 1, column_number(letters.decode())), (int(bottom) - 1, 0))
        for letters, top, bottom in found
    ]

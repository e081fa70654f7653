"""Merged cells."""

import re
import zipfile
from collections.abc import Iterable
from io import BytesIO
from typing import TypeAlias

from importers.grids.grid import Cell
from importers.grids.xlsx_parts import column_number, sheet_parts

Range: TypeAlias = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of two corners, from 0."""


def fill_merged(rows: list[list[Cell]], ranges: Iterable[Range]) -> None:
    """A cell merged down belongs to each of its rows. One merged across is a heading, and stays single."""
    for (top, column), (bottom, _) in ranges:
        if top < len(rows) and column < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row += [""] * (column + 1 - len(row))
                row[column] = rows[top][column]


def merged_ranges(content: bytes, name: str) -> list[Range]:
    with zipfile.ZipFile(BytesIO(content)) as archive:
        sheet = archive.read(sheet_parts(archive)[name])
    found = re.findall(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]+(\d{1,7})"', sheet)
    return [
        ((int(top) - 1, column_number(letters.decode())), (int(bottom) - 1, 0))
        for letters, top, bottom in found
    ]

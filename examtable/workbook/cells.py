"""A sheet's rows as XML.

openpyxl needs ten times as long for the same rows, and would take text that starts with "=" for a formula.
"""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cache
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from examtable.workbook.sheet import Sheet, Style, Styled
from importers.grids import Cell

_LONGEST_TEXT = 32767
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "ddd d mmm yyyy", time: "hh:mm", timedelta: "[h]:mm"}


def rows_xml(sheet: Sheet, style_id: Callable[[Style], int]) -> Iterator[str]:
    def content(value: Cell, style: Style) -> str:
        if style.number_format is None and type(value) in _FORMATS:
            style = replace(style, number_format=_FORMATS[type(value)])
        return f'" s="{style_id(style)}"{_value_xml(value)}'

    def column_writer(style: Style) -> Callable[[type, Cell | Styled], str]:
        # The type is part of the key, because 1 == 1.0 == True.
        return cache(lambda _, cell: content(*cell) if isinstance(cell, Styled) else content(cell, style))

    columns = [
        (f'<c r="{get_column_letter(at)}', column_writer(column.style))
        for at, column in enumerate(sheet.columns, 1)
    ]
    for number, row in enumerate(sheet.rows, 1):
        height = (
            f' ht="{min(409, sheet.heights[number - 1])}" customHeight="1"'
            if number - 1 in sheet.heights
            else ""
        )
        cells = [
            f"{opening}{number}{write(type(cell), cell)}"
            for (opening, write), cell in zip(columns, row, strict=False)
        ]
        yield f'<row r="{number}"{height}>{"".join(cells)}</row>'


def _value_xml(value: Cell) -> str:
    if value == "":
        return "/>"
    if isinstance(value, bool):
        return f' t="b"><v>{int(value)}</v></c>'
    if isinstance(value, int | float) and math.isfinite(value):
        return f"><v>{value}</v></c>"
    if isinstance(value, date | time | timedelta):
        naive = value.replace(tzinfo=None) if isinstance(value, datetime | time) else value
        return f"><v>{to_excel(naive)}</v></c>"  # type: ignore[no-untyped-call]
    text = _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", str(value)[:_LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'

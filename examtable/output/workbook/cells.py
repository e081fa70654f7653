"""A sheet's rows as XML.

openpyxl needs ten times as long for the same rows, and would take text that starts with "=" for a formula.
"""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from operator import getitem
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from examtable.output.workbook.sheet import Sheet, Style, Styled
from importers.grids import Cell

_LONGEST_TEXT = 32767
"""The most characters that Excel allows in a cell."""
_ROW = "\0"  # No text holds it, once it is XML.
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "ddd d mmm yyyy", time: "hh:mm", timedelta: "[h]:mm"}


class _ColumnXml(dict[Cell | Styled, str]):
    """Each value's cell in one column, with `_ROW` for the number of its row."""

    def __init__(self, at: int, style: Style, style_id: Callable[[Style], int]) -> None:
        self._opening, self._style, self._style_id = (
            f'<c r="{get_column_letter(at)}{_ROW}" s="',
            style,
            style_id,
        )
        self._usual_id = style_id(style)

    def __missing__(self, cell: Cell | Styled) -> str:
        value, style = cell if isinstance(cell, Styled) else (cell, self._style)
        if style.number_format is None and type(value) in _FORMATS:
            style = replace(style, number_format=_FORMATS[type(value)])
        number = self._usual_id if style is self._style else self._style_id(style)
        xml = f'{self._opening}{number}"{_value_xml(value)}'
        if value not in (0, 1):  # They would be taken for False and True.
            self[cell] = xml
        return xml


def rows_xml(sheet: Sheet, style_id: Callable[[Style], int]) -> Iterator[str]:
    columns = [_ColumnXml(at, column.style, style_id) for at, column in enumerate(sheet.columns, 1)]
    heights = {row + 1: f' ht="{min(409, height)}" customHeight="1"' for row, height in sheet.heights.items()}
    for number, row in enumerate(sheet.rows, 1):
        cells = "".join(map(getitem, columns, row))
        yield f'<row r="{_ROW}"{heights.get(number, "")}>{cells}</row>'.replace(_ROW, str(number))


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
    text = _NOT_XML.sub(_code, str(value)[:_LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'


def _code(match: re.Match[str]) -> str:
    return f"_x{ord(match[0]):04X}_"

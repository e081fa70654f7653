"""The sheets that users fill in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from examtable.output.view import View
from examtable.output.workbook.sheet import Sheet, table_sheet

DropDowns = Mapping[tuple[str, str], Sequence[str]]
"""The values to offer in a column, or the range that holds them, by its sheet's name and its header."""
_WIDTHS = {
    "rule": 22,
    "applies_to": 40,
    "value": 28,
    "unavailable": 28,
    "fixed": 18,
    "allowed": 18,
    "setting": 18,
}


def input_sheet(view: View, choices: DropDowns) -> Sheet:
    sheet = table_sheet(view, is_input=True)
    sheet.columns = [
        replace(
            column, width=max(column.width, _WIDTHS.get(header, 0)), choices=choices.get((view.name, header))
        )
        for header, column in zip(view.headers, sheet.columns, strict=True)
    ]
    return sheet

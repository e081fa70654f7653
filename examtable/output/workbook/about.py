"""The sheet that carries the format version."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.metadata import version

from examtable.output.workbook.sheet import BODY, NOTE, TITLE, Column, Sheet
from importers.saved_workbook import ABOUT_SHEET, VERSION_LABEL


def about_sheet(
    notes: Sequence[str], settings: Mapping[str, str] | None = None, format_version: int = 1
) -> Sheet:
    sheet = Sheet(ABOUT_SHEET, [Column(30, replace(BODY, bold=True)), Column(60, BODY)])
    sheet.add_line("About this workbook", TITLE)
    sheet.add(VERSION_LABEL, format_version)
    sheet.add("written by", f"examtable {version('examtable')}")
    sheet.add()
    if settings:
        sheet.add_line("Settings, which you may change:", NOTE)
        for label, value in settings.items():
            sheet.add(label, int(value) if value.isdecimal() and len(value) < 7 else value)
        sheet.add()
    for note in (*notes, "Keep this sheet: it tells examtable how to read the workbook."):
        sheet.add_line(note, NOTE)
    return sheet

"""The sheets of a term that users fill in, and the about sheet, which explains them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from examtable.output.view import View
from examtable.output.workbook.about import about_sheet
from examtable.output.workbook.inputs import DropDowns, input_sheet
from examtable.output.workbook.sheet import BODY, LINE_HEIGHT, NOTE, Sheet, Styled, lines_needed
from importers.saved_workbook import FORMAT_VERSION
from solvers.timetabling.rules import WRITTEN

_NOTES = (
    "Sheets with green tabs are the input. Change them, and run “examtable solve” on this workbook again.",
    "To move an exam, type another period, or another date and start, in the timetable sheet. "
    "Then run “examtable check” on this workbook to see what that does.",
    "To keep an exam where it is, choose period, rooms or both in its locked cell. No search moves it then.",
    "To let one student sit an exam at another time, add a row to the alternatives sheet.",
    "To change who invigilates, type another name in the roster sheet, or clear it to have someone chosen. "
    "Yes in its locked cell keeps a duty through late changes.",
    "The other sheets with blue tabs are reports, and every save writes them anew. Your own sheets are kept, "
    "and so are the values in columns that you add to the input or the timetable.",
)
_LENGTHS = ["60", "90", "120", "150", "180"]
_CHOICES: DropDowns = {
    ("exams", "minutes"): _LENGTHS,
    ("exams", "mode"): ["in person", "online", "take-home"],
    ("exams", "window"): ["4 h", "8 h", "24 h", "48 h"],
    ("exams", "sittings"): ["2", "3", "4"],
    ("periods", "minutes"): _LENGTHS,
    ("rooms", "reserved"): ["yes"],
    ("students", "own_room"): ["yes"],
    ("students", "extra_time"): ["10%", "25%", "50%", "15 min", "30 min", "15 min per hour"],
    ("students", "rest_breaks"): ["10 min", "20 min", "5 min per hour", "10 min per hour"],
    ("invigilators", "role"): ["chief"],
    ("alternatives", "exam"): "exams!$A$2:$A$5000",
    ("alternatives", "room"): "rooms!$A$2:$A$5000",
}


def term_about_sheet(settings: Mapping[str, str] | None = None) -> Sheet:
    """Its last rows are the rules, which the rules sheet offers from there."""
    sheet = about_sheet(_NOTES, settings, FORMAT_VERSION)
    sheet.add()
    sheet.add_line("What the rules sheet can say:", NOTE)
    for name, rule in WRITTEN.items():
        height = LINE_HEIGHT * lines_needed(rule.help, sheet.columns[1].width) + 3
        sheet.add(name, Styled(rule.help, replace(BODY, wrap=True)), height=height)
    return sheet


def term_input_sheets(views: Iterable[View], about: Sheet) -> list[Sheet]:
    """The rules come from a range of the about sheet, as Excel allows a typed list only 255 characters."""
    last = len(about.rows)
    choices = {**_CHOICES, ("rules", "rule"): f"{about.name}!$A${last - len(WRITTEN) + 1}:$A${last}"}
    return [input_sheet(view, choices) for view in views]

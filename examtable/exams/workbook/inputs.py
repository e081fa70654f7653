"""The sheets of a term that users fill in, and the notes that explain them."""

from examtable.output.view import View
from examtable.output.workbook.inputs import DropDowns, input_sheet
from examtable.output.workbook.sheet import Sheet
from solvers.timetabling.rules import WRITTEN

TERM_NOTES = (
    "Sheets with green tabs are the input. Change them, and run “examtable solve” on this workbook again.",
    "To move an exam, type another period, or another date and start, in the timetable sheet. "
    "Then run “examtable check” on this workbook to see what that does.",
    "To keep an exam where it is, choose period, rooms or both in its locked cell. No search moves it then.",
    "The other sheets with blue tabs are reports, and every save writes them anew. Your own sheets are kept, "
    "and so are the values in columns that you add to the input or the timetable.",
)


_LENGTHS = ["60", "90", "120", "150", "180"]
_CHOICES: DropDowns = {
    ("exams", "minutes"): _LENGTHS,
    ("periods", "minutes"): _LENGTHS,
    ("students", "own_room"): ["yes"],
    ("students", "extra_time"): ["10%", "25%", "50%", "15 min", "30 min"],
    # Excel allows a list of 255 characters, so the rarest rules are left to be typed.
    ("rules", "rule"): [
        name for name in WRITTEN if name not in ("instructor clash", "mixed durations", "one building")
    ],
}


def term_input_sheet(view: View) -> Sheet:
    return input_sheet(view, _CHOICES)

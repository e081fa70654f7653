"""A term workbook to fill in."""

from dataclasses import replace
from datetime import date, time

from examtable.exams.values.views import INPUT_HEADERS
from examtable.exams.workbook.inputs import TERM_NOTES, term_input_sheet
from examtable.output.view import View
from examtable.output.workbook.about import about_sheet
from examtable.output.workbook.help import help_sheet
from examtable.output.workbook.xlsx import blank_book, workbook_bytes
from importers.grids import Cell

_EXAMPLES: dict[str, list[list[Cell]]] = {
    "enrollments": [
        ["000101", "MATH101"],
        ["000101", "HIST210"],
        ["000102", "MATH101"],
        ["000102", "CHEM150"],
    ],
    "exams": [
        ["MATH101", "Calculus I", 120, "Mathematics", ""],
        ["HIST210", "The Atlantic World", 90, "History", ""],
        ["CHEM150", "General Chemistry", 180, "Chemistry", ""],
    ],
    "periods": [[date(2027, 4, day), time(hour), 180, ""] for day in (26, 27) for hour in (9, 14)],
    "rooms": [["Sports Hall", 300, "Athletics", ""], ["Room 101", 40, "Main", "computers"]],
    "students": [["000102", "", "25%"]],
    "rules": [["not in", "HIST210", "Monday am"], ["before", "MATH101; CHEM150", "", 50]],
    "invigilators": [["A. Example", "History", "Tuesday pm", 4]],
}
_STEPS = (
    "1. Replace the example rows on the green sheets with your own. Only the enrollments are needed: "
    "delete the examples from any sheet that you do not use.",
    "2. Save the workbook, and run: examtable solve THIS-FILE.xlsx -o timetable.xlsx",
    "3. Open timetable.xlsx. Its first sheet says how the students fare.",
)
_HELP = (
    ("enrollments", "student, exam", "A row for each student and exam. Paste them from your export."),
    ("exams", "exam", "The code, as in the enrollments."),
    ("", "minutes", "90, 1:30 or 1.5h. Left blank, the exam lasts as long as its period."),
    ("", "title, department", "Shown in the timetable."),
    ("", "instructor", "Two exams of one instructor are kept apart where possible. Separate several by ;"),
    ("", "needs", "Features that each of its rooms must have, separated by ;"),
    (
        "periods",
        "date, start",
        "A row for each sitting time. With no rows, examtable finds the fewest that work.",
    ),
    ("", "minutes", "The longest exam that fits."),
    (
        "",
        "penalty",
        "A cost for each exam held then, to keep an unpopular time free. A back to back costs 10.",
    ),
    ("rooms", "room, seats", "Seats at exam spacing. With no rows, only times are planned."),
    ("", "building", "An exam that is split over rooms stays in one building where possible."),
    ("", "features", "Such as computers; step-free"),
    ("", "penalty", "A cost for each exam held there."),
    (
        "students",
        "extra_time, own_room",
        "25% or 30 min; yes. List only the students who have an arrangement.",
    ),
    ("", "unavailable, max_per_day", "Times, as for a rule; the most exams in a day."),
    ("invigilators", "unavailable, max_duties", "Times, as for a rule; the most periods on duty."),
    ("rules", "weight", "Blank makes a rule hard. A number is the cost of breaking it, and 0 turns it off."),
    (
        "",
        "times",
        "A period number, 2027-04-26, 2027-04-26..2027-04-28, Friday, am or Friday pm; or a list with ;",
    ),
    ("", "only in, not in, early", "Exams, and times. For early, the last time that counts as early."),
    ("", "same time, different time, same day, different day", "Two exams or more."),
    ("", "before, directly before", "Exams, in order."),
    ("", "merge, no exam", "Cross-listed codes that are one exam; courses that have none."),
    ("", "in room, own room, max rooms", "Exams, and for value: its rooms; nothing; a number."),
    ("", "room closed, unavailable", "Rooms or instructors, and times."),
    ("", "at most, set-up time", "For value: 2 in 24 hours, or 3 in 5 days; 30 min."),
    (
        "",
        "back to back, two in a day, evening then morning, spread, split",
        "Just a weight. By default: 10, 1, 0, 0.005 and 5.",
    ),
)


def template_workbook() -> bytes:
    sheets = [help_sheet(_STEPS, _HELP)]
    for name, rows in _EXAMPLES.items():
        headers = [header for header in INPUT_HEADERS[name] if header != "period"]
        sheet = term_input_sheet(
            View(name, headers, [[*row, *[""] * (len(headers) - len(row))] for row in rows])
        )
        sheet.columns = [replace(column, width=max(column.width, 16)) for column in sheet.columns]
        if name == "enrollments":
            sheet.columns[1] = replace(sheet.columns[1], choices="exams!$A$2:$A$5000")
        sheets.append(sheet)
    return workbook_bytes([*sheets, about_sheet(TERM_NOTES)], blank_book())

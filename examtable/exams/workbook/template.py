"""A term workbook to fill in."""

from dataclasses import replace
from datetime import date, time

from examtable.exams.values.views import INPUT_HEADERS
from examtable.exams.workbook.inputs import term_about_sheet, term_input_sheets
from examtable.output.view import View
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
    "alternatives": [],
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
    ("", "mode", "Blank for in person. An online or take-home exam gets no room."),
    ("", "window", "Such as 24 h. An exam with no room is open that long, and each student chooses when."),
    ("", "sittings", "The most times that it may be held, if its rooms cannot seat everyone at once."),
    ("", "fixed", "The date, or the date and start, that it must have: 2027-04-26 09:00"),
    ("", "cross_listed", "Other codes that are the same exam, separated by ;"),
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
    ("", "site", "Its campus, for the travel time rule and for students who sit on one site."),
    ("", "unavailable", "Hours in which it is closed, such as 2027-04-26 12:00-14:00; Friday pm"),
    (
        "",
        "reserved",
        "Yes keeps it for students with needs, max_in_room, own_room or an alternative sitting.",
    ),
    ("", "rows, columns", "If its seats stand in a grid. Neighbors then sit different exams where they can."),
    ("", "invigilators", "The fewest that it needs, however few its students."),
    (
        "students",
        "extra_time, rest_breaks",
        "25%, 30 min, 10 min per hour, or 25% + 10 min. List only the students who have an arrangement.",
    ),
    ("", "own_room, max_in_room", "Yes to sit alone; the most students in their room, themselves included."),
    ("", "needs, site", "Features that their room must have; the site on which they sit every exam."),
    ("", "unavailable, max_per_day", "Hours, such as Friday 12:00-14:00; the most exams in a day."),
    ("", "group", "Any name, for an at most rule to apply to. Separate several by ;"),
    ("alternatives", "student, exam", "A row for each private sitting. It is in no public file."),
    ("", "date, start, room, reason", "Any date, start or room that is left blank is chosen."),
    ("invigilators", "unavailable, max_duties", "Times, as for a rule; the most duties."),
    ("", "available, site", "The only hours, and the only site, at which they work. Blank is any."),
    ("", "role", "Chief, for those who can lead a large room."),
    ("", "student", "Their id, if they sit exams too. They get no duty then, and none over their own exams."),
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
    ("", "same room, different room", "Two exams or more."),
    ("", "room closed, unavailable", "Rooms or instructors, and hours. No exam overlaps them."),
    ("", "spare seats", "Rooms, or blank for all, and for value: 10%, or a number."),
    ("", "set-up time, travel time", "For value: 30 min. Travel time applies to sites, or blank for all."),
    ("", "most students", "Sites, or blank for everywhere, and the most who sit at one time."),
    (
        "",
        "at most",
        "Students or groups, or blank for all, and: 2 in 24 hours, 2 within 24 hours, 2 per week.",
    ),
    (
        "",
        "alternative sitting",
        "Lets single students sit at another time. For value: clash; unavailable; at most. The weight is the "
        "cost of each.",
    ),
    (
        "",
        "back to back, two in a day, evening then morning, spread, split",
        "Just a weight. By default: 10, 1, 0, 0.005 and 5.",
    ),
)


def template_workbook() -> bytes:
    about = term_about_sheet()
    sheets = term_input_sheets((_example(name, rows) for name, rows in _EXAMPLES.items()), about)
    for sheet in sheets:
        sheet.columns = [replace(column, width=max(column.width, 16)) for column in sheet.columns]
        if sheet.name == "enrollments":
            sheet.columns[1] = replace(sheet.columns[1], choices="exams!$A$2:$A$5000")
    return workbook_bytes([help_sheet(_STEPS, _HELP), *sheets, about], blank_book())


def _example(name: str, rows: list[list[Cell]]) -> View:
    headers = [header for header in INPUT_HEADERS[name] if header != "period"]
    return View(name, headers, [[*row, *[""] * (len(headers) - len(row))] for row in rows])

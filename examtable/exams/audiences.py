"""Whom an export can be for. The command line's help needs this, so it imports nothing."""

AUDIENCES = {
    "public": "exams by date and by code, and nothing of any student",
    "students": "each student's dates, times, rooms and seats",
    "rooms": "door signs, door lists and attendance sheets",
    "departments": "each department's exams",
    "instructors": "each instructor's exams",
    "invigilators": "the duty roster, by period and by person",
    "changes": "what differs from what was published, and whom to tell",
    "mail-merge": "those changes, with a row for each person",
}
FORMATS = (".xlsx", ".csv", ".html", ".ics")

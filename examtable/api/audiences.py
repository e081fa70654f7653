"""Whom an export can be for. The command line's help needs this, so it imports nothing."""

AUDIENCES = {
    "public": "exams by date and by code, and nothing of any student",
    "students": "each student's dates, times, rooms and seats",
    "rooms": "door signs, door lists and attendance sheets",
    "departments": "each department's exams",
    "instructors": "each instructor's exams",
    "invigilators": "the duty roster, by period and by person",
    "changes": "what differs from an earlier workbook, and whom to tell",
}
FORMATS = (".xlsx", ".csv", ".html", ".ics")
PLAN_AUDIENCES = {
    "sites": "each site's transmitters and their channels",
    "interference": "the worst interferers, violations and channel use",
    "changes": "the retunes since an earlier workbook",
    "spectrum": "a picture of who is on which channel",
    "map": "a picture of the sites and their conflicts",
}

"""The alternatives table: private sittings that the office has asked for."""

from importers.errors import InputError, did_you_mean
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.names import Names
from importers.term.students import Students
from importers.term.timetable import room_in
from solvers.common.words import listing
from solvers.timetabling.arrangements import Appointment
from solvers.timetabling.clock import DAY
from solvers.timetabling.term import Term
from solvers.timetabling.words import date_range

_FURTHEST_DAYS = 180
"""Before or after the periods. A date beyond that has most likely been mistyped."""


def read_appointments(
    table: Table | None, term: Term, codes: Names, students: Students, strict: bool, warnings: list[str]
) -> dict[tuple[int, int], Appointment]:
    """By student and exam. Unless `strict`, a date may be one on which no period starts."""
    if not table:
        return {}
    unused = [(column, "dates") for column in ("date", "start") if not term.dated]
    unused += [("room", "rooms")] * (not term.rooms)
    warnings += (table.without_effect(column, lacking) for column, lacking in unused if table.has(column))
    rooms = {key(room.name): number for number, room in enumerate(term.rooms)}
    found, withdrawn = dict[tuple[int, int], Appointment](), []
    for row in table:
        student, exam = _enrollment(row, codes, students)
        if student is None or exam is None or exam not in term.exams_of[student]:
            withdrawn.append(f"{row.get('student')} does not sit {row.get('exam')} (row {row.number})")
            continue
        when, room = _when(row, term, strict), _room(row, term, exam, rooms)
        asked = Appointment(student, exam, *when, room, row.get("reason", ""), row.source)
        if (first := found.setdefault((student, exam), asked))[:5] != asked[:5]:
            problem = f"has another alternative sitting of this exam in {first.source}."
            raise row.error("student", problem, "Keep one of the two.")
    if withdrawn:
        warnings.append(f"{table.place}: {listing(withdrawn, 6)}, so no alternative sitting is given.")
    return found


def _enrollment(row: Row, codes: Names, students: Students) -> tuple[int | None, int | None]:
    """The student and the exam. Either is None if it is known, but is not in the timetable."""
    if not students.is_known(row.need("student")):
        raise row.error("student", "is not one of the students.", "Write the id as the enrollments have it.")
    if key(row.need("exam")) not in codes.numbers:
        remedy = did_you_mean(row.get("exam"), codes.spellings) + "Name one exam in each row."
        raise row.error("exam", "is not one of the exams.", remedy)
    return students.number(row.get("student")), codes.numbers[key(row.get("exam"))]


def _when(row: Row, term: Term, strict: bool) -> tuple[int | None, int | None]:
    """The day and the time of an `Appointment`."""
    if not term.dated:
        return None, None
    date, start = row.get("date"), row.get("start")
    day, time = date and date.toordinal(), start and 60 * start.hour + start.minute
    if day and strict:
        away = min(abs(day - moment // DAY) for moment in term.calendar.moments)
        if away > _FURTHEST_DAYS:
            raise row.error("date", f"is far from the periods, which are {date_range(term)}.", "Correct it.")
        if away and time is None:
            problem = f"no period starts on {date}, so no time can be chosen."
            raise InputError(row.place("start"), problem, "Give a start, or another date.")
    return day, time


def _room(row: Row, term: Term, exam: int, rooms: dict[str, int]) -> int | None:
    if not term.rooms or row.get("room") is None:
        return None
    if not term.needs_room(exam):
        problem = f"cannot be used, as {term.exams[exam].code} is {term.exams[exam].mode}."
        raise row.error("room", problem, "Leave the room blank.")
    return room_in(row, term, rooms)

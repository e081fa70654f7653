"""What a workbook keeps from one save to the next besides its tables: seats, and the settings of exports."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from importers.errors import InputError, Place, quoted
from importers.grids import Grid
from importers.saved_workbook import ABOUT_SHEET, with_continuations
from importers.tables.values import key, text
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import day_and_time

SEATS_SHEET = "seats"
"""The sheet that records each student's seat, so that it stays the same from one export to the next."""
SEAT_HEADERS = ("student", "exam", "when", "room", "seat")
"""The header of that sheet."""

# The labels of the export settings in the about sheet.
ORDER = "seats in order of"
"""Whether students are seated by id or by name."""
ZONE = "time zone"
"""The time zone of calendar files."""
RATIO = "students per invigilator"
"""How many students one invigilator looks after."""
CALENDAR = "calendar id"
"""What tells this term's calendar events from those of any other."""
USUAL_SETTINGS = {ORDER: "id", ZONE: "", RATIO: "50", CALENDAR: ""}


@dataclass(frozen=True)
class Kept:
    seats: Grid | None = None
    settings: dict[str, str] = field(default_factory=lambda: dict(USUAL_SETTINGS))

    @property
    def has_seats(self) -> bool:
        """Whether the seats sheet has examtable's header. The user may have their own of that name."""
        return bool(self.seats and tuple(self.seats.first_row[:5]) == SEAT_HEADERS)

    def earlier_seats(self, term: Term, timetable: Timetable) -> dict[int, dict[int, tuple[int, int]]]:
        """By exam and student, the room and seat. Rows that no longer apply are passed over."""
        found: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
        if self.seats is None or not self.has_seats:
            return found
        students = {student: number for number, student in enumerate(term.students)}
        exams = {
            (exam.code, day_and_time(term, period)): number
            for number, (exam, period) in enumerate(zip(term.exams, timetable.periods, strict=True))
            if period is not None
        }
        rooms = {room.name: number for number, room in enumerate(term.rooms)}
        for student, code, when, room, seat, *_ in (
            row for row in islice(self.seats.rows, 1, None) if len(row) >= 5
        ):
            exam, who, where = (
                exams.get((str(code), str(when))),
                students.get(str(student)),
                rooms.get(str(room)),
            )
            if exam is None or who is None or where is None or exam not in term.exams_of[who]:
                continue
            if isinstance(seat, int | float):
                found[exam][who] = where, int(seat)
        return found


def read_kept(grids: Sequence[Grid]) -> Kept:
    seats, settings = None, dict(USUAL_SETTINGS)
    for grid in grids:
        name = (grid.place.sheet or "").casefold()
        if name == SEATS_SHEET:
            seats = with_continuations(grid, grids)
        for number, row in enumerate(grid.rows if name == ABOUT_SHEET else (), 1):
            if len(row) > 1 and (label := text(row[0])) in settings and text(row[1]):
                settings[label] = checked_setting(label, text(row[1]), grid.place.at(number))
    return Kept(seats, settings)


def checked_setting(label: str, value: str, place: Place | str) -> str:
    if label == ORDER and key(value) not in ("id", "name"):
        raise InputError(place, f"{quoted(value)} is not an order of seats.", "Write id or name.")
    if label == RATIO and not (value.isdecimal() and len(value) < 7 and int(value)):
        raise InputError(
            place, f"{quoted(value)} is not a number of students.", "Give a whole number from 1."
        )
    return key(value) if label == ORDER else value

"""Who sits where, as the workbook saves it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from operator import itemgetter

import numpy as np

from examtable.exams.values.term import LoadedTerm
from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.handouts.zones import local_zone
from examtable.output.view import View
from importers.errors import Place
from importers.grids import Cell, Grid
from importers.grids.grid import Deferred
from importers.tables.values import key, text
from importers.term.kept import CALENDAR, ORDER, SEATS_SHEET, ZONE
from importers.term.seats import BY_HAND
from importers.vocabulary import plain
from solvers.timetabling.seats import Sitting, assign_seats
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

_DIGITS = re.compile(r"\d+")


def student_names(term: LoadedTerm) -> list[str]:
    table, students = term.tables.get("students"), term.students
    if not table or not table.has("name"):
        return [""] * len(students)
    known = {
        key(str(who)): text(name)
        for who, name in zip(table.columns["student"], table.columns["name"], strict=True)
    }
    return [known.get(key(student), "") for student in students]


def seat_labels(term: LoadedTerm) -> list[str]:
    """Each student's name or id, whichever the seats are ordered by. Door signs show ranges of these."""
    names = student_names(term) if term.kept.settings[ORDER] == "name" else [""] * len(term.students)
    return [name or student for name, student in zip(names, term.students, strict=True)]


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(20)


def ranks(labels: Sequence[str]) -> list[int]:
    """Each label's position in natural order: 9 before 10, with no regard to case or accents."""
    keys = [_DIGITS.sub(_padded, label.lower() if label.isascii() else plain(label)) for label in labels]
    places = [0] * len(labels)
    for place, at in enumerate(sorted(range(len(labels)), key=keys.__getitem__)):
        places[at] = place
    return places


def seats_of(loaded: LoadedTerm, timetable: Timetable) -> list[Sitting]:
    """Give each student a seat at each of their exams. The list is by student, and then in time order."""
    seats = assign_seats(loaded.problem, timetable, ranks(seat_labels(loaded)), loaded.earlier)
    students = np.fromiter(map(itemgetter(0), seats), np.int64, len(seats))
    starts = np.fromiter((each.session.start if each.session else 0 for each in seats), np.int64, len(seats))
    return list(map(seats.__getitem__, np.lexsort((starts, students)).tolist()))


def seats_view(term: Term, seats: Sequence[Sitting]) -> View:
    """The sittings that have a time. `end_date` and `alternative` are there only where some row has one."""
    ids, codes = term.students, [exam.code for exam in term.exams]
    rooms = [room.name for room in term.rooms]
    timed = [each for each in seats if each.session]
    # Sessions are few, so their cells are made once. A session is not hashed, as it lists its students.
    times = {(id(each.session), each.end): each.session for each in timed}
    cells = {(session, end): when_cells(term, own, end) for (session, end), own in times.items()}
    ends_later = any(own[-1] for own in cells.values())
    shown = slice(1, 4 + ends_later) if term.dated else slice(1)
    when = {time: own[shown] for time, own in cells.items()}
    private = {session for (session, _), own in times.items() if own and not own.is_public}
    rows: list[Sequence[Cell]] = [
        (ids[student], codes[exam], *when[id(session), end], "" if room is None else rooms[room], seat or "")
        for student, exam, session, end, room, seat in timed
    ]
    if private:
        marks = (
            (BY_HAND if each[:2] in term.appointments else "yes") * (id(each.session) in private)
            for each in timed
        )
        rows = [(*row, mark) for row, mark in zip(rows, marks, strict=True)]
    headers = ["student", "exam", *WHEN_HEADERS[shown], "room", "seat", *["alternative"] * bool(private)]
    return View(SEATS_SHEET, headers, rows)


def enrollments_grid(term: Term) -> Grid:
    """Who sits what. The rows are made when they are first needed."""

    def rows() -> list[Sequence[Cell]]:
        listed = zip(term.students, term.exams_of, strict=True)
        return [("student", "exam"), *((who, term.exams[exam].code) for who, own in listed for exam in own)]

    return Grid(Place("enrollments"), Deferred(rows), "")


def settings_of(loaded: LoadedTerm) -> dict[str, str]:
    """The export settings. A missing time zone is this computer's.

    The calendar id, made here if missing, tells this term's events from others.
    """
    settings, first = loaded.kept.settings, loaded.problem.periods[0].start
    made = {CALENDAR: f"exams of {first:%B %Y}", ZONE: local_zone()} if first else {}
    return {label: value or made.get(label, "") for label, value in settings.items()}

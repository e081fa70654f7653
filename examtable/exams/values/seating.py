"""Who sits where, as the workbook saves it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from operator import itemgetter

import numpy as np

from examtable.exams.values.term import LoadedTerm
from examtable.output.view import View
from importers.tables.values import key, text
from importers.term.kept import CALENDAR, ORDER, SEAT_HEADERS, SEATS_SHEET
from importers.vocabulary import plain
from solvers.timetabling.seats import Seat, assign_seats
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import day_and_time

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


def seats_of(loaded: LoadedTerm, timetable: Timetable) -> list[Seat]:
    """Give each student a seat at each of their exams. The list is by student, and then in time order."""
    term = loaded.problem
    earlier = loaded.kept.earlier_seats(term, timetable)
    seats = assign_seats(term, timetable, ranks(seat_labels(loaded)), earlier)
    students, exams = (np.fromiter(map(itemgetter(at), seats), np.int64, len(seats)) for at in (0, 1))
    periods = np.array([period or 0 for period in timetable.periods])
    return list(map(seats.__getitem__, np.lexsort((periods[exams], students))))


def seats_view(loaded: LoadedTerm, timetable: Timetable, seats: Sequence[Seat]) -> View:
    term, periods = loaded.problem, timetable.periods
    times = [day_and_time(term, period) for period in range(len(term.periods))]
    ids, codes, rooms = term.students, [exam.code for exam in term.exams], [room.name for room in term.rooms]
    rows = [
        (ids[student], codes[exam], times[periods[exam] or 0], rooms[room], number)
        for student, exam, room, number, _ in seats
        if room is not None
    ]
    return View(SEATS_SHEET, SEAT_HEADERS, rows)


def settings_of(loaded: LoadedTerm) -> dict[str, str]:
    """The export settings. The calendar id, made here if missing, tells this term's events from others."""
    settings, first = loaded.kept.settings, loaded.problem.periods[0].start
    return {**settings, CALENDAR: settings[CALENDAR] or (f"exams of {first:%B %Y}" if first else "")}

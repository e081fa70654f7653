"""Who sits where, as the workbook saves it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np

from examtable.views import View
from importers.errors import Place
from importers.grids import Grid
from importers.tables.values import key, text
from importers.term.kept import CALENDAR, ORDER, SEAT_HEADERS, SEATS_SHEET, Kept
from importers.vocabulary import plain
from solvers.timetabling.seats import Seat, assign_seats
from solvers.timetabling.words import day_and_time

if TYPE_CHECKING:
    from examtable.api.result import Result
    from examtable.api.term import Term

_DIGITS = re.compile(r"\d+")


def student_names(term: Term) -> list[str]:
    table, students = term._tables.get("students"), term.students
    if not table or not table.has("name"):
        return [""] * len(students)
    known = {
        key(str(who)): text(name)
        for who, name in zip(table.columns["student"], table.columns["name"], strict=True)
    }
    return [known.get(key(student), "") for student in students]


def seat_labels(term: Term) -> list[str]:
    """What students are put in order by, and so what a door sign says."""
    names = student_names(term) if term._kept.settings[ORDER] == "name" else [""] * len(term.students)
    return [name or student for name, student in zip(names, term.students, strict=True)]


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(20)


def ranks(labels: Sequence[str]) -> list[int]:
    """Each one's place in the order that people expect: 9 before 10, and no regard to case or accents."""
    keys = [_DIGITS.sub(_padded, label.lower() if label.isascii() else plain(label)) for label in labels]
    places = [0] * len(labels)
    for place, at in enumerate(sorted(range(len(labels)), key=keys.__getitem__)):
        places[at] = place
    return places


def seats_of(result: Result) -> list[Seat]:
    """By student, and then in time order."""

    term, timetable = result.term._problem, result._timetable
    earlier = result.term._kept.earlier_seats(term, timetable)
    seats = assign_seats(term, timetable, ranks(seat_labels(result.term)), earlier)
    students, exams = (np.fromiter(map(itemgetter(at), seats), np.int64, len(seats)) for at in (0, 1))
    periods = np.array([period or 0 for period in timetable.periods])
    return list(map(seats.__getitem__, np.lexsort((periods[exams], students))))


def seats_view(result: Result) -> View:
    term, periods = result.term._problem, result._timetable.periods
    times = [day_and_time(term, period) for period in range(len(term.periods))]
    ids, codes, rooms = term.students, [exam.code for exam in term.exams], [room.name for room in term.rooms]
    rows = [
        (ids[student], codes[exam], times[periods[exam] or 0], rooms[room], number)
        for student, exam, room, number, _ in (result._seats if term.rooms else ())
        if room is not None
    ]
    return View(SEATS_SHEET, SEAT_HEADERS, rows)


def settings_of(result: Result) -> dict[str, str]:
    """The calendar id tells this term's events from those of another term with the same exams."""
    settings, first = result.term._kept.settings, result.term._problem.periods[0].start
    return {**settings, CALENDAR: settings[CALENDAR] or (f"exams of {first:%B %Y}" if first else "")}


def kept_by(result: Result) -> Kept:
    """What a workbook of this result would keep."""
    view = seats_view(result)
    return Kept(Grid(Place(SEATS_SHEET), [view.headers, *view.rows], ""), settings_of(result))


def with_kept(result: Result, kept: Kept) -> Result:
    return replace(result, term=replace(result.term, _kept=kept))

"""What each room needs: signs and lists for its door, and attendance and supervision for its staff."""

from collections.abc import Sequence
from itertools import groupby
from typing import TypeAlias

from examtable.exams.handouts.cells import OCCASIONAL, numbering, with_time_columns
from examtable.exams.handouts.doors import door_signs
from examtable.exams.handouts.sittings import HEADERS, sitting_rows
from examtable.exams.handouts.stays import Stay, stays_of
from examtable.exams.values.alternatives import alternative_sittings
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import ranks, seat_labels, student_names
from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.seats import Sitting
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.words import at_minute

_PAGE = ("room", "date", "start", "period")
"""The columns that head a sheet of paper."""
_SEAT = ("seat", "row", "column")
_Seated: TypeAlias = tuple[Sitting, tuple[Cell, ...]]
"""A sitting with its row."""


def rooms(result: ScoredTimetable) -> Handout:
    """Door lists are public. They show no end times, and show names only if seats are in order of name."""
    term, labels, stays = result.term.problem, seat_labels(result.term), stays_of(result.seats)
    sessions, rank = Sessions(term, result.timetable), ranks(labels)

    by_seat: list[tuple[Cell, ...]] = []
    by_name: list[tuple[Cell, ...]] = []
    rows = iter(sitting_rows(result, (each for stay in stays for each in stay.sittings)))
    for _, together in groupby(stays, lambda stay: (stay.session.start, stay.room)):
        seated, listed = list[_Seated](), list[_Seated]()
        for stay in together:
            own = list(zip(stay.sittings, rows, strict=False))
            seated += own
            listed += () if stay.is_private else own
        by_seat += ((*row, "") for _, row in sorted(seated, key=lambda each: each[0].seat))
        by_name += (row for _, row in sorted(listed, key=lambda each: rank[each[0].student]))

    columns = (*_PAGE, *_SEAT, "student", "name", "exam", "end", "end_date", "alternative", "signature")
    attendance = View("attendance", (*HEADERS, "signature"), by_seat).select(columns)
    attendance = with_time_columns(term, attendance, "signature")

    who = ("student",) if labels == [*term.students] else ("name", "student")
    doors = View("door lists", HEADERS, by_name)

    sections = [
        Section(with_time_columns(term, door_signs(sessions, stays, labels, rank)), _PAGE),
        Section(with_time_columns(term, doors.select((*_PAGE, *who, "exam", *_SEAT))), _PAGE, pages=True),
        Section(attendance, _PAGE, pages=True),
    ]
    if (supervision := _supervision(result)).rows:
        sections.append(Section(supervision.without_blank_columns()))
    events = _bookings(sessions, stays)
    return Handout("Exam rooms", sections, attendance, events, "room", occasional=OCCASIONAL)


def _bookings(sessions: Sessions, stays: Sequence[Stay]) -> View:
    """The rooms' calendars, which are for staff. Each event lasts until its last student leaves."""
    term, rows = sessions.term, list[list[Cell]]()
    for stay in stays:
        session, exam = stay.session, term.exams[stay.session.exam]
        sitting, part = numbering(sessions, session) if session.is_public else ("", f"at {session.start}")
        about = exam.code, exam.title, sitting, part, "" if session.is_public else "yes"
        rows.append([term.rooms[stay.room].name, *when_cells(term, session, stay.end), *about])
    return View("bookings", ("room", *WHEN_HEADERS, "exam", "title", "sitting", "part", "alternative"), rows)


def _supervision(result: ScoredTimetable) -> View:
    """Who must be kept from the others between an exam's main sitting and their own. `room` is theirs."""
    term, names = result.term.problem, student_names(result.term)
    listed = alternative_sittings(term, result.timetable)
    rows: list[list[Cell]] = [
        [
            term.students[each.student],
            names[each.student],
            term.exams[each.session.exam].code,
            *(at_minute(term, minute) for minute in (*each.supervised, each.session.start)),
            "" if each.room is None else term.rooms[each.room].name,
            "yes" * each.is_overnight,
        ]
        for each in sorted(listed, key=lambda each: each.supervised or ())
        if each.supervised
    ]
    headers = ("student", "name", "exam", "from", "until", "sits at", "room", "overnight")
    return View("supervision, for staff", headers, rows)

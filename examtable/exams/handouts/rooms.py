"""What each room needs: signs and lists for its door, and attendance and supervision for its staff."""

from collections.abc import Sequence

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
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.words import at_minute

_PAGE = ("room", "date", "start", "period")
"""The columns that head a sheet of paper."""
_SEAT = ("seat", "row", "column")


def rooms(result: ScoredTimetable) -> Handout:
    """Door lists are public. They show no end times, and show names only if seats are in order of name."""
    term, labels, stays = result.term.problem, seat_labels(result.term), stays_of(result.seats)
    sessions, rank = Sessions(term, result.timetable), ranks(labels)

    by_seat = sorted(
        ((stay.session.start, stay.room, each.seat, each) for stay in stays for each in stay.sittings),
        key=lambda each: each[:3],
    )
    signed = [(*row, "") for row in sitting_rows(result, (each[-1] for each in by_seat))]
    columns = (*_PAGE, *_SEAT, "student", "name", "exam", "end", "end_date", "alternative", "signature")
    attendance = View("attendance", (*HEADERS, "signature"), signed).select(columns)
    attendance = with_time_columns(term, attendance, "signature")

    public = (stay for stay in stays if not stay.is_private)
    by_name = sorted(
        (
            (stay.session.start, stay.room, rank[each.student], each)
            for stay in public
            for each in stay.sittings
        ),
        key=lambda each: each[:3],
    )
    who = ("student",) if labels == [*term.students] else ("name", "student")
    doors = View("door lists", HEADERS, sitting_rows(result, (each[-1] for each in by_name)))

    sections = [
        Section(with_time_columns(term, door_signs(sessions, stays, labels, rank)), _PAGE),
        Section(with_time_columns(term, doors.select((*_PAGE, *who, "exam", *_SEAT))), _PAGE, pages=True),
        Section(attendance, _PAGE, pages=True),
    ]
    if (supervision := _supervision(result)).rows:
        sections.append(Section(supervision.without_blank_columns()))
    events, identity = _bookings(sessions, stays), ("room", "exam", "part")
    return Handout("Exam rooms", sections, attendance, events, identity, "room", occasional=OCCASIONAL)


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

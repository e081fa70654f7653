"""Each student's sittings: for the students themselves, and for the rooms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import cache
from itertools import groupby

from examtable.exams.handouts.exams import with_time_columns
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import ranks, seat_labels, student_names
from examtable.exams.values.views import when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.seats import Seat

HEADERS = ("student", "name", "exam", "title", "period", "date", "start", "end", "room", "building", "seat")
_PAGE = ("room", "date", "start", "period")


def sitting_rows(result: ScoredTimetable, seats: Sequence[Seat]) -> list[tuple[Cell, ...]]:
    term, names = result.term.problem, student_names(result.term)

    @cache
    def shared(exam: int, room: int | None, minutes: int) -> tuple[Cell, ...]:
        period = result.timetable.periods[exam]
        when = when_cells(term, period, exam)
        if period is not None and (start := term.periods[period].start):
            when[3] = (start + timedelta(minutes=minutes)).time()
        place = ("", "") if room is None else (term.rooms[room].name, term.rooms[room].building)
        return term.exams[exam].code, term.exams[exam].title, *when, *place

    return [
        (term.students[student], names[student], *shared(exam, room, minutes), number or "")
        for student, exam, room, number, minutes in seats
    ]


def students(result: ScoredTimetable) -> Handout:
    view = with_time_columns(result, View("students", HEADERS, sitting_rows(result, result.seats)))
    return Handout(
        "Exam timetable", [Section(view, ("student", "name"))], view, view, ("student", "exam"), "student"
    )


def rooms(result: ScoredTimetable) -> Handout:
    """Door signs, door lists and attendance sheets.

    Door lists are public. They show no end times, and show names only if seats are in order of name.
    """
    periods, labels = result.timetable.periods, seat_labels(result.term)
    rank, seats = ranks(labels), [seat for seat in result.seats if seat.room is not None]
    seats.sort(key=lambda seat: (periods[seat.exam], seat.room, seat.number))
    rows = sitting_rows(result, seats)
    whole = View("attendance", (*HEADERS, "signature"), [(*row, "") for row in rows])
    attendance = with_time_columns(
        result, whole.select((*_PAGE, "seat", "student", "name", "exam", "end", "signature")), "signature"
    )
    order = sorted(
        range(len(seats)), key=lambda at: (periods[seats[at].exam], seats[at].room, rank[seats[at].student])
    )
    who = ("student",) if labels == [*result.term.students] else ("name", "student")
    doors = with_time_columns(
        result, View("door lists", HEADERS, [rows[at] for at in order]).select((*_PAGE, *who, "exam", "seat"))
    )
    headers = ("room", "period", "date", "start", "end", "exam", "title", "students", "who")
    bookings = with_time_columns(
        result, View("door signs", headers, [*_bookings(result, seats, labels, rank)])
    )
    sections = [
        Section(bookings, _PAGE),
        Section(doors, _PAGE, pages=True),
        Section(attendance, _PAGE, pages=True),
    ]
    return Handout("Exam rooms", sections, attendance, bookings, ("room", "exam"), "room")


def _bookings(
    result: ScoredTimetable, seats: list[Seat], labels: list[str], rank: list[int]
) -> Iterator[list[Cell]]:
    """The door signs: each room's students as a range of ids or names, or several after a late change."""
    term, timetable = result.term.problem, result.timetable
    by_exam: dict[int, list[Seat]] = defaultdict(list)
    for seat in sorted(seats, key=lambda seat: rank[seat.student]):
        by_exam[seat.exam].append(seat)
    listed = []
    for exam, own in by_exam.items():
        solos = {each.room for each in timetable.bookings[exam] if each.solo}
        ranges: dict[int | None, list[str]] = defaultdict(list)
        for room, run in groupby((seat for seat in own if seat.room not in solos), lambda seat: seat.room):
            first, *rest = (labels[seat.student] for seat in run)
            ranges[room].append(f"{first} to {rest[-1]}" if rest else first)
        for room, sitting, solo in timetable.bookings[exam]:
            who = "by appointment" if solo else "everyone" if len(ranges) == 1 else "; ".join(ranges[room])
            about = term.exams[exam].code, term.exams[exam].title, sitting, who
            when = when_cells(term, timetable.periods[exam], exam, solo)
            listed.append(((timetable.periods[exam], room, exam), [term.rooms[room].name, *when, *about]))
    return (row for _, row in sorted(listed, key=lambda each: each[0]))

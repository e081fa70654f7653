"""The last check: the very sittings that students are told."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solvers.common.words import count
from solvers.timetabling.check.report import Violation
from solvers.timetabling.rolls import named
from solvers.timetabling.seats import Sitting
from solvers.timetabling.sessions import Sessions, end_for
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import at_minute


def seat_violations(term: Term, timetable: Timetable, sittings: Sequence[Sitting]) -> Iterator[Violation]:
    """Where the sittings of a valid timetable are not what `check` has seen, or a seat is not the student's
    own.
    """
    sessions = Sessions(term, named(term, timetable))
    rooms = {
        (student, each.exam): booking.room
        for each in sessions
        for booking in each.bookings
        for student in booking.named
    }
    booked = Counter[tuple[int, int, int]]()
    for held in sessions:
        booked.update({(held.exam, held.start, each.room): each.students for each in held.bookings})
    by_seat: dict[tuple[int, int], list[tuple[int, Sitting]]] = defaultdict(list)
    for sitting in sittings:
        student, exam, session, end, room, seat = sitting
        if session is None or room is None:
            is_true = session is not None and not term.needs_room(exam)
        else:
            booked[exam, session.start, room] -= 1
            is_true = booked[exam, session.start, room] >= 0 and rooms.get((student, exam), room) == room
            is_true &= 0 < seat <= term.rooms[room].seats
            by_seat[room, seat].append((session.start, sitting))
        if not (is_true and session and end == end_for(term, session, student)):
            yield _violation(
                f"{term.students[student]} has no true seat for {term.exams[exam].code}.", sitting
            )
    for (room, seat), own in by_seat.items():
        own.sort(key=lambda each: each[0])
        for (_, first), (start, second) in pairwise(own):
            if start < first.end:
                where = f"Seat {seat} in {term.rooms[room].name} is given twice at {at_minute(term, start)}."
                yield _violation(where, first, second)
    if missing := term.enrollments - len({sitting[:2] for sitting in sittings}):
        yield Violation("seat", missing, f"{count(missing, 'enrollment')} has no sitting.")


def _violation(message: str, *sittings: Sitting) -> Violation:
    exams, students = (
        tuple(dict.fromkeys(getattr(each, name) for each in sittings)) for name in ("exam", "student")
    )
    return Violation("seat", 1, message, exams, students)

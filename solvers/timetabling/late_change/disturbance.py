"""Who must be told of a change."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from solvers.timetabling.seats import Earlier, Sitting, assign_seats
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


class Disturbance(NamedTuple):
    """The students who have another time, room or seat for an exam that they had before.

    Each sitting counts as the first of these that applies, but a student can have several sittings.
    """

    time: set[int]
    room: set[int]
    seat: set[int]

    @property
    def everyone(self) -> set[int]:
        return self.time | self.room | self.seat

    @property
    def rank(self) -> tuple[int, int]:
        """Lower is better: those with a new time, and then all."""
        return len(self.time), len(self.everyone)


def disturbance(sittings: Iterable[Sitting], earlier: Earlier) -> Disturbance:
    """A student who was told a time, but neither a room nor a seat, is disturbed only by a new time."""
    found = Disturbance(set(), set(), set())
    for student, exam, session, _, room, seat in sittings:
        if (told := earlier.get(exam, {}).get(student)) is None:
            continue
        if session is None or session.start != told.start:
            found.time.add(student)
        elif room != told.room and (told.room is not None or told.seat):
            found.room.add(student)
        elif told.seat not in (0, seat):
            found.seat.add(student)
    return found


def disturbance_of(term: Term, timetable: Timetable, earlier: Earlier) -> Disturbance:
    """Seating everyone is slow, so it is done only near the sessions that have lost a student's place."""
    sessions, calendar = Sessions(term, timetable), term.calendar
    overlap = any(end > start for end, start in zip(calendar.ends, calendar.starts[1:], strict=False))
    if overlap or term.has_individuals:  # Then one session can take a seat from another.
        return disturbance(assign_seats(term, timetable, range(len(term.students)), earlier), earlier)

    def is_kept(exam: int) -> bool:
        told = earlier[exam].values()
        places = Counter((each.start, each.room) for each in told)
        for session in sessions.of(exam):
            places.subtract({(session.start, each.room): each.students for each in session.bookings})
            places[session.start, None] *= term.needs_room(exam)
        fits = all(each.room is None or each.seat <= term.rooms[each.room].seats for each in told)
        return fits and max(places.values(), default=0) <= 0

    periods = {timetable.periods[exam] for exam in earlier if not is_kept(exam)}
    exams = [exam for exam, period in enumerate(timetable.periods) if period in periods]
    return disturbance(assign_seats(term, timetable, range(len(term.students)), earlier, exams), earlier)

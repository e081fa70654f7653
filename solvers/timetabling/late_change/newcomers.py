"""Fits each exam's bookings to the students that it has today, and moves no one."""

from collections import Counter

from solvers.timetabling.arrangements import ORDINARY
from solvers.timetabling.rolls import named, with_bookings
from solvers.timetabling.seats import Earlier, told_rooms
from solvers.timetabling.sessions import Occupant, Session, Sessions, end_for, occupants_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable
from solvers.timetabling.vacancy import RoomLimits, Vacancy


def with_newcomers_seated(term: Term, timetable: Timetable, earlier: Earlier) -> Timetable:
    """The places of students who have gone are given up, and new students take free seats in their
    exam's rooms.
    """
    sessions = Sessions(term, named(term, timetable))
    trimmed = [(each, _trimmed(each, earlier)) for each in sessions if _places(each) > each.size > 0]
    sessions = Sessions(term, with_bookings(sessions.timetable, trimmed))
    if not (short := [each for each in sessions if each.is_public and 0 < _places(each) < each.size]):
        return named(term, sessions.timetable)
    vacancy, limits = (
        Vacancy(each for session in sessions for each in occupants_of(term, session)),
        RoomLimits(term),
    )
    filled = [(each, _filled(sessions, each, vacancy, limits)) for each in short]
    return named(term, with_bookings(sessions.timetable, filled))


def _places(session: Session) -> int:
    return sum(booking.students for booking in session.bookings)


def _trimmed(session: Session, earlier: Earlier) -> tuple[Booking, ...]:
    """First go the places that no one was told, and of those, the ones in the emptiest room."""
    is_named = {student for booking in session.bookings for student in booking.named}
    told = Counter(room for student, room in told_rooms(earlier, session).items() if student not in is_named)
    unnamed = {each.room: each.students - len(each.named) for each in session.bookings}
    surplus = _places(session) - session.size
    for kept in (told, Counter[int]()):
        for room in sorted(unnamed, key=lambda each: (told[each], unnamed[each])):
            dropped = max(0, min(surplus, unnamed[room] - kept[room]))
            unnamed[room], surplus = unnamed[room] - dropped, surplus - dropped
    fewer = (each._replace(students=len(each.named) + unnamed[each.room]) for each in session.bookings)
    return tuple(each for each in fewer if each.students)


def _filled(
    sessions: Sessions, session: Session, vacancy: Vacancy, limits: RoomLimits
) -> tuple[Booking, ...]:
    """Each student who has no place takes one in a room that suits them. They are entered in `vacancy`."""
    term, bookings = sessions.term, {each.room: each for each in session.bookings}
    is_named = {student for booking in session.bookings for student in booking.named}
    arranged = [student for student in sessions.arranged_students(session) if student not in is_named]
    waiting = [*arranged, *[None] * session.size][: session.size - _places(session)]
    for student in waiting:
        party = ORDINARY if student is None else term.party(student)
        ends = {} if student is None else {student: end_for(term, session, student)}
        suitable, end = limits.suitable(session.exam, party), max(ends.values(), default=session.end)
        own = sorted(
            (each for each in bookings.values() if party.is_apart or not each.apart),
            key=lambda each: each.apart != party.is_apart,
        )
        rooms = (
            each.room
            for each in own
            if each.room in suitable and vacancy.has_seat(limits, session, party, end, each.room)
        )
        if (room := next(rooms, None)) is not None:
            was = bookings[room]
            bookings[room] = was._replace(students=was.students + 1, named=(*was.named, *ends))
            vacancy.add(Occupant(session, room, party, int(student is None), ends))
    return tuple(bookings.values())

"""Fits each exam's bookings to the students that it has today, and moves no one."""

from collections import Counter

from solvers.timetabling import rules
from solvers.timetabling.arrangements import ORDINARY
from solvers.timetabling.rolls import named, with_bookings
from solvers.timetabling.seats import Earlier, told_rooms
from solvers.timetabling.sessions import Occupant, Session, Sessions, end_for, occupants_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable
from solvers.timetabling.vacancy import RoomLimits, Vacancy


def with_newcomers_seated(
    term: Term, timetable: Timetable, earlier: Earlier, elsewhere: bool = False
) -> Timetable:
    """The places of students who have gone are given up, and new ones take free seats in their exam's rooms.

    With `elsewhere`, an exam whose rooms are full takes one more, if one holds all the rest.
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
    if elsewhere and (may_grow := _may_grow(term)):
        filled = [
            (
                each,
                _with_one_more(sessions, each._replace(bookings=own), vacancy, limits)
                if each.exam in may_grow
                else own,
            )
            for each, own in filled
        ]
    return named(term, with_bookings(sessions.timetable, filled))


def _may_grow(term: Term) -> set[int]:
    """The exams that can take any free room, as no hard rule looks at their rooms together."""
    together = (rules.MaxRooms, rules.SameRoom, rules.DifferentRoom, rules.Locked)
    anywhere = (
        rules.Split,
        rules.OneBuilding,
        rules.TravelTime,
        rules.MostStudents,
        rules.MixedDurations,
        rules.MixedEnds,
    )
    hard = [rule for rule in term.rules if rule.hard]
    if any(isinstance(rule, anywhere) for rule in hard):
        return set()
    return set(range(len(term.exams))).difference(
        *(rule.exams for rule in hard if isinstance(rule, together))
    )


def _with_one_more(
    sessions: Sessions, session: Session, vacancy: Vacancy, limits: RoomLimits
) -> tuple[Booking, ...]:
    """A room that is staffed already is best, and then one in the same building.

    Arrangements are left waiting.
    """
    term, waiting = sessions.term, session.size - _places(session)
    if not waiting or sum(len(each.named) for each in session.bookings) < len(
        sessions.arranged_students(session)
    ):
        return session.bookings
    free, there = (
        vacancy.free_seats(limits, session, ORDINARY, ()),
        vacancy.during(session.start, session.end),
    )
    own, building = {each.room for each in session.bookings}, term.rooms[session.bookings[0].room].building

    def order(room: int) -> tuple[float, bool, bool, bool, int]:
        others, known = there.get(room, ()), term.rooms[room]
        is_unlike = any(each.is_apart or each.session.end != session.end for each in others)
        return known.penalty, is_unlike, not others, known.building != building, free[room]

    rooms = (
        room for room in limits.suitable(session.exam, ORDINARY) if free[room] >= waiting and room not in own
    )
    if (room := min(rooms, key=order, default=None)) is None:
        return session.bookings
    vacancy.add(Occupant(session, room, ORDINARY, waiting, {}))
    return *session.bookings, Booking(room, waiting)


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

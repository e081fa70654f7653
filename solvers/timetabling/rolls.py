"""Names the students whose room matters, in the bookings of a timetable.

A booking counts its students. For most of them any of the exam's rooms will do, so they get one only with
their seat. A student with an arrangement is named, and so is everyone in a session that is held on several
sites, if travel between sites is ruled on.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solvers.timetabling import rules
from solvers.timetabling.sessions import Kind, Session, Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable


def named(term: Term, timetable: Timetable) -> Timetable:
    """The names that it has are kept, where they matter. Others are put where they are best suited."""
    if not (term.arrangements or term.rules_like(rules.TravelTime) or _has_names(timetable)):
        return timetable
    sessions = Sessions(term, timetable)
    return with_bookings(
        timetable, [(each, named_bookings(sessions, each)) for each in sessions if each.is_public]
    )


def _has_names(timetable: Timetable) -> bool:
    every = (*timetable.bookings, *(each.bookings for each in timetable.later))
    return any(booking.named or booking.apart for bookings in every for booking in bookings)


def with_bookings(timetable: Timetable, new: Sequence[tuple[Session, tuple[Booking, ...]]]) -> Timetable:
    """With other bookings for some public sessions."""
    first = {session.exam: own for session, own in new if session.kind is Kind.FIRST}
    later = {(session.exam, session.period): own for session, own in new if session.kind is Kind.LATER}
    return replace(
        timetable,
        bookings=tuple(first.get(exam, own) for exam, own in enumerate(timetable.bookings)),
        later=tuple(each._replace(bookings=later.get(each[:2], each.bookings)) for each in timetable.later),
    )


def without_student(
    bookings: tuple[Booking, ...], student: int, size: int, told_room: int | None = None
) -> tuple[Booking, ...]:
    """A session's, once a student has left it with this size.

    The room that they were told gives up the place, so that no one else moves, or else the emptiest.
    """
    own = next((each for each in bookings if student in each.named), None)
    if own is None and sum(each.students for each in bookings) > size:
        own = min(
            (each for each in bookings if each.students > len(each.named)),
            key=lambda each: (each.room != told_room, each.students),
            default=None,
        )
    smaller = own and own._replace(
        students=own.students - 1, named=tuple(each for each in own.named if each != student)
    )
    return tuple(
        smaller if smaller and each is own else each
        for each in bookings
        if each is not own or own.students > 1
    )


def spans_sites(term: Term, session: Session) -> bool:
    """Whether each student's journey depends on which of the session's rooms they are in."""
    ruled = bool(term.rules_like(rules.TravelTime))
    return ruled and len({term.rooms[booking.room].site for booking in session.bookings}) > 1


def named_bookings(
    sessions: Sessions, session: Session, wished: Mapping[int, int] | None = None
) -> tuple[Booking, ...]:
    """One session's. `wished` has a room for some students who are not named yet."""
    term, bookings = sessions.term, session.bookings
    matter = sessions.students(session) if spans_sites(term, session) else sessions.arranged_students(session)
    waiting, rolls = dict.fromkeys(matter), list[list[int]]()
    for booking in bookings:
        rolls.append([student for student in booking.named if student in waiting][: booking.students])
        for student in rolls[-1]:
            del waiting[student]

    def rooms_with_space() -> list[int]:
        return [at for at, booking in enumerate(bookings) if len(rolls[at]) < booking.students]

    for student in list(waiting) if wished else ():
        for at in (at for at in rooms_with_space() if wished and bookings[at].room == wished.get(student)):
            rolls[at].append(student)
            del waiting[student]
    surplus, found = sum(booking.students for booking in bookings) - session.size, []
    # Where seats are short, it is those who still wait that lack one.
    for student in sorted(waiting, key=lambda student: _choosiness(term, student))[max(0, -surplus) :]:
        rolls[min(rooms_with_space(), key=lambda at: _misfit(term, student, bookings[at]))].append(student)

    # A place that was booked apart, for a student who has since gone, is given up.
    for booking, roll in zip(bookings, rolls, strict=True):
        dropped = max(0, min(surplus, booking.students - len(roll))) if booking.apart else 0
        surplus, students = surplus - dropped, booking.students - dropped
        if students or not dropped:
            apart = 0 < students == len(roll) and all(term.party(each).is_apart for each in roll)
            found.append(Booking(booking.room, students, apart, tuple(sorted(roll))))
    return tuple(found)


def _choosiness(term: Term, student: int) -> tuple[float, int, bool, bool]:
    """Those whom the fewest rooms suit come first."""
    party = term.party(student)
    return party.max_in_room or float("inf"), -len(party.needs), not party.site, not party.longer


def _misfit(term: Term, student: int, booking: Booking) -> tuple[int, bool, int]:
    """How many needs the booking would leave unmet; then whether it is of the wrong kind; then its size."""
    party, room = term.party(student), term.rooms[booking.room]
    unmet = (
        (party.site not in ("", room.site))
        + (not party.needs <= room.features)
        + (booking.students > (party.max_in_room or booking.students))
        + (room.reserved and not party.is_entitled)
    )
    return unmet, booking.apart != party.is_apart, booking.students

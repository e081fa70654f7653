"""Rooms for one session, among those that the others leave free."""

from collections import defaultdict
from collections.abc import Sequence

from solvers.timetabling.arrangements import ORDINARY, Party
from solvers.timetabling.editing.index import Index
from solvers.timetabling.parts import Part, bookings_of, parts_of, shares
from solvers.timetabling.sessions import Occupant, Session, end_for
from solvers.timetabling.timetable import Booking
from solvers.timetabling.vacancy import Vacancy


def suitable(index: Index, exam: int) -> list[int]:
    """The rooms that an exam's students may have, unless they have arrangements."""
    return index.limits.suitable(exam, ORDINARY)


def choose_rooms(
    index: Index,
    vacancy: Vacancy,
    session: Session,
    arranged: Sequence[int],
    given: Sequence[int] | None = None,
) -> tuple[Booking, ...]:
    """Bookings for a session, which are entered in `vacancy`. `arranged` are its students with arrangements.

    Each party keeps the rooms that it has, if they are free; or else it takes as few as will do, in one
    building if it can. Those who are not seated apart fill the `given` rooms in order, if there are any.
    """
    term, seated = index.term, []
    locked = [each.room for each in index.lock(session.exam).bookings or () if not each.apart]
    for part in sorted(
        parts_of(term, session.exam, session.size, arranged), key=lambda each: each.party.is_apart
    ):
        ends = {student: end_for(term, session, student) for student in part.named}
        free = vacancy.free_seats(index.limits, session, part.party, list(ends.values()))
        allowed = index.limits.suitable(session.exam, part.party)
        if part.party.is_apart or not (given is not None or (locked and not session.students)):
            rooms = _best_rooms(index, part, list(shares(part, session.bookings)), allowed, free)
        else:
            rooms = [
                room
                for room in (locked if given is None else given)
                if part.party == ORDINARY or room in allowed
            ]
        left, own = part.size, dict[int, int]()
        for room in rooms:
            if students := min(left, free[room]):
                own[room], left = students, left - students
        seated.append((part, own))
        for booking in bookings_of(term, seated[-1:]):
            named = {student: ends[student] for student in booking.named}
            vacancy.add(Occupant(session, booking.room, part.party, booking.students - len(named), named))
    return bookings_of(term, seated)


def _best_rooms(index: Index, part: Part, now: list[int], allowed: list[int], free: list[int]) -> list[int]:
    def will_do(rooms: list[int]) -> bool:
        return sum(free[room] for room in rooms) >= part.size and set(rooms).issubset(allowed)

    if len(now) <= 1 and will_do(now):
        return now
    anywhere, buildings = _fewest(index, allowed, free, part.size, part.party), defaultdict(list)
    for room in allowed if len(anywhere) > 1 else ():
        buildings[index.term.rooms[room].building.casefold()].append(room)
    near = (_fewest(index, rooms, free, part.size, part.party) for rooms in buildings.values())
    return min([*filter(will_do, (now, *near)), anywhere], key=len)


def _fewest(index: Index, rooms: Sequence[int], free: list[int], needed: int, party: Party) -> list[int]:
    """The largest, until one room holds the rest: then an empty one for choice, and the tightest.

    Students who are seated apart take the smallest, so that they leave the halls to others.
    """
    left, chosen, known = (
        sorted((room for room in rooms if free[room]), key=free.__getitem__),
        [],
        index.term.rooms,
    )

    def order(room: int) -> tuple[float, int]:
        return known[room].penalty, known[room].seats if party.is_apart else free[room] < known[room].seats

    while needed > 0 and left:
        room = min((room for room in left if free[room] >= needed), key=order, default=left[-1])
        left.remove(room)
        chosen.append(room)
        needed -= free[room]
    return chosen

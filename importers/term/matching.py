"""Works out who is in which room, where a timetable's table only counts them.

The seats sheet usually says. It does not for a bare table, a checkpoint, or an exam that was moved by hand.
A session's students with arrangements are then matched to its places, with as few needs unmet as can be.
"""

from collections import Counter
from collections.abc import Sequence

from solvers.timetabling.rolls import named, spans_sites, with_bookings
from solvers.timetabling.seats import Earlier, Told, told_rooms
from solvers.timetabling.sessions import Session, Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable

_AS_TOLD = 1_000_000
"""The gain for the very time and room that a student was told. Reading a timetable moves nobody."""
_UNMET = 10_000
"""The cost of each need that a room does not meet."""
_APART = 100
"""The gain for a place among those seated apart, if the student is to be. Otherwise it is a cost."""
_SAME_ROOM = 2
"""The gain for the room that a student had at another time."""
_FULLER = 1
"""The cost of any but the emptiest room for a student with more time, as in the search."""


def matched(term: Term, restored: Timetable, counted: Timetable, earlier: Earlier) -> Timetable:
    """`restored` is `counted` with its students put back. Only `counted` has the table's own marks."""
    if not term.arrangements:
        return restored
    sessions, crowds, changed = Sessions(term, restored), Counter[tuple[int, int]](), []
    for session in sessions:
        crowds.update({(session.start, each.room): each.students for each in session.bookings})
    marks = (each for each in Sessions(term, counted) if each.is_public)
    apart = {(each.exam, each.start, own.room) for each in marks for own in each.bookings if own.apart}
    for session in (each for each in sessions if len(each.bookings) > 1 and not spans_sites(term, each)):
        students, told = sessions.arranged_students(session), told_rooms(earlier, session)
        if all(told.get(student) == each.room for each in session.bookings for student in each.named):
            continue
        bookings = [
            each._replace(apart=(session.exam, session.start, each.room) in apart)
            for each in session.bookings
        ]
        were = earlier.get(session.exam, {})
        costs = [
            [_cost(term, session, student, each, crowds, were.get(student)) for each in bookings]
            for student in students
        ]
        changed.append((session, _cheapest(students, bookings, costs)))
    return named(term, with_bookings(restored, changed)) if changed else restored


def _cost(
    term: Term,
    session: Session,
    student: int,
    booking: Booking,
    crowds: Counter[tuple[int, int]],
    told: Told | None,
) -> int:
    """`crowds` has the students who come into each room at each start."""
    party, room, crowd = term.party(student), term.rooms[booking.room], crowds[session.start, booking.room]
    unmet = (not room.suits(party)) + (crowd > (party.max_in_room or crowd))
    cost = _UNMET * unmet + _APART * (booking.apart + room.reserved) * (-1 if party.is_apart else 1)
    emptiest = min(each.students for each in session.bookings)
    cost += _FULLER * (term.arrangement(student).is_longer and booking.students > emptiest)
    if told and told.room == booking.room:
        return cost - (_AS_TOLD if told.start == session.start else _SAME_ROOM)
    return cost


def _cheapest(
    students: Sequence[int], bookings: list[Booking], costs: list[list[int]]
) -> tuple[Booking, ...]:
    """The bookings with their students named. `costs` are by student and booking."""
    from scipy.optimize import linear_sum_assignment  # SciPy is slow to import.

    places = [at for at, each in enumerate(bookings) for _ in range(min(each.students, len(students)))]
    rolls: list[list[int]] = [[] for _ in bookings]
    for who, place in zip(*linear_sum_assignment([[own[at] for at in places] for own in costs]), strict=True):
        rolls[places[place]].append(students[who])
    return tuple(each._replace(named=tuple(roll)) for each, roll in zip(bookings, rolls, strict=True))

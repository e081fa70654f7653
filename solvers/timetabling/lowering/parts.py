"""The parts of all exams, with those of a locked exam pinned to their rooms."""

from solvers.timetabling.parts import Part, parts_of, shares
from solvers.timetabling.rolls import named_bookings
from solvers.timetabling.rules import Locked
from solvers.timetabling.sessions import Sessions, public_session
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable


def divide_into_parts(term: Term, relaxed: bool) -> list[Part]:
    """Relaxed forms pin an exam only where its lock leaves no choice."""
    locks = {rule.exams[0]: rule.bookings for rule in term.rules_like(Locked) if rule.bookings}
    sessions, parts = Sessions(term, Timetable.of([0] * len(term.exams))), list[Part]()
    for exam in filter(term.needs_room, range(len(term.exams))):
        own = list(parts_of(term, exam, term.sizes[exam], term.arranged_students.get(exam, ())))
        if exam in locks and not (relaxed and leaves_choice(term, exam, locks[exam])):
            locked = named_bookings(sessions, public_session(term, exam, 0, term.sizes[exam], locks[exam]))
            own = [pinned for part in own for pinned in _pinned(term, part, locked)]
        parts += own
    return parts


def leaves_choice(term: Term, exam: int, locked: tuple[Booking, ...]) -> bool:
    """A lock names rooms, but not who is in which. The search keeps that too, and so asks for more."""
    return len(locked) > 1 or exam in term.arranged_students


def _pinned(term: Term, part: Part, locked: tuple[Booking, ...]) -> list[Part]:
    """A part for each room that the lock gives it, if any. Students may have come or gone since."""
    seated = shares(part, locked)
    is_suited = all(term.rooms[room].suits(part.party) for room in seated) and seated.total() == part.size
    if not seated or (part.party.is_apart and not is_suited):
        return [part]
    while (change := part.size - seated.total()) != 0:
        spare = {room: term.rooms[room].seats - students for room, students in seated.items()}
        room = max(seated, key=spare.__getitem__ if change > 0 else seated.__getitem__)
        seated[room] += 1 if change > 0 else -1
    was_in = {student: booking.room for booking in locked for student in booking.named}
    named: dict[int, list[int]] = {room: [] for room in seated}
    for student in part.named:
        with_space = [room for room in seated if len(named[room]) < seated[room]]
        named[was_in[student] if was_in.get(student) in with_space else with_space[0]].append(student)
    rooms = [room for room in seated if seated[room]] or [min(seated)]
    return [part._replace(size=seated[room], named=tuple(named[room]), room=room) for room in rooms]

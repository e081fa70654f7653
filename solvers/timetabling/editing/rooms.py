"""Rooms for one exam, among those that the others leave free."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solvers.timetabling import rules
from solvers.timetabling.editing.index import Index
from solvers.timetabling.timetable import Booking, Timetable


def free_seats(index: Index, timetable: Timetable, exam: int, period: int, near: Iterable[int]) -> list[int]:
    """In each room; none where a hard rule keeps the exam out. `near` are the exams at about that time."""
    term, seats = index.term, [room.seats for room in index.term.rooms]
    hard = [rule for rule in index.general_rules if rule.hard]
    margin = max((rule.minutes for rule in hard if isinstance(rule, rules.SetUp)), default=0)
    start, length = int(index.starts[period]), max(1, term.minutes(exam, period, solo=True))
    for other in near:
        at = timetable.periods[other] or 0
        later = int(index.starts[at]) - start
        for room, students, solo in timetable.bookings[other] if other != exam else ():
            if -max(1, term.minutes(other, at, solo)) - margin < later < length + margin:
                alone = solo or exam in index.unshared or other in index.unshared or (margin and later)
                seats[room] = 0 if alone else max(0, seats[room] - students)
    for rule in hard:
        for room in rule.rooms if isinstance(rule, rules.RoomClosed) and period in rule.periods else ():
            seats[room] = 0
    return seats


def suitable(index: Index, exam: int, solo: bool = False) -> list[int]:
    rooms = list(range(len(index.term.rooms)))
    for rule in index.rules_of[exam]:
        if isinstance(rule, rules.InRoom) and rule.hard and not solo:
            rooms = [room for room in rooms if room in rule.rooms]
        elif isinstance(rule, rules.Needs):
            rooms = [room for room in rooms if rule.features <= index.term.rooms[room].features]
    return rooms


def choose_rooms(index: Index, exam: int, now: Sequence[Booking], free: list[int]) -> tuple[Booking, ...]:
    """Those that it has `now`, if they are free; or else as few as will do, in one building if it can be."""
    term, locked = index.term, index.lock(exam).bookings
    allowed, solos = suitable(index, exam), len(term.solo_students.get(exam, ()))
    needed = term.sizes[exam] - solos
    own = [booking.room for booking in locked or now if not booking.solo]
    if not locked and (sum(free[room] for room in own) < needed or set(own) - set(allowed) or len(own) > 1):
        buildings = defaultdict(list)
        for room in allowed:
            buildings[term.rooms[room].building.casefold()].append(room)
        anywhere = _fewest(index, allowed, free, needed)
        near = (_fewest(index, rooms, free, needed) for rooms in buildings.values() if len(anywhere) > 1)
        choices = [rooms for rooms in (own, *near) if sum(free[room] for room in rooms) >= needed]
        own = min([*(rooms for rooms in choices if not set(rooms) - set(allowed)), anywhere], key=len)
    return seat(index, exam, own, free)


def seat(index: Index, exam: int, rooms: Sequence[int], free: list[int]) -> tuple[Booking, ...]:
    """Fill these rooms in order. Each student who must sit alone gets the smallest that is empty."""
    term = index.term
    solos = len(term.solo_students.get(exam, ()))
    left, bookings = term.sizes[exam] - solos, []
    for room in rooms:
        if students := min(left, free[room]):
            bookings.append(Booking(room, students))
            left -= students
    empty = (room for room in suitable(index, exam, solo=True) if free[room] == term.rooms[room].seats > 0)
    spare = sorted(set(empty) - set(rooms), key=lambda room: (free[room], room)) if solos else []
    return (*bookings, *(Booking(room, 1, True) for room in spare[:solos]))


def _fewest(index: Index, rooms: Sequence[int], free: list[int], needed: int) -> list[int]:
    """The largest, until one room holds the rest: then an empty one for choice, and the tightest."""
    left, chosen, known = (
        sorted((room for room in rooms if free[room]), key=free.__getitem__),
        [],
        index.term.rooms,
    )
    while needed > 0 and left:
        enough = (room for room in left if free[room] >= needed)
        room = min(enough, key=lambda at: (known[at].penalty, free[at] < known[at].seats), default=left[-1])
        left.remove(room)
        chosen.append(room)
        needed -= free[room]
    return chosen

"""A room and a seat number for every student in every exam."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple, TypeAlias

from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.index import Index
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

Earlier: TypeAlias = Mapping[int, Mapping[int, tuple[int, int]]]
"""By exam and student, the room and seat that they were given, for exams that have not changed period."""
_Span: TypeAlias = tuple[int, int]


class Seat(NamedTuple):
    student: int
    exam: int
    room: int | None
    """None if the timetable has no room for them."""
    number: int
    """From 1; 0 with no room. It is beyond the room's seats only if there is no other."""
    minutes: int
    """With their extra time."""


def assign_seats(term: Term, timetable: Timetable, rank: Sequence[int], earlier: Earlier) -> list[Seat]:
    """Students fill an exam's rooms in order of `rank`. Whoever can keep their earlier seat does."""
    index, seats, ids = Index(term), [], list(range(len(term.students)))
    by_room: dict[int, dict[int, list[Seat]]] = defaultdict(lambda: defaultdict(list))
    for exam, period in enumerate(timetable.periods):
        students = sorted(map(ids.__getitem__, index.students[exam].tolist()), key=rank.__getitem__)
        rooms = _rooms(term, timetable, exam, students, earlier.get(exam, {})) if period is not None else {}
        usual, start = (0, 0) if period is None else (term.minutes(exam, period), int(index.starts[period]))
        for student in students:
            minutes = term.arrangements[student].minutes(usual) if student in term.arrangements else usual
            if period is None or student not in rooms:
                seats.append(Seat(student, exam, None, 0, minutes))
            else:
                by_room[rooms[student]][start].append(Seat(student, exam, rooms[student], 0, minutes))
    for room in list(by_room):
        seats += _numbered(term, room, by_room.pop(room), earlier)
    return seats


def _rooms(
    term: Term, timetable: Timetable, exam: int, students: list[int], earlier: Mapping[int, tuple[int, int]]
) -> dict[int, int]:
    alone, rooms = set(term.solo_students.get(exam, ())), dict[int, int]()
    for solo in (True, False):
        places = {each.room: each.students for each in timetable.bookings[exam] if each.solo == solo}
        waiting = [student for student in students if student not in rooms and (student in alone or not solo)]
        for student in waiting if earlier else ():
            if student in earlier and places.get(room := earlier[student][0]):
                rooms[student] = room
                places[room] -= 1
        left = (room for room, number in places.items() for _ in range(number))
        rooms.update(zip([student for student in waiting if student not in rooms], left, strict=False))
    return rooms


def _numbered(term: Term, room: int, by_start: dict[int, list[Seat]], earlier: Earlier) -> Iterator[Seat]:
    """A seat is held until its student's own end."""
    held: dict[_Span, dict[int, int]] = defaultdict(dict)  # The exam in each seat.

    def taken(start: int, sittings: list[Seat]) -> dict[int, int]:
        end = start + max(1, *(each.minutes for each in sittings))
        return {n: exam for (a, b), own in held.items() if a < end and start < b for n, exam in own.items()}

    def hold(start: int, seat: Seat, number: int) -> Seat:
        held[start, start + max(1, seat.minutes)][number] = seat.exam
        return Seat(seat.student, seat.exam, room, number, seat.minutes)

    waiting: dict[int, list[Seat]] = defaultdict(list)
    for start, sittings in sorted(by_start.items()):
        if not earlier:
            waiting[start] = sittings
            continue
        used = taken(start, sittings)
        for seat in sittings:
            was_in, number = earlier.get(seat.exam, {}).get(seat.student, (None, 0))
            if was_in == room and 0 < number <= term.rooms[room].seats and number not in used:
                used[number] = seat.exam
                yield hold(start, seat, number)
            else:
                waiting[start].append(seat)
    for start, sittings in waiting.items():
        yield from (hold(start, *each) for each in _alternating(sittings, taken(start, sittings)))


def _alternating(sittings: list[Seat], used: dict[int, int]) -> Iterator[tuple[Seat, int]]:
    """Neighbors sit different exams while they can. Those with extra time come last, so they sit together."""
    queues: dict[int, deque[Seat]] = defaultdict(deque)
    for seat in sorted(sittings, key=lambda seat: seat.minutes):
        queues[seat.exam].append(seat)
    for number in (number for number in count(1) if number not in used):
        if not queues:
            return
        exam = next(iter(queues))
        if len(queues) > 1:
            beside = used.get(number - 1), used.get(number + 1)
            exam = max(queues, key=lambda each: (each not in beside, len(queues[each])))
        used[number] = exam
        yield queues[exam].popleft(), number
        if not queues[exam]:
            del queues[exam]


def with_earlier_shares(term: Term, timetable: Timetable, earlier: Earlier) -> Timetable:
    """Each split exam divided so that no student changes room, where its rooms have the seats for that."""
    index = Index(term)
    for exam, seated in earlier.items():
        period, bookings = timetable.periods[exam], timetable.bookings[exam]
        shared = [each for each in bookings if not each.solo]
        if period is None or len(shared) < 2:
            continue
        free, were = Editor(index, timetable).free_seats(exam, period), [room for room, _ in seated.values()]
        shares = [max(1, min(were.count(each.room), free[each.room])) for each in shared]
        left = sum(each.students for each in shared) - sum(shares)
        for at, each in enumerate(shared):
            more = max(0, min(left, free[each.room] - shares[at]))
            shares[at], left = shares[at] + more, left - more
        if not left:
            divided = (each._replace(students=share) for each, share in zip(shared, shares, strict=True))
            timetable = timetable.with_exam(
                exam, period, (*divided, *(each for each in bookings if each.solo))
            )
    return timetable

"""Each student's sitting of each exam: when it starts and ends, and its room and seat."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple, TypeAlias

from solvers.timetabling.rolls import named
from solvers.timetabling.sessions import Session, Sessions, end_for
from solvers.timetabling.term import Room, Term
from solvers.timetabling.timetable import Timetable


class Told(NamedTuple):
    """What a student was told of one exam."""

    start: int
    room: int | None
    seat: int
    """0 if they had none."""
    alternative: bool = False


Earlier: TypeAlias = Mapping[int, Mapping[int, Told]]
"""By exam and student."""


class Sitting(NamedTuple):
    student: int
    exam: int
    session: Session | None
    """None if the exam has no period."""
    end: int
    """The student's own, on the clock."""
    room: int | None
    """None if they need none, or the timetable has none for them."""
    seat: int
    """From 1; 0 with no room. It is beyond the room's seats only if the room is overfull."""


def assign_seats(
    term: Term, timetable: Timetable, rank: Sequence[int], earlier: Earlier, only: Sequence[int] | None = None
) -> list[Sitting]:
    """Students fill an exam's rooms in order of `rank`. Whoever can keep their earlier seat does.

    With `only`, those exams are seated as if there were no others.
    """
    sessions, found = Sessions(term, named(term, timetable)), list[Sitting]()
    by_room: dict[int, dict[int, list[Sitting]]] = defaultdict(lambda: defaultdict(list))
    exams = range(len(term.exams)) if only is None else only
    for exam in (exam for exam in exams if timetable.periods[exam] is None):
        found += (Sitting(student, exam, None, 0, None, 0) for student in term.class_lists[exam])
    for session in (each for exam in exams for each in sessions.of(exam)):
        exam, students = session.exam, sorted(sessions.students(session), key=rank.__getitem__)
        ends = {student: end_for(term, session, student) for student in sessions.arranged_students(session)}
        rooms = _rooms(session, [each for each in students if each not in ends], told_rooms(earlier, session))
        for student in students:
            sitting = Sitting(
                student, exam, session, ends.get(student, session.end), room := rooms.get(student), 0
            )
            (found if room is None else by_room[room][session.start]).append(sitting)
    for room in list(by_room):
        for by_start in _stretches(by_room.pop(room)):
            numbered = list(_numbered(term.rooms[room], by_start, earlier))
            if earlier and max(each.seat for each in numbered) > term.rooms[room].seats:
                afresh = list(_numbered(term.rooms[room], by_start, {}))  # Kept seats can stand in the way.
                numbered = min(numbered, afresh, key=lambda own: max(each.seat for each in own))
            found += numbered
    return found


def told_rooms(earlier: Earlier, session: Session) -> dict[int, int]:
    """By student, the rooms of those who were told this session's time."""
    told = earlier.get(session.exam, {}).items()
    return {student: own.room for student, own in told if own.start == session.start and own.room is not None}


def _rooms(session: Session, students: list[int], told: Mapping[int, int]) -> dict[int, int]:
    """Of the named students, and of these others."""
    rooms = {student: booking.room for booking in session.bookings for student in booking.named}
    places = {booking.room: booking.students - len(booking.named) for booking in session.bookings}
    for student in students if told else ():
        if student not in rooms and places.get(room := told.get(student, -1)):
            rooms[student] = room
            places[room] -= 1
    left = (room for room, number in places.items() for _ in range(number))
    rooms.update(zip([student for student in students if student not in rooms], left, strict=False))
    return rooms


def _stretches(by_start: dict[int, list[Sitting]]) -> Iterator[dict[int, list[Sitting]]]:
    """A room's sittings, divided wherever it is empty."""
    stretch, end = dict[int, list[Sitting]](), 0
    for start, sittings in sorted(by_start.items()):
        if stretch and start >= end:
            yield stretch
            stretch = {}
        stretch[start], end = sittings, max(end, *(each.end for each in sittings))
    yield stretch


def _numbered(room: Room, by_start: dict[int, list[Sitting]], earlier: Earlier) -> Iterator[Sitting]:
    """A seat is held until its student's own end.

    Taken in time order, a free seat can always be found in a room that is not overfull. So the numbers
    stay within the room's seats, unless later students keep theirs.
    """
    held: dict[tuple[int, int], dict[int, int]] = defaultdict(
        dict
    )  # By start and end, the exam in each seat.

    def taken(start: int, end: int) -> dict[int, int]:
        return {n: exam for (a, b), own in held.items() if a < end and start < b for n, exam in own.items()}

    def hold(start: int, sitting: Sitting, seat: int) -> Sitting:
        held[start, sitting.end][seat] = sitting.exam
        return Sitting(*sitting[:-1], seat)

    waiting: dict[int, list[Sitting]] = defaultdict(list) if earlier else by_start
    for start, sittings in by_start.items() if earlier else ():
        used = taken(start, start + 1)
        for sitting in sittings:
            was = earlier.get(sitting.exam, {}).get(sitting.student)
            if (
                was
                and was[:2] == (start, sitting.room)
                and 0 < was.seat <= room.seats
                and was.seat not in used
            ):
                used[was.seat] = sitting.exam
                yield hold(start, sitting, was.seat)
            else:
                waiting[start].append(sitting)
    for start, sittings in waiting.items():
        used, queues = (
            taken(start, max(each.end for each in sittings)),
            defaultdict[int, deque[Sitting]](deque),
        )
        for sitting in sorted(
            sittings, key=lambda each: each.end
        ):  # Those with more time sit together, last.
            queues[sitting.exam].append(sitting)
        seated = _in_grid(room, queues, used) if room.columns else _in_line(queues, used)
        yield from (hold(start, *each) for each in seated)


def _in_line(queues: dict[int, deque[Sitting]], used: dict[int, int]) -> Iterator[tuple[Sitting, int]]:
    """Seats are filled in order, and neighbors sit different exams while they can."""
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


def _in_grid(
    room: Room, queues: dict[int, deque[Sitting]], used: dict[int, int]
) -> Iterator[tuple[Sitting, int]]:
    """The exams fill the black squares of a chessboard, the largest first, and then the white ones.

    Each student takes the first seat with no neighbor of their own exam, or else one that has none beside it.
    """
    places = {seat: room.place(seat) for seat in range(1, room.seats + 1)}
    exam_at = {places[seat]: exam for seat, exam in used.items() if seat in places}
    free = sorted(places.keys() - used.keys(), key=lambda seat: (sum(places[seat]) % 2, seat))
    beyond = (number for number in count(room.seats + 1) if number not in used)

    def alike(seat: int, exam: int) -> tuple[int, int]:
        row, column = places[seat]
        beside = sum(exam_at.get((row, column + step)) == exam for step in (-1, 1))
        return beside, sum(exam_at.get((row + step, column)) == exam for step in (-1, 1))

    for exam, queue in sorted(queues.items(), key=lambda each: -len(each[1])):
        is_crowded = False
        for sitting in queue:
            seat = None if is_crowded else next((each for each in free if not any(alike(each, exam))), None)
            if seat is None and free:
                seat, is_crowded = min(free, key=lambda each: alike(each, exam)), True
            if seat is not None:
                free.remove(seat)
                exam_at[places[seat]] = exam
            yield sitting, seat or next(beyond)

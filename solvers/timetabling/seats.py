"""Each student's sitting of each exam: when it starts and ends, and its room and seat."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple, TypeAlias

from solvers.timetabling.rolls import named, named_bookings, with_bookings
from solvers.timetabling.sessions import Session, Sessions, end_for
from solvers.timetabling.term import Room, Term
from solvers.timetabling.timetable import Timetable

_DISTURBED = 1000
"""The risk of a student who is sure to be disturbed: more than they have exams."""
_NO_EXAM = -1
"""Stands in a seat that is kept empty for now."""


class Told(NamedTuple):
    """What a student was told of one exam."""

    start: int
    room: int | None
    seat: int
    """0 if they had none."""
    alternative: bool = False
    by_hand: bool = False
    """Whether it was an alternative sitting that the office had asked for."""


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
    every = [each for exam in exams for each in sessions.of(exam)]
    risks = _at_risk(sessions, every, earlier)
    for session in every:
        exam, students = session.exam, sorted(sessions.students(session), key=rank.__getitem__)
        ends = {student: end_for(term, session, student) for student in sessions.arranged_students(session)}
        others = [each for each in students if each not in ends]
        rooms = _rooms(session, others, told_rooms(earlier, session), risks)
        for student in students:
            sitting = Sitting(
                student, exam, session, ends.get(student, session.end), room := rooms.get(student), 0
            )
            (found if room is None else by_room[room][session.start]).append(sitting)
    for room in list(by_room):
        found += _numbered(term.rooms[room], by_room.pop(room), earlier)
    return found


def _at_risk(sessions: Sessions, every: list[Session], earlier: Earlier) -> Counter[int]:
    """For each student, in how many of the rooms that they were told there are now too few places."""
    found = Counter[int]()
    for session in (each for each in every if each.exam in earlier):
        told, places = earlier[session.exam], {each.room: each.students for each in session.bookings}
        groups: dict[tuple[int, int | None], list[int]] = defaultdict(list)
        for student in filter(told.__contains__, sessions.students(session)):
            groups[told[student][:2]].append(student)
        for (start, room), students in groups.items():
            if start != session.start or (room is not None and room not in places):
                found.update(dict.fromkeys(students, _DISTURBED))
            elif room is not None and len(students) > places[room]:
                found.update(students)
    return found


def rooms_in(sessions: Sessions, session: Session, earlier: Earlier, disturbed: set[int]) -> dict[int, int]:
    """The room of each of a session's students who has one."""
    arranged = set(sessions.arranged_students(session))
    others = [student for student in sessions.students(session) if student not in arranged]
    return _rooms(session, others, told_rooms(earlier, session), Counter(disturbed.intersection(others)))


def told_rooms(earlier: Earlier, session: Session) -> dict[int, int]:
    """By student, the rooms of those who were told this session's time, or the time that it moved from."""
    told = earlier.get(session.exam, {})
    start = _moved_from(told.values(), session.start) if session.is_public else session.start
    return {student: own.room for student, own in told.items() if own.start == start and own.room is not None}


def named_as_told(term: Term, timetable: Timetable, earlier: Earlier) -> Timetable:
    """Students whose room matters, and who are not named yet, go to the room that they were told."""
    if not term.has_individuals:
        return timetable
    sessions = Sessions(term, timetable)
    public = (each for each in sessions if each.is_public)
    return with_bookings(
        timetable, [(each, named_bookings(sessions, each, told_rooms(earlier, each))) for each in public]
    )


def told_room(earlier: Earlier, student: int, exam: int) -> int | None:
    told = earlier.get(exam, {}).get(student)
    return told.room if told else None


def _moved_from(told: Iterable[Told], start: int) -> int:
    """The one time that all these were told, alternative sittings aside. If there are several, `start`."""
    starts = {each.start for each in told if not each.alternative}
    return starts.pop() if len(starts) == 1 else start


def _rooms(
    session: Session, students: list[int], told: Mapping[int, int], risks: Counter[int]
) -> dict[int, int]:
    """Of the named students, and of these others.

    Where some must leave a room, it is those who are most likely to be disturbed anyway, by their `risks`.
    """
    rooms = {student: booking.room for booking in session.bookings for student in booking.named}
    places = {booking.room: booking.students - len(booking.named) for booking in session.bookings}
    for student in sorted(students, key=risks.__getitem__) if told else ():
        if student not in rooms and places.get(room := told.get(student, -1)):
            rooms[student] = room
            places[room] -= 1
    risks.update({student: _DISTURBED for student in students if student in told and student not in rooms})
    left = (room for room, number in places.items() for _ in range(number))
    rooms.update(zip([student for student in students if student not in rooms], left, strict=False))
    return rooms


def _numbered(room: Room, by_start: dict[int, list[Sitting]], earlier: Earlier) -> Iterator[Sitting]:
    """A seat is held until its student's own end.

    Taken in time order, a free seat can always be found in a room that is not overfull. A seat that a later
    student was told is left for them, unless there is no other. A room that moves whole keeps its seats.
    """

    def told(sitting: Sitting) -> Told | None:
        return earlier.get(sitting.exam, {}).get(sitting.student)

    former = {
        start: _moved_from(filter(None, map(told, own)), start) for start, own in by_start.items() if earlier
    }

    def told_seat(sitting: Sitting, start: int) -> int:
        if (was := told(sitting)) is None or was.start not in (start, former[start]):
            return 0
        return was.seat if was.room == sitting.room and was.seat <= room.seats else 0

    staying: list[Sitting] = []
    for start, sittings in sorted(by_start.items()):
        staying = [each for each in staying if each.end > start]
        used, seated, waiting = {each.seat: each.exam for each in staying}, [], []
        for sitting in sorted(
            sittings, key=lambda each: each.end
        ):  # Those with more time sit together, last.
            if earlier and (seat := told_seat(sitting, start)) and seat not in used:
                used[seat] = sitting.exam
                seated.append((sitting, seat))
            else:
                waiting.append(sitting)
        soon = sorted(later for later in by_start if earlier and waiting and start < later < waiting[-1].end)
        if promised := [
            seat for later in soon for each in by_start[later] if (seat := told_seat(each, later))
        ]:
            # Those who will still be here choose first.
            late = [each for each in waiting if each.end > soon[0]]
            spare, waiting = max(0, room.seats - len(used) - len(late)), waiting[: -len(late)]
            kept = [seat for seat in dict.fromkeys(promised) if seat not in used][:spare]
            seated += _seated(room, late, used | dict.fromkeys(kept, _NO_EXAM))
            used.update((seat, sitting.exam) for sitting, seat in seated)
        seated += _seated(room, waiting, used)
        numbered = [Sitting(*sitting[:-1], seat) for sitting, seat in seated]
        staying += numbered
        yield from numbered


def _seated(room: Room, sittings: list[Sitting], used: dict[int, int]) -> Iterator[tuple[Sitting, int]]:
    """`used` has the exam in each seat that is not free."""
    queues = defaultdict[int, deque[Sitting]](deque)
    for sitting in sittings:
        queues[sitting.exam].append(sitting)
    return _in_grid(room, queues, used) if room.columns and sittings else _in_line(queues, used)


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

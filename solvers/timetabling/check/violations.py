"""What no timetable may do with periods and rooms, whatever its rules."""

from collections.abc import Iterator

from solvers.common.words import count
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Violation
from solvers.timetabling.timetable import Booking
from solvers.timetabling.words import exam_codes, when


def violations(facts: Facts) -> Iterator[Violation]:
    yield from _exams(facts)
    yield from _rooms(facts)
    yield from _own_rooms(facts)


def _exams(facts: Facts) -> Iterator[Violation]:
    term = facts.term
    for number in facts.exams:
        exam = term.exams[number]
        if number not in facts.period:
            yield Violation("no period", 1, f"{exam.code} has no period.", (number,))
            continue
        period = facts.period[number]
        if not term.periods[period].fits(exam):
            lengths = (
                f"takes {exam.minutes} minutes, but {when(term, period)} has {term.periods[period].minutes}"
            )
            yield Violation("too long", 1, f"{exam.code} {lengths}.", (number,))
        unseated = term.sizes[number] - sum(booking.students for booking in facts.timetable.bookings[number])
        if term.rooms and unseated > 0:
            message = f"{exam.code} has {count(unseated, 'student')} with no seat in {when(term, period)}."
            yield Violation("no seat", unseated, message, (number,))


def _rooms(facts: Facts) -> Iterator[Violation]:
    """A room is at its fullest when some exam starts in it."""
    term = facts.term
    for number, occupants in sorted(facts.occupants.items()):
        room = term.rooms[number]
        there, arrived = list[tuple[int, Booking]](), 0
        for period, opener in sorted({facts.period[exam]: exam for exam, _ in occupants}.items()):
            while arrived < len(occupants) and facts.begins_by(occupants[arrived][0], opener):
                there.append(occupants[arrived])
                arrived += 1
            there = [occupant for occupant in there if facts.holds_room(occupant, opener)]
            present, students = tuple(exam for exam, _ in there), sum(each.students for _, each in there)
            if students > room.seats:
                holds = f"{count(room.seats, 'seat')} but holds {count(students, 'student')}"
                message = f"{room.name} has {holds} in {when(term, period)}: {exam_codes(term, present)}."
                yield Violation("room overfull", students - room.seats, message, present)


def _own_rooms(facts: Facts) -> Iterator[Violation]:
    term = facts.term
    for exam in facts.placed(term.solo_students if term.rooms else ()):
        alone = sum(booking.solo and booking.students == 1 for booking in facts.timetable.bookings[exam])
        if (missing := len(term.solo_students[exam]) - alone) > 0:
            message = (
                f"{term.exams[exam].code} lacks a room for {count(missing, 'student')} who must sit alone."
            )
            yield Violation("no own room", missing, message, (exam,))
    for (a, first), (b, second) in facts.sharers if term.solo_students else ():
        if first.solo or second.solo:
            where = f"{term.rooms[first.room].name} in {when(term, facts.period[b])}"
            message = (
                f"A student who must sit alone shares {where}: {exam_codes(term, dict.fromkeys((a, b)))}."
            )
            yield Violation("no own room", 1, message, (a, b))

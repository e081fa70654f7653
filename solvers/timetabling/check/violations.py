"""The hard rules about periods and rooms."""

from collections.abc import Iterator

from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Violation
from solvers.timetabling.words import count, exam_codes, when


def violations(facts: Facts) -> Iterator[Violation]:
    yield from _exams(facts)
    yield from _rooms(facts)


def _exams(facts: Facts) -> Iterator[Violation]:
    term = facts.term
    for number, exam in enumerate(term.exams):
        if number not in facts.period:
            yield Violation("no period", 1, f"{exam.code} has no period.")
            continue
        period = facts.period[number]
        if not term.periods[period].fits(exam):
            lengths = (
                f"takes {exam.minutes} minutes, but {when(term, period)} has {term.periods[period].minutes}"
            )
            yield Violation("too long", 1, f"{exam.code} {lengths}.")
        unseated = term.sizes[number] - sum(students for _, students in facts.timetable.bookings[number])
        if term.rooms and unseated > 0:
            message = f"{exam.code} has {count(unseated, 'student')} with no seat in {when(term, period)}."
            yield Violation("no seat", unseated, message)


def _rooms(facts: Facts) -> Iterator[Violation]:
    """A room is at its fullest when some exam starts in it."""
    term = facts.term
    for number, occupants in sorted(facts.occupants.items()):
        room = term.rooms[number]
        for period, opener in sorted({facts.period[exam]: exam for exam, _ in occupants}.items()):
            present = {exam: students for exam, students in occupants if facts.under_way(exam, opener)}
            students = sum(present.values())
            if students > room.seats:
                holds = f"{count(room.seats, 'seat')} but holds {count(students, 'student')}"
                message = f"{room.name} has {holds} in {when(term, period)}: {exam_codes(term, present)}."
                yield Violation("room overfull", students - room.seats, message)

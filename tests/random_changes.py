"""A published small term, and a random change to it."""

from dataclasses import replace
from random import Random

from solvers.timetabling import rules
from solvers.timetabling.arrangements import Allowance, Arrangement
from solvers.timetabling.check import check
from solvers.timetabling.individuals.restoring import restored
from solvers.timetabling.seats import Told, assign_seats
from solvers.timetabling.timetable import Booking, Timetable
from tests.engines import searched
from tests.random_terms import random_term


def told_of(term, timetable):
    earlier = {}
    for student, exam, session, _, room, seat in assign_seats(term, timetable, range(len(term.students)), {}):
        earlier.setdefault(exam, {})[student] = Told(session.start, room, seat, not session.is_public)
    return earlier


def as_read(term, timetable, earlier):
    """As a workbook gives it back: with counts only, and the students put back from their seats."""

    def counts(bookings):
        return tuple(Booking(each.room, each.students, each.apart) for each in bookings)

    later = tuple(each._replace(students=(), bookings=counts(each.bookings)) for each in timetable.later)
    return restored(
        term, Timetable(timetable.periods, tuple(map(counts, timetable.bookings)), later), earlier
    )


def changed(term, timetable, random):
    exams, student = range(len(term.exams)), random.randrange(len(term.students))
    exam = random.choice(exams)
    hours = term.calendar.hours_of([timetable.periods[exam]])
    match random.choice(["late", "late", "away", "extra time", *["closed", "smaller"] * bool(term.rooms)]):
        case "late":
            own = tuple(sorted(random.sample(exams, 2)))
            return replace(term, students=(*term.students, "late"), exams_of=(*term.exams_of, own))
        case "away":
            rule = rules.Unavailable(exams=(exam,), hours=hours)
        case "closed":
            rule = rules.RoomClosed(rooms=frozenset([random.randrange(len(term.rooms))]), hours=hours)
        case "smaller":
            rule = rules.SpareSeats(rooms=frozenset(range(len(term.rooms))), seats=1)
        case _:
            return replace(term, arrangements={**term.arrangements, student: Arrangement(Allowance(60))})
    return replace(term, rules=(*term.rules, rule))


def random_change(seed):
    """The term after one or two changes, the valid timetable from before, and what students were told."""
    while True:
        random, term = Random(seed), random_term(seed, individuals=seed % 2 == 1)
        term = replace(term, rules=tuple(rule for rule in term.rules if not isinstance(rule, rules.Locked)))
        if check(term, timetable := searched(term, 3000)).valid:
            break
        seed += 1000
    earlier = told_of(term, timetable)
    for _ in range(random.randint(1, 2)):
        term = changed(term, timetable, random)
    return term, as_read(term, timetable, earlier), earlier

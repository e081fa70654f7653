"""Small terms with random calendars, rooms, arrangements and rules."""

from dataclasses import replace
from datetime import timedelta
from random import Random

from hypothesis import strategies as st

from solvers.timetabling import rules
from solvers.timetabling.arrangements import Allowance, Appointment, Arrangement
from solvers.timetabling.clock import DAY, Period
from solvers.timetabling.rolls import named
from solvers.timetabling.term import Exam, Room, Term
from solvers.timetabling.timetable import Alternative, Booking, LaterSession, Timetable
from tests.helpers import MONDAY

SITES = ("City", "Farm")
HOURS = [9, 9, 10, 11, 11.5, 14, 17, 33, 34, 35, 36, 41, 57, 62, 105]
ABOUT_INDIVIDUALS = (rules.AlternativeSitting, rules.SittingsApart, rules.TravelTime)


def _rule_makers(random, term):
    exams, periods, rooms, students = map(len, (term.exams, term.periods, term.rooms, term.students))

    def some(count, least=1, most=3):
        return tuple(random.sample(range(count), min(count, random.randint(least, most))))

    def listed(kind):
        return lambda: kind(exams=some(exams, 2))

    def hours():
        starts = (
            term.calendar.starts[at] + term.dated * random.choice([0, 0, 90, 125])
            for at in some(periods, 1, 2)
        )
        return tuple(sorted((start, start + random.choice([30, 120])) for start in starts))

    def away(student):
        return rules.Unavailable(exams=term.exams_of[student], hours=hours(), student=student)

    makers = [
        lambda: rules.OnlyIn(exams=some(exams), periods=frozenset(some(periods, 2, 4))),
        lambda: rules.NotIn(exams=some(exams), periods=frozenset(some(periods, 1, 2))),
        lambda: rules.Unavailable(exams=some(exams), hours=hours()),
        lambda: away(random.randrange(students)),
        lambda: rules.Early(exams=some(exams), last=random.randrange(periods)),
        *map(listed, (rules.SameTime, rules.DifferentTime, rules.SameDay, rules.DifferentDay)),
        *map(listed, (rules.Before, rules.DirectlyBefore)),
        *(rules.InstructorClash, rules.BackToBack, rules.EveningThenMorning),
        lambda: rules.MostStudents(limit=random.randint(2, 6)),
        lambda: rules.TwoInADay(apart_only=random.random() < 0.3),
        lambda: rules.Spread(steps=(3, 1), unit=random.choice(["days", "periods"])),
        lambda: rules.AtMost(limit=random.randint(1, 2), span=random.choice([6, 24, 30])),
        lambda: rules.AtMost(limit=random.randint(1, 2), span=random.choice([6, 26]), to_last_end=True),
        lambda: rules.AtMost(limit=random.randint(1, 2), span=random.randint(1, 2), unit="days"),
        lambda: rules.AtMost(limit=1, span=1, unit="days", students=frozenset(some(students, 1, 2))),
    ]
    with_rooms = [
        lambda: rules.InRoom(exams=some(exams), rooms=frozenset(some(rooms, 1, 2))),
        lambda: rules.MaxRooms(exams=some(exams), limit=random.randint(1, 2)),
        lambda: rules.OwnRoom(exams=some(exams)),
        *map(listed, (rules.SameRoom, rules.DifferentRoom)),
        lambda: rules.RoomClosed(rooms=frozenset(some(rooms, 1, 1)), hours=hours()),
        lambda: rules.SpareSeats(rooms=frozenset(some(rooms)), percent=random.choice([0, 30]), seats=1),
        lambda: rules.MostStudents(limit=random.randint(2, 4), sites=frozenset(random.sample(SITES, 1))),
        lambda: rules.Needs(exams=some(exams, 1, 1), features=frozenset({"sink"})),
        lambda: rules.SetUp(minutes=random.choice([0, 30, 90])),
        *(rules.Split, rules.OneBuilding, rules.MixedDurations, rules.MixedEnds),
    ]
    return makers + with_rooms * bool(rooms)


def _bare_term(random):
    exams = tuple(
        Exam(
            chr(ord("A") + at),
            minutes=random.choice([None, 60, 120]),
            instructor=random.choice(["", "Ito", "Ng"]),
            mode=random.choice(["in person"] * 7 + ["online"]),
        )
        for at in range(random.randint(2, 6))
    )
    exams_of = tuple(
        tuple(sorted(random.sample(range(len(exams)), min(len(exams), random.randint(1, 3)))))
        for _ in range(random.randint(2, 6))
    )
    dated = random.random() < 0.85
    times = {(hour, random.choice([60, 120, 120])) for hour in random.sample(HOURS, random.randint(3, 7))}
    periods = tuple(
        Period(MONDAY + timedelta(hours=hour) if dated else None, minutes, random.choice([0, 0, 1.5]))
        for hour, minutes in sorted(times)
    )
    rooms = tuple(
        Room(
            f"R{at}",
            random.randint(1, 5),
            random.choice("XY"),
            random.choice([0, 0, 2]),
            frozenset(["sink"][: at % 2]),
            random.choice(SITES),
            reserved=at == 2 and random.random() < 0.3,
        )
        for at in range(random.choice([0, 1, 2, 3, 3]))
    )
    needs = [Arrangement(Allowance(50)), Arrangement(Allowance(25), rest_breaks=Allowance(0, 20))]
    if len(rooms) > 1:
        needs += [
            Arrangement(Allowance(25), own_room=True),
            Arrangement(Allowance(0, 45), max_in_room=2),
            Arrangement(needs=frozenset({"sink"})),
            Arrangement(site=rooms[0].site),
        ]
    arranged = random.sample(range(len(exams_of)), random.choice([0, 0, 1, 2]))
    arrangements = {student: random.choice(needs) for student in arranged}
    return Term(
        tuple(f"s{at}" for at in range(len(exams_of))), exams_of, exams, periods, rooms, (), arrangements
    )


def _with_individuals(random, term, kind):
    """With some of: alternative sittings, an appointment, several sittings, a window, and travel."""

    def has(feature, chance):
        return kind is feature or (not kind and random.random() < chance)

    exams, added, appointments = list(term.exams), [], {}
    if has(rules.AlternativeSitting, 0.5):
        remedies = frozenset(random.sample(list(rules.Remedy), random.randint(1, 3)))
        some = random.sample(range(len(exams)), random.choice([1, len(exams), len(exams)]))
        added.append(
            rules.AlternativeSitting(exams=tuple(some), remedies=remedies, weight=random.choice([2, 20]))
        )
    if has(rules.SittingsApart, 0.25):
        exams[term.largest_first[0]] = replace(exams[term.largest_first[0]], sittings=2)
        added.append(rules.SittingsApart(weight=500))
    if has(rules.TravelTime, 0.4) and term.rooms:
        added.append(rules.TravelTime(sites=frozenset(SITES), minutes=70, weight=random.choice([None, 3])))
    if has(Exam, 0.15) and exams[-1].sittings == 1:
        exams[-1] = replace(exams[-1], mode="take-home", window=random.choice([180, 360]))
    if has(Appointment, 0.2) and term.dated and not exams[exam := term.exams_of[0][0]].window:
        day = random.choice([None, random.choice(term.calendar.starts) // DAY])
        time = None if day is None else random.choice([None, 13 * 60 + 15])
        room = random.choice([None, 0]) if term.needs_room(exam) else None
        appointments[0, exam] = Appointment(0, exam, day, time, room, source="alternatives, row 2")
    return replace(term, exams=tuple(exams), rules=(*term.rules, *added), appointments=appointments)


def random_term(seed, kind=None, individuals=False):
    """With a `kind` of rule, it has one or more of those, and no other.

    With `individuals`, students may sit an exam at another time than the rest.
    """
    random = Random(seed)
    term = _bare_term(random)
    makers = _rule_makers(random, term)
    chosen = [
        replace(make(), weight=random.choice([None, 0.25, 3, 10]))
        for make in random.sample(makers, random.randint(2, 8))
    ]
    if random.random() < 0.2:
        bookings = (
            tuple(Booking(room, 1) for room in range(len(term.rooms)))[:2] if random.random() < 0.6 else ()
        )
        period = random.choice([None, random.randrange(len(term.periods))])
        chosen.append(rules.Locked(exams=(0,), period=period, bookings=bookings * term.needs_room(0) or None))
    if kind:
        made = [*(make() for make in makers), rules.Locked(exams=(0,), period=0)]
        made += [rules.Rotate(exams=each.exams, last=each.last) for each in made if type(each) is rules.Early]
        weight = None if kind is rules.Locked else random.choice([None, 3])
        chosen = [replace(rule, weight=weight) for rule in made if type(rule) is kind]
    term = replace(term, rules=tuple(chosen))
    return _with_individuals(random, term, kind) if individuals or kind in ABOUT_INDIVIDUALS else term


def any_timetable(term, random):
    """One that is likely to have faults of every kind."""

    def bookings(exam):
        rooms = random.sample(
            range(len(term.rooms)), random.randint(0, len(term.rooms)) * term.needs_room(exam)
        )
        return tuple(Booking(room, random.randint(1, 3), random.random() < 0.15) for room in rooms)

    periods = tuple(random.choice([None, *[*range(len(term.periods))] * 3]) for _ in term.exams)
    later, alternatives = [], []
    for exam, students in enumerate(term.class_lists):
        if periods[exam] is not None and term.exams[exam].sittings > 1 and students:
            later.append(
                LaterSession(exam, random.randrange(len(term.periods)), (students[-1],), bookings(exam))
            )
        for student in students[:-1]:
            if (student, exam) in term.appointments or (
                term.alternative_rules[exam] and random.random() < 0.3
            ):
                room = random.randrange(len(term.rooms)) if term.needs_room(exam) else None
                start = random.choice(term.calendar.starts) + term.dated * random.choice([0, 0, 0, 45])
                alternatives.append(Alternative(student, exam, start, room))
    own = tuple(map(bookings, range(len(term.exams))))
    return named(term, Timetable(periods, own, tuple(later), tuple(sorted(alternatives))))


seeds = st.integers(0, 10**6)
random_terms = st.builds(random_term, seeds)
terms_with_individuals = st.builds(random_term, seeds, individuals=st.just(True))

"""Small terms with random calendars, rooms, arrangements and rules."""

from dataclasses import replace
from datetime import timedelta
from random import Random

from hypothesis import strategies as st

from solvers.timetabling import rules
from solvers.timetabling.clock import Period
from solvers.timetabling.term import Arrangement, Exam, Room, Term
from solvers.timetabling.timetable import Booking
from tests.helpers import MONDAY


def _rule_makers(random, exams, periods, rooms, students):
    def some(count, least=1, most=3):
        return tuple(random.sample(range(count), min(count, random.randint(least, most))))

    def listed(kind):
        return lambda: kind(exams=some(exams, 2))

    makers = [
        lambda: rules.OnlyIn(exams=some(exams), periods=frozenset(some(periods, 2, 4))),
        lambda: rules.NotIn(exams=some(exams), periods=frozenset(some(periods, 1, 2))),
        lambda: rules.Unavailable(exams=some(exams), periods=frozenset(some(periods, 1, 2))),
        lambda: rules.Early(exams=some(exams), last=random.randrange(periods)),
        *map(listed, (rules.SameTime, rules.DifferentTime, rules.SameDay, rules.DifferentDay)),
        *map(listed, (rules.Before, rules.DirectlyBefore)),
        *(rules.InstructorClash, rules.BackToBack, rules.EveningThenMorning),
        lambda: rules.TwoInADay(apart_only=random.random() < 0.3),
        lambda: rules.Spread(steps=(3, 1), unit=random.choice(["days", "periods"])),
        lambda: rules.AtMost(limit=random.randint(1, 2), span=random.choice([6, 24, 30])),
        lambda: rules.AtMost(limit=random.randint(1, 2), span=random.randint(1, 2), unit="days"),
        lambda: rules.AtMost(limit=1, span=1, unit="days", student=random.randrange(students)),
    ]
    with_rooms = [
        lambda: rules.InRoom(exams=some(exams), rooms=frozenset(some(rooms, 1, 2))),
        lambda: rules.MaxRooms(exams=some(exams), limit=random.randint(1, 2)),
        lambda: rules.OwnRoom(exams=some(exams)),
        lambda: rules.RoomClosed(rooms=frozenset(some(rooms, 1, 1)), periods=frozenset(some(periods))),
        lambda: rules.Needs(exams=some(exams, 1, 1), features=frozenset({"sink"})),
        lambda: rules.SetUp(minutes=random.choice([0, 30, 90])),
        *(rules.Split, rules.OneBuilding, rules.MixedDurations),
    ]
    return makers + with_rooms * bool(rooms)


def random_term(seed, kind=None):
    """With a `kind` of rule, it has one or more of those, and no other."""
    random = Random(seed)
    exams = tuple(
        Exam(
            chr(ord("A") + at),
            minutes=random.choice([None, 60, 120]),
            instructor=random.choice(["", "Ito", "Ng"]),
        )
        for at in range(random.randint(2, 6))
    )
    sittings = [
        tuple(sorted(random.sample(range(len(exams)), min(len(exams), random.randint(1, 3)))))
        for _ in range(random.randint(2, 6))
    ]
    hours = sorted(random.sample([9, 10, 11.5, 14, 17, 33, 34, 36, 41, 57, 62, 105], random.randint(3, 7)))
    dated = random.random() < 0.85
    periods = tuple(
        Period(
            MONDAY + timedelta(hours=hour) if dated else None,
            random.choice([60, 120, 120]),
            random.choice([0, 0, 1.5]),
        )
        for hour in hours
    )
    rooms = tuple(
        Room(
            f"R{at}",
            random.randint(1, 5),
            random.choice("XY"),
            random.choice([0, 0, 2]),
            frozenset(["sink"][: at % 2]),
        )
        for at in range(random.choice([0, 1, 2, 3, 3]))
    )
    makers, chosen = _rule_makers(random, len(exams), len(periods), len(rooms), len(sittings)), []
    for make in random.sample(makers, random.randint(2, 8)):
        chosen.append(replace(make(), weight=random.choice([None, 0.25, 3, 10])))
    if random.random() < 0.2:
        bookings = tuple(Booking(room, 1) for room in range(len(rooms)))[:2] if random.random() < 0.6 else ()
        period = random.choice([None, random.randrange(len(periods))])
        chosen.append(rules.Locked(exams=(0,), period=period, bookings=bookings or None))
    if kind:
        made = [*(make() for make in makers), rules.Locked(exams=(0,), period=0)]
        weight = None if kind is rules.Locked else random.choice([None, 3])
        chosen = [replace(rule, weight=weight) for rule in made if type(rule) is kind]
    needs = [Arrangement(50), Arrangement(0, 45), Arrangement(25, 0, own_room=len(rooms) > 1)]
    arrangements = {0: random.choice(needs)} if random.random() < 0.4 else {}
    # Drawn last, so that each seed keeps the rest of its term.
    if kind is rules.MostStudents or (not kind and random.random() < 0.3):
        chosen.append(rules.MostStudents(limit=random.randint(2, 6), weight=random.choice([None, 0.25, 3])))
    students = tuple(f"s{at}" for at in range(len(sittings)))
    return Term(students, tuple(sittings), exams, periods, rooms, tuple(chosen), arrangements)


random_terms = st.builds(random_term, st.integers(0, 10**6))

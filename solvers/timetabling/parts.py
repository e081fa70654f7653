"""Parts: the students of one exam who are seated together, and how they relate to its bookings."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solvers.timetabling.arrangements import ORDINARY, Party
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking


class Part(NamedTuple):
    """Students of one exam who are seated together: one of its parties. Most exams have one part."""

    exam: int
    size: int
    party: Party = ORDINARY
    named: tuple[int, ...] = ()
    """Those of its students who have an arrangement."""
    room: int | None = None
    """An exam that is locked to its rooms has a part for each party and room."""


def parts_of(term: Term, exam: int, size: int, arranged: Sequence[int]) -> Iterator[Part]:
    """Of so many of an exam's students, of whom these have arrangements."""
    members = defaultdict[Party, list[int]](list)
    for student in arranged:
        members[term.party(student)].append(student)
    ordinary = tuple(members.pop(ORDINARY, ()))
    if (size := size - len(arranged) + len(ordinary)) or not members:
        yield Part(exam, size, ORDINARY, ordinary)
    yield from (Part(exam, len(students), party, tuple(students)) for party, students in members.items())


def shares(part: Part, bookings: tuple[Booking, ...]) -> Counter[int]:
    """How many of a part's students each room of some named bookings has."""
    members, found = set(part.named), Counter[int]()
    for room, students, _, named in bookings:
        unnamed = students - len(named) if part.party == ORDINARY else 0
        if (own := len(members.intersection(named)) + unnamed) or not (students or part.size):
            found[room] += own
    return found


def bookings_of(term: Term, seated: Iterable[tuple[Part, Mapping[int, int]]]) -> tuple[Booking, ...]:
    """An exam's, from how many students each of its parts has in each room.

    Those with more time go to their part's emptiest room, where the fewest others are disturbed.
    """
    students, named, in_main = Counter[int](), defaultdict[int, list[int]](list), set[int]()
    for part, own in seated:
        waiting = sorted(part.named, key=lambda student: not term.arrangement(student).is_longer)
        for room in sorted(own, key=own.__getitem__):
            students[room] += own[room]
            named[room] += waiting[: own[room]]
            del waiting[: own[room]]
        in_main.update(() if part.party.is_apart else own)
    bookings = (
        Booking(room, size, room not in in_main, tuple(sorted(named[room])))
        for room, size in students.items()
    )
    return tuple(sorted(bookings, key=lambda each: (each.apart, -each.students, each.room)))

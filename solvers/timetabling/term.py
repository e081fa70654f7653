"""A term: who sits what, and the periods and rooms that there are."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import chain

from solvers.timetabling.rules import Rule

_NOBODY = ("", "-", "staff", "tba", "tbc", "tbd", "n/a", "none", "unknown")


@dataclass(frozen=True)
class Exam:
    code: str
    title: str = ""
    minutes: int | None = None
    """None means that the exam lasts as long as the period that it is given."""
    department: str = ""
    instructor: str = ""
    """Several are separated by semicolons."""
    merged: tuple[str, ...] = ()
    """The codes of the cross-listed exams that this one stands for."""


@dataclass(frozen=True)
class Arrangement:
    """What one student needs in every exam."""

    extra_percent: float = 0
    extra_minutes: int = 0
    own_room: bool = False

    def minutes(self, usual: int) -> int:
        return usual + self.extra_minutes + math.ceil(round(usual * self.extra_percent / 100, 6))


@dataclass(frozen=True)
class Period:
    """A sitting time. A period with no start is undated: it has only its place in the order."""

    start: datetime | None = None
    minutes: int | None = None
    penalty: float = 0

    @property
    def date(self) -> date | None:
        return self.start.date() if self.start else None

    def end(self, exam: Exam | None = None) -> datetime | None:
        """When the period ends, or an exam held in it."""
        minutes = (exam.minutes if exam else None) or self.minutes
        return self.start + timedelta(minutes=minutes) if self.start and minutes else None

    def fits(self, exam: Exam) -> bool:
        return exam.minutes is None or self.minutes is None or exam.minutes <= self.minutes


@dataclass(frozen=True)
class Room:
    name: str
    seats: int
    building: str = ""
    penalty: float = 0
    features: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Term:
    """Students, exams, periods and rooms are referred to by their positions here.

    Periods are in time order, and either all are dated, with a length, or none is. With no periods, the
    search chooses how many there are. With no rooms, it plans times only.
    """

    students: tuple[str, ...]
    sittings: tuple[tuple[int, ...], ...]
    """Each student's exams, ascending."""
    exams: tuple[Exam, ...]
    periods: tuple[Period, ...] = ()
    rooms: tuple[Room, ...] = ()
    rules: tuple[Rule, ...] = ()
    arrangements: Mapping[int, Arrangement] = field(default_factory=dict)
    """By student."""

    @cached_property
    def solo_students(self) -> dict[int, list[int]]:
        """By exam, where there are any: the students who must have a room of their own."""
        students = defaultdict(list)
        for student, arrangement in sorted(self.arrangements.items()):
            for exam in self.sittings[student] if arrangement.own_room else ():
                students[exam].append(student)
        return dict(students)

    @cached_property
    def instructors(self) -> dict[str, list[int]]:
        """Each one's exams, under the name as it is first spelled."""
        spelled: dict[str, str] = {}
        exams = defaultdict(list)
        for number, exam in enumerate(self.exams):
            names = {" ".join(name.casefold().split()): name.strip() for name in exam.instructor.split(";")}
            for plain, name in names.items():
                if plain not in _NOBODY:
                    exams[spelled.setdefault(plain, name)].append(number)
        return dict(exams)

    def minutes(self, exam: int, period: int, solo: bool = False) -> int:
        """How long a room is held for an exam; 0 if that is not known. `solo` is for one student's room."""
        usual = self.exams[exam].minutes or self.periods[period].minutes or 0
        students = self.solo_students.get(exam, []) if solo else []
        return max([usual, *(self.arrangements[student].minutes(usual) for student in students)])

    def students_of(self, exams: Iterable[int]) -> list[int]:
        """Those who sit at least two of the exams."""
        sits = Counter(student for exam in set(exams) for student in self._class_lists[exam])
        return sorted(student for student, number in sits.items() if number > 1)

    @cached_property
    def _class_lists(self) -> list[list[int]]:
        lists: list[list[int]] = [[] for _ in self.exams]
        for student, exams in enumerate(self.sittings):
            for exam in exams:
                lists[exam].append(student)
        return lists

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of students in each exam."""
        sizes = Counter(chain.from_iterable(self.sittings))
        return tuple(sizes[exam] for exam in range(len(self.exams)))

    @cached_property
    def largest_first(self) -> tuple[int, ...]:
        """The exams by size; of two equal ones, the earlier listed comes first."""
        return tuple(sorted(range(len(self.exams)), key=lambda exam: -self.sizes[exam]))

    @property
    def enrollments(self) -> int:
        return sum(self.sizes)

    @cached_property
    def seats(self) -> int:
        """The seats that one period has."""
        return sum(room.seats for room in self.rooms)

    @property
    def bulk(self) -> float:
        """How many times the exams of a large university it has."""
        return len(self.exams) / 2500

    @property
    def dated(self) -> bool:
        return bool(self.periods) and self.periods[0].start is not None

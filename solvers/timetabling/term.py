"""A term: who sits what, and the periods and rooms that there are."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from solvers.timetabling.rules import Rule


@dataclass(frozen=True)
class Exam:
    code: str
    title: str = ""
    minutes: int | None = None
    """None means that the exam lasts as long as the period that it is given."""
    department: str = ""
    instructor: str = ""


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

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of students in each exam."""
        sizes = [0] * len(self.exams)
        for exams in self.sittings:
            for exam in exams:
                sizes[exam] += 1
        return tuple(sizes)

    @cached_property
    def largest_first(self) -> tuple[int, ...]:
        """The exams by size; of two equal ones, the earlier listed comes first."""
        return tuple(sorted(range(len(self.exams)), key=lambda exam: -self.sizes[exam]))

    @property
    def enrollments(self) -> int:
        return sum(self.sizes)

    @property
    def seats(self) -> int:
        """The seats that one period has."""
        return sum(room.seats for room in self.rooms)

    @property
    def dated(self) -> bool:
        return bool(self.periods) and self.periods[0].start is not None

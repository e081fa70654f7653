"""Views of a timetable that several checks need."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import combinations

from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


@dataclass(frozen=True)
class Facts:
    term: Term
    timetable: Timetable

    @cached_property
    def period(self) -> dict[int, int]:
        """The period of each exam that has one."""
        return {exam: period for exam, period in enumerate(self.timetable.periods) if period is not None}

    @cached_property
    def start(self) -> dict[int, datetime]:
        """When each exam starts, if the term is dated."""
        return {exam: start for exam, at in self.period.items() if (start := self.term.periods[at].start)}

    @cached_property
    def end(self) -> dict[int, datetime]:
        periods, exams = self.term.periods, self.term.exams
        return {exam: end for exam, at in self.period.items() if (end := periods[at].end(exams[exam]))}

    @cached_property
    def groups(self) -> dict[tuple[int, ...], list[int]]:
        """The students who sit each list of exams, which is in time order."""
        groups = defaultdict(list)
        for student, exams in enumerate(self.term.sittings):
            placed = (exam for exam in exams if exam in self.period)
            groups[tuple(sorted(placed, key=self.period.__getitem__))].append(student)
        return groups

    @cached_property
    def pairs(self) -> dict[tuple[int, int], list[int]]:
        """The students who sit each two exams, the earlier first."""
        pairs: dict[tuple[int, int], list[int]] = defaultdict(list)
        for exams, students in self.groups.items():
            for pair in combinations(exams, 2):
                pairs[pair] += students
        return pairs

    @cached_property
    def period_pairs(self) -> Counter[tuple[int, int]]:
        """For each two periods, the earlier first, the number of students and pairs of exams in them."""
        counts: Counter[tuple[int, int]] = Counter()
        for (first, second), students in self.pairs.items():
            counts[self.period[first], self.period[second]] += len(students)
        return counts

    @cached_property
    def occupants(self) -> dict[int, list[tuple[int, int]]]:
        """The exams in each room, each with its students there."""
        occupants = defaultdict(list)
        for exam in self.period:
            for room, students in self.timetable.bookings[exam]:
                occupants[room].append((exam, students))
        return occupants

    def days_apart(self, first: int, second: int) -> int | None:
        """Between two periods, if the term is dated."""
        a, b = self.term.periods[first].date, self.term.periods[second].date
        return (b - a).days if a and b else None

    def same_day(self, first: int, second: int) -> bool:
        return self.days_apart(first, second) == 0

    def back_to_back(self, first: int, second: int) -> bool:
        return second == first + 1 and self.same_day(first, second)

    def under_way(self, exam: int, later: int) -> bool:
        """Whether an exam is being sat at the start of another."""
        if not self.term.dated:
            return self.period[exam] == self.period[later]
        return self.start[exam] <= self.start[later] < self.end[exam]

    def runs(self, length: int, hours: float) -> Iterator[tuple[tuple[int, ...], list[int]]]:
        """Each run of a student's exams whose last starts under so many hours after its first."""
        span = timedelta(hours=hours)
        for exams, students in self.groups.items() if self.term.dated else ():
            for first in range(len(exams) - length + 1):
                if self.start[exams[first + length - 1]] - self.start[exams[first]] < span:
                    yield exams[first : first + length], students

"""Views of a timetable that several checks need."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property
from itertools import chain, combinations, takewhile

from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable


@dataclass(frozen=True)
class Facts:
    term: Term
    timetable: Timetable

    @property
    def exams(self) -> Iterable[int]:
        """Those that are looked at."""
        return range(len(self.term.exams))

    @cached_property
    def instructors(self) -> dict[str, list[int]]:
        return self.term.instructors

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
        groups, is_placed, period = defaultdict(list), self.period.__contains__, self.period.__getitem__
        for student, exams in enumerate(self.term.sittings):
            groups[tuple(sorted(filter(is_placed, exams), key=period))].append(student)
        return groups

    @cached_property
    def sat_in(self) -> Counter[tuple[int, int]]:
        """How often a student sits two exams in each two periods, the earlier first."""
        lists = Counter[tuple[int, ...]]()
        for exams, students in self.groups.items():
            lists[tuple(map(self.period.__getitem__, exams))] += len(students)
        return Counter(chain.from_iterable(combinations(periods, 2) for periods in lists.elements()))

    def pairs(self, chosen: Callable[[int, int], object]) -> dict[tuple[int, int], list[int]]:
        """The students who sit each two exams, the earlier first, whose periods are chosen."""
        wanted, period = {periods for periods in self.sat_in if chosen(*periods)}, self.period
        pairs: dict[tuple[int, int], list[int]] = defaultdict(list)
        for exams, students in self.groups.items() if wanted else ():
            for first, second in combinations(exams, 2):
                if (period[first], period[second]) in wanted:
                    pairs[first, second] += students
        return pairs

    @cached_property
    def occupants(self) -> dict[int, list[tuple[int, Booking]]]:
        """The exams in each room, in time order."""
        occupants = defaultdict(list)
        for exam in sorted(self.period, key=self.period.__getitem__):
            for booking in self.timetable.bookings[exam]:
                occupants[booking.room].append((exam, booking))
        return occupants

    @cached_property
    def sharers(self) -> list[tuple[tuple[int, Booking], tuple[int, Booking]]]:
        """Each two bookings that are in one room at the same time."""
        return [
            (first, second)
            for occupants in self.occupants.values()
            for at, first in enumerate(occupants)
            for second in takewhile(lambda other: self.holds_room(first, other[0]), occupants[at + 1 :])  # noqa: B023
        ]

    @cached_property
    def sitting(self) -> dict[int, list[int]]:
        """The exams under way at each moment that has any, by the first period that starts then."""
        periods, sitting = self.term.periods, defaultdict(list)
        first = {period.start: at for at, period in reversed(list(enumerate(periods))) if period.start}
        moments = sorted(first)
        for exam, at in self.period.items():
            if self.term.dated:
                begin, end = (bisect_left(moments, each[exam]) for each in (self.start, self.end))
                for moment in moments[begin:end]:
                    sitting[first[moment]].append(exam)
            else:
                sitting[at].append(exam)
        return sitting

    def placed(self, exams: Iterable[int]) -> list[int]:
        return [exam for exam in exams if exam in self.period]

    def day(self, exam: int) -> object:
        return self.term.periods[self.period[exam]].date or self.period[exam]

    def days_apart(self, first: int, second: int) -> int | None:
        """Between two periods, if the term is dated."""
        a, b = self.term.periods[first].date, self.term.periods[second].date
        return (b - a).days if a and b else None

    def same_day(self, first: int, second: int) -> bool:
        return self.days_apart(first, second) == 0

    def back_to_back(self, first: int, second: int) -> bool:
        return second == first + 1 and self.same_day(first, second)

    def begins_by(self, exam: int, other: int) -> bool:
        return (
            self.start[exam] <= self.start[other] if self.start else self.period[exam] <= self.period[other]
        )

    def under_way(self, exam: int, later: int, minutes: int | None = None) -> bool:
        """Whether an exam is being sat at the start of another. `minutes` replaces its length."""
        if not self.term.dated:
            return self.period[exam] == self.period[later]
        end = self.end[exam] if minutes is None else self.start[exam] + timedelta(minutes=minutes)
        return self.start[exam] <= self.start[later] < end

    def overlap(self, a: int, b: int) -> bool:
        return self.under_way(a, b) or self.under_way(b, a)

    def holds_room(self, occupant: tuple[int, Booking], later: int, margin: int = 0) -> bool:
        """Whether a booking, and `margin` minutes after it, lasts to the start of an exam."""
        exam, booking = occupant
        return self.under_way(exam, later, self.term.minutes(exam, self.period[exam], booking.solo) + margin)

    def runs(
        self, length: int, span: int, unit: str, student: int | None = None
    ) -> Iterator[tuple[tuple[int, ...], list[int]]]:
        """Each run of a student's exams that starts within so many hours or calendar days."""
        groups, within = self.groups, timedelta(**{unit: span})
        if student is not None:
            groups = {
                tuple(sorted(self.placed(self.term.sittings[student]), key=self.period.__getitem__)): [
                    student
                ]
            }
        start = self.start if unit == "hours" else self._midnight
        for exams, students in groups.items() if self.term.dated else ():
            for first in range(len(exams) - length + 1):
                if start[exams[first + length - 1]] - start[exams[first]] < within:
                    yield exams[first : first + length], students

    @cached_property
    def _midnight(self) -> dict[int, datetime]:
        return {exam: datetime.combine(start, time()) for exam, start in self.start.items()}

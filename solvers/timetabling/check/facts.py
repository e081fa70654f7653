"""Views of a timetable that several checks need."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, combinations, takewhile
from typing import TypeAlias

from solvers.timetabling import rules
from solvers.timetabling.check.diary import is_run
from solvers.timetabling.clock import Slot
from solvers.timetabling.sessions import Kind, Occupant, Session, Sessions, occupants_of, slot_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

Numbers: TypeAlias = tuple[int, ...]
"""Of sessions: positions in `Facts.timed`."""


@dataclass(frozen=True)
class Facts:
    """The timetable has been through `rolls.named`."""

    term: Term
    timetable: Timetable

    @property
    def exams(self) -> Iterable[int]:
        """Those that are looked at."""
        return range(len(self.term.exams))

    @property
    def students(self) -> Collection[int]:
        """Those who are looked at."""
        return range(len(self.term.students))

    @cached_property
    def instructors(self) -> dict[str, list[int]]:
        return self.term.instructors

    @cached_property
    def sessions(self) -> Sessions:
        return Sessions(self.term, self.timetable)

    @cached_property
    def by_exam(self) -> dict[int, list[Session]]:
        """The sessions of each exam that is looked at, if it has a period."""
        return {exam: own for exam in self.exams if (own := self.sessions.of(exam))}

    def public(self, exams: Iterable[int] | None = None) -> list[Session]:
        """The sessions of some exams or all, less the alternative sittings."""
        chosen = self.by_exam if exams is None else exams
        return [each for exam in chosen for each in self.by_exam.get(exam, ()) if each.is_public]

    def sat_by(self, student: int, exams: Iterable[int] | None = None) -> list[Session]:
        """A student's sessions of some of their exams or all, in time order."""
        own = (
            exam for exam in (self.term.exams_of[student] if exams is None else exams) if exam in self.by_exam
        )
        return sorted(filter(None, (self.sessions.sat_by(student, exam) for exam in own)), key=_in_time)

    # Students. A large term has millions of pairs of one student's exams, so these views are compact.

    @cached_property
    def timed(self) -> list[Session]:
        """In time order, every session but those of windowed exams."""
        windowed = self.term.windowed
        every = (each for exam, own in self.by_exam.items() if exam not in windowed for each in own)
        return sorted(every, key=_in_time)

    @cached_property
    def slots(self) -> list[Slot]:
        """Of each of those."""
        return [slot_of(self.term, session) for session in self.timed]

    @cached_property
    def groups(self) -> dict[Numbers, list[int]]:
        """The students who sit each list of sessions, which is in time order."""
        first: dict[int, int] = {}
        others: dict[int, dict[int, int]] = defaultdict(dict)
        for number, session in enumerate(self.timed):
            if session.kind is Kind.FIRST:
                first[session.exam] = number
            for student in session.students:
                others[student][session.exam] = number
        groups, exams_of = defaultdict(list), self.term.exams_of
        for student in self.students:
            own = exams_of[student]
            if student in others:
                numbers = sorted(others[student].get(exam, first[exam]) for exam in own if exam in first)
            else:
                numbers = sorted(map(first.__getitem__, filter(first.__contains__, own)))
            groups[tuple(numbers)].append(student)
        return groups

    @cached_property
    def sat_in(self) -> dict[tuple[Slot, Slot], int]:
        """How often a student sits two exams in each two slots, the earlier first."""
        distinct, lists = list(dict.fromkeys(self.slots)), Counter[tuple[int, ...]]()
        for numbers, students in self.groups.items():
            lists[tuple(map(self._slot_numbers.__getitem__, numbers))] += len(students)
        counts = Counter(chain.from_iterable(combinations(own, 2) for own in lists.elements()))
        return {(distinct[a], distinct[b]): times for (a, b), times in counts.items()}

    @cached_property
    def _slot_number(self) -> dict[Slot, int]:
        return {slot: number for number, slot in enumerate(dict.fromkeys(self.slots))}

    @cached_property
    def _slot_numbers(self) -> list[int]:
        return [self._slot_number[slot] for slot in self.slots]

    def pairs(self, chosen: Callable[[Slot, Slot], object]) -> dict[tuple[int, int], list[int]]:
        """The students who sit each two sessions, the earlier first, whose slots are chosen."""
        wanted = {(self._slot_number[a], self._slot_number[b]) for a, b in self.sat_in if chosen(a, b)}
        slot, pairs = self._slot_numbers, defaultdict[tuple[int, int], list[int]](list)
        for numbers, students in self.groups.items() if wanted else ():
            for first, second in combinations(numbers, 2):
                if (slot[first], slot[second]) in wanted:
                    pairs[first, second] += students
        return pairs

    def runs(self, rule: rules.AtMost) -> Iterator[tuple[list[Session], list[int]]]:
        """Each run of sessions that breaks a limit, with the students who sit it."""
        timed, limit = self.timed, rule.limit
        for numbers, students in self._groups_under(rule) if self.term.dated else ():
            for first in range(len(numbers) - limit):
                if is_run(rule, timed[numbers[first]], timed[numbers[first + limit]]):
                    yield [timed[number] for number in numbers[first : first + limit + 1]], students

    def _groups_under(self, rule: rules.AtMost) -> Iterable[tuple[Numbers, list[int]]]:
        if rule.students is None:
            return self.groups.items()
        return ((self._group_of[each], [each]) for each in sorted(rule.students) if each in self._group_of)

    @cached_property
    def _group_of(self) -> dict[int, Numbers]:
        return {student: numbers for numbers, students in self.groups.items() for student in students}

    @cached_property
    def as_published(self) -> Facts:
        """As if no alternative sitting had been chosen.

        Those who have an appointment are out of that exam.
        """
        if not self.timetable.alternatives and not self.term.appointments:
            return self
        return replace(
            self, term=self.term.less_appointments, timetable=replace(self.timetable, alternatives=())
        )

    # Rooms.

    @cached_property
    def occupants(self) -> dict[int, list[Occupant]]:
        """Of each exam's sessions."""
        term = self.term
        return {
            exam: [each for session in own for each in occupants_of(term, session)]
            for exam, own in self.by_exam.items()
        }

    def seated(self, exams: Iterable[int] | None = None) -> list[Occupant]:
        """The occupants of some exams or all, less the alternative sittings."""
        chosen = self.occupants if exams is None else exams
        return [each for exam in chosen for each in self.occupants.get(exam, ()) if each.session.is_public]

    @cached_property
    def in_room(self) -> dict[int, list[Occupant]]:
        """Each room's occupants, in time order."""
        in_room = defaultdict(list)
        for each in sorted(
            chain.from_iterable(self.occupants.values()), key=lambda one: _in_time(one.session)
        ):
            in_room[each.room].append(each)
        return in_room

    def followers(self, margin: int = 0) -> Iterator[tuple[Occupant, Occupant]]:
        """Each two occupants of a room, where the second comes before the first is so many minutes gone."""
        for occupants in self.in_room.values():
            for at, first in enumerate(occupants):
                clear = first.end + margin
                later = map(occupants.__getitem__, range(at + 1, len(occupants)))
                yield from ((first, each) for each in takewhile(lambda one: one.session.start < clear, later))  # noqa: B023

    @cached_property
    def _moments(self) -> list[int]:
        periods = self.timetable.periods
        starts = {each.start for each in self.timetable.alternatives if periods[each.exam] is not None}
        return sorted(starts.union(self.term.calendar.moments))

    def moments(self, start: int, end: int) -> list[int]:
        """The times within a stretch at which a period or an alternative sitting starts."""
        return self._moments[bisect_left(self._moments, start) : bisect_left(self._moments, end)]


def _in_time(session: Session) -> tuple[int, int]:
    return session.start, session.end

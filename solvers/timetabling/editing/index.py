"""What is worked out once for a term, however its timetable is edited."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import chain, combinations_with_replacement
from typing import assert_never

import numpy as np
from numpy.typing import NDArray

from solvers.timetabling import rules
from solvers.timetabling.check.diary import pair_times
from solvers.timetabling.clock import DAY, Slot
from solvers.timetabling.declaration import Scope
from solvers.timetabling.sessions import public_session, slot_of
from solvers.timetabling.term import Term
from solvers.timetabling.vacancy import RoomLimits

Numbers = NDArray[np.int64]


class _Concern(Enum):
    """Whose moves can change a rule's violations. Every rule has one, so no preview can leave a rule out."""

    ITS_EXAMS = auto()
    ANY_EXAM = auto()
    STUDENTS = auto()


def _concern(rule: rules.Rule) -> _Concern:
    match scope := rule.declaration.scope:
        case Scope.EXAM | Scope.LISTED_EXAMS:
            return _Concern.ITS_EXAMS if isinstance(rule, rules.ExamRule) else _Concern.ANY_EXAM
        case Scope.INSTRUCTOR | Scope.ROOM | Scope.TIME:
            return _Concern.ANY_EXAM
        case Scope.STUDENT_PAIR | Scope.STUDENT_RUN | Scope.STUDENT:
            return _Concern.STUDENTS
    assert_never(scope)


@dataclass(frozen=True, eq=False)
class Index:
    """Tables of a term that make a preview quick."""

    term: Term

    @cached_property
    def _flat(self) -> tuple[Numbers, Numbers]:
        """All the enrollments in a row, and where each student's begin."""
        exams_of = self.term.exams_of
        return np.fromiter(chain.from_iterable(exams_of), np.int64), np.cumsum([0, *map(len, exams_of)])

    @cached_property
    def students(self) -> list[Numbers]:
        """Of each exam."""
        exams, begins = self._flat
        owners = np.repeat(np.arange(len(begins) - 1), np.diff(begins))
        return np.split(owners[np.argsort(exams, kind="stable")], np.cumsum(self.term.sizes)[:-1])

    def other_exams(self, exam: int, students: Numbers) -> Numbers:
        """A row for each of some students of an exam, filled up with -1."""
        exams, begins = self._flat
        first, end = begins[students, None], begins[students + 1, None]
        positions = first + np.arange((end - first).max(initial=1))
        own = exams[np.minimum(positions, len(exams) - 1)]
        return np.where((positions < end) & (own != exam), own, -1)

    def shared(self, exam: int) -> dict[int, int]:
        """The students that it has in common with each other exam."""
        others = self.other_exams(exam, self.students[exam])
        exams, counts = np.unique(others[others >= 0], return_counts=True)
        return dict(zip(exams.tolist(), counts.tolist(), strict=True))

    @cached_property
    def starts(self) -> Numbers:
        """Of the periods, in minutes from the midnight before the first."""
        starts = np.array(self.term.calendar.starts)
        return np.asarray(starts - starts[0] // DAY * DAY)

    @cached_property
    def _minutes(self) -> tuple[Numbers, Numbers]:
        term = self.term
        return np.array([e.minutes or 0 for e in term.exams]), np.array(
            [p.minutes or 1 for p in term.periods]
        )

    def lengths(self, exams: Numbers | int, periods: Numbers | int) -> Numbers:
        of_exams, of_periods = self._minutes
        return np.where(of_exams[exams] > 0, of_exams[exams], of_periods[periods])

    @cached_property
    def reach(self) -> int:
        """The minutes between two starts within which two exams could be in a room at once, or too soon
        after.
        """
        longest = int(max(each.max() for each in self._minutes))
        longest = max([longest, *(each.minutes(longest) for each in self.term.arrangements.values())])
        return longest + max((rule.minutes for rule in self.term.rules_like(rules.SetUp)), default=0)

    @cached_property
    def limits(self) -> RoomLimits:
        return RoomLimits(self.term)

    @cached_property
    def _slots(self) -> list[list[Slot]]:
        """For each period, the slots that exams of different lengths have there."""
        term = self.term
        examples = {each.minutes: exam for exam, each in enumerate(term.exams) if exam not in term.windowed}
        return [
            list({slot_of(term, public_session(term, exam, period)) for exam in examples.values() or [0]})
            for period in range(len(term.periods))
        ]

    @cached_property
    def has_tables(self) -> bool:
        """Whether the periods of a student's exams say all: their rooms and their lengths do not matter."""
        return all(len(own) == 1 for own in self._slots) and not self.term.rules_like(rules.TravelTime)

    @cached_property
    def _pair_tables(self) -> dict[rules.PairRule, Numbers]:
        size, slots = len(self.term.periods), [own[0] for own in self._slots]
        own = [rule for rule in self.term.rules if isinstance(rule, rules.PairRule)]
        tables: dict[rules.PairRule, Numbers] = {}
        for rule in (rules.BackToBack(), rules.TwoInADay(), *own):
            table = tables[rule] = np.zeros((size + 1, size + 1), np.int64)
            for p, q in combinations_with_replacement(range(size), 2):
                table[p, q] = table[q, p] = pair_times(rule, self.term, slots[p], slots[q])
        return tables

    def pair_table(self, rule: rules.PairRule) -> Numbers:
        """A student's violations for exams in two periods. The last row and column are for no period."""
        return self._pair_tables[rule]

    @cached_property
    def rules_of(self) -> list[list[rules.ExamRule]]:
        """Those that name each exam."""
        found: list[list[rules.ExamRule]] = [[] for _ in self.term.exams]
        for rule in self.term.rules:
            if isinstance(rule, rules.ExamRule):
                for exam in set(rule.exams):
                    found[exam].append(rule)
        return found

    @cached_property
    def instructors_of(self) -> list[dict[str, list[int]]]:
        found: list[dict[str, list[int]]] = [{} for _ in self.term.exams]
        for name, exams in self.term.instructors.items():
            for exam in exams:
                found[exam][name] = exams
        return found

    def lock(self, exam: int) -> rules.Locked:
        """One that holds nothing, if the exam has none."""
        locks = (rule for rule in self.rules_of[exam] if isinstance(rule, rules.Locked))
        return next(locks, rules.Locked(exams=(exam,)))

    @cached_property
    def general_rules(self) -> list[rules.Rule]:
        """Those that a move of any exam may break, other than the students' own."""
        return [rule for rule in self.term.rules if _concern(rule) is _Concern.ANY_EXAM]

    @cached_property
    def student_rules(self) -> list[rules.Rule]:
        """Those about the times of a student's exams."""
        return [rule for rule in self.term.rules if _concern(rule) is _Concern.STUDENTS]

    def rules_about(self, exam: int) -> list[rules.Rule]:
        """All that a move of this exam may break, other than the students' own."""
        named = (rule for rule in self.rules_of[exam] if _concern(rule) is _Concern.ITS_EXAMS)
        return [*named, *self.general_rules]
